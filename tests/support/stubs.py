"""Messages generated from the .proto files, and stubs for the stock grpcio client."""
import importlib
import subprocess
import sys
import tempfile
from pathlib import Path

from google.protobuf import descriptor_pb2

ROOT = Path(__file__).resolve().parents[2]
GRPC_PROTOS = ROOT / "proto/standard/grpc"


def _generate(*protos):
    """Each file is compiled from its own folder, since a package `grpc` would hide grpcio."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["protoc", f"--python_out={folder}",
                        *(f"-I{proto.parent}" for proto in protos), *protos], check=True)
        sys.path.insert(0, folder)
        try:
            return [importlib.import_module(f"{proto.stem}_pb2") for proto in protos]
        finally:
            sys.path.remove(folder)


health_pb, reflection_pb = _generate(GRPC_PROTOS / "health/v1/health.proto",
                                     GRPC_PROTOS / "reflection/v1/reflection.proto")
# protobuf refuses a second definition of the messages, so the Python package's tests use its own.
pb = sys.modules.get("trawl.v1.matcher_pb2") or _generate(ROOT / "proto/trawl/v1/matcher.proto")[0]


class Stub:
    """Has a callable for each method of the module's service, as a generated stub does."""

    def __init__(self, channel, module=pb, package=None):
        file = descriptor_pb2.FileDescriptorProto.FromString(module.DESCRIPTOR.serialized_pb)
        service, = file.service
        for method in service.method:
            kind = "_".join("stream" if streams else "unary"
                            for streams in (method.client_streaming, method.server_streaming))
            request, response = (getattr(module, name.rsplit(".", 1)[1])
                                 for name in (method.input_type, method.output_type))
            setattr(self, method.name, getattr(channel, kind)(
                f"/{package or file.package}.{service.name}/{method.name}",
                request.SerializeToString, response.FromString))


def patterns(items):
    """Pattern messages from text, bytes or messages."""
    return [item if isinstance(item, pb.Pattern) else
            pb.Pattern(literal=item.encode() if isinstance(item, str) else item) for item in items]


def triples(matches):
    return [(match.pattern, match.start, match.end) for match in matches]
