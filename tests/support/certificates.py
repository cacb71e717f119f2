"""Short-lived certificates for tests, made with the openssl command."""
import subprocess
from collections import namedtuple

Identity = namedtuple("Identity", "certificate key")


def _make(folder, name, *arguments):
    made = Identity(folder / f"{name}.crt", folder / f"{name}.key")
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2", "-subj", f"/CN={name}",
                    "-out", made.certificate, "-keyout", made.key, *arguments],
                   check=True, capture_output=True)
    return made


class Authority:
    """A certificate authority whose files are in `folder`; `certificate` is the path of its own."""

    def __init__(self, folder, name="authority"):
        self.folder = folder
        self.certificate, self.key = _make(folder, name,
                                           "-addext", "keyUsage=critical,keyCertSign")

    def issue(self, name, hosts="DNS:localhost,IP:127.0.0.1"):
        """The paths of a certificate and its key, for a server or a client."""
        return _make(self.folder, name, "-CA", self.certificate, "-CAkey", self.key,
                     "-addext", "basicConstraints=critical,CA:FALSE",
                     "-addext", f"subjectAltName={hosts}")
