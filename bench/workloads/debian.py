"""Reads files out of Debian packages without installing them."""
import gzip
import subprocess
import sys
from pathlib import Path

GZIP_MAGIC = b"\x1f\x8b"


class Archive:
    """Unpacks each package into a scratch folder when it is first asked for."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch

    def files(self, package: str, glob: str) -> list[bytes]:
        """The contents, inflated, of the regular files that match, ordered by path."""
        paths = [path for path in sorted(self.unpacked(package).glob(glob))
                 if path.is_file() and not path.is_symlink()]
        if not paths:
            raise FileNotFoundError(f"the package {package} has no file {glob}")
        contents = (path.read_bytes() for path in paths)
        return [gzip.decompress(data) if data.startswith(GZIP_MAGIC) else data for data in contents]

    def read(self, package: str, glob: str) -> bytes:
        return b"".join(self.files(package, glob))

    def unpacked(self, package: str) -> Path:
        home = self._scratch / package
        if not home.exists():
            print(f"fetching {package}", file=sys.stderr)
            home.mkdir()
            _run(["apt-get", "download", package], home)
            _run(["dpkg-deb", "--extract", next(home.glob("*.deb")).name, "root"], home)
        return home / "root"


def _run(command: list[str], folder: Path) -> None:
    subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True)
