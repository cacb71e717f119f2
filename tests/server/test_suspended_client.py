"""A client that is stopped for a while, as by Ctrl-Z. The test mostly waits."""
import os
import signal
import subprocess
import sys
import time

from helpers import MIB
from support.stubs import ROOT, pb
from support.trawld import PATIENCE, Trawld

STALLING_CLIENT = """
import os, signal, sys, grpc
from support.stubs import Stub, pb
from support.trawld import CHANNEL_OPTIONS
window = [("grpc.http2.lookahead_bytes", 64 << 20)]
stub = Stub(grpc.insecure_channel(sys.argv[1], CHANNEL_OPTIONS + window))
replies = stub.ReplaceStream(iter([pb.ReplaceStreamRequest(set="grow", data=b"a" * 64)]))
size = len(next(replies).data)
os.kill(os.getpid(), signal.SIGSTOP)
print(size + sum(len(reply.data) for reply in replies))
"""


def test_a_suspended_client_keeps_its_stream():
    """The kernel's buffers fill up, and by default gRPC has it give up after 20 s of that."""
    with Trawld() as server:
        server.compile([pb.Pattern(literal=b"a", replacement=bytes(MIB))], "grow")
        with subprocess.Popen([sys.executable, "-c", STALLING_CLIENT, server.address],
                              cwd=ROOT / "tests", stdout=subprocess.PIPE) as client:
            try:
                os.waitid(os.P_PID, client.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
                time.sleep(24)
            finally:
                client.send_signal(signal.SIGCONT)
            assert int(client.communicate(timeout=PATIENCE)[0]) == 64 * MIB
