"""Compiling, loading, saving and pickling."""
import copy
import gzip
import io
import json
import pickle
import subprocess

import pytest
import trawl
from support.trawld import BIN
from trawl import Match, Pattern

PATTERNS = [Pattern("plain"), Pattern(b"\xff\0"),
            Pattern("é", case="unicode", boundary="word", label="l", tags=["a", "b"],
                    replacement="")]
NEWER_PATTERNS = [Pattern("secret", case="loose", encodings=["utf16be", "base64"]),
                  Pattern("secretary", exception=True), Pattern("example.org", boundary="domain")]


def literals(words):
    return [pattern.literal for pattern in words.patterns]


def command(*arguments):
    return subprocess.run([BIN / "trawl", *arguments], capture_output=True, check=True).stdout


@pytest.mark.parametrize("patterns", [[], PATTERNS, NEWER_PATTERNS])
def test_patterns_come_back_from_a_set_its_file_and_its_pickle(patterns, tmp_path):
    words = trawl.compile(iter(patterns))
    words.save(tmp_path / "words")
    for same in (words, trawl.load(tmp_path / "words"), trawl.load(io.BytesIO(words.to_bytes())),
                 pickle.loads(pickle.dumps(words)), copy.deepcopy(words)):
        assert list(same.patterns) == patterns
        assert same.info.id == words.info.id
        assert same.count("é plain secret") == words.count("é plain secret")


def test_patterns_are_a_sequence():
    patterns = trawl.compile(PATTERNS).patterns
    assert (len(patterns), patterns[-1], patterns[:2]) == (3, PATTERNS[2], PATTERNS[:2])
    with pytest.raises(IndexError):
        patterns[3]


def test_a_match_is_a_value():
    match, = trawl.compile([Pattern("é", label="e")]).scan("aé")
    assert repr(match) == "Match(pattern=0, start=1, end=2, text='é', label='e')"
    assert {match} == {pickle.loads(pickle.dumps(match))} == {Match(0, 1, 2, "é", "e")}
    assert match != Match(0, 1, 2, "é")
    assert match.span() == (1, 2)
    with pytest.raises(AttributeError):
        match.start = 0


@pytest.mark.parametrize("patterns, options, error, message", [
    (["a", ""], {}, trawl.PatternError, r"patterns\[1\]: .*empty"),
    (["a"], {"exceptions": [""]}, trawl.PatternError, r"exceptions\[0\]"),
    (["a", 1], {}, TypeError, r"patterns\[1\]: .*not int"),
    ("abc", {}, TypeError, "not one str"),
    (["a"], {"case": "upper"}, trawl.OptionError, "exact, ascii, unicode or loose"),
    ([Pattern("a", label=1)], {}, TypeError, "label must be a str"),
    (["nowhere"], {"boundary": "address"}, trawl.PatternError, "address"),
    ([Pattern("ab", encodings="base64")], {}, trawl.PatternError, "base64"),
    (["a"], {"indicators": True, "boundary": "word"}, trawl.OptionError, "leave out boundary"),
    (["a"], {"cas": "ascii"}, TypeError, "'cas'"),
    (["a"], {"memory_limit": 1}, trawl.LimitError, "limit"),
])
def test_bad_lists(patterns, options, error, message):
    with pytest.raises(error, match=message):
        trawl.compile(patterns, **options)


def test_an_encoding_that_a_pattern_cannot_have_is_named():
    with pytest.warns(trawl.PatternWarning, match="'ab'.*base64") as caught:
        words = trawl.compile(["ab", "secret"], encodings="base64")
    assert caught[0].filename == __file__
    assert words.count("ab c2VjcmV0") == 2


def test_tuning_is_kept_by_a_pickle_but_for_the_cpu():
    words = trawl.compile(["a", "b"], isa="scalar", strategy="automaton")
    restored = pickle.loads(pickle.dumps(words))
    assert words.info.isa == "scalar"
    assert restored.info.isa == trawl.compile([]).info.isa
    assert restored.info.strategy == words.info.strategy != trawl.compile(["a", "b"]).info.strategy


