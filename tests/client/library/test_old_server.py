"""A new client never lets an old server match exactly where it was asked for more.

The old server is a script here. `./dev compat` runs test_released.py against the real one.
"""
import pytest
from client.programs import complaint, on
from client.scripted import SET, Scripted, answering
from grpc import StatusCode
from support.stubs import pb

NEW_FLAGS = [["--loose"], ["--domain"], ["--address"], ["--except", "b"], ["--also", "base64"]]


def compile_as_released(request, context):
    """It knows nothing of the fields after `replacement`."""
    for index, pattern in enumerate(request.patterns):
        for field, kind in (("case_mode", "CaseMode"), ("boundary", "Boundary")):
            if (value := getattr(pattern, field)) > 3:
                context.abort(StatusCode.INVALID_ARGUMENT,
                              f"patterns[{index}]: {field} is {value}, but {kind} goes from 0 to 3")
        if not pattern.literal:
            context.abort(StatusCode.INVALID_ARGUMENT,
                          f"patterns[{index}]: pattern {index} is empty")
    return pb.CompilePatternsResponse(set=SET)


@pytest.mark.parametrize("flags", NEW_FLAGS, ids=lambda flags: flags[0])
def test_a_list_with_something_new_is_refused(flags):
    with Scripted(CompilePatterns=compile_as_released) as server:
        on(server, "sets", "put", "names", "-e", "192.0.2.1")
        assert "too old" in complaint(server, "sets", "put", "names", "-e", "192.0.2.1", *flags)


@pytest.mark.parametrize("command", ["scan", "redact"])
def test_a_reply_that_was_not_decoded_is_an_error(command):
    with Scripted(Scan=answering(pb.ScanResponse()),
                  Replace=answering(pb.ReplaceResponse(data=b"%41nn"))) as server:
        result = on(server, command, "--set", "names", "--decode", "url", input=b"%41nn", status=2)
    assert (result.stdout, b"too old to decode" in result.stderr) == (b"", True)
