"""Who may use the HTTP port: tokens, TLS, and the checks of Host and Origin."""
import http.client
import shutil
import signal
import socket
import ssl

import pytest

from description import OPERATIONS
from support.certificates import Authority
from support.trawld import Trawld, run_trawld, wait_until
from web import HTTP, Web, serving

SCAN = "/v1/sets/pets/scan"


def test_each_route_takes_the_role_that_it_documents(tmp_path):
    (tmp_path / "tokens").write_text("scan looker\nadmin keeper\n")
    with serving("--token-file", tmp_path / "tokens") as anonymous:
        server = anonymous.server
        for (verb, path), operation in OPERATIONS.items():
            Web(server, "keeper").put("pets", "cat").ok()
            url = path.format(name="pets")
            statuses = [Web(server, token).call(verb, url).status
                        for token in (None, "wrong", "looker", "keeper")]
            if operation.get("security") == []:
                assert statuses == [200] * 4
                continue
            assert statuses[:2] == [401, 401]
            assert (statuses[2] == 403) == operation["summary"].endswith("(admin)"), url
            assert statuses[3] not in (401, 403)
        Web(server, "looker").get("/v1/sets/pets?page_size=1").refused(403, "admin")
        assert anonymous.get("/v1/sets").headers["WWW-Authenticate"] == "Bearer"
        anonymous.post(SCAN, b"x" * 1_000_000).refused(401, "Bearer")
        assert "keeper" not in server.log()


def test_a_port_beyond_loopback_needs_authentication():
    result = run_trawld("--listen", "127.0.0.1:0", "--http-listen", "0.0.0.0:0")
    assert result.returncode != 0 and "--insecure" in result.stderr


def context_for(authority, identity=None):
    context = ssl.create_default_context(cafile=authority.certificate)
    if identity:
        context.load_cert_chain(*identity)
    return context


def is_served(server, context):
    try:
        return Web(server, tls=context).get("/v1/sets").status == 200
    except (OSError, http.client.HTTPException):
        return False


def test_tls_and_a_new_certificate(tmp_path):
    old, new = Authority(tmp_path, "old"), Authority(tmp_path, "new")
    served = old.issue("server", "DNS:trawl.test,IP:127.0.0.1")
    with Trawld(*HTTP, "--tls-cert", served.certificate, "--tls-key", served.key,
                "--max-message-bytes", "1M") as server:
        web = Web(server, tls=context_for(old))
        web.put("pets", "cat").ok()
        assert web.found(SCAN, b"x" * 500_000 + b"cat", {"Host": "trawl.test"}) == ["cat"]
        assert not is_served(server, None)
        Web(server, tls=context_for(old)).post(SCAN, b"x" * 2_000_000).refused(413)
        for source, target in zip(new.issue("next"), served):
            shutil.copy(source, target)
        server.signal(signal.SIGHUP)
        wait_until(lambda: is_served(server, context_for(new)))
        assert web.found(SCAN, "cat") == ["cat"]


def test_mutual_tls(tmp_path):
    ours, other = Authority(tmp_path, "ours"), Authority(tmp_path, "other")
    served = ours.issue("server")
    with Trawld(*HTTP, "--tls-cert", served.certificate, "--tls-key", served.key,
                "--tls-client-ca", ours.certificate) as server:
        assert is_served(server, context_for(ours, ours.issue("member")))
        assert not is_served(server, context_for(ours))
        assert not is_served(server, context_for(ours, other.issue("stranger")))


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST.:80", "127.0.0.1:1", "[::1]:7480"])
def test_the_servers_own_names_are_served(web, host):
    web.get("/v1/sets", {"Host": host}).ok()


@pytest.mark.parametrize("host", ["other.test", "localhost.other.test", "127.0.0.1.other.test:80",
                                  "192.0.2.1", "", "x" * 300])
def test_a_foreign_host_is_refused(web, host):
    web.get("/v1/sets", {"Host": host}).refused(403, "--http-allow-host")
    web.get("/", {"Host": host}).refused(403)
    web.get("/healthz", {"Host": host}).ok()


@pytest.mark.parametrize("origin", ["https://other.test", "null", "http://127.0.0.1:1", ""])
def test_a_foreign_origin_is_refused(web, origin):
    for verb, url in [("POST", SCAN), ("DELETE", "/v1/sets/pets"), ("OPTIONS", SCAN)]:
        reply = web.call(verb, url, None, {"Origin": origin}).refused(403, "--http-allow-origin")
        assert "Access-Control-Allow-Origin" not in reply.headers
    web.post(SCAN, "", {"Origin": f"http://{web.server.http_address}"}).ok()


def test_flags_allow_other_hosts_and_origins():
    with serving("--http-allow-host", "a.test,b.test",
                 "--http-allow-origin", "https://app.test") as web:
        web.get("/v1/sets", {"Host": "B.test:7480"}).ok()
        web.get("/v1/sets", {"Host": "c.test"}).refused(403)
        web.get("/v1/sets", {"Origin": "https://app.test.other.test"}).refused(403)
        guest = {"Origin": "https://app.test"}
        preflight = web.call("OPTIONS", SCAN, None, guest)
        assert preflight.status == 204
        assert preflight.headers["Access-Control-Allow-Methods"] == "POST"
        for reply in (preflight, web.get("/v1/sets", guest), web.get("/v1/sets/none", guest)):
            assert reply.headers["Access-Control-Allow-Origin"] == "https://app.test"


@pytest.mark.parametrize("flag, value", [("--http-allow-host", "*.example.org"),
                                         ("--http-allow-origin", "app.test"),
                                         ("--http-allow-origin", "https://app.test/")])
def test_an_entry_that_could_never_match_stops_the_start(flag, value):
    result = run_trawld("--listen", "127.0.0.1:0", *HTTP, flag, value)
    assert result.returncode != 0 and f"{flag} has '{value}'" in result.stderr


def test_a_unix_socket(tmp_path):
    path = tmp_path / "http.sock"
    with Trawld("--http-listen", f"unix:{path}"), socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(path))
        connection.sendall(b"GET /v1/sets HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert connection.recv(12) == b"HTTP/1.1 200"
    assert not path.exists()
