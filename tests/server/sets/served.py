"""What the tests of sets and their storage share."""
import os
from contextlib import ExitStack, contextmanager

import grpc

from helpers import METRICS, literals_of
from support.stubs import ROOT, Stub, health_pb, patterns, pb
from support.trawld import Trawld

QUICK = ("--reload-interval", 0.01)
NEVER = ("--reload-interval", 1000)
NOBODY = 65534

# A set file of the first release that uses every field, and the id which that release gave it.
RELEASED_SET = ROOT / "tests/engine/fixtures/version-1.trawl"
RELEASED_ID = "824868e49a57cac6496f66b363932c053c9a6155524f0c598b78cdb2546f4739"

EVERY_OPTION = [
    pb.Pattern(literal="Zoë".encode(), case_mode="CASE_MODE_LOOSE", label="é", tags=["t"]),
    pb.Pattern(literal=b"bad.example", boundary="BOUNDARY_DOMAIN", replacement=b""),
    pb.Pattern(literal=b"192.0.2.0/24", boundary="BOUNDARY_ADDRESS"),
    pb.Pattern(literal=b"rat"),
    pb.Pattern(guarded_literal=b"strategy", exception=True),
    pb.Pattern(guarded_literal=b"password", encodings=["ENCODING_UTF16LE", "ENCODING_BASE64"]),
]
EVERY_OPTION_TEXT = (b"ZOE x.bad.example not-bad.example 192.0.2.7 192.0.3.7 strategy rat "
                     b"cGFzc3dvcmQ=")
EVERY_OPTION_MATCHES = [0, 1, 2, 3, 5]


def found(server, name, text):
    return [match.pattern for match in server.scan(name, text).matches]


def serves(server, name, literals):
    try:
        return literals_of(server, name) == literals
    except grpc.RpcError as error:
        assert error.code().name in ("NOT_FOUND", "UNAVAILABLE")
        return False


def is_serving(server):
    reply = Stub(server.channel(), health_pb).Check(health_pb.HealthCheckRequest())
    return reply.status == health_pb.HealthCheckResponse.SERVING


def update(server, name, add=(), remove=(), expected_version=0):
    return server.stub.UpdatePatterns(pb.UpdatePatternsRequest(
        name=name, add=patterns(add), remove=remove, expected_version=expected_version))


def put(path, contents):
    """As the manual advises: under a hidden name, and then renamed."""
    hidden = path.with_name(".new")
    hidden.write_bytes(contents.encode() if isinstance(contents, str) else contents)
    hidden.rename(path)


def without_privileges():
    """A prefix under which root, like any user, may read and lease only its own files."""
    powers = "-dac_override,-dac_read_search,-lease"
    return ["setpriv", "--bounding-set", powers, "--inh-caps", powers] if os.geteuid() == 0 else []


def replica(database, *flags, patient=True):
    """On a busy machine, a login can take longer than trawld waits by default."""
    url = database.url + ("?connect_timeout=20" if patient else "")
    return Trawld("--workers", 1, *METRICS, *flags, env={"TRAWLD_DATABASE": url})


@contextmanager
def replicas(database, count, **options):
    with ExitStack() as stack:
        yield [stack.enter_context(replica(database, **options)) for _ in range(count)]
