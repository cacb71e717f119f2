"""TLS, mutual TLS, tokens and --insecure."""
import signal

import grpc
import pytest

from helpers import METRICS, refused, status_of
from support.certificates import Authority
from support.stubs import Stub, health_pb, patterns, pb, reflection_pb
from support.trawld import Trawld, run_trawld, wait_until

CHECK = health_pb.HealthCheckRequest()


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path)


@pytest.fixture
def tokens(tmp_path):
    path = tmp_path / "tokens"
    path.write_bytes(b"\xef\xbb\xbf# who may call\r\nscan reader-secret\r\n\r\nadmin\towner-secret")
    return path


def tls_flags(identity):
    return "--tls-cert", identity.certificate, "--tls-key", identity.key


def connects(server, authority, identity=None):
    own = [identity.key.read_bytes(), identity.certificate.read_bytes()] if identity else []
    channel = server.channel(grpc.ssl_channel_credentials(authority.certificate.read_bytes(), *own))
    return status_of(Stub(channel).ListSets, pb.ListSetsRequest()) == "OK"


def bearer(token):
    return [("authorization", f"Bearer {token}")]


def lists_with(server, metadata):
    return status_of(server.stub.ListSets, pb.ListSetsRequest(), metadata=metadata)


def test_tls_with_a_plaintext_probe_port(authority):
    with Trawld(*tls_flags(authority.issue("server")), "--health-listen", "127.0.0.1:0") as server:
        assert connects(server, authority)
        assert lists_with(server, []) == "UNAVAILABLE"
        probe = server.channel(address=server.health_address)
        assert Stub(probe, health_pb).Check(CHECK).status == 1
        with refused("UNIMPLEMENTED"):
            Stub(probe).ListSets(pb.ListSetsRequest())


def test_mutual_tls(authority, tmp_path):
    with Trawld(*tls_flags(authority.issue("server")),
                "--tls-client-ca", authority.certificate) as server:
        assert connects(server, authority, authority.issue("client"))
        assert not connects(server, authority)
        assert not connects(server, authority, Authority(tmp_path, "other").issue("stranger"))


def test_certificates_reload_and_bad_ones_are_refused(authority, tmp_path):
    identity, successor = authority.issue("server"), Authority(tmp_path, "successor")
    renewed = successor.issue("renewed")
    with Trawld(*tls_flags(identity), "--reload-interval", 0.01, *METRICS) as server:
        renewed.certificate.rename(identity.certificate)
        wait_until(lambda: server.metric("trawl_reload_failures_total") > 0)
        assert connects(server, authority)
        renewed.key.rename(identity.key)
        wait_until(lambda: connects(server, successor))
        assert not connects(server, authority)


def test_bad_tls_files_stop_the_start(authority):
    good = authority.issue("server")
    for flags, words in (
            (("--tls-cert", good.certificate), "go together"),
            (("--tls-client-ca", authority.certificate), "needs --tls-cert"),
            (tls_flags(good._replace(key=authority.key)), "is not the key"),
            (tls_flags(good._replace(key=good.certificate)), "no PEM private key"),
            (tls_flags(good._replace(certificate=good.key)), "no PEM certificate"),
            ((*tls_flags(good), "--tls-client-ca", good.key), "no PEM certificate"),
            (tls_flags(good._replace(key="absent.pem")), "cannot read 'absent.pem'")):
        result = run_trawld("--listen", "127.0.0.1:0", *flags)
        assert result.returncode != 0 and words in result.stderr


