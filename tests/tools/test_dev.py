"""How ./dev installs packages. It runs on a copy, with scripts in place of the system's tools."""
import os
import pty
import shutil
import subprocess

import pytest
from support.stubs import ROOT

PACKAGES = """
library  present absent
other    unwanted
service  old|daemon::no-such-command
shell    a-shell:sh
"""
LOG = 'echo "${0##*/} $*" >>"$CALLS"'
FAKES = {
    "dpkg-query": "echo 'installed present'; echo 'config-files absent'",
    "apt-cache": """case "$*" in
                    "madison daemon") echo "daemon | 1";;
                    "depends daemon") echo "Depends: libused"; echo "Depends: init";; esac""",
    "apt-get": f'{LOG}; [ "$1" != download ] || touch daemon_1.deb',
    "dpkg-deb": LOG,
    "systemctl": LOG,
    "install": f'{LOG} && cat >>"$CALLS"',
    "rm": LOG,
    "sudo": 'exec "$@"',
}


@pytest.fixture
def dev(tmp_path):
    shutil.copy(ROOT / "dev", tmp_path)
    shutil.copytree(ROOT / "tools/dev", tmp_path / "tools/dev")
    (tmp_path / "tools/dev/packages.txt").write_text(PACKAGES)
    (tmp_path / "fakes").mkdir()
    for name, script in FAKES.items():
        (tmp_path / "fakes" / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "fakes" / name).chmod(0o755)

    def run(*arguments, typed=None):
        """Returns the exit status, standard error and the calls. `typed` goes to a terminal."""
        calls = tmp_path / "calls"
        calls.write_text("")
        options = {"env": {"PATH": f"{tmp_path}/fakes:/usr/bin:/bin", "CALLS": calls},
                   "stdout": subprocess.DEVNULL, "timeout": 60}
        command = [tmp_path / "dev", *arguments]
        if typed is None:
            done = subprocess.run(command, input=b"n\n", stderr=subprocess.PIPE, **options)
            return done.returncode, done.stderr.decode(), calls.read_text().splitlines()
        keyboard, terminal = pty.openpty()
        os.write(keyboard, typed.encode())
        done = subprocess.run(command, stdin=terminal, stderr=terminal, **options)
        os.write(terminal, b"END")
        shown = b""
        while not shown.endswith(b"END"):
            shown += os.read(keyboard, 4096)
        os.close(keyboard)
        os.close(terminal)
        return done.returncode, shown.decode(), calls.read_text().splitlines()
    return run


def installed(calls):
    words = [word for call in calls if call.startswith("apt-get install")
             for word in call.split()[2:]]
    return [word for word in words if word[0] != "-" and "=" not in word]


def test_without_a_terminal_it_installs_what_is_missing_and_no_more(dev):
    status, shown, calls = dev("deps", "library", "shell")
    assert (status, installed(calls)) == (0, ["absent"])
    assert "Missing Debian packages: absent\n" in shown


@pytest.mark.parametrize("answer", ["\n", "y\n", "YES\n"])
def test_on_a_terminal_it_asks_once(dev, answer):
    status, shown, calls = dev("deps", "library", "other", typed=answer)
    assert (status, shown.count("[Y/n]"), installed(calls)) == (0, 1, ["absent", "unwanted"])


@pytest.mark.parametrize("answer", ["n\n", "what?\n", "\x04"])
def test_any_other_answer_changes_nothing(dev, answer):
    status, shown, calls = dev("deps", "library", typed=answer)
    assert (status, calls) == (1, [])
    assert "nothing was installed" in shown


def test_yes_skips_the_question(dev):
    status, shown, calls = dev("deps", "--yes", "library", typed="n\n")
    assert (status, installed(calls)) == (0, ["absent"])
    assert "[Y/n]" not in shown


def test_a_service_is_unpacked_once_and_only_its_libraries_are_installed(dev):
    status, _, calls = dev("deps", "service")
    assert (status, installed(calls)) == (0, ["libused"])
    assert "dpkg-deb --extract .tools/daemon_1.deb .tools" in calls
    assert dev("deps", "service") == (0, "", [])


def test_systemd_is_told_to_enable_nothing_while_apt_runs(dev):
    calls = dev("deps", "library")[2]
    apt = next(at for at, call in enumerate(calls) if call.startswith("apt-get install"))
    preset = "/run/systemd/system-preset/00-trawl-dev.preset"
    assert calls[apt - 2].endswith(preset) and calls[apt - 1] == "disable *"
    assert calls[apt + 1] == f"rm -f {preset}"


def test_the_help_names_every_command():
    commands = subprocess.check_output(
        ["bash", "-c", "for part in tools/dev/*.sh; do . $part; done; compgen -A function dev_"],
        cwd=ROOT, text=True).split()
    shown = subprocess.check_output([ROOT / "dev", "help"], text=True)
    assert len(commands) > 10
    assert [name for name in commands if f"\n  {name.removeprefix('dev_')} " not in shown] == []


@pytest.mark.parametrize("arguments, message", [(["tset"], "no command 'tset'"),
                                                (["deps", "nope"], "no group 'nope'")])
def test_a_mistake_is_named(dev, arguments, message):
    status, shown, calls = dev(*arguments)
    assert (status, calls) == (1, [])
    assert message in shown
