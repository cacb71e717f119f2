"""Runs the real trawl program."""
import contextlib
import fcntl
import json
import os
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

BUILD = Path(os.environ.get("TRAWL_BUILD_DIR", Path(__file__).parents[3] / "build")).resolve()
TRAWL = str(BUILD / "bin" / "trawl")
PATIENCE = 120
CHUNK = 256 * 1024  # how much the command reads at a time
MIB = 1 << 20


def run(*arguments, text=b"", status=0, **options):
    """Checks the exit status, unless `status` is None."""
    options.setdefault("stdout", subprocess.PIPE)
    options.setdefault("stderr", subprocess.PIPE)
    if "stdin" not in options:
        options["input"] = text
    result = subprocess.run([TRAWL, *arguments], timeout=PATIENCE, **options)
    assert status is None or result.returncode == status, result.stderr
    return result


def output(*arguments, status=None, **options):
    """The output of a run that had nothing to complain of."""
    result = run(*arguments, status=status, **options)
    assert result.stderr == b"" and result.returncode in (0, 1)
    return result.stdout


def records(*arguments, **options):
    return [json.loads(line) for line in output(*arguments, "--json", **options).splitlines()]


def complaint(*arguments, **options):
    """The one line that a refused command prints."""
    result = run(*arguments, status=2, **options)
    assert not result.stdout
    assert result.stderr.startswith(b"trawl: ") and result.stderr.count(b"\n") == 1
    return result.stderr.decode()


def write(name, data):
    path = Path(os.fsdecode(name))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    return name


@contextlib.contextmanager
def started(*arguments, **options):
    """A running command, by default with pipes on all sides."""
    for stream in ("stdin", "stdout", "stderr"):
        options.setdefault(stream, subprocess.PIPE)
    with subprocess.Popen([TRAWL, *arguments], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(descriptor, wanted):
    """Reads up to and including `wanted`, and perhaps further."""
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], PATIENCE)[0], seen
        piece = os.read(descriptor, MIB)
        assert piece, seen
        seen += piece
    return seen


def feed(process, data):
    """Returns when the command has read the data, so the next data is another chunk."""
    process.stdin.write(data)
    process.stdin.flush()
    deadline = time.monotonic() + PATIENCE
    while struct.unpack("i", fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4)))[0] > 0:
        assert time.monotonic() < deadline and process.poll() is None
        time.sleep(0.0002)


def output_in_pieces(arguments, pieces):
    with open("pieces.out", "wb") as file, started(*arguments, stdout=file) as process:
        for piece in pieces:
            feed(process, piece)
        assert process.communicate(timeout=PATIENCE)[1] == b""
    return Path("pieces.out").read_bytes()


def bytewise(data):
    return [data[i:i + 1] for i in range(len(data))]


def peak_memory(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024
