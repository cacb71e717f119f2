"""Reads data files out of public git repositories. None of their code is run."""
import json
import re
import subprocess
import sys
from pathlib import Path

# What each repository gives; docs/performance.md credits them.
REBAR = "BurntSushi/rebar"
LOGHUB = "logpai/loghub"
SIGNATURES = "Neo23x0/signature-base"
CORE_RULES = "coreruleset/coreruleset"
GITLEAKS = "gitleaks/gitleaks"
MISP = "MISP/misp-warninglists"
RUDE_WORDS = "LDNOOBW/List-of-Dirty-Naughty-Obscene-and-Otherwise-Bad-Words"


class Clones:
    """A folder with a git directory at OWNER+NAME/repo for each repository, cloned if absent."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def read(self, repository: str, paths: str) -> bytes:
        """The files whose path matches the regular expression, with a line end between them."""
        listing = self._git(repository, "ls-tree", "-r", "--name-only", "HEAD").decode()
        wanted = [path for path in listing.splitlines() if re.fullmatch(paths, path)]
        if not wanted:
            raise FileNotFoundError(f"the repository {repository} has no file {paths}")
        return b"\n".join(self._git(repository, "show", f"HEAD:{path}") for path in wanted)

    def entries(self, repository: str, paths: str) -> list[bytes]:
        """Their lines, without comments and blank ones."""
        stripped = map(bytes.strip, self.read(repository, paths).splitlines())
        return [line for line in stripped if line[:1] not in (b"", b"#")]

    def warning_list(self, name: str) -> list[bytes]:
        listed = json.loads(self.read(MISP, f"lists/{name}/list.json"))["list"]
        return [entry.encode() for entry in listed]

    def _git(self, repository: str, *arguments: str) -> bytes:
        clone = self._folder / repository.replace("/", "+") / "repo"
        if not clone.exists():
            print(f"cloning {repository}", file=sys.stderr)
            subprocess.run(["git", "clone", "--bare", "--depth=1", "--filter=blob:limit=4m",
                            f"https://github.com/{repository}", clone],
                           check=True, capture_output=True, text=True)
        return subprocess.run(["git", "-C", clone, *arguments], check=True,
                              capture_output=True).stdout