@pytest.mark.parametrize("name, contents, options, expected", [
    ("a.txt", b"one\r\n# two\n", {"comments": True}, [Pattern("one")]),
    ("a.txt", b"caf\xe9\n", {"encoding": "cp1252", "case": "ascii"},
     [Pattern("café", case="ascii")]),
    ("a.csv.gz", gzip.compress(b"pattern,label\none,1\n"), {}, [Pattern("one", label="1")]),
    ("a.csv", b"name,kind\none,1\n", {"pattern_column": "name", "label_column": "kind"},
     [Pattern("one", label="1")]),
    ("a.jsonl", b'{"pattern": "one", "tags": ["t"]}\n', {}, [Pattern("one", tags="t")]),
    ("a", b"0.0.0.0 ads.example # x\n", {"format": "hosts", "boundary": "domain"},
     [Pattern("ads.example", boundary="domain")]),
    ("a", b"old==>new\n", {"format": "pairs"}, [Pattern("old", replacement="new")]),
    ("a", b"evil[.]example\n", {"refang": True}, [Pattern("evil.example")]),
    ("a", b"secret\n", {"encodings": ["base64"]}, [Pattern("secret", encodings="base64")]),
    ("a", b"ass\n", {"exceptions": ["pass"]}, [Pattern("ass"), Pattern("pass", exception=True)]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_pattern_files(tmp_path, name, contents, options, expected):
    (tmp_path / name).write_bytes(contents)
    assert list(trawl.load(tmp_path / name, **options).patterns) == expected


def test_several_files_make_one_set():
    compiled = io.BytesIO(trawl.compile(["one"]).to_bytes())
    words = trawl.load(compiled, io.BytesIO(b"two\n"), exception_files=[io.BytesIO(b"stone\n")])
    assert literals(words) == ["one", "two", "stone"]
    assert words.count("one stone two") == 2


def test_the_command_makes_the_same_set(tmp_path):
    (tmp_path / "a.csv").write_text("pattern,label\nÉ,e\n")
    command("compile", "-i", "-f", tmp_path / "a.csv", "-o", tmp_path / "a.trawl")
    words = trawl.load(tmp_path / "a.csv", case="unicode")
    assert words.to_bytes() == (tmp_path / "a.trawl").read_bytes()
    assert words.info.id == json.loads(
        command("compile", "--json", "-i", "-f", tmp_path / "a.csv", "-o", tmp_path / "b"))["id"]


def test_bad_files(tmp_path):
    compiled = trawl.compile(["one"]).to_bytes()
    (tmp_path / "a.csv").write_text("pattern,case\none,upper\n")
    with pytest.raises(trawl.PatternFileError, match=r"a\.csv.*2.*upper"):
        trawl.load(tmp_path / "a.csv")
    with pytest.raises(FileNotFoundError):
        trawl.load(tmp_path / "none")
    with pytest.raises(trawl.SetFileError):
        trawl.load(io.BytesIO(compiled[:-1]))
    with pytest.warns(trawl.PatternWarning, match="compiled"):
        trawl.load(io.BytesIO(compiled), case="ascii")
    with pytest.raises(TypeError, match="unexpected keyword argument 'colour'"):
        trawl.load(tmp_path / "a.csv", colour="red")
    with pytest.raises(TypeError, match=r"there is compile\(\)"):
        trawl.load(["one"])


def test_a_doubtful_file_warns_at_the_callers_line():
    with pytest.warns(trawl.PatternWarning) as caught:
        trawl.load(io.BytesIO(b"# a comment\none \n"))
    assert caught[0].filename == __file__


def test_saving_keeps_a_private_file_private_and_leaves_no_draft(tmp_path):
    path = tmp_path / "secrets"
    path.touch(0o600)
    trawl.compile(["one"]).save(path)
    assert (path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (0o600, [path])
    with pytest.raises(FileNotFoundError, match="nowhere/a"):
        trawl.compile([]).save(tmp_path / "nowhere/a")
