"""Compile, scan, batch and stream with grpcio alone. trawl.connect() is the shorter way.

It needs a running trawld, and grpcio, protobuf and grpcio-tools (Debian: python3-grpcio,
python3-protobuf and python3-grpc-tools). The first command makes the stubs; with the trawl package
installed, leave it out. In this folder:

    python3 -m grpc_tools.protoc -I ../../../proto --python_out=. --grpc_python_out=. \\
        trawl/v1/matcher.proto
    python3 example.py 127.0.0.1:7411
"""
import sys

import grpc
from trawl.v1 import matcher_pb2 as pb
from trawl.v1.matcher_pb2_grpc import MatcherStub


def main(address: str = "127.0.0.1:7411") -> None:
    with grpc.insecure_channel(address) as channel:
        matcher = MatcherStub(channel)

        patterns = [
            pb.Pattern(literal=b"holmes", case_mode=pb.CASE_MODE_UNICODE, label="detective"),
            pb.Pattern(literal=b"Watson", boundary=pb.BOUNDARY_WORD, label="doctor"),
        ]
        set_id = matcher.CompilePatterns(pb.CompilePatternsRequest(patterns=patterns)).set.id

        # Python indexes a string by code points, so ask for those.
        text = "🔎 Holmes and Watson"
        options = pb.ScanOptions(offset_unit=pb.OFFSET_UNIT_CODE_POINTS)
        reply = matcher.Scan(pb.ScanRequest(set=set_id, data=text.encode(), options=options))
        for match in reply.matches:
            print(f"scan: {match.label} {text[match.char_start:match.char_end]}")

        documents = [b"Watsonville", b"HOLMES! Holmes!"]
        batch = matcher.ScanBatch(pb.ScanBatchRequest(set=set_id, documents=documents))
        for index, result in enumerate(batch.results):
            print(f"batch: document {index} has {result.match_count} matches")

        chunks = [b"My dear Wat", b"son, said Hol", b"mes"]
        requests = (pb.ScanStreamRequest(set=set_id, data=chunk) for chunk in chunks)
        for response in matcher.ScanStream(requests):
            for match in response.matches:
                print(f"stream: {match.label} {match.start}-{match.end}")


if __name__ == "__main__":
    main(*sys.argv[1:])
