"""The 22 field workloads: lists that people use, over texts that people have."""
import re
import tomllib
from pathlib import Path
from random import Random

from .clones import CORE_RULES, GITLEAKS, LOGHUB, REBAR, RUDE_WORDS, SIGNATURES, Clones
from .debian import Archive
from .layout import TEXT_BYTES, Text, Workload

LOG_LEVELS = [b"error", b"fatal", b"panic", b"exception", b"denied", b"timeout"]
HOLMES = ["Sherlock Holmes", "John Watson", "Irene Adler", "Inspector Lestrade",
          "Professor Moriarty"]
HOLMES_IN_CHINESE = ["夏洛克·福尔摩斯", "约翰华生", "阿德勒", "雷斯垂德", "莫里亚蒂教授"]
YARA_TEXT_STRING = re.compile(rb'\$\w* = "([^"\\\n]{4,100})"')
EXCEPTION_COUNT = 1_000


def workloads(archive: Archive, clones: Clones) -> list[Workload]:
    logs = system_logs(clones)
    english = subtitles(clones, "en", also="|benchmarks/haystacks/sherlock.txt")
    chinese = subtitles(clones, "zh")
    go = packaged(archive, "go", "golang-1.19-src", "usr/share/go-1.19/src/cmd/**/*.go")
    web = web_pages(archive)
    program = packaged(archive, "program", "prometheus", "usr/bin/**/prometheus")
    firmware = packaged(archive, "firmware", "ovmf", "usr/share/OVMF/**/*_4M.fd")

    leaks = leak_words(clones)
    rude = clones.entries(RUDE_WORDS, "en")
    phrases = clones.entries(CORE_RULES, r"rules/.*\.data")
    indicators = clones.entries(SIGNATURES, r"iocs/(c2|hash)-iocs.txt")
    strings = yara_strings(clones)
    dictionary = archive.read("wamerican-huge", "usr/share/dict/american-english-huge").split()
    return [
        Workload("one-address", [b"203.0.113.77"], logs),
        Workload("one-request-id", [b"req-7f3a9c21-5b0e"], logs),
        Workload("one-russian", ["Шерлок Холмс".encode()], subtitles(clones, "ru")),
        caseless("log-levels", LOG_LEVELS, logs),
        Workload("holmes", [name.encode() for name in HOLMES], english),
        Workload("holmes-zh", [name.encode() for name in HOLMES_IN_CHINESE], chinese),
        caseless("scanner-agents", scanner_agents(clones), logs),
        caseless("leak-words-go", leaks, go),
        caseless("leak-words-logs", leaks, logs, _innocent_words(leaks, dictionary)),
        caseless("rude-en", rude, english, _innocent_words(rude, dictionary)),
        Workload("rude-zh", clones.entries(RUDE_WORDS, "zh"), chinese),
        caseless("rude-all", clones.entries(RUDE_WORDS, "[a-z]{2,3}"), web),
        caseless("crs4-web", phrases, web),
        caseless("crs4-logs", phrases, logs),
        caseless("iocs", [line.partition(b";")[0] for line in indicators], logs),
        Workload("vpn-addresses", without_prefix_lengths(clones.warning_list("vpn-ipv4")), logs),
        caseless("mail-domains", clones.warning_list("disposable-email"), web),
        caseless("top-domains", clones.warning_list("cloudflare-top100k"), logs),
        Workload("yara-program", strings, program),
        Workload("yara-firmware", strings, firmware),
        Workload("yara-wide", [text.decode("latin1").encode("utf-16le") for text in strings],
                 program, as_hex=True),
        Workload("long-words",
                 clones.entries(REBAR, "benchmarks/regexes/dictionary/english/length-15.txt"),
                 english),
    ]


def write_ranges(folder: Path, clones: Clones) -> None:
    """For the command's benchmark of address ranges."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "vpn-ranges.txt").write_bytes(b"\n".join(clones.warning_list("vpn-ipv4")) + b"\n")


def caseless(name: str, patterns: list[bytes], text: Text,
             exceptions: tuple[bytes, ...] = ()) -> Workload:
    return Workload(name, [pattern.lower() for pattern in patterns], text, caseless=True,
                    exceptions=exceptions)


def packaged(archive: Archive, name: str, package: str, glob: str) -> Text:
    return Text(name, archive.read(package, glob)[:TEXT_BYTES])


def system_logs(clones: Clones) -> Text:
    return Text("logs", clones.read(LOGHUB, r".*_2k\.log"))


def web_pages(archive: Archive) -> Text:
    return packaged(archive, "web", "apache2-doc", "usr/share/doc/**/*.html")


def subtitles(clones: Clones, language: str, also: str = "") -> Text:
    paths = f"benchmarks/haystacks/opensubtitles/{language}-(huge|sampled).txt{also}"
    return Text(f"talk-{language}", clones.read(REBAR, paths))


def scanner_agents(clones: Clones) -> list[bytes]:
    return clones.entries(CORE_RULES, "rules/scanners-user-agents.data")


def leak_words(clones: Clones) -> list[bytes]:
    settings = tomllib.loads(clones.read(GITLEAKS, "config/gitleaks.toml").decode())
    return [word.encode() for rule in settings["rules"] for word in rule.get("keywords", [])]


def yara_strings(clones: Clones) -> list[bytes]:
    return YARA_TEXT_STRING.findall(clones.read(SIGNATURES, r"yara/.*\.yar"))


def without_prefix_lengths(ranges: list[bytes]) -> list[bytes]:
    return [entry.partition(b"/")[0] for entry in ranges]


def _innocent_words(listed: list[bytes], dictionary: list[bytes]) -> tuple[bytes, ...]:
    """Longer words that hold a listed one, as "strategy" holds "rat"."""
    holds_one = re.compile(b"|".join(map(re.escape, listed)))
    words = sorted({word for word in dictionary if holds_one.search(word)} - set(listed))
    return tuple(Random(1).sample(words, min(EXCEPTION_COUNT, len(words))))
