"""Workloads beyond the reference 18: other kinds of data, then hostile input."""
import itertools
import re
from collections.abc import Iterator
from ipaddress import IPv4Address
from random import Random

from . import hostile
from .debian import Archive
from .layout import TEXT_BYTES, Text, Workload, fill
from .reference import at_least

C_KEYWORDS = b"""auto break case char const continue default do double else enum extern float for
goto if inline int long register restrict return short signed sizeof static struct switch typedef
union unsigned void volatile while""".split()

KATAKANA_WORD = re.compile("[\u30a1-\u30fc]{5,}")
LISTED_SHARE = 0.01


def workloads(archive: Archive) -> list[Workload]:
    words = [word.decode() for word in archive.read("wamerican", "usr/share/dict/*").split()
             if word.isalpha() and word.islower()]
    domains = _domains(archive, words)
    return [_german(archive), _japanese(archive), domains, _urls(domains.text, words),
            _addresses(words), *_source_code(archive), *hostile.workloads()]


def _german(archive: Archive) -> Workload:
    words = at_least(6, archive.read("wngerman", "usr/share/dict/ngerman").split())
    pages = archive.read("manpages-de", "usr/share/man/de/**/*.gz")
    return Workload("german-5k", Random(2).sample(words, 5_000), Text("german", pages[:TEXT_BYTES]),
                    caseless=True)


def _japanese(archive: Archive) -> Workload:
    """Loan words: every character of every pattern begins with the same byte."""
    pages = archive.read("manpages-ja", "usr/share/man/ja/**/*.gz")[:TEXT_BYTES]
    words = sorted(set(KATAKANA_WORD.findall(pages.decode(errors="replace"))))
    return Workload("japanese-500", [word.encode() for word in Random(3).sample(words, 500)],
                    Text("japanese", pages))


def _path(rng: Random, words: list[str]) -> str:
    return "/".join(rng.choices(words, k=rng.randint(1, 3))) + rng.choice(["", ".js", ".png", "/"])


def _domains(archive: Archive, words: list[str]) -> Workload:
    """The advertising domains of EasyList, and a synthetic proxy log."""
    def requests() -> Iterator[bytes]:
        for second in itertools.count(1_700_000_000):
            host = (rng.choice(listed).decode() if rng.random() < LISTED_SHARE else
                    rng.choice(["", "www.", "cdn.", "api."]) + "".join(rng.choices(words, k=2))
                    + rng.choice([".com", ".com", ".net", ".org", ".io", ".de"]))
            yield (f"{second} TCP_MISS/200 {rng.randrange(90_000)} GET "
                   f"https://{host}/{_path(rng, words)}?id={rng.getrandbits(32):x}\n").encode()

    rng = Random(4)
    rules = archive.read("webext-ublock-origin-chromium", "**/easylist/easylist.txt")
    listed = re.findall(rb"^\|\|([a-z0-9.-]+)\^$", rules, re.MULTILINE)
    return Workload("domains", listed, Text("proxy-log", fill(requests())), caseless=True)


def _urls(log: Text, words: list[str]) -> Workload:
    """Made-up URLs, absent from the log, that all begin and end with the same bytes."""
    rng = Random(12)
    urls = [f"https://www.{rng.choice(words)}.com/{rng.choice(words)}/index.html".encode()
            for _ in range(20_000)]
    return Workload("urls-20k", urls, log)


def _addresses(words: list[str]) -> Workload:
    """Random IPv4 addresses, and a synthetic web server log."""
    def new_address() -> str:
        return str(IPv4Address(rng.getrandbits(32)))

    def requests() -> Iterator[bytes]:
        for second in itertools.count():
            client = rng.choice(listed) if rng.random() < LISTED_SHARE else new_address()
            clock = f"{second // 3600 % 24:02}:{second // 60 % 60:02}:{second % 60:02}"
            yield (f'{client} - - [14/Nov/2023:{clock} +0000] "GET /{_path(rng, words)} HTTP/1.1" '
                   f'200 {rng.randrange(90_000)} "-" "Mozilla/5.0 (X11; Linux x86_64) '
                   f'Chrome/{rng.randrange(100, 120)}.0.{rng.randrange(6000)}.0"\n').encode()

    rng = Random(5)
    listed = [new_address() for _ in range(100_000)]
    return Workload("addresses-100k", [address.encode() for address in listed],
                    Text("access-log", fill(requests())))


def _source_code(archive: Archive) -> list[Workload]:
    headers = Text("headers", archive.read("linux-libc-dev", "usr/include/**/*.h")[:TEXT_BYTES])
    identifiers = sorted(set(re.findall(rb"\b[A-Za-z]\w*_\w+", headers.data)))
    return [Workload("identifiers-2k", Random(6).sample(identifiers, 2_000), headers),
            Workload("c-keywords", C_KEYWORDS, headers), Workload("one-byte", [b"?"], headers)]