def test_every_method_checks_the_role(tokens):
    changes = {"CompilePatterns", "UploadPatterns", "UpdatePatterns", "DeleteSet"}
    with Trawld("--token-file", tokens) as server:
        channel = server.channel()
        for method in pb.DESCRIPTOR.services_by_name["Matcher"].methods_by_name:
            call = channel.stream_stream(f"/trawl.v1.Matcher/{method}")
            nobody, reader, owner = (
                status_of(lambda: list(call(iter([b""]), metadata=metadata)))
                for metadata in ([], bearer("reader-secret"), bearer("owner-secret")))
            assert nobody == "UNAUTHENTICATED"
            assert owner in ("OK", "INVALID_ARGUMENT")
            assert reader == ("PERMISSION_DENIED" if method in changes else owner)
        assert Stub(channel, health_pb).Check(CHECK).status == 1
        with refused("UNAUTHENTICATED"):
            list(Stub(channel, reflection_pb).ServerReflectionInfo(iter([])))


def test_a_scan_token_cannot_read_patterns_and_the_log_holds_no_secret(tokens):
    with Trawld("--token-file", tokens, "--log-level", "debug") as server:
        server.compile(patterns(["pattern-secret"]), "list", metadata=bearer("owner-secret"))
        reader = {"metadata": bearer("reader-secret")}
        request = pb.ScanRequest(set="list", data=b"input-secret pattern-secret")
        assert server.stub.Scan(request, **reader).match_count == 1
        assert server.stub.GetSet(pb.GetSetRequest(set="list"), **reader).set.pattern_count == 1
        with refused("PERMISSION_DENIED", "patterns"):
            server.stub.GetSet(pb.GetSetRequest(set="list", page_size=1), **reader)
        with refused("NOT_FOUND"):
            server.stub.Scan(pb.ScanRequest(set="misplaced-secret"), **reader)
        for wrong in ("Bearer reader-secre", "Bearer reader-secret2", "reader-secret", "Bearer ",
                      "Basic reader-secret"):
            assert lists_with(server, [("authorization", wrong)]) == "UNAUTHENTICATED"
        assert lists_with(server, [("authorization", "bearer reader-secret")]) == "OK"
    assert "code=UNAUTHENTICATED" in server.log() and "-secre" not in server.log()


def test_tokens_reload_on_sighup(tokens):
    with Trawld("--token-file", tokens, "--reload-interval", 1000) as server:
        tokens.write_text("scan new-secret\nbare-secret\n")
        server.signal(signal.SIGHUP)
        wait_until(lambda: "tokens:2: the token has no role" in server.log())
        assert lists_with(server, bearer("reader-secret")) == "OK"
        tokens.write_text("scan new-secret\n")
        server.signal(signal.SIGHUP)
        wait_until(lambda: lists_with(server, bearer("new-secret")) == "OK")
        assert lists_with(server, bearer("reader-secret")) == "UNAUTHENTICATED"
        assert "-secret" not in server.log()


@pytest.mark.parametrize("contents", [b"", b"# none\n", b"root x\n", b"scan a b\n",
                                      "scan é\n".encode(), "scan x\n".encode("utf-16")])
def test_bad_token_files_stop_the_start(tokens, contents):
    tokens.write_bytes(contents)
    result = run_trawld("--listen", "127.0.0.1:0", "--token-file", tokens)
    assert result.returncode == 2 and str(tokens) in result.stderr


def test_an_open_address_needs_authentication_or_consent(authority, tokens, tmp_path):
    """A missing sets folder ends each start that gets past the check, before any port opens."""
    def complaint(address, *flags):
        return run_trawld("--listen", address, "--sets-dir", tmp_path / "absent", *flags).stderr

    tls = tls_flags(authority.issue("server"))
    for address, flags in (("0.0.0.0:0", ()), ("[::]:0", ()), (":0", ()), ("0.0.0.0:0", tls)):
        assert "accept that with --insecure" in complaint(address, *flags)
    for flags in (["--insecure"], ["--token-file", tokens],
                  [*tls, "--tls-client-ca", authority.certificate]):
        assert "cannot list" in complaint("0.0.0.0:0", *flags)
    for address in ("127.0.0.2:0", "[::1]:0", "localhost:0"):
        assert "cannot list" in complaint(address)
