"""What the command's benchmark reads. Each input is made when it is first asked for, and kept."""
import ipaddress
import itertools
import math
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

from .debian import Archive
from .layout import TEXT_BYTES, fill

AGENTS = ["Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
          "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) "
          "Chrome/126.0.6478.127 Safari/537.36",
          "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5_1 like Mac OS X) AppleWebKit/605.1.15 "
          "(KHTML, like Gecko) Version/17.5 Mobile/15E148 Safari/604.1",
          "curl/7.88.1"]
PAGES = ["/", "/index.html", "/static/app.min.js", "/api/v2/orders/{}", "/images/item-{}.jpg",
         "/search?q=boots&page={}"]


class CommandInputs:
    def __init__(self, folder: Path, field: Path, log_bytes: int) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder = folder
        self._field = field
        self._log_bytes = log_bytes
        self._archive = Archive(folder)
        self.ranges = field / "vpn-ranges.txt"

    def log(self) -> Path:
        """The field workloads' real logs, over and over."""
        return self._file(f"{self._log_bytes}.log",
                          lambda: self._repeated((self._field / "logs.txt").read_bytes()))

    def compressed_log(self, program: str) -> Path:
        return self._file(f"{self._log_bytes}.{program}",
                          lambda: subprocess.check_output([program, "-c", self.log()]))

    def access_log(self) -> Path:
        return self._file(f"{self._log_bytes}.access",
                          lambda: self._repeated(fill(self._requests())))

    def source_tree(self) -> Path:
        return self._archive.unpacked("golang-1.19-src") / "usr/share/go-1.19/src"

    def dictionary(self) -> Path:
        """With `english`, the reference workload dense-english."""
        return self._archive.unpacked("wamerican") / "usr/share/dict/american-english"

    def english(self) -> Path:
        return self._file("english", lambda: self._archive.read(
            "dict-gcide", "usr/share/dictd/gcide.dict.dz")[:TEXT_BYTES])

    def word(self) -> Path:
        return self._file("word", lambda: b"word\n")

    def _file(self, name: str, make: Callable[[], bytes]) -> Path:
        path = self._folder / name
        if not path.exists():
            unfinished = self._folder / f"{name}.part"
            unfinished.write_bytes(make())
            unfinished.rename(path)
        return path

    def _repeated(self, text: bytes) -> bytes:
        text = text.removesuffix(b"\n") + b"\n"
        return text * math.ceil(self._log_bytes / len(text))

    def _requests(self) -> Iterator[bytes]:
        """Apache's combined format. One client in 100 is drawn from the ranges."""
        rng = Random(1)
        ranges = [ipaddress.IPv4Network(line, strict=False)
                  for line in self.ranges.read_text().split()]
        for second in itertools.count():
            client = ipaddress.IPv4Address(rng.randrange(1 << 24, 224 << 24))
            if rng.random() < 1 / 100:
                listed = rng.choice(ranges)
                client = listed[rng.randrange(listed.num_addresses)]
            clock = f"{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}"
            page = rng.choice(PAGES).format(rng.randrange(100_000))
            yield (f'{client} - - [03/Mar/2025:{clock} +0000] "GET {page} HTTP/1.1" '
                   f'{rng.choice([200, 200, 200, 304, 404])} {rng.randrange(90_000)} '
                   f'"https://www.example.com/" "{rng.choice(AGENTS)}"\n').encode()
