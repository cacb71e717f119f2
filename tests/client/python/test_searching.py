"""Scans, rewrites and streams. Each test with `compile` runs locally and on a server."""
import array
import io
import json
import mmap
import random
import re

import pytest
import trawl
from trawl import Match, Pattern

# A str has one, two or four bytes for each character, and each kind is encoded by its own loop.
ALPHABETS = ["ab ", "abé\xff", "aя語 ", "a😀é語", "a\ud83d\ude00😀"]


def triples(matches):
    return [(match.pattern, match.start, match.end) for match in matches]


def texts(matches):
    return [match.text for match in matches]


def occurrences(patterns, text):
    found = [(index, match.start(), match.start() + len(pattern))
             for index, pattern in enumerate(patterns)
             for match in re.finditer(f"(?={re.escape(pattern)})", text)]
    return sorted(found, key=lambda each: (each[2], each[1], each[0]))


def masked(patterns, text):
    covered = {at for _, start, end in occurrences(patterns, text) for at in range(start, end)}
    return "".join("*" if at in covered else each for at, each in enumerate(text))


def invent(dice, alphabet, least, most):
    return "".join(dice.choices(alphabet, k=dice.randint(least, most)))


def cut(dice, text):
    places = sorted(dice.choices(range(len(text) + 1), k=4))
    return [text[start:end] for start, end in zip([0, *places], [*places, len(text)])]


# ---- Indexes

@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_random_strings_agree_with_re(compile, alphabet):
    dice = random.Random(1)
    for _ in range(12):
        patterns = [invent(dice, alphabet, 1, 4) for _ in range(dice.randint(1, 5))]
        text = invent(dice, alphabet, 0, 300)
        words, expected = compile(patterns), occurrences(patterns, text)
        alternation = re.compile("|".join(map(re.escape, patterns)))
        assert triples(words.scan(text)) == expected
        assert texts(words.scan(text)) == [patterns[index] for index, _, _ in expected]
        assert texts(words.scan(text, mode="first")) == alternation.findall(text)
        assert (words.count(text), words.contains(text)) == (len(expected), bool(expected))
        assert words.replace(text, "é", mode="first") == alternation.sub("é", text)
        assert words.redact(text) == masked(patterns, text)

        chunks = cut(dice, text)
        assert list(words.scan_stream(chunks)) == words.scan(text)
        assert words.scan_batch(chunks) == [words.scan(chunk) for chunk in chunks]
        assert "".join(words.replace_stream(chunks, "é")) == words.replace(text, "é")
        assert "".join(words.redact_stream(chunks)) == masked(patterns, text)
        numbered = words.replace_stream(chunks, lambda match: f"<{match.start}>", mode="first")
        assert "".join(numbered) == alternation.sub(lambda match: f"<{match.start()}>", text)


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_a_long_str_has_stretches_of_ascii_and_matches_across_its_slices(alphabet):
    dice = random.Random(2)
    text = "".join(invent(dice, dice.choice([alphabet, "ax"]), 1, 900) for _ in range(330))
    patterns = [alphabet[:3], "axxa", text[65_000:66_000], text[-3:]]
    words, expected = trawl.compile(patterns), occurrences(patterns, text)
    assert triples(words.scan(text)) == expected
    assert triples(words.scan(text, max_matches=700)) == expected[:700]
    assert triples(words.scan_batch(["", text])[1]) == expected
    assert words.redact(text) == masked(patterns, text)


def test_input_beyond_one_slice_and_one_message(compile):
    data = b"ab" + b"." * ((1 << 20) - 3) + b"ab" + b"." * (1 << 20) + b"ab"
    words = compile(["ab"])
    assert [match.start for match in words.scan(data)] == [0, (1 << 20) - 1, len(data) - 2]
    assert [len(found) for found in words.scan_batch([b"ab", data, b"abab"])] == [1, 3, 2]
    assert words.redact(data) == data.replace(b"ab", b"**")


def test_a_batch_beyond_one_group(compile):
    lines = ["é" * (number % 3) + "ab" * (number % 2) for number in range(17_000)]
    assert [triples(found) for found in compile(["ab"]).scan_batch(iter(lines))] == [
        [(0, number % 3, number % 3 + 2)] * (number % 2) for number in range(17_000)]


