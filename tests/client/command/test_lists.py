"""The forms of lists, from the command line. tests/common has each form's details."""
import json
import random
import re
import shlex
import unicodedata
from pathlib import Path

import pytest

from harness import complaint, output, records, run, write
from packing import COMPRESSORS, compressed

TRAFFIC = b"localhost -> http://track.test/p, 198.51.100.4 and beacon.test\n"


def compiled(*arguments):
    output("compile", *arguments, "-o", "compiled.trawl")
    return Path("compiled.trawl").read_bytes()


def found(*arguments, **options):
    return [match["text"] for match in records("scan", *arguments, write("traffic", TRAFFIC),
                                               **options)]


@pytest.mark.parametrize("listed, expected", [
    (b"# blocked\n::1 localhost\n0.0.0.0 track.test\tbeacon.test # both\n",
     ["track.test", "beacon.test"]),
    (b"hxxp://track[.]test/p\nbeacon(.)test\n", ["http://track.test/p", "beacon.test"]),
    (b"198.51.100.4;port scan\n198.51.100.99;spam\n", ["198.51.100.4"]),
    (b"1,beacon.test\n2,other.test\n", ["beacon.test"]),
    (b"track==>trace\nbeacon==>light\n", ["track", "beacon"]),
    (b"198.51.100.0/25\n", ["198.51.100.4"]),
    (b"beacon.test # since May\n", ["beacon.test"]),
    (b"*.beacon.test\n", ["beacon.test"]),
    (b'{\n "list": ["beacon"]\n}', ["beacon"])])
def test_the_flag_that_the_warning_names_makes_the_list_match(listed, expected):
    write("list", listed)
    [warning] = run("scan", "-f", "list", text=TRAFFIC, status=1).stderr.decode().splitlines()
    flags = shlex.split(re.search("; use (--.*?)(, or|, --| or)", warning)[1])
    assert found("-f", "list", *flags) == expected


def test_a_piped_table_with_its_header_in_a_comment():
    feed = b"# made at noon\n# added,name,why,use\n2026-03-01,beacon.test,ads,-\n# 1 entry\n"
    flags = ["-f", "-", "--pattern-column", "name", "--label-column", "why",
             "--replacement-column", "use", write("traffic", TRAFFIC)]
    assert output("scan", "--counts", *flags, text=feed) == b"1\tbeacon.test\tads\n"
    assert output("replace", *flags, text=feed).endswith(b" and -\n")


def test_pairs_replace_and_delete():
    write("renames", b"master==>main\n(old)==>\nsecret\n")
    assert output("replace", "-f", "renames", "--format", "pairs", "-r", "?",
                  text=b"master(old) secret") == b"main ?"


@pytest.mark.parametrize("tool", COMPRESSORS)
def test_compressed_lists(tool):
    ending = {"gzip": "gz", "zstd": "zst", "bzip2": "bz2"}.get(tool, tool)
    wrapped = {"description": "ranges", "list": ["198.51.100.0/24"], "version": 10**30}
    write(f"list.json.{ending}", compressed(tool, json.dumps(wrapped).encode()))
    assert found("--address", "-f", f"list.json.{ending}") == ["198.51.100.4"]
    assert found("-f", "-", text=compressed(tool, b"beacon\n")) == ["beacon"]
    assert found("-f", write("set", compressed(tool, compiled("-e", "track")))) == ["track"]


def test_a_compiled_set_serves_as_exceptions():
    write("allowed", compiled("-e", "track.test"))
    assert found("-e", "test", "--except-file", "allowed") == ["test"]


def test_a_pattern_that_is_read_as_nothing_is_refused_with_its_line():
    write("list", "wren\n\n\u0301\u00ad\n".encode())
    assert re.search("list:3: .* nothing", complaint("scan", "--loose", "-f", "list"))


def test_a_short_argument_is_named_when_base64_leaves_it_out():
    result = run("scan", "-c", "--also", "base64", "-e", "wren", "-e", "owl", text=b"owl d3Jlbg==")
    assert result.stdout == b"2\n"
    assert re.fullmatch("trawl: warning: -e number 2: .*base64.*'owl'.*\n", result.stderr.decode())


@pytest.mark.parametrize("form", ["nfc", "nfd"])
def test_normal_forms_agree_with_python(form):
    chance = random.Random(5)
    alphabet = "aosuα\u0301\u0308\u0316\u0323\u0327\u0345\u0344\u212bệᾷ\u1112\u1161\u11ab한\u0958"
    lines = ["".join(chance.choices(alphabet, k=chance.randint(1, 9))) for _ in range(2000)]
    write("given", "\n".join(lines).encode())
    write("normal", unicodedata.normalize(form.upper(), "\n".join(lines)).encode())
    assert compiled("-f", "given", "--normalize", form) == compiled("-f", "normal", "--literal")
