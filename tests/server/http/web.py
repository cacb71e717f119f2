"""An HTTP client for the tests. It checks each reply against openapi.json."""
import http.client
import json
import socket
from contextlib import contextmanager

from description import check_reply
from support.trawld import PATIENCE, Trawld

HTTP = ("--http-listen", "127.0.0.1:0")


class Reply:
    def __init__(self, response):
        self.status, self.headers, self.body = response.status, response.headers, response.read()

    @property
    def json(self):
        return json.loads(self.body.decode())  # strictly UTF-8

    def ok(self):
        assert self.status == 200, self.body
        return self

    def refused(self, status, *words):
        assert (self.status, self.json.get("status")) == (status, status), self.body
        for word in words:
            assert str(word) in self.json["detail"]
        return self


def form(**parts):
    """The body and headers of a form. A part is bytes, or a file's name and bytes."""
    body = b""
    for name, part in parts.items():
        file, data = part if isinstance(part, tuple) else (name, part)
        body += (f'--edge\r\nContent-Disposition: form-data; name="{name}"; filename="{file}"'
                 "\r\n\r\n").encode() + data + b"\r\n"
    return body + b"--edge--\r\n", {"Content-Type": "multipart/form-data; boundary=edge"}


class Web:
    """One connection, which is kept alive. `tls` is an SSLContext."""

    def __init__(self, server, token=None, tls=None):
        self.server = server
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.connection = (
            http.client.HTTPSConnection(server.http_address, timeout=PATIENCE, context=tls) if tls
            else http.client.HTTPConnection(server.http_address, timeout=PATIENCE))

    def call(self, verb, url, body=None, headers=None):
        """A dict or a list is sent as JSON, a str as UTF-8, and an iterator in chunks."""
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        if isinstance(body, str):
            body = body.encode()
        self.connection.request(verb, url, body, self.headers | (headers or {}))
        reply = Reply(self.connection.getresponse())
        check_reply(verb, url, reply)
        return reply

    def get(self, url, headers=None):
        return self.call("GET", url, None, headers)

    def post(self, url, body, headers=None):
        return self.call("POST", url, body, headers)

    def put(self, name, body, headers=None):
        return self.call("PUT", f"/v1/sets/{name}", body, headers)

    def found(self, url, body, headers=None):
        """The text of each match."""
        return [match["text"] for match in self.post(url, body, headers).ok().json["matches"]]


@contextmanager
def serving(*flags):
    with Trawld(*HTTP, "--metrics-listen", "127.0.0.1:0", *flags) as server:
        yield Web(server)


class Wire:
    """A connection on which a test writes the bytes of requests itself."""

    def __init__(self, server):
        host, port = server.http_address.rsplit(":", 1)
        self.socket = socket.create_connection((host, int(port)), PATIENCE)
        self.send = self.socket.sendall

    def begin(self, url, *headers):
        self.send("\r\n".join([f"POST {url} HTTP/1.1", "Host: localhost", *headers, "", ""])
                  .encode())
        return self

    def reply(self):
        response = http.client.HTTPResponse(self.socket)
        response.begin()
        return Reply(response)

    def has_ended(self):
        """Waits for the next byte or the end."""
        try:
            return self.socket.recv(1) == b""
        except ConnectionResetError:
            return True
