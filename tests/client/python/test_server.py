"""What only a server's sets have. test_searching.py and test_columns.py run on a server too."""
import pickle
import threading

import grpc
import pytest
import trawl
from client.scripted import Scripted, answering, failing, in_turn
from support.certificates import Authority
from support.stubs import pb
from support.trawld import Trawld
from trawl import Pattern

ONE_MATCH = pb.ScanBatchResponse(results=[pb.ScanResult(match_count=1)])


def test_the_life_of_a_named_set(server):
    guests = server.put("guests", ["Ann", Pattern("Bob", label="friend")], case="ascii")
    assert (guests.info.name, guests.info.version, guests.count("ann bob cy")) == ("guests", 1, 2)
    assert server.update("guests", add=["Cy"], remove=["Ann"], case="ascii").version == 2
    assert [match.text for match in server.set("guests").scan("ann bob cy")] == ["bob", "cy"]
    assert "guests" in [info.name for info in server.sets()]
    with pytest.raises(trawl.ConflictError):
        server.update("guests", add=["Di"], expected_version=1)
    server.delete("guests", expected_version=2)
    with pytest.raises(trawl.NotFoundError, match="guests"):
        guests.contains("")
    with pytest.raises(trawl.NotFoundError):
        list(guests.scan_stream(["a"]))
    with pytest.raises(trawl.OptionError, match="name"):
        server.put("no spaces", [])


def test_a_local_set_is_the_same_on_a_server(server):
    local = trawl.compile([
        Pattern(b"\xff"), Pattern("é", case="unicode", boundary="word", tags="t", replacement=""),
        Pattern("secret", label="s", encodings="base64"), Pattern("secretary", exception=True),
        *map(str, range(11_000))])
    remote = server.put("copy", local)
    assert remote.info.id == local.info.id
    assert remote.patterns == list(local.patterns)
    assert pickle.loads(pickle.dumps(remote)).scan("é 7") == local.scan("é 7")


def test_a_set_without_a_name_goes_again_once_it_is_evicted(server):
    words = server.compile(["evicted"])
    for use in words.scan, lambda text: list(words.scan_stream(text)):
        server.delete(words.info.id)
        assert len(use("evicted")) == 1


def test_a_full_reply_loses_nothing():
    with Trawld("--max-reply-bytes", 4096) as small, trawl.connect(small.address) as server:
        words = server.compile(["a"])
        assert [len(found) for found in words.scan_batch(["a" * 5000, "aa"])] == [5000, 2]
        assert words.replace("a" * 1000, "0123456789") == "0123456789" * 1000


def test_tls_and_tokens(tmp_path):
    authority = Authority(tmp_path)
    own, client = authority.issue("server", "DNS:trawl.test"), authority.issue("client")
    admin, reader = "a" * 32, "b" * 32
    (tmp_path / "tokens").write_text(f"admin {admin}\nscan {reader}\n")
    with Trawld("--tls-cert", own.certificate, "--tls-key", own.key, "--token-file",
                tmp_path / "tokens", "--tls-client-ca", authority.certificate) as guarded:
        def connect(**changes):
            return trawl.connect(guarded.address, **{
                "tls_ca": authority.certificate, "tls_server_name": "trawl.test", "token": admin,
                "tls_cert": client.certificate, "tls_key": client.key.read_text(), **changes})

        with connect() as server:
            server.put("names", ["Ann"])
            assert admin not in repr(server) + repr(server._connection.settings)
        with connect(token=reader) as server:
            assert "".join(server.set("names").redact_stream(["An", "n!"])) == "***!"
            with pytest.raises(trawl.AccessError):
                server.delete("names")
        for changes, error in [({"token": "c" * 32}, trawl.AccessError),
                               ({"tls_server_name": "other.test"}, trawl.UnavailableError),
                               ({"tls_cert": None, "tls_key": None}, trawl.UnavailableError)]:
            with connect(**changes) as server, pytest.raises(error):
                server.delete("names")


def test_a_unix_socket(tmp_path):
    with Trawld(listen=f"unix:{tmp_path}/socket") as running:
        with trawl.connect(running.address) as server:
            assert server.compile(["a"]).count("aa") == 2
        with pytest.raises(trawl.UnavailableError, match="is closed"):
            server.sets()


def test_bad_settings(trawld):
    for settings, message in [({"token": "one\n"}, "printable"), ({"timeout": 0}, "more than 0"),
                              ({"tls_ca": b"nonsense"}, "PEM")]:
        with pytest.raises(trawl.OptionError, match=message):
            trawl.connect(trawld.address, **settings)
    with pytest.raises(trawl.OptionError, match="HOST:PORT"):
        trawl.connect(f"http://{trawld.address}")


def test_a_scan_is_tried_again_but_a_change_is_not():
    away = failing(grpc.StatusCode.UNAVAILABLE)
    with Scripted(ScanBatch=in_turn(away, answering(ONE_MATCH)), UpdatePatterns=away) as scripted:
        with trawl.connect(scripted.address) as server:
            assert server.set("names").contains("a")
            with pytest.raises(trawl.UnavailableError):
                server.update("names", add=["a"])
        assert scripted.calls == ["ScanBatch", "ScanBatch", "UpdatePatterns"]


def test_timeouts():
    done = threading.Event()
    with Scripted(ScanBatch=lambda *_: done.wait() and ONE_MATCH,
                  ScanStream=lambda *_: done.wait() and iter([])) as scripted:
        try:
            with trawl.connect(scripted.address, timeout=0.1) as server:
                for use in server.set("names").scan, server.set("names").stream().write:
                    with pytest.raises(trawl.DeadlineError, match="0.1 s"):
                        use("a")
        finally:
            done.set()


def test_text_that_a_server_did_not_search_is_never_called_clean():
    with Scripted(ScanBatch=answering(ONE_MATCH), ScanStream=lambda *_: iter([])) as scripted:
        with trawl.connect(scripted.address) as server:
            names = server.set("names")
            with pytest.raises(trawl.VersionError, match="too old to decode"):
                names.count("a", decode="url")
            with pytest.raises(trawl.ServerError, match="1 results for 2 texts"):
                names.scan_batch(["a", "b"])
            with pytest.raises(trawl.ServerError, match="before the end of the input"):
                list(names.scan_stream(["a"]))
