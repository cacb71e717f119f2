"""The 18 reference workloads, mostly random samples. docs/performance.md credits the data.

One seeded generator feeds them all, so the order of the draws is part of their definition.
"""
import itertools
from collections.abc import Iterator
from random import Random

from .debian import Archive
from .layout import MIB, TEXT_BYTES, Text, Workload, fill

FIVE_NAMES = [b"Sherlock Holmes", b"John Milton", b"Isaac Newton", b"Queen Elizabeth",
              b"Julius Caesar"]

SECRET_MARKERS = [
    b"AKIA", b"ASIA", b"AIza", b"ghp_", b"gho_", b"ghs_", b"github_pat_", b"glpat-", b"xoxb-",
    b"xoxp-", b"xapp-", b"sk_live_", b"rk_live_", b"pk_live_", b"sq0atp-", b"shpat_", b"shpss_",
    b"npm_", b"pypi-AgEI", b"dop_v1_", b"hvs.CAES", b"SG.eyJ", b"eyJhbGciOi", b"-----BEGIN",
    b"ssh-rsa", b"AGE-SECRET-KEY", b"postgres://", b"mongodb+srv://", b"amqp://", b"client_secret",
    b"api_key", b"access_token", b"refresh_token", b"aws_secret", b"private_key", b"X-Api-Key",
    b"hooks.slack.com", b"AccountKey=", b"PMAK-", b"ya29.",
]

RUNS = Text("runs", b"a" * (4 * MIB))


def workloads(archive: Archive) -> list[Workload]:
    def text(name: str, package: str, glob: str) -> Text:
        return Text(name, archive.read(package, glob)[:TEXT_BYTES])

    english = text("english", "dict-gcide", "usr/share/dictd/gcide.dict.dz")
    html = text("html", "python3.11-doc", "usr/share/doc/python3.11/html/library/**/*.html")
    chinese = text("chinese", "manpages-zh", "usr/share/man/zh_CN/**/*.gz")
    russian = text("russian", "manpages-ru", "usr/share/man/ru/**/*.gz")
    binary = text("binary", "libhyperscan5", "**/libhs*.so.*")
    other_binary = archive.read("libgrpc29", "**/libgrpc.so.*")[:TEXT_BYTES]
    common_words = archive.read("wamerican", "usr/share/dict/american-english").split()
    all_words = archive.read("wamerican-huge", "usr/share/dict/american-english-huge").split()
    long_words = at_least(8, all_words)

    rng = Random(1)
    hashes = _hashes(rng)
    near_misses = _near_misses(rng, all_words)
    dna = _dna(rng, archive)
    return [
        Workload("one-word", [b"Shakespeare"], english),
        Workload("five-names", FIVE_NAMES, english),
        Workload("five-names-caseless", FIVE_NAMES, english, caseless=True),
        Workload("secret-markers", SECRET_MARKERS, html),
        Workload("waf-sql-errors", _firewall_phrases(archive, "sql-errors"), html, caseless=True),
        Workload("waf-all", _firewall_phrases(archive, "*"), html, caseless=True),
        Workload("words-1k", rng.sample(long_words, 1_000), english),
        Workload("words-10k", rng.sample(long_words, 10_000), english),
        Workload("words-100k", rng.sample(long_words, 100_000), english),
        Workload("mixed-lengths-5k", rng.sample(at_least(3, common_words), 5_000), english),
        Workload("russian-2k", rng.sample(at_least(10, _russian_stems(archive)), 2_000), russian),
        dna,
        Workload("signatures-50k", _excerpts(rng, other_binary, 50_000, (16, 48), variety=12),
                 binary, as_hex=True),
        hashes,
        Workload("dense-english", common_words, english),
        Workload("dense-chinese", _chinese_words(archive), chinese),
        Workload("hostile-runs", [(b"a" * run + b"b").ljust(65, b"a") for run in range(1, 56)],
                 RUNS),
        near_misses,
    ]


def at_least(size: int, words: list[bytes]) -> list[bytes]:
    return [word for word in words if len(word) >= size]


def _firewall_phrases(archive: Archive, rule: str) -> list[bytes]:
    files = archive.files("modsecurity-crs", f"usr/share/modsecurity-crs/rules/{rule}.data")
    phrases = [line.strip().lower() for data in files for line in data.splitlines()]
    return [phrase for phrase in phrases if phrase[:1] not in (b"", b"#")]


def _russian_stems(archive: Archive) -> list[bytes]:
    _count, *entries = archive.read("hunspell-ru", "usr/share/hunspell/ru_RU.dic").split()
    return [entry.partition(b"/")[0] for entry in entries]


def _chinese_words(archive: Archive) -> list[bytes]:
    entries = archive.read("python3-jieba", "usr/lib/python3/dist-packages/jieba/dict.txt")
    return [entry.split(maxsplit=1)[0] for entry in entries.splitlines()]


def _excerpts(rng: Random, source: bytes, count: int, sizes: tuple[int, int],
              variety: int) -> list[bytes]:
    """Distinct pieces of the source that each hold at least `variety` different bytes."""
    shortest, longest = sizes
    pieces: dict[bytes, bool] = {}
    while len(pieces) < count:
        offset = rng.randrange(len(source) - longest)
        excerpt = source[offset:offset + rng.randint(shortest, longest)]
        if len(frozenset(excerpt)) >= variety:
            pieces[excerpt] = True
    return list(pieces)


def _hashes(rng: Random) -> Workload:
    """A million file hashes, and a log of process starts in which one hash in 200 is listed."""
    def new_hash() -> str:
        return rng.randbytes(16).hex()

    def events() -> Iterator[bytes]:
        for second in itertools.count(1_700_000_000):
            md5 = rng.choice(listed) if rng.random() < 1 / 200 else new_hash()
            host, pid, tool = (rng.randrange(limit) for limit in (64, 65536, 500))
            yield (f'{{"ts":{second},"host":"web-{host:02}","event":"process_start","pid":{pid},'
                   f'"path":"/usr/bin/tool{tool}","md5":"{md5}"}}\n').encode()

    listed = [new_hash() for _ in range(1_000_000)]
    return Workload("hashes-1m", [md5.encode() for md5 in listed], Text("events", fill(events())))


def _near_misses(rng: Random, words: list[bytes]) -> Workload:
    """Long words, and a text of nothing but those words with their middle byte spoilt."""
    targets = at_least(12, rng.sample(words, 20_000))[:1_000]
    text = bytearray()
    for word in rng.choices(targets, k=300_000):
        text += word
        text[len(word) // 2 - len(word)] = ord("#")
    return Workload("hostile-near-misses", targets, Text("near-misses", bytes(text)))


def _dna(rng: Random, archive: Archive) -> Workload:
    """Reads of 24 bases, half from the genome and half random."""
    _title, _, bases = archive.read("bowtie-examples", "**/NC_008253.fna.gz").partition(b"\n")
    genome = bases.replace(b"\n", b"")
    present = _excerpts(rng, genome, 5_000, (24, 24), variety=3)
    absent = [bytes(rng.choices(b"ACGT", k=24)) for _ in range(5_000)]
    return Workload("dna-10k", present + absent, Text("genome", genome))
