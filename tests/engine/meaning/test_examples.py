"""Written answers, for the library and the reference. A text has its matches between « and »."""

import json
import re

import pytest
import reference
from library import (ADDRESS, ANSI, ASCII, BASE64, DOMAIN, EXACT, FIRST, HTML, JSON, LINE, LONGEST,
                     LOOSE, MASK_CHARACTERS, NONE, REDACT, REPLACE, URL, UTF16BE, UTF16LE, WORD,
                     Match, Pattern, characters, raw)


def listed(*literals, case=EXACT, boundary=NONE, encodings=0, but=()):
    return [
        Pattern(raw(literal), case, boundary, encodings, literal in but)
        for literal in (*literals, *but)
    ]


def loose(*literals, **options):
    return listed(*literals, case=LOOSE, **options)


def wide(text, codec="utf-16-le"):
    return characters(text.encode(codec))


EXAMPLES = {
    "any white space is one space": (
        loose("Ida Finch", boundary=WORD), 0,
        "«Ida\u00a0Finch», «IDA \t FINCH», «Ida\r\n  Finch», IdaFinch"),
    "accents make no difference, and belong to the match": (
        loose("José", boundary=WORD), 0,
        "«José» «Jose\u0301» «JOSE» «Jo\u0308se\u0301\u0323» Josef"),
    "invisible and full-width characters hide nothing": (
        loose("secret"), 0, "«sec\u200dret» «ｓｅｃｒｅｔ» «se\u00adcret»\u200b «𝐬𝐞𝐜𝐫𝐞𝐭»"),
    "one letter can be two": (
        loose("Großmann", "œuvre", "oﬃce"), 0, "«GROSSMANN», «Oeuvre», «office»"),
    "Turkish, Polish and Danish letters lose their strokes": (
        loose("IĞDIR", "Lodz", "Søren"), 0, "«Iğdır» «Łódź» «Soren»"),
    "no match ends or begins inside a character": (loose("mas", "ine"), 0, "Maß ﬁne «mas»s"),
    "quotes and dashes have one form": (
        loose("D'Arcy-Lee", '"x"'), 0, "«D’Arcy–Lee» «d‘arcy−lee» «“x”»"),
    "a mark that stays makes another letter": (loose("क", "か"), 0, "कि «क» が か\u3099 «か»"),
    "Hebrew points and Arabic vowels are ignored": (loose("שלום", "كتب"), 0, "«שָׁלוֹם» «كَتَـبَ»"),
    "scripts without spaces end a word": (
        loose("ssh", "密码", boundary=WORD), 0, "用«ssh»输入«密码»吧 sshd"),
    "an invisible character ends no word": (
        loose("bank", boundary=WORD), 0, "bank\u00ading «bank»\u200b. «bank»™"),
    "a loose line may follow any line end": (
        loose("a b", boundary=LINE), 0, "x \r\n«A  B»\r\n\n«a b»\n a b"),
    "invalid bytes are not closed up": (loose("é"), 0, "\udcc3\u200b\udca9 «é»"),
    "a domain has subdomains, but no look-alikes": (
        listed("evil.test", boundary=DOMAIN), 0,
        "www.«evil.test» so-evil.test devil.test evil.test.net evil.tests "
        "«EVIL.Test». me@«evil.test»:25"),
    "a wildcard and a final dot are no part of a name": (
        listed("*.a.test", ".b.test.", boundary=DOMAIN), 0,
        "«a.test» x.«b.test». _b.test b.test-x"),
    "Chinese text ends a host name, but an accented letter does not": (
        listed("a.test", boundary=DOMAIN), 0, "打开«a.test»吧 éa.test"),
    "an address is whole": (
        listed("203.0.113.4", boundary=ADDRESS), 0,
        "«203.0.113.4» 203.0.113.45 9.203.0.113.4 v203.0.113.4 «203.0.113.4»:22 "
        "«203.000.113.004». ::ffff:«203.0.113.4»"),
    "a range ends where its prefix says": (
        listed("192.0.2.64/26", boundary=ADDRESS), 0,
        "192.0.2.63 «192.0.2.64» «192.0.2.127» 192.0.2.128"),
    "IPv6 has many spellings": (
        listed("2001:db8:7::/48", boundary=ADDRESS), 0,
        "[«2001:0DB8:7:0:0:0:0:a»]:80 «2001:db8:7::1.2.3.4» 2001:db8:8::1 «2001:db8:7::1»:failed"),
    "times, hardware addresses and names in C++ are no addresses": (
        listed("::/0", "0.0.0.0/0", boundary=ADDRESS), 0,
        "12:30:45 00:1a:2b:3c:4d:5e std::map 1.2.3 1.2.3.256"),
    "a feed can mix its kinds": (
        listed("198.51.100.0/29", boundary=ADDRESS) + listed("evil.test", boundary=DOMAIN) +
        listed("C0FFEE", case=ASCII, boundary=WORD), 0,
        "«198.51.100.7» 198.51.100.70 a.«evil.test» «c0ffee»"),
    "an exception hides what lies wholly in it": (
        listed("ant", "ants", but=["plant"]), 0, "an «ant», a plant, pl«ants»"),
    "an exception can be a host": (
        listed("shop.test", boundary=DOMAIN, but=["img.shop.test"]), 0,
        "pixel.«shop.test» img.shop.test a.img.shop.test bigimg.«shop.test»"),
    "an exception can be a hole in a range": (
        listed("172.16.0.0/12", boundary=ADDRESS, but=["172.17.0.0/16"]), 0,
        "172.17.0.2 «172.18.0.2»"),
    "base64 is found at each alignment": (
        listed("swordfish", encodings=BASE64), 0,
        "«c3dvcmRmaXNo» eH«N3b3JkZmlza»A== eHh«zd29yZGZpc2»g= C3DVCMRMAXNO"),
    "base64 has two alphabets": (listed("???>>>", encodings=BASE64), 0, "«Pz8/Pj4+» «Pz8_Pj4-»"),
    "UTF-16 is found at any offset": (
        listed("run.bat", encodings=UTF16LE), 0,
        f"\x7fEL«{wide('run.bat')}»\x02«run.bat»«{wide('run.bat')}»"),
    "UTF-16 keeps the case mode and the boundary": (
        loose("café", boundary=WORD, encodings=UTF16BE), 0,
        f"«{wide('CAFE', 'utf-16-be')}»{wide(' cafes', 'utf-16-be')}"),
    "escapes of JSON are their characters": (
        listed("Chloé", "😀", boundary=WORD), JSON,
        r'{"a":"«Chlo\u00e9»","b":"1\t«Chloé» «\ud83d\ude00»"}'),
    "the letter of an escape is no letter": (
        listed("now", "tab"), JSON, r'["\now", "\\«now»", "\tab\n"]'),
    "the syntax of JSON is no text": (
        listed("true", ",", "12"), JSON, '{"«true»":true,"n":[3«12»,"«,»"]}'),
    "a line that is no JSON is text": (
        listed("false", "Noël"), JSON, "[12:00] «Noël»: «false»\n[false]\n{«false»}"),
    "a URL's escapes are their bytes": (listed("a&b ü"), URL, "?k=«a%26b+%c3%BC»&off=5%&«a&b ü»"),
    "references of HTML are their characters": (
        listed("Noël"), HTML, "<i>«No&euml;l»</i> «No&#xEB;l» «No&#235l» No&amp;euml;l"),
    "colours split nothing": (
        listed("key_9F"), ANSI, "\x1b[1m«key\x1b[0;32m_9\x1b]0;title\x07F»\x1b[m"),
    "a decoder only adds matches": (
        listed("a+b", "%41", "amp", "31m"), URL | HTML | ANSI, "«a+b» «%41» &«amp»; \x1b[«31m»"),
    "decoders apply in their order": (
        listed("é"), JSON | URL | HTML, r'"«\u002526eacute;» &#37;C3&#37;A9"'),
}


