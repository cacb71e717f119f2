"""Starts and stops a real trawld on loopback."""
import os
import re
import signal
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

import grpc

from .stubs import ROOT, Stub, patterns, pb

BIN = Path(os.environ.get("TRAWL_BUILD_DIR", ROOT / "build")) / "bin"
SANITIZED = bool(os.environ.get("TRAWL_SANITIZE"))
PATIENCE = 120  # seconds; only a hang takes this long

CHANNEL_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]


def wait_until(condition):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.005)
    return value


def environment(extra=None):
    """This process's, without settings for trawld."""
    clean = {name: value for name, value in os.environ.items() if not name.startswith("TRAWLD_")}
    # gRPC is not instrumented, so ThreadSanitizer cannot see its locks.
    clean["TSAN_OPTIONS"] = "ignore_noninstrumented_modules=1 halt_on_error=1"
    return clean | (extra or {})


def run_trawld(*arguments, env=None):
    """For a trawld that ends by itself."""
    return subprocess.run([BIN / "trawld", *map(str, arguments)], capture_output=True, text=True,
                          env=environment(env), timeout=PATIENCE, check=False)


class Trawld:
    """A running server. As a context manager, it checks at the end that it stops cleanly.

    It has `address`, and `health_address`, `metrics_address` and `http_address` if flags ask for
    those ports. `stub` uses plaintext. `prefix` is a command that runs it, such as taskset.
    """

    def __init__(self, *arguments, listen="127.0.0.1:0", env=None, prefix=(), programs=BIN):
        self._log = tempfile.NamedTemporaryFile("ab")
        self._channels = []
        self.process = subprocess.Popen(
            [*prefix, programs / "trawld", *(["--listen", listen] if listen else []),
             *map(str, arguments)],
            stdout=subprocess.PIPE, stderr=self._log, env=environment(env))
        self.pid = self.process.pid
        # All its addresses come in one write.
        lines = dict(line.split(" on ", 1)
                     for line in self.process.stdout.read1().decode().splitlines())
        if "listening" not in lines:
            self.kill()
            raise RuntimeError("trawld did not start:\n" + self.log())
        self.address = lines["listening"]
        self.health_address = lines.get("health")
        self.metrics_address = lines.get("metrics")
        self.http_address = lines.get("http")
        self.stub = Stub(self.channel())

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure:
            self.kill()
            print(self.log())
        elif self.process.returncode is None:
            self.close_channels()
            assert self.stop() == 0, self.log()

    def channel(self, credentials=None, options=(), address=None):
        """A new connection, which is closed with the server."""
        address, options = address or self.address, [*CHANNEL_OPTIONS, *options]
        self._channels.append(grpc.secure_channel(address, credentials, options) if credentials
                              else grpc.insecure_channel(address, options))
        return self._channels[-1]

    def close_channels(self):
        while self._channels:
            self._channels.pop().close()

    def wait(self):
        """Returns the exit status."""
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process.stdout.close()
            self.close_channels()

    def signal(self, number):
        self.process.send_signal(number)

    def stop(self):
        self.signal(signal.SIGTERM)
        return self.wait()

    def kill(self):
        self.signal(signal.SIGKILL)
        return self.wait()

    def log(self):
        return Path(self._log.name).read_text()

    def metrics_text(self):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://{self.metrics_address}/metrics", timeout=PATIENCE) as page:
            return page.read().decode()

    def metric(self, name):
        """The value of one series, named with its labels; 0 if there is none yet."""
        found = re.search(rf"^{re.escape(name)} (\S+)$", self.metrics_text(), re.MULTILINE)
        return float(found[1]) if found else 0

    def memory(self, field="VmRSS"):
        """In bytes; VmHWM is the peak."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.search(rf"{field}:\s*(\d+)", status)[1]) * 1024

    def compile(self, items, name="", **call):
        request = pb.CompilePatternsRequest(patterns=patterns(items), name=name)
        return self.stub.CompilePatterns(request, **call).set

    def scan(self, reference, data, **options):
        return self.stub.Scan(
            pb.ScanRequest(set=reference, data=data, options=pb.ScanOptions(**options)))
