"""What `cmake --install` gives, tried where it lands."""
import os
import pty
import re
import select
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["TRAWL_BUILD_DIR"])


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def only(prefix, name):
    (path,) = prefix.rglob(name)
    return path


def test_the_manifest_lists_every_file(prefix):
    files = {str(path) for path in prefix.rglob("*") if not path.is_dir()}
    assert set((BUILD / "install_manifest.txt").read_text().split("\n")) == files


@pytest.mark.parametrize("library, header", [("trawl", "trawl.h"),
                                             ("trawl-client", "trawl_client.h")])
@pytest.mark.parametrize("suffix, table", [("so", "--dynamic"), ("a", "--extern-only")])
def test_a_library_exports_exactly_its_header(prefix, library, header, suffix, table):
    declared = re.findall(r"^TRAWL_API [^(]*?(\w+)\(", only(prefix, header).read_text(), re.M)
    listing = run("nm", "--defined-only", table, only(prefix, f"lib{library}.{suffix}")).stdout
    assert declared
    assert sorted(re.findall(r"^\w+ \w (\S+)$", listing, re.M)) == sorted(declared)


def test_the_version_is_the_same_everywhere(prefix):
    header = only(prefix, "trawl.h").read_text()
    version = ".".join(re.findall(r"#define TRAWL_VERSION_\w+ (\d+)", header))
    for program in "trawl", "trawld":
        assert run(prefix / "bin" / program, "--version").stdout.split()[:2] == [program, version]
    for module in "trawl.pc", "trawl-client.pc":
        assert f"Version: {version}\n" in only(prefix, module).read_text()
    assert only(prefix, f"libtrawl.so.{version}").is_file()


def test_paths_follow_the_prefix_and_not_destdir(tmp_path):
    run("cmake", "--install", BUILD, "--prefix", "/opt/trawl", "--component", "service",
        env={**os.environ, "DESTDIR": str(tmp_path)})
    unit = tmp_path / "opt/trawl/lib/systemd/system/trawld.service"
    assert "\nExecStart=/opt/trawl/bin/trawld\n" in unit.read_text()


def test_the_service_waits_for_the_network_and_never_gives_up(prefix):
    settings = dict(line.split("=", 1) for line in only(prefix, "trawld.service").read_text()
                    .splitlines() if "=" in line)
    assert settings["Wants"] == settings["After"] == "network-online.target"
    assert 5 * int(settings["RestartSec"]) > 10  # systemd gives up after five starts in 10 s


def test_the_client_library_finds_libtrawl_under_any_prefix(prefix):
    assert f"libtrawl.so.1 => {prefix}/" in run("ldd", only(prefix, "libtrawl-client.so")).stdout


def test_the_proto_compiles_from_the_include_folder(prefix, tmp_path):
    run("protoc", "-I", prefix / "include", f"--python_out={tmp_path}", "trawl/v1/matcher.proto")
    assert (tmp_path / "trawl/v1/matcher_pb2.py").is_file()


def test_manual_pages_say_all_that_help_does(prefix):
    pages = [page for page in prefix.glob("share/man/*/*") if page.stem != "trawl-remote"]
    assert {"trawl.1", "trawl-scan.1", "trawl-sets-put.1", "trawld.8"} <= {p.name for p in pages}
    for page in pages:
        program, *words = page.stem.split("-")
        said = run(prefix / "bin" / program, *words, "--help").stdout
        shown = run("groff", "-ww", "-k", "-man", "-Tutf8", "-P-cbou", "-rLL=300n", page)
        assert shown.stderr == ""
        lines = [line for line in said.removeprefix("Usage:").split("\n") if line[-1:] != ":"]
        missing = [line for line in lines if "".join(line.split()) not in
                   "".join(shown.stdout.split())]
        assert missing == [], page.name


def read_until(terminal, pattern):
    text = ""
    while not (match := re.search(pattern, text)):
        assert select.select([terminal], [], [], 60)[0], text
        text += os.read(terminal, 4096).decode(errors="replace")
    return match


def press_tab(shell, setup, line, folder):
    """Types the line and a tab into a real shell, and gives the command that it then runs."""
    terminal, its_side = pty.openpty()
    process = subprocess.Popen(shell, stdin=its_side, stdout=its_side, stderr=its_side, cwd=folder,
                               env={"PATH": os.defpath, "TERM": "vt100", "HOME": str(folder)},
                               start_new_session=True)
    program = line.split()[0]
    try:
        report = f"{program}() {{ printf '<%s>' \"ran {program} $*\"; }}"
        os.write(terminal, f"{setup}; {report}; PS1=ready$((1+1))\n".encode())
        read_until(terminal, "ready2")
        os.write(terminal, f"{line}\t\n".encode())
        return read_until(terminal, r"<ran (.*?)>")[1]
    finally:
        process.kill()
        process.wait()
        os.close(terminal)
        os.close(its_side)


def complete_in_bash(share, line, folder):
    setup = f"source {share}/bash-completion/completions/{line.split()[0]}"
    return press_tab(["bash", "--norc", "-i"], setup, line, folder)


def complete_in_zsh(share, line, folder):
    setup = (f"fpath+=({share}/zsh/site-functions); autoload compinit; "
             f"compinit -u -C -d {share}/zcompdump")
    return press_tab(["zsh", "-f", "-i"], setup, line, folder)


def complete_in_fish(share, line, folder):
    script = f"source {share}/fish/vendor_completions.d/{line.split()[0]}.fish; complete -C $argv"
    offers = run("fish", "--no-config", "-c", script, line, cwd=folder,
                 env={"PATH": os.defpath, "HOME": str(share)}).stdout.splitlines()
    start, typed = line.rsplit(" ", 1)
    words = [offer.split("\t")[0] for offer in offers if offer.startswith(typed)]
    return f"{start} {words[0]}" if len(words) == 1 else line


@pytest.mark.parametrize("complete", [complete_in_bash, complete_in_zsh, complete_in_fish])
@pytest.mark.parametrize("line, added", [
    ("trawl reda", "ct"),
    ("trawl sets pat", "terns"),
    ("trawl sets put rules --ascii", "-case"),
    ("trawl scan --mode lo", "ngest"),
    ("trawl scan -e x --mode=lo", "ngest"),
    ("trawl grep --colo", "r"),
    ("trawl redact --in-pl", "ace"),
    ("trawl scan -f lon", "ely.txt"),
    ("trawl scan -e x lon", "ely.txt"),
    ("trawl scan -e lon", ""),
    ("trawld --log-format j", "son"),
    ("trawld --no-p", "in"),
])
def test_completion(prefix, tmp_path, complete, line, added):
    (tmp_path / "lonely.txt").touch()
    assert complete(prefix / "share", line, tmp_path) == line + added
