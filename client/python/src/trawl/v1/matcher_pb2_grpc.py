"""What grpcio's generator makes of matcher.proto, built from its descriptor.

So building the package takes only protoc, and this works with every version of grpcio.
"""
import importlib
from collections.abc import Callable
from typing import Any

import grpc
from google.protobuf import descriptor_pb2  # type: ignore[import]

_messages = importlib.import_module("trawl.v1.matcher_pb2")
_file = descriptor_pb2.FileDescriptorProto.FromString(_messages.DESCRIPTOR.serialized_pb)
_SERVICE = f"{_file.package}.{_file.service[0].name}"


class _Method:
    def __init__(self, described: Any) -> None:
        self.name: str = described.name
        self.path = f"/{_SERVICE}/{self.name}"
        self.kind = "_".join("stream" if streams else "unary" for streams in
                             (described.client_streaming, described.server_streaming))
        self.request = getattr(_messages, described.input_type.rpartition(".")[2])
        self.response = getattr(_messages, described.output_type.rpartition(".")[2])


_METHODS = [_Method(described) for described in _file.service[0].method]


class MatcherStub:
    """Has a callable for each RPC."""

    def __init__(self, channel: Any) -> None:
        for method in _METHODS:
            setattr(self, method.name, getattr(channel, method.kind)(
                method.path, request_serializer=method.request.SerializeToString,
                response_deserializer=method.response.FromString))

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{_SERVICE} has no method {name!r}")


class MatcherServicer:
    """The base of a server of your own, such as a mock. Each RPC answers UNIMPLEMENTED."""


class Matcher:
    """Has a function for each RPC, in the manner of grpc.experimental: (request, target, ...)."""


def add_MatcherServicer_to_server(servicer: Any, server: Any) -> None:
    handlers = {
        method.name: getattr(grpc, f"{method.kind}_rpc_method_handler")(
            getattr(servicer, method.name), request_deserializer=method.request.FromString,
            response_serializer=method.response.SerializeToString)
        for method in _METHODS}
    server.add_generic_rpc_handlers((grpc.method_handlers_generic_handler(_SERVICE, handlers),))


def _unimplemented(self: Any, request: Any, context: Any) -> None:
    context.set_code(grpc.StatusCode.UNIMPLEMENTED)
    context.set_details("Method not implemented!")
    raise NotImplementedError("Method not implemented!")


def _without_stub(method: _Method) -> Callable[..., Any]:
    def call(request: Any, target: str, **options: Any) -> Any:
        return getattr(importlib.import_module("grpc.experimental"), method.kind)(
            request, target, method.path, method.request.SerializeToString,
            method.response.FromString, **options)
    return call


for _method in _METHODS:
    setattr(MatcherServicer, _method.name, _unimplemented)
    setattr(Matcher, _method.name, staticmethod(_without_stub(_method)))
