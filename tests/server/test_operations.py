"""Flags, starting and stopping, placement, health, reflection, metrics and logs."""
import json
import os
import queue
import re
import shutil
import signal
import socket
import subprocess
import urllib.error
import urllib.request
from base64 import b64encode
from pathlib import Path

import pytest
from google.protobuf import descriptor_pb2

from helpers import METRICS, OpenStream, names, refused, status_of
from support.stubs import ROOT, Stub, health_pb, pb, reflection_pb
from support.trawld import PATIENCE, Trawld, run_trawld, wait_until

CHECK = health_pb.HealthCheckRequest()
STATUS = health_pb.HealthCheckResponse


def tool(name, *arguments, text=""):
    assert shutil.which(name), f"{name} is missing; ./dev test installs it"
    clean = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
    result = subprocess.run([name, *arguments], input=text, text=True, capture_output=True,
                            timeout=PATIENCE, env=clean, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_version_and_help():
    assert re.fullmatch(r"trawld \d+\.\d+\.\d+\n", run_trawld("--version").stdout)
    shown = run_trawld("--help")
    assert shown.returncode == 0 and max(map(len, shown.stdout.splitlines())) <= 100
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    flags = re.findall(r"^ +(--[a-z-]+)", shown.stdout, re.MULTILINE)
    assert len(flags) > 30
    assert [flag for flag in flags if not re.search(f"`{flag}[` ]", manual)] == []


@pytest.mark.parametrize("arguments, words", [
    (["--worker", "2"], "unknown option '--worker'"), (["stray"], "unexpected argument 'stray'"),
    (["--workers"], "--workers needs a value"), (["--data-dir", "--insecure"], "needs a value"),
    (["--workers=0"], "--workers takes a whole number from 1 to 1024, not '0'"),
    (["--log-format", "\x1b"], r"text|json, not '\x1b'"),
    (["--listen", "7411"], "HOST:PORT"), (["--listen", "127.0.0.1:65536"], "65535"),
    (["--listen", "unix:" + "x" * 200], "not 200")])
def test_bad_arguments(arguments, words):
    result = run_trawld(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr


def test_the_environment_gives_flags_their_defaults():
    variables = {"TRAWLD_LISTEN": "127.0.0.1:0", "TRAWLD_WORKERS": "3", "TRAWLD_NO_PIN": "true",
                 "TRAWLD_DATA_DIR": ""}
    with Trawld("--workers=1", listen=None, env=variables) as server:
        assert re.search("workers=1 .*--no-pin", server.log())
    assert "TRAWLD_MAX_SETS: --max-sets takes" in run_trawld(env={"TRAWLD_MAX_SETS": "x"}).stderr


def test_a_tier_that_does_not_exist_stops_the_start():
    result = run_trawld("--listen", "127.0.0.1:0", env={"TRAWL_ISA": "mmx"})
    assert result.returncode != 0 and "mmx" in result.stderr


@pytest.mark.parametrize("flag", ["--listen", "--health-listen", "--metrics-listen"])
def test_a_port_in_use(server, flag):
    result = run_trawld("--listen", "127.0.0.1:0", flag, server.address)
    assert (result.returncode, result.stdout) == (1, "")
    assert f"cannot listen on '{server.address}': Address already in use" in result.stderr


def test_a_unix_socket_is_taken_over_only_when_abandoned(tmp_path_factory):
    path = tmp_path_factory.mktemp("unix") / "socket"
    address = f"unix:{path}"
    with Trawld(listen=address) as first:
        assert run_trawld("--listen", address).returncode == 1
        assert (first.address, names(first)) == (address, [])
        first.kill()
    with Trawld(listen=address) as second:
        assert names(second) == []
    assert not path.exists()
    path.write_text("precious")
    assert (run_trawld("--listen", address).returncode, path.read_text()) == (1, "precious")


def test_a_socket_path_is_taken_literally(tmp_path_factory):
    path = tmp_path_factory.mktemp("unix") / "a%41 b?c#é"
    with Trawld(listen=f"unix:{path}") as server, socket.socket(socket.AF_UNIX) as client:
        assert (server.address, list(path.parent.iterdir())) == (f"unix:{path}", [path])
        client.connect(str(path))


def test_sigterm_lets_calls_finish():
    with Trawld() as server:
        server.compile(["ab"], "list")
        stream = OpenStream(server.stub, "list")
        stream.exchange(b"a")
        watch = Stub(server.channel(), health_pb).Watch(CHECK)
        assert next(watch).status == STATUS.SERVING
        server.signal(signal.SIGTERM)
        assert next(watch).status == STATUS.NOT_SERVING
        wait_until(lambda: status_of(Stub(server.channel(), health_pb).Check, CHECK) != "OK")
        assert stream.exchange(b"b").match_count == 1
        assert stream.finish().done
        server.close_channels()
        assert server.wait() == 0


def test_a_drain_waits_for_a_list_that_is_on_its_way():
    with Trawld(*METRICS) as server:
        requests = queue.SimpleQueue()
        late = server.channel().stream_unary(
            "/trawl.v1.Matcher/CompilePatterns", pb.CompilePatternsRequest.SerializeToString,
            pb.CompilePatternsResponse.FromString).future(iter(requests.get, None))
        wait_until(lambda: server.metric("trawl_active_calls") == 1)
        server.signal(signal.SIGTERM)
        wait_until(lambda: status_of(Stub(server.channel(), health_pb).Check, CHECK) != "OK")
        requests.put(pb.CompilePatternsRequest(patterns=[pb.Pattern(literal=b"a")]))
        requests.put(None)
        assert late.result(PATIENCE).set.pattern_count == 1
        server.close_channels()
        assert server.wait() == 0


def test_a_server_stops_while_its_workers_start():
    for _ in range(20):
        with Trawld("--workers", 12) as server:
            assert server.stop() == 0


def test_the_drain_times_out():
    with Trawld("--drain-timeout", 0.05) as server:
        stream = OpenStream(server.stub, server.compile(["a"]).id)
        server.signal(signal.SIGTERM)
        assert status_of(next, stream.responses) in ("UNAVAILABLE", "CANCELLED")
        assert server.wait() == 0
        assert "cancelling the calls that remain calls=1" in server.log()


def test_the_drain_delay_serves_on_until_a_second_signal():
    with Trawld("--drain-delay", 1000) as server:
        health = Stub(server.channel(), health_pb)
        server.signal(signal.SIGTERM)
        wait_until(lambda: health.Check(CHECK).status == STATUS.NOT_SERVING)
        assert names(server) == []


def test_workers_honour_taskset_and_are_pinned():
    cpu = max(os.sched_getaffinity(0))
    with Trawld(prefix=["taskset", "-c", str(cpu)]) as server:
        assert "workers=1 usable_cpus=1" in server.log()
    with Trawld("--workers", 1) as server:
        placed = re.search(r"pinned_to=(\d+)|CPU quota is less", server.log())
        expected = {int(placed[1])} if placed[1] else os.sched_getaffinity(0)
        wait_until(lambda: [os.sched_getaffinity(int(task.name))
                            for task in Path(f"/proc/{server.pid}/task").iterdir()
                            if (task / "comm").read_text() == "trawld-worker\n"] == [expected])


def test_health(server):
    health = Stub(server.channel(), health_pb)
    for service in ("", "trawl.v1.Matcher"):
        assert health.Check(health_pb.HealthCheckRequest(service=service)).status == STATUS.SERVING
    unknown = health_pb.HealthCheckRequest(service="other")
    with refused("NOT_FOUND", "'other'"):
        health.Check(unknown)
    assert next(health.Watch(unknown)).status == STATUS.SERVICE_UNKNOWN


@pytest.mark.parametrize("version", ["v1", "v1alpha"])
def test_buf_curl_finds_its_way_by_reflection(server, version):
    server.compile(["needle"], "hay")
    curl = ["buf", "curl", "--protocol", "grpc", "--http2-prior-knowledge",
            "--reflect-protocol", f"grpc-{version}"]
    methods = tool(*curl, "--list-methods", f"http://{server.address}").split()
    assert {"trawl.v1.Matcher/ScanStream", "grpc.health.v1.Health/Check"} <= set(methods)
    request = json.dumps({"set": "hay", "data": b64encode(b"a needle").decode()})
    reply = tool(*curl, "-d", request, f"http://{server.address}/trawl.v1.Matcher/Scan")
    assert json.loads(reply)["matches"] == [{"start": "2", "end": "8"}]


def test_reflection_knows_symbols_and_files(server):
    def ask(**question):
        answer, = Stub(server.channel(), reflection_pb).ServerReflectionInfo(
            iter([reflection_pb.ServerReflectionRequest(**question)]))
        files = answer.file_descriptor_response.file_descriptor_proto
        return (descriptor_pb2.FileDescriptorProto.FromString(files[0]).name if files
                else answer.error_response.error_code)

    ours, not_found = "trawl/v1/matcher.proto", 5
    for symbol in ("Matcher", "Matcher.ScanBatch", "ScanRequest.data", "CaseMode"):
        assert ask(file_containing_symbol=f"trawl.v1.{symbol}") == ours
    for symbol in ("", "trawl.v1", "trawl.v1.Matche", "trawl.v1.Matchers", "trawl.v1.Matcher."):
        assert ask(file_containing_symbol=symbol) == not_found
    assert (ask(file_by_filename=ours), ask(file_by_filename=ours + "x")) == (ours, not_found)


def test_metrics_count_and_pass_promtool():
    with Trawld(*METRICS) as server:
        made = server.compile(["a"], "list")
        server.scan("list", b"banana")
        status_of(server.scan, "absent", b"")
        scan = '{method="trawl.v1.Matcher/Scan"'
        wait_until(lambda: server.metric(f"trawl_call_duration_seconds_count{scan}}}") == 2)
        for name, value in {f'trawl_calls_total{scan},code="OK"}}': 1,
                            f'trawl_calls_total{scan},code="NOT_FOUND"}}': 1,
                            "trawl_scanned_bytes_total": 6, "trawl_matches_total": 3,
                            "trawl_sets": 1, "trawl_set_bytes": made.bytes}.items():
            assert server.metric(name) == value, name
        page = server.metrics_text()
        tool("promtool", "check", "metrics", text=page)
        manual = (ROOT / "docs/operations.md").read_text()
        assert [name for name in re.findall(r"# TYPE (\S+)", page) if name not in manual] == []
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                f"http://{server.metrics_address}/other")


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_log_line_stays_one_line(tmp_path, form):
    (tmp_path / 'two\n"lines"\x1b\udcff.txt').write_text("x\n")
    with Trawld("--log-format", form, "--sets-dir", tmp_path) as server:
        server.compile(["a"], "list")
    lines = server.log().splitlines()
    assert "\x1b" not in server.log()
    if form == "text":
        assert all(re.match(r"\d{4}-\S+Z (info|error) ", line) for line in lines)
    else:
        events = {event["message"]: event for event in map(json.loads, lines)}
        assert (events["set published"]["name"], events["set published"]["version"]) == ("list", 1)
        assert events["a pattern file is not served"]["file"].startswith('two\n"lines"')
