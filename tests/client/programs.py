"""Runs the built programs, with none of the caller's TRAWL_ settings."""
import json
import os
import subprocess

from support.trawld import BIN, PATIENCE

TRAWL = BIN.resolve() / "trawl"
TEST_PROGRAMS = BIN.resolve().parent / "tests/bin"


def environment(**extra):
    kept = {name: value for name, value in os.environ.items()
            if not name.startswith("TRAWL") and not name.lower().endswith("_proxy")}
    return {**kept, **extra}


def run(*command, input=b"", status=0, cwd=None, **variables):
    result = subprocess.run(list(map(str, command)), input=input, capture_output=True, cwd=cwd,
                            env=environment(**variables), timeout=PATIENCE)
    assert status is None or result.returncode == status, (result.stdout + result.stderr)[-3000:]
    return result


def on(server, *arguments, **settings):
    """Runs `trawl` against a server that the test started."""
    return run(TRAWL, *arguments, "--server", server.address, **settings)


def start_on(server, *arguments):
    return subprocess.Popen([TRAWL, *map(str, arguments), "--server", server.address],
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                            bufsize=0, env=environment())


def complaint(server, *arguments, **settings):
    return on(server, *arguments, status=2, **settings).stderr.decode()


def objects(result):
    return [json.loads(line) for line in result.stdout.splitlines()]
