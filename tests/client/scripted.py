"""A gRPC server on loopback whose answers a test writes, for faults that trawld does not have."""
from concurrent.futures import ThreadPoolExecutor

import grpc
from support.stubs import pb

SET = pb.PatternSet(id="0" * 64, name="names", version=1, pattern_count=1)


def failing(code, message="as scripted"):
    return lambda request, context: context.abort(code, message)


def in_turn(*handlers):
    """The last handler takes all the remaining calls."""
    rest = iter(handlers)
    return lambda request, context: next(rest, handlers[-1])(request, context)


def answering(reply):
    return lambda request, context: reply


class Scripted(grpc.GenericRpcHandler):
    """Scripted(Scan=handler, ...). `calls` lists the methods that were called."""

    def __init__(self, **handlers):
        self.handlers = {"GetSet": answering(pb.GetSetResponse(set=SET)), **handlers}
        self.calls = []
        self.server = grpc.server(ThreadPoolExecutor(8), [self], options=[("grpc.so_reuseport", 0)])
        self.address = f"127.0.0.1:{self.server.add_insecure_port('127.0.0.1:0')}"

    def service(self, details):
        method = details.method.rpartition("/")[2]
        self.calls.append(method)
        wrap = (grpc.stream_stream_rpc_method_handler if method.endswith("Stream")
                else grpc.unary_unary_rpc_method_handler)
        request = getattr(pb, f"{method}Request", None)
        return wrap(self.handlers[method], request and request.FromString,
                    lambda reply: reply if isinstance(reply, bytes) else reply.SerializeToString())

    def __enter__(self):
        self.server.start()
        return self

    def __exit__(self, *exception):
        self.server.stop(0).wait()
