"""Three replicas on loopback, HAProxy in front of them, and checked traffic."""
import json
import random
import socket
import subprocess
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

from client.programs import TEST_PROGRAMS, environment
from support.stubs import ROOT
from support.trawld import PATIENCE, Trawld, wait_until


class Fleet(ExitStack):
    def __init__(self, *flags):
        super().__init__()
        self.flags = ["--workers", "1", *flags]
        # Hosts of their own, so that no other test can take a port while its replica is down.
        network = "127.{}.{}".format(*random.SystemRandom().sample(range(1, 255), 2))
        self.replicas = [self._start(f"{network}.{host}:0") for host in (1, 2, 3)]
        self.address = ",".join(replica.address for replica in self.replicas)

    def _start(self, address):
        return self.enter_context(Trawld(*self.flags, listen=address))

    def start_again(self, index):
        self.replicas[index] = self._start(self.replicas[index].address)


@contextmanager
def haproxy(fleet, prefix=()):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        replicas = {f"TRAWL_REPLICA_{number}": replica.address
                    for number, replica in enumerate(fleet.replicas, 1)}
        with subprocess.Popen(
                [*prefix, "haproxy", "-db", "-f", ROOT / "docker/haproxy.cfg"],
                env=environment(TRAWL_PROXY_LISTEN=f"fd@{listener.fileno()}", **replicas),
                pass_fds=[listener.fileno()]) as process:
            try:
                yield SimpleNamespace(address=f"127.0.0.1:{listener.getsockname()[1]}")
            finally:
                process.kill()


class Traffic(subprocess.Popen):
    """See traffic.c."""

    def __init__(self, *arguments):
        super().__init__([TEST_PROGRAMS / "fleet-traffic", *arguments], stdin=subprocess.PIPE,
                         stdout=subprocess.PIPE, bufsize=0, env=environment())

    def totals(self):
        self.stdin.write(b"\n")
        return json.loads(self.stdout.readline())

    def go_on(self):
        """Waits for a good many more calls and a few more streams."""
        before = self.totals()

        def has_gone_on():
            now = self.totals()
            assert now["lost"] == 0
            return (now["answered"] > before["answered"] + 200
                    and now["streamed"] > before["streamed"] + 3)
        wait_until(has_gone_on)

    def finish(self):
        output = self.communicate(timeout=PATIENCE)[0]
        assert self.returncode == 0
        return json.loads(output)
