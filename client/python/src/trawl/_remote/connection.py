"""A gRPC channel to a server: its settings, its calls and their failures."""
import functools
import importlib
import os
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .. import _errors
from .._errors import DeadlineError, OptionError, UnavailableError

Result = TypeVar("Result")

_DEFAULT_PORT = 7411
_RETRY_PAUSES = (0.03, 0.06, 0.12, 0.24, 0.48)  # seconds

_ERRORS = {
    "ABORTED": _errors.ConflictError,
    "CANCELLED": UnavailableError,  # the call arrived as the server closed its port
    "DEADLINE_EXCEEDED": DeadlineError,
    "FAILED_PRECONDITION": _errors.ConflictError,
    "INVALID_ARGUMENT": OptionError,
    "NOT_FOUND": _errors.NotFoundError,
    "PERMISSION_DENIED": _errors.AccessError,
    "RESOURCE_EXHAUSTED": _errors.LimitError,
    "UNAUTHENTICATED": _errors.AccessError,
    "UNAVAILABLE": UnavailableError,
}

# The engine here has accepted the list, so none of these can be the list's fault.
_REFUSAL_BY_OLD_SERVER = re.compile(
    r"(.*?\]): (pattern \d+ is empty|.* but .* goes from [01] to \d+|the guarded pattern has .*)")

_CHANNEL_OPTIONS = [
    ("grpc.lb_policy_name", "round_robin"),  # over all the addresses of a name
    ("grpc.max_receive_message_length", -1),
    ("grpc.enable_http_proxy", 0),  # $http_proxy is meant for the web
    ("grpc.service_config_disable_resolution", 1),
    # gRPC's defaults leave a restarted server unused for up to two minutes.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 2000),
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.http2.max_pings_without_data", 0),
]


def _import(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name == "trawl.v1.matcher_pb2":
            raise ImportError("this package was built without protoc, so it cannot reach a server. "
                              "Install protoc (Debian: protobuf-compiler), then build it "
                              "again") from error
        raise ImportError("trawl.connect() needs grpcio and protobuf: pip install grpcio protobuf, "
                          "or apt install python3-grpcio python3-protobuf") from error


def _target(address: str) -> str:
    if address.startswith("unix:"):
        return address
    found = re.fullmatch(r"([\w.-]+|\[[\w:.%]+\])(?::(\d{1,5}))?", address)
    if not found or not 0 < int(found[2] or _DEFAULT_PORT) < 1 << 16:
        raise OptionError(f"{address!r} is not an address: write HOST, HOST:PORT or [IPV6]:PORT "
                          "with a port from 1 to 65535, or unix:PATH")
    return f"dns:///{found[1]}:{found[2] or _DEFAULT_PORT}"


@dataclass(frozen=True)
class Settings:
    address: str
    token: str | None = field(repr=False)
    tls: bool
    tls_ca: bytes | None
    tls_cert: bytes | None
    tls_key: bytes | None = field(repr=False)
    tls_server_name: str | None
    timeout: float | None

    def __post_init__(self) -> None:
        if self.token is not None and not re.fullmatch(r"[!-~]+", self.token):
            raise OptionError("the token must be printable ASCII without spaces or a line end, "
                              "and not empty")
        if (self.tls_cert is None) != (self.tls_key is None):
            raise OptionError("mutual TLS needs both tls_cert and tls_key")
        if self.timeout is not None and not self.timeout > 0:
            raise OptionError(f"timeout is {self.timeout}, but must be more than 0, or None")


class Connection:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._grpc = _import("grpc")
        self.pb = _import("trawl.v1.matcher_pb2")
        self.RpcError: type[Exception] = self._grpc.RpcError
        self._channel = self._open_channel()
        self._stub = _import("trawl.v1.matcher_pb2_grpc").MatcherStub(self._channel)
        self._metadata = [("authorization", f"Bearer {settings.token}")] if settings.token else None
        self._process = os.getpid()
        self._is_closed = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Connection, (self.settings,)

    def _open_channel(self) -> Any:
        settings = self.settings
        target = _target(settings.address)
        options: list[tuple[str, str | int]] = [*_CHANNEL_OPTIONS]  # type: ignore[list-item]
        if not settings.tls:
            return self._grpc.insecure_channel(target, options)
        if settings.tls_server_name:
            options.append(("grpc.ssl_target_name_override", settings.tls_server_name))
        credentials = self._grpc.ssl_channel_credentials(settings.tls_ca, settings.tls_key,
                                                         settings.tls_cert)
        return self._grpc.secure_channel(target, credentials, options)

    def close(self) -> None:
        self._is_closed = True
        if self._process == os.getpid():
            self._channel.close()

    def start(self, method: str, request: Any, timeout: float | None = None) -> Any:
        """Returns the response, or the call if that streams its responses. Raises RpcError."""
        if self._is_closed:
            raise UnavailableError(f"the connection to {self.settings.address} is closed")
        if self._process != os.getpid():
            raise UnavailableError("a connection does not survive fork(): start workers with "
                                   "'spawn', or connect only after the fork")
        return getattr(self._stub, method)(request, timeout=timeout, metadata=self._metadata)

    def call_once(self, method: str, request: Any, timeout: float | None = None) -> Any:
        try:
            return self.start(method, request, timeout or self.settings.timeout)
        except self.RpcError as error:
            raise self.translate(error) from None

    def call(self, method: str, request: Any) -> Any:
        """For a call that is safe to repeat."""
        return self.retry(functools.partial(self.call_once, method, request))

    def retry(self, attempt: Callable[[float | None], Result]) -> Result:
        """Tries again while the server is unavailable. Each attempt gets the time that is left."""
        left = self.settings.timeout
        for pause in _RETRY_PAUSES:
            began = time.monotonic()
            try:
                return attempt(left)
            except UnavailableError:
                left = None if left is None else left - (time.monotonic() - began) - pause
                is_hopeless = self._is_closed or self._process != os.getpid()
                if is_hopeless or (left is not None and left <= 0):
                    raise
            time.sleep(pause)
        return attempt(left)

    def translate(self, error: Any) -> _errors.Error:
        code, details = error.code().name, error.details() or ""
        if code == "INVALID_ARGUMENT" and (found := _REFUSAL_BY_OLD_SERVER.fullmatch(details)):
            return _errors.VersionError(
                f"the server is too old for {found[1]}, which uses loose case, a domain or address "
                "boundary, an exception or encodings: upgrade trawld")
        kind = _ERRORS.get(code, _errors.ServerError)
        if kind is DeadlineError:
            return self.timed_out()
        if kind is UnavailableError:
            hint = "" if self.settings.tls else " If it serves TLS, connect with tls=True."
            return kind(f"cannot reach {self.settings.address}: {details}.{hint}")
        return kind(details if code in _ERRORS else f"{code}: {details}")

    def timed_out(self) -> DeadlineError:
        return DeadlineError(f"{self.settings.address} did not answer within the timeout of "
                             f"{self.settings.timeout} s")