def unmarked(marked):
    """Returns the text, and the spans that were marked."""
    text, spans = b"", []
    for index, piece in enumerate(re.split("[«»]", marked)):
        spans += [(len(text), len(text + raw(piece)))] * (index % 2)
        text += raw(piece)
    return text, spans


@pytest.mark.parametrize("name", EXAMPLES)
def test_example(library, name):
    patterns, decode, marked = EXAMPLES[name]
    text, spans = unmarked(marked)
    expected = reference.all_matches(patterns, text, decode)
    assert [match[:2] for match in expected] == spans
    library.read(text)
    for configuration in 0, 1, 41, 64:
        library.compile(patterns, configuration)
        assert library.scan(decode=decode) == expected


@pytest.mark.parametrize("options, before, after", [
    ({}, r'{"user":"Chlo\u00e9","ok":true,"pin":-2580.5}', '{"user":"*","ok":true,"pin":"-*.5"}'),
    (dict(action=REPLACE, replacement=b'a "b"\\\n\xff'), '["Chloé"]', r'["a \"b\"\\\n\ufffd"]'),
    (dict(action=REPLACE, replacement=b""), "[2580,25802580]", '["",""]'),
    (dict(action=REDACT,
          masking=MASK_CHARACTERS), r'["Chloé","Chlo\u00e9"]', '["*****","**********"]'),
])
def test_rewritten_json(library, options, before, after):
    library.compile(listed("Chloé", "true", "2580"))
    library.read(raw(before))
    assert library.rewrite(decode=JSON, **options) == raw(after)
    json.loads(after)


def test_a_run_from_text_into_a_number_is_masked_whole(library):
    library.compile(listed("pin\n", "25"))
    library.read(b"my pin\n2580\n")
    assert library.rewrite(decode=JSON) == b"my *80\n"


def test_an_exception_is_applied_before_the_mode_chooses(library):
    library.compile(listed("ab", "bc", but=["xab"]))
    library.read(b"xabc")
    assert library.scan(LONGEST) == library.scan(FIRST) == [Match(2, 4, 1)]


def test_the_longest_form_of_a_pattern_wins(library):
    library.compile(listed("R&"))
    library.read(b"R&amp;D")
    assert library.scan(decode=HTML) == [Match(0, 2, 0), Match(0, 6, 0)]
    assert library.scan(FIRST, HTML) == [Match(0, 6, 0)]
    library.read(b"R\0")
    for configuration in range(45):
        library.compile(listed("R", encodings=UTF16LE), configuration)
        assert library.scan(FIRST) == [Match(0, 2, 0, UTF16LE)]


@pytest.mark.parametrize("filler, most", [(" ", 257), ("\u00a0", 257), ("\u200b", 256),
                                          ("\u0301", 256)])
def test_a_run_ends_a_loose_match_at_its_limit(library, filler, most):
    """The first white space is read, and so does not count."""
    library.compile(loose("a b", "ab"))
    for count in most, most + 1:
        library.read(raw(f"a{filler * count}b"), most_splits=1000)
        assert len(library.scan()) == (count == most)
