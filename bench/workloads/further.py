"""More real lists over real texts. They show whether the field workloads' figures carry over."""
import json
import re

from . import field
from .clones import CORE_RULES, MISP, REBAR, RUDE_WORDS, SIGNATURES, Clones
from .debian import Archive
from .field import caseless, packaged
from .layout import TEXT_BYTES, Text, Workload

YARA_HEX_STRING = re.compile(rb"\$\w* = \{((?:\s*[0-9A-Fa-f]{2}){6,64})\s*\}")


def workloads(archive: Archive, clones: Clones) -> list[Workload]:
    logs = field.system_logs(clones)
    events = _as_json_lines(logs)
    web = field.web_pages(archive)
    firmware = packaged(archive, "firmware", "ovmf", "usr/share/OVMF/**/*_4M.fd")
    library = packaged(archive, "library", "libgrpc29", "**/libgrpc.so.*")
    python = packaged(archive, "python", "libpython3.11-stdlib", "usr/lib/python3.11/**/*.py")
    korean = packaged(archive, "korean", "apache2-doc", "usr/share/doc/**/ko/**/*.html")
    japanese = packaged(archive, "japanese", "manpages-ja", "usr/share/man/ja/**/*.gz")
    french = packaged(archive, "french", "manpages-fr", "usr/share/man/fr/**/*.gz")
    feeds = Text("feeds", clones.read(MISP, "lists/(amazon-aws|mozilla-.*CA|tranco10k|"
                                            "university_domains)/list.json")[:TEXT_BYTES])
    rules = clones.read(SIGNATURES, r"yara/.*\.yar")
    signatures = [bytes.fromhex(digits.decode()) for digits in YARA_HEX_STRING.findall(rules)]
    words = clones.entries(REBAR, "benchmarks/regexes/dictionary/english/length-10.txt")

    def rule_data(name: str) -> list[bytes]:
        return clones.entries(CORE_RULES, f"rules/{name}.data")

    return [
        caseless("levels-json", field.LOG_LEVELS, events),
        caseless("leak-words-json", field.leak_words(clones), events),
        caseless("dynamic-dns", clones.warning_list("dynamic-dns"), logs),
        caseless("shell-python", rule_data("unix-shell"), python),
        Workload("rude-ru", clones.entries(RUDE_WORDS, "ru"), field.subtitles(clones, "ru")),
        Workload("rude-ja", clones.entries(RUDE_WORDS, "ja"), japanese),
        Workload("code-library", signatures, library, as_hex=True),
        Workload("zero-endings", [code for code in signatures if code.endswith(b"\0\0")],
                 Text("zeros", bytes(len(firmware.data))), as_hex=True),
        Workload("one-rare-byte", [b"~"], python),
        # These were first run after the engine was finished.
        caseless("top-20k-web", clones.warning_list("cisco_top20k"), web),
        caseless("shorteners-feeds", clones.warning_list("url-shortener"), feeds),
        Workload("dns-servers", field.without_prefix_lengths(clones.warning_list("public-dns-v4")),
                 feeds),
        caseless("sql-errors-web", rule_data("sql-errors"), web),
        caseless("os-files-json", rule_data("lfi-os-files"), events),
        caseless("php-functions", rule_data("php-function-names-933150"), python),
        caseless("rude-fr", clones.entries(RUDE_WORDS, "fr"), french),
        Workload("rude-ko", clones.entries(RUDE_WORDS, "ko"), korean),
        Workload("words-python", words, python),
        Workload("yara-library", field.yara_strings(clones), library),
        Workload("code-firmware", signatures, firmware, as_hex=True),
    ]


def _as_json_lines(logs: Text) -> Text:
    """Each line as a container runtime stores it."""
    lines = logs.data.decode(errors="replace").splitlines()
    records = (json.dumps({"log": line + "\n", "stream": "stdout"}) for line in lines)
    return Text("json-logs", "\n".join(records).encode() + b"\n")
