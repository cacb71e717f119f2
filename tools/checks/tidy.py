"""Runs clang-tidy on each file, unless the very same input has passed before.

A pass is remembered under a hash of clang-tidy's version and configuration, the compiler flags,
and the file with the text of all its headers pasted in. The checkout's own path is left out, so
clones share the cache. Findings are never cached.
"""
import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path.cwd()
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "trawl/tidy"

# Some of the build's flags are GCC's alone.
DROPPED_FLAGS = {"-Werror", "-fno-ipa-ra"}
# The analyzer's time grows with its depth. At four times this one, it takes a quarter of CI's time.
EXTRA_FLAGS = ["-Wno-unknown-warning-option",
               "-Xclang", "-analyzer-config", "-Xclang", "max-nodes=12000"]


def read_flags(build: Path) -> dict[Path, list[str]]:
    """Each source's flags, without the compiler, the input and the output."""
    flags: dict[Path, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        kept = [word for word in words[1:words.index("-o")] if word not in DROPPED_FLAGS]
        flags.setdefault(Path(entry["file"]), kept)
    return flags


def nearest_flags(source: Path, flags: dict[Path, list[str]]) -> list[str]:
    """A file that this build leaves out borrows its nearest neighbour's, and the public headers."""
    if source in flags:
        return flags[source]
    same_language = sorted(other for other in flags if other.suffix == source.suffix)
    nearest = max(same_language, key=lambda other: len(os.path.commonpath([source, other])))
    return flags[nearest] + [f"-I{ROOT}/engine/include", f"-I{ROOT}/client/library/include"]


def cache_entry(source: Path, flags: list[str], settings: bytes) -> Path | None:
    # Unlike plain -E, this keeps comments and macros, which checks and NOLINT look at.
    pasted = subprocess.run(["clang", "-E", "-frewrite-includes", "-w", *flags, source],
                            capture_output=True)
    if pasted.returncode != 0:
        return None
    key = b"\0".join([settings, shlex.join(flags).encode(), pasted.stdout])
    return CACHE / hashlib.sha256(key.replace(bytes(ROOT) + b"/", b"/")).hexdigest()


def lint(source: Path, flags: list[str], settings: bytes) -> str:
    """Prints any findings, and returns "cached", "passed" or "failed"."""
    entry = cache_entry(source, flags, settings)
    if entry and entry.exists():
        return "cached"
    done = subprocess.run(["clang-tidy", "--quiet", "--config-file=.clang-tidy", source, "--",
                           *flags], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        findings = re.sub(r"(?m)^\d+ warnings? generated\.\n", "",
                          done.stdout.decode(errors="replace"))
        print(findings or f"{source}: clang-tidy ended with {done.returncode}", flush=True)
        return "failed"
    # The file may have been edited while clang-tidy ran.
    if entry and entry == cache_entry(source, flags, settings):
        entry.touch()
    return "passed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="has compile_commands.json")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("sources", type=Path, nargs="+")
    options = parser.parse_args()

    flags = read_flags(options.build)
    version = subprocess.check_output(["clang-tidy", "--version"])
    settings = version.splitlines()[0] + (ROOT / ".clang-tidy").read_bytes()
    CACHE.mkdir(parents=True, exist_ok=True)

    def lint_one(name: Path) -> str:
        source = ROOT / name
        return lint(source, nearest_flags(source, flags) + EXTRA_FLAGS, settings)

    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lint_one, options.sources))
    print(f"clang-tidy: {len(results)} files, {results.count('cached')} from the cache, "
          f"{results.count('failed')} with findings")
    return int("failed" in results)


if __name__ == "__main__":
    sys.exit(main())
