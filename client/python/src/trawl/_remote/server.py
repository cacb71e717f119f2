"""Connecting to a server, and managing its sets."""
import os
from collections.abc import Iterable
from typing import Any, TypeAlias

from .. import _native
from .._errors import OptionError
from .._options import Text
from .._patterns import Patterns, gather
from .._searcher import SetInfo
from .._text import to_bytes
from . import wire
from .connection import Connection, Settings
from .remote_set import RemoteSet, upload

Pem: TypeAlias = "str | os.PathLike[str] | bytes | None"


def _list_of(patterns: Patterns | _native.Set, options: dict[str, Any]) -> _native.List:
    if not isinstance(patterns, _native.Set):
        return gather(patterns, **options)
    if options:
        raise OptionError(f"a compiled set cannot take {', '.join(options)}")
    return patterns._list()


def _check_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the name of a set must be a str, not {type(name).__name__}")
    if not name:
        raise OptionError("the name of a set cannot be empty")
    return name


class Server:
    """A trawld server, from connect(). Threads can share it. A `with` block closes it.

    Where a method takes patterns, they are those of trawl.compile(), with its case, boundary,
    encodings, indicators and exceptions; or a Set, such as trawl.load() gives.
    """

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def __repr__(self) -> str:
        return f"<trawl.Server {self._connection.settings.address}>"

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection, which its sets use too."""
        self._connection.close()

    def put(self, name: str, patterns: Patterns | _native.Set, **options: Any) -> RemoteSet:
        """Give the name to these patterns, in one step, whether or not it is in use."""
        upload(self._connection, _list_of(patterns, options), _check_name(name))
        return self.set(name)

    def compile(self, patterns: Patterns | _native.Set, **options: Any) -> RemoteSet:
        """Compile patterns on the server, without a name. If it evicts them, they go again."""
        gathered = _list_of(patterns, options)
        return RemoteSet(self._connection, upload(self._connection, gathered).id, gathered)

    def update(self, name: str, *, add: Patterns | _native.Set = (), remove: Iterable[Text] = (),
               expected_version: int | None = None, **options: Any) -> SetInfo:
        """Remove the patterns that have these literals, then add those, in one step.

        Raises ConflictError if the set is not at `expected_version`.
        """
        if isinstance(remove, (str, bytes)):
            raise TypeError(f"remove must be an iterable of literals, not one "
                            f"{type(remove).__name__}")
        pb = self._connection.pb
        request = pb.UpdatePatternsRequest(
            name=_check_name(name), add=wire.write_patterns(pb, _list_of(add, options)),
            remove=[to_bytes(literal, "a literal to remove") for literal in remove],
            expected_version=_check_version(expected_version))
        return wire.read_info(pb, self._connection.call_once("UpdatePatterns", request).set)

    def delete(self, name: str, *, expected_version: int | None = None) -> None:
        """Remove a name, or by its id a set that has none."""
        self._connection.call_once("DeleteSet", self._connection.pb.DeleteSetRequest(
            set=_check_name(name), expected_version=_check_version(expected_version)))

    def sets(self) -> list[SetInfo]:
        """Describe every set: those with names first."""
        pb = self._connection.pb
        found: list[SetInfo] = []
        token = ""
        while True:
            page = self._connection.call("ListSets", pb.ListSetsRequest(page_token=token))
            found += (wire.read_info(pb, each) for each in page.sets)
            if not (token := page.next_page_token):
                return found

    def set(self, name: str) -> RemoteSet:
        """The set with this name or id. The server is not asked until it is used."""
        return RemoteSet(self._connection, _check_name(name))


def _check_version(version: int | None) -> int:
    if version is not None and version < 1:  # the server would take 0 for "any"
        raise OptionError(f"expected_version is {version}, but versions start at 1")
    return version or 0


def _read_pem(given: Pem, name: str, marker: bytes) -> bytes | None:
    if given is None:
        return None
    if isinstance(given, str) and "-----BEGIN" in given:
        given = given.encode()
    if not isinstance(given, bytes):
        with open(given, "rb") as file:
            given = file.read()
    # gRPC would say only that it failed to make a connector, and only at the first call.
    if marker + b"-----" not in given or b"ENCRYPTED" in given:
        raise OptionError(f"{name} must be a {marker.decode().lower()} in PEM form, "
                          "without a passphrase")
    return given


def connect(address: str = "127.0.0.1:7411", *, token: str | None = None, tls: bool = False,
            tls_ca: Pem = None, tls_cert: Pem = None, tls_key: Pem = None,
            tls_server_name: str | None = None, timeout: float | None = None) -> Server:
    """Return a Server. It connects at its first call, and needs grpcio and protobuf.

    address: HOST, HOST:PORT, [IPV6]:PORT or unix:PATH.
    token: sent with every call; without TLS, in the clear.
    tls: use TLS. Any of the next four turns it on too.
    tls_ca: the authorities to trust, if not grpcio's own: a path, or PEM text.
    tls_cert, tls_key: likewise, for mutual TLS.
    tls_server_name: the name on the server's certificate, if that is not the host.
    timeout: seconds for a call with all its retries; in a stream, for each wait.
    """
    return Server(Connection(Settings(
        address=address, token=token, timeout=timeout,
        tls=tls or any(part is not None for part in (tls_ca, tls_cert, tls_key, tls_server_name)),
        tls_ca=_read_pem(tls_ca, "tls_ca", b"CERTIFICATE"),
        tls_cert=_read_pem(tls_cert, "tls_cert", b"CERTIFICATE"),
        tls_key=_read_pem(tls_key, "tls_key", b"PRIVATE KEY"), tls_server_name=tls_server_name)))
