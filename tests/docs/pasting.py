"""Pastes the code blocks of a page, in order, into one shell.

    sh        must succeed
    console   each "$ command" must succeed, and print the lines after it; "..." is any text
    pycon     is a doctest
    c         is saved under the name in its first comment

Two things differ from a reader's shell. Ports from 7400 to 7499 become free ones, so that no
server of the machine's is touched. And ./dev only has to know its command, since this test is
already a part of ./dev test.
"""
import os
import re
import shlex
import signal
import socket
import subprocess
import sys
from collections import namedtuple
from contextlib import ExitStack, suppress

from support.stubs import ROOT
from support.trawld import BIN, PATIENCE

Step = namedtuple("Step", "command printed")  # `printed` is None if the page does not say

PORT = re.compile(r"(?<=:)74\d\d\b")

# The defaults of trawld and trawl, spelled out so that they too get a free port.
PRELUDE = f"""
set -e
export TRAWLD_LISTEN=127.0.0.1:7411 TRAWLD_WORKERS=1
trawl() {{
    case $1 in
    health | sets | load) TRAWL_SERVER=${{TRAWL_SERVER:-127.0.0.1:7411}} command trawl "$@" ;;
    *) command trawl "$@" ;;
    esac
}}
function ./dev {{
    grep -q "^dev_$1()" {shlex.quote(str(ROOT))}/tools/dev/*.sh
}}
"""


def save(name, text):
    return f"printf %s {shlex.quote(text)} > {name}"


def steps_of(markdown):
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", markdown, re.M | re.S):
        if kind == "sh":
            yield Step(block, None)
        elif kind == "console":
            for part in re.split(r"^\$ ", block, flags=re.M)[1:]:
                command, printed = re.split(r"(?<!\\)\n", part, maxsplit=1)
                # A command that goes on to look at a status may fail first.
                yield Step(f"{{ {command}\n}} || exit" if "$?" in command else command, printed)
        elif kind == "pycon":
            yield Step(f"{save('session', block)}\n{sys.executable} -B -m doctest session", "")
        elif kind == "c":
            yield Step(save(re.match(r"/\* (\S+) \*/", block)[1], block), None)
        else:
            raise ValueError(f"a block of the kind '{kind}' cannot be pasted")


def port_changer(steps):
    text = PRELUDE + "".join(step.command for step in steps)
    with ExitStack() as held:
        free = {port: held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
                for port in set(PORT.findall(text))}
    return lambda text: PORT.sub(lambda port: str(free[port[0]]), text)


def run(script, folder, variables):
    """Returns what it wrote to standard error. The servers that it leaves running are ended."""
    clean = {name: value for name, value in os.environ.items() if not name.startswith("TRAWL")}
    clean |= {"LC_ALL": "C.UTF-8", "no_proxy": "*", "TMPDIR": str(folder), **variables}
    with open(folder / "errors", "wb") as errors:
        shell = subprocess.Popen(["bash", "-c", script], cwd=folder / "work", env=clean,
                                 stdin=subprocess.DEVNULL, stderr=errors, start_new_session=True)
    try:
        shell.wait(PATIENCE)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(shell.pid, signal.SIGKILL)
    return (folder / "errors").read_text(errors="replace")


def paste(markdown, folder, **variables):
    """The shell starts in an empty folder, but for the `build` that ./dev would have made."""
    steps = list(steps_of(markdown))
    assert steps
    (folder / "work").mkdir()
    (folder / "work/build").symlink_to(BIN.parent)
    places = [folder / f"step-{number}" for number in range(len(steps))]
    script = PRELUDE + "".join(f"{{\n{step.command}\n}} > {place}.out\n: > {place}.done\n"
                               for step, place in zip(steps, places))
    with_free_ports = port_changer(steps)
    errors = run(with_free_ports(script), folder, variables)
    for step, place in zip(steps, places):
        printed = place.with_suffix(".out").read_text()
        report = f"$ {step.command}\n{printed}\nstandard error:\n{errors}"
        assert place.with_suffix(".done").exists(), report
        if step.printed is not None:
            pieces = with_free_ports(step.printed).rstrip("\n").split("...")
            wanted = ".*".join(map(re.escape, pieces))
            assert re.fullmatch(wanted, printed.rstrip("\n")), report
    assert "trawl: " not in errors, errors  # a warning, which the page would have to explain