def test_any_buffer(compile):
    words = compile([b"\xff\0"])
    with mmap.mmap(-1, 4) as mapped:
        mapped.write(b"a\xff\0b")
        for buffer in (mapped, bytearray(mapped), array.array("H", b"a\xff\0b"),
                       memoryview(b"a.\xff.\0.b.")[::2]):
            assert words.scan(buffer) == [Match(0, 1, 3, b"\xff\0")]
            assert words.redact(buffer) == b"a**b"
    assert words.scan(bytearray()) == []


def test_a_match_outlives_a_change_to_its_buffer():
    data = bytearray(b"cat")
    match, = trawl.compile(["cat"]).scan(data)
    data.clear()
    assert match.text == b"cat"


def test_a_subclass_of_str(compile):
    class Name(str):
        pass
    assert compile([Name("é")]).scan(Name("aé")) == [Match(0, 1, 2, "é")]


def test_bytes_that_match_part_of_a_character_cover_all_of_it(compile):
    words = compile([b"\xa9"])
    assert words.scan("aé") == [Match(0, 1, 2, "é")]
    with pytest.raises(trawl.NotTextError, match="rewrite bytes instead"):
        words.replace("aé", "")


# ---- Options

def test_modes(compile):
    words = compile(["sam", "samba", "bad"])
    assert texts(words.scan("sambad")) == ["sam", "samba", "bad"]
    assert texts(words.scan("sambad", mode="longest")) == ["samba"]
    assert texts(words.scan("sambad", mode="first")) == ["sam", "bad"]
    assert texts(words.scan("sambad", max_matches=2)) == ["sam", "samba"]
    assert words.count("sambad", mode="longest") == 1
    assert words.replace("sambad", "_") == "_d"


@pytest.mark.parametrize("patterns, options, text, expected", [
    (["café"], {"case": "ascii"}, "CAFÉ CAFé", ["CAFé"]),
    (["café"], {"case": "unicode"}, "CAFÉ cafe", ["CAFÉ"]),
    (["cod"], {"boundary": "word"}, "écod cod code", ["cod"]),
    (["cod", "a"], {"boundary": "line"}, "a cod\ncod\r\n", ["cod"]),
    ([Pattern("a", case="exact"), "b"], {"case": "ascii"}, "AaBb", ["a", "B", "b"]),
    (["Ann Strasse"], {"case": "loose"}, "😀 ÁNN\n Straße!", ["ÁNN\n Straße"]),
    (["*.example.org"], {"boundary": "domain"}, "é a.Example.org myexample.org", ["Example.org"]),
    (["192.0.2.0/24"], {"boundary": "address"}, "é 192.0.2.77 192.0.3.1", ["192.0.2.77"]),
    (["192.0.2.0/24", "example.org", "mole"], {"indicators": True},
     "192.0.2.7 example.org.uk example.org MOLE moles", ["192.0.2.7", "example.org", "MOLE"]),
    (["ass", "class"], {"exceptions": ["classic"]}, "classic pass", ["ass"]),
    (["ass", Pattern("pass", exception=True)], {}, "pass", []),
])
def test_what_patterns_mean(compile, patterns, options, text, expected):
    words = compile(patterns, **options)
    assert texts(words.scan(text)) == expected
    assert texts(words.scan_stream(iter(text))) == expected


def test_a_match_names_its_encoding(compile):
    words = compile(["secret"], encodings=["utf16le", "base64"])
    data = b"secret c2VjcmV0 " + "secret".encode("utf-16le")
    assert [match.encoding for match in words.scan(data)] == [None, "base64", "utf16le"]
    assert list(words.scan_stream([data])) == words.scan(data)


@pytest.mark.parametrize("decode, escaped", [
    ("json", r"caf\u00e9"), ("url", "caf%C3%A9"), ("html", "caf&eacute;"), ("ansi", "ca\x1b[1mfé"),
    ("json,url", r"caf\u0025C3%A9"), (["url", "html"], "caf%26eacute;")])
def test_decoding(compile, decode, escaped):
    words, text = compile(["café"]), f'"😀 {escaped}"'
    assert not words.contains(text)
    assert words.scan(text, decode=decode) == [Match(0, 3, 3 + len(escaped), escaped)]
    assert list(words.scan_stream(iter(text), decode=decode)) == words.scan(text, decode=decode)
    assert words.replace(text, "tea", decode=decode) == '"😀 tea"'
    assert list(words.count_column(trawl.Column([text]), decode=decode)) == [1]


