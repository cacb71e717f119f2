"""TLS, mutual TLS and tokens, through each of the command's ways to a server."""
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from client.programs import TRAWL, complaint, on, run
from support.certificates import Authority
from support.trawld import Trawld

SCAN = ["scan", "-e", "key", "--count"]


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("certificates"))


def serve(authority, *flags, **naming):
    identity = authority.issue("server", **naming)
    return Trawld("--tls-cert", identity.certificate, "--tls-key", identity.key, *flags)


def use_everything(server, *flags, **variables):
    def output(*arguments, text=b"a key"):
        return on(server, *arguments, *flags, input=text, **variables).stdout

    assert output(*SCAN) == output(*SCAN, text=b"key" + bytes(2 << 20)) == b"1\n"
    assert output("health").endswith(b": SERVING\n")
    output("sets", "put", "keys", "-e", "key")
    assert output("redact", "--set", "keys") == b"a ***"
    output("load", "--set", "keys", "--size", 300_000, "--in-flight", 2, "--warm-up", 0.01,
           "--duration", 0.05, "-")


def test_tls(authority):
    with serve(authority) as server:
        use_everything(server, "--tls-ca", authority.certificate)
        assert "give --tls or --tls-ca" in complaint(server, "health")
        stranger = Authority(authority.folder, "stranger")
        assert "--tls-ca signed" in complaint(server, "health", "--tls-ca", stranger.certificate)


def test_an_untrusted_certificate_is_not_hidden_by_a_dead_address(authority):
    """gRPC reports whichever address failed last, such as the ::1 of "localhost". That is a race,
    so each case runs several times."""
    stranger = Authority(authority.folder, "other")

    def list_sets(address):
        return run(TRAWL, "sets", "list", "--server", address, "--tls-ca", stranger.certificate,
                   status=2).stderr.decode()

    with serve(authority) as server, socket.socket() as deaf, ThreadPoolExecutor(6) as pool:
        deaf.bind(("127.0.0.1", 0))
        live, dead = server.address, f"127.0.0.1:{deaf.getsockname()[1]}"
        addresses = [live.replace("127.0.0.1", "localhost"), f"{live},{dead}", f"{dead},{live}"]
        for refusal in pool.map(list_sets, addresses * 4):
            assert "--tls-ca signed" in refusal and "refused" not in refusal


def test_the_name_on_the_certificate(authority):
    with serve(authority, hosts="DNS:trawl.test") as server:
        trust = ["--tls-ca", authority.certificate]
        assert "127.0.0.1 is not in" in complaint(server, "health", *trust)
        use_everything(server, *trust, "--tls-server-name", "trawl.test")


def test_mutual_tls_and_a_token_from_the_environment(authority, tmp_path):
    (tmp_path / "tokens").write_text("admin 0123456789abcdefghij\n")
    (tmp_path / "token").write_text("0123456789abcdefghij\r\n")
    client = authority.issue("client")
    with serve(authority, "--tls-client-ca", authority.certificate,
               "--token-file", tmp_path / "tokens") as server:
        use_everything(server, TRAWL_TLS_CA=authority.certificate, TRAWL_TLS_KEY=client.key,
                       TRAWL_TLS_CERT=client.certificate, TRAWL_TOKEN_FILE=tmp_path / "token")
        trust = ["--tls-ca", authority.certificate]
        assert "--tls-cert and --tls-key" in complaint(server, "health", *trust)
        assert "and its key" in complaint(server, "health", "--tls-cert", client.certificate)
        assert "does not belong" in complaint(server, "health", *trust, "--tls-key", authority.key,
                                              "--tls-cert", client.certificate)


def test_roles(tmp_path):
    tokens = {role: role * 6 for role in ("admin", "scan", "wrong")}
    (tmp_path / "tokens").write_text(f"admin {tokens['admin']}\nscan {tokens['scan']}\n")
    for role, token in tokens.items():
        (tmp_path / role).write_text(token)
    admin, scan, wrong = (["--token-file", tmp_path / role] for role in tokens)
    with Trawld("--token-file", tmp_path / "tokens") as server:
        on(server, "health")
        assert "give a token with --token-file" in complaint(server, *SCAN)
        refusal = complaint(server, *SCAN, *wrong)
        assert "UNAUTHENTICATED" in refusal and tokens["wrong"] not in refusal
        assert "PERMISSION_DENIED" in complaint(server, *SCAN, *scan)
        on(server, "sets", "put", "keys", "-e", "key", *admin)
        on(server, *SCAN, *scan, input=b"key")
        on(server, "scan", "--set", "keys", *scan, input=b"key")
        on(server, "sets", "show", "keys", *scan)
        assert "PERMISSION_DENIED" in complaint(server, "sets", "patterns", "keys", *scan)

        (tmp_path / "entry").write_text(f"# as trawld has it\nadmin {tokens['admin']}\n")
        on(server, "sets", "patterns", "keys", "--token-file", tmp_path / "entry")
        refusal = complaint(server, *SCAN, "--token-file", tmp_path / "tokens")
        assert "is the server's list" in refusal and tokens["admin"] not in refusal
        assert "No such file" in complaint(server, *SCAN, "--token-file", tmp_path / "none")