def test_json_stays_valid(compile):
    words, text = compile(["Zoë", "42", "true"]), json.dumps(["Zoë", 42, True])
    assert json.loads(words.replace(text, '"\n', decode="json")) == ['"\n', '"\n', True]
    assert json.loads(words.redact(text, masking="runs", decode="json")) == ["*", "*", True]
    with pytest.raises(trawl.OptionError, match="could break the JSON"):
        words.replace(text, lambda _: '"', decode="json")


def test_labels_and_tags(compile):
    words = compile([Pattern("a", label="é", tags="x"), Pattern("b", tags=["x", "y"]), "c"])
    assert [match.label for match in words.scan("abc")] == ["é", None, None]
    assert texts(words.scan("abc", tags="x")) == ["a", "b"]
    assert not words.contains("abc", tags={"z"})
    assert words.redact("abc", tags=["y"]) == "a*c"


def test_replacements(compile):
    words = compile([Pattern("a", replacement="b"), Pattern("b", replacement=""), "c"])
    assert words.replace("abcd") == "bcd"
    assert words.replace(b"abcd", "é") == "béd".encode()
    assert words.replace("abcd", lambda match: None if match.text == "b" else "!") == "!b!d"
    assert words.replace(bytearray(b"cd"), lambda match: match.text.upper()) == b"Cd"
    with pytest.raises(ZeroDivisionError):
        words.replace("a", lambda _: 1 / 0)
    with pytest.raises(TypeError, match="must return a str or None, not int"):
        words.replace("a", lambda _: 1)


def test_masks(compile):
    words = compile(["é😀", "😀b"])
    assert words.redact("aé😀b") == "a***"
    assert words.redact("aé😀b".encode()) == b"a*******"
    assert words.redact("aé😀b".encode(), masking="characters") == b"a***"
    assert words.redact("aé😀b", "█") == "a███"
    assert words.redact("aé😀b", mask="[gone]", masking="runs") == "a[gone]"


@pytest.mark.parametrize("call, error, message", [
    (lambda words: words.scan(None), TypeError, "str or a bytes-like object, not NoneType"),
    (lambda words: words.scan("a", mode="last"), trawl.OptionError, "all, longest or first"),
    (lambda words: words.scan("a", decode="rot13"), trawl.OptionError, "rot13"),
    (lambda words: words.scan("a", max_matches=0), trawl.OptionError, "at least 1"),
    (lambda words: words.scan("a", tags=[1]), TypeError, "a tag must be a str"),
    (lambda words: words.scan("a", tags="a\0b"), trawl.OptionError, "NUL"),
    (lambda words: words.scan("a", "longest"), TypeError, "positional"),
    (lambda words: words.contains("a", mode="all"), TypeError, "unexpected keyword"),
    (lambda words: words.scan_batch("ab"), TypeError, "not one str"),
    (lambda words: words.scan_batch(["a", 1]), TypeError, "each text must be"),
    (lambda words: words.replace("a", "b", mode="all"), trawl.OptionError, "longest or first"),
    (lambda words: words.replace("z", 1), TypeError, "replacement must be"),
    (lambda words: words.stream(mode="last"), trawl.OptionError, "last"),
])
def test_bad_arguments(compile, call, error, message):
    with pytest.raises(error, match=message):
        call(compile(["a"]))


# ---- Streams

def test_a_stream_gives_each_match_once_it_is_final(compile):
    with compile(["é語"], boundary="word").stream() as stream:
        assert stream.write("😀 é") == []
        assert stream.write("語") == []
        assert stream.settled <= 2
        assert stream.write(" " * 100 + "é語") == [Match(0, 2, 4, "é語")]
        assert 4 <= stream.settled <= 104
        assert stream.end() == [Match(0, 104, 106, "é語")]
        with pytest.raises(trawl.StreamError, match="has ended"):
            stream.write("")


def test_open_files(compile):
    words = compile(["é"])
    assert triples(words.scan_stream(io.StringIO("aé"))) == [(0, 1, 2)]
    assert b"".join(words.redact_stream(io.BytesIO("aé".encode()))) == b"a**"
    assert list(words.redact_stream(io.BytesIO())) == []


def test_chunks_are_of_one_kind(compile):
    redactor = compile(["ab"]).redactor()
    output = redactor.write("xa")
    with pytest.raises(TypeError, match="all str or all bytes"):
        redactor.write(b"b")
    assert output + redactor.write("b") + redactor.end() == "x**"


def test_a_stream_that_failed_does_not_go_on(compile):
    replacer = compile(["a"]).replacer(lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        replacer.write("a" + " " * 100)
    with pytest.raises(trawl.StreamError, match="has failed"):
        replacer.end()
