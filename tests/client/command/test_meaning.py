"""The flags that say what a pattern means, in each command, here and on a server."""
import base64
import json
import re
import shlex

import pytest
from support.trawld import Trawld

from harness import complaint, output, records, write

# The flags, then the text with each match between ⟦ and ⟧.
EXAMPLES = [
    ("--loose -w -e 'Ilse Brandt'", "⟦Ilse\xa0Brandt⟧, ⟦ilse \t brandt⟧ or ⟦Ilse\nBrandt⟧!"),
    ("--loose -w -e Noémi", "⟦Noe\u0301mi⟧ ⟦NOEMI⟧ ⟦Noémi⟧ Noemie"),
    ("--loose -e invoice", "⟦in\u200dvoice⟧ ⟦ｉｎｖｏｉｃｅ⟧ ⟦in\xadvoice⟧"),
    ("--loose -e Gießen -e ILIÇ", "⟦GIESSEN⟧ to ⟦ılıç⟧"),
    ("--loose -e mas -e ine", "Maß ﬁne ⟦mas⟧"),
    ("--loose -e \"l'eau-de-vie\"", "⟦L’eau‐de–vie⟧"),
    ("--loose -w -e usb -e 電源", "この⟦USB⟧と⟦電源⟧を usbc"),
    ("--domain -e shop.test",
     "www.⟦shop.test⟧ my-shop.test shop.test.net ⟦SHOP.Test⟧. me@⟦shop.test⟧/cart"),
    ("--address -e 203.0.113.4",
     "⟦203.0.113.4⟧ 203.0.113.44 9.203.0.113.4 ⟦203.0.113.4⟧:22 ⟦203.0.113.4⟧."),
    ("--address -e 192.0.2.128/25 -e 2001:db8:7::/48",
     "⟦192.0.2.200⟧ 192.0.2.100 [⟦2001:0DB8:7:0:0:0:0:A⟧]:80 2001:db8:8::a"),
    ("--indicators -e 198.51.100.0/30 -e shop.test -e 9E107D9D372B",
     "⟦198.51.100.2⟧ 198.51.100.20 a.⟦shop.test⟧ myshop.test ⟦9e107d9d372b⟧ 9e107d9d372b0"),
    ("--refang -e 'hxxp://shop[.]test'", "at ⟦http://shop.test⟧"),
    ("-e ape --except grape", "an ⟦ape⟧ with a grape"),
    ("--domain -e shop.test --except help.shop.test", "ads.⟦shop.test⟧ help.shop.test"),
    ("--address -e 172.16.0.0/12 --except 172.20.0.0/16", "172.20.1.1 ⟦172.21.1.1⟧"),
    ("--also utf16le -e setup", "\x01⟦s\0e\0t\0u\0p\0⟧\x01⟦setup⟧"),
    ("--also utf16be -e setup", "\x01⟦\0s\0e\0t\0u\0p⟧\x01"),
    ("--also base64 -e open-sesame!", f"key: ⟦{base64.b64encode(b'open-sesame!').decode()}⟧"),
    ("--decode json -w -e Noémi -e true", r'{"a":"⟦No\u00e9mi⟧","b":"x\t⟦Noémi⟧","c":true}'),
    ("--decode json -e Noémi", "[12:00] ⟦Noémi⟧ left"),
    ("--decode url -e 'a&b ñ'", "/find?q=⟦a%26b+%C3%B1⟧&rate=5%"),
    ("--decode html -e Noémi", "<i>⟦No&eacute;mi⟧ &lt; ⟦No&#xE9;mi⟧</i>"),
    ("--decode ansi -e key-42x", "⟦key-\x1b[32m42\x1b[mx⟧"),
]


@pytest.fixture(scope="module", params=["local", "remote"])
def where(request):
    if request.param == "local":
        yield []
    else:
        with Trawld() as server:
            yield ["--server", server.address]


@pytest.mark.parametrize("line, marked", EXAMPLES, ids=[line for line, _ in EXAMPLES])
def test_examples(where, line, marked):
    flags = [*shlex.split(line), *where, write("text", re.sub("[⟦⟧]", "", marked).encode())]
    matches = re.findall("(?s)⟦(.*?)⟧", marked)
    rewritten = re.sub("(?s)⟦.*?⟧", "<>", marked).encode()
    assert [match["text"] for match in records("scan", *flags)] == matches
    assert output("redact", "--masking", "runs", "--mask", "<>", *flags) == rewritten
    assert output("replace", "-r", "<>", *flags) == rewritten
    assert output("grep", "-ao", *flags).decode().split("\n")[:-1] == [
        match for match in matches if "\n" not in match]


def test_a_match_names_its_encoding(where):
    lines = [base64.b64encode(b"." * shift + b"open-sesame!?") for shift in range(3)]
    text = b"\n".join([*lines, b"open-sesame", "open-sesame".encode("utf-16le")])
    found = records("scan", "--also", "base64,utf16le", "-e", "open-sesame", *where, text=text)
    assert [match.get("encoding") for match in found] == ["base64"] * 3 + [None, "utf16le"]


def test_rewritten_json_still_parses(where):
    flags = ["--decode", "json", "-e", "cup", "-e", "1234", "-e", "null", *where]
    text = b'{"item": "a cup", "pin": 1234, "note": null}'
    assert json.loads(output("replace", *flags, "-r", '"\\', text=text)) == {
        "item": 'a "\\', "pin": '"\\', "note": None}
    assert json.loads(output("redact", *flags, text=text)) == {
        "item": "a ***", "pin": "****", "note": None}


def test_a_compiled_set_keeps_its_meaning(where):
    write("allowed", b"Grape\n")
    output("compile", "--loose", "-e", "ape", "--except-file", "allowed", "-o", "set")
    flags = ["--set", "set", "--counts", "--include-zero", *where]
    assert output("scan", *flags, text="ÂPE grape".encode()) == b"1\tape\n"


@pytest.mark.parametrize("flags, cause", [
    (["--address", "-e", "192.0.2.256"], "192.0.2.256"),
    (["--loose", "-e", "\u200b"], "nothing"),
    (["--also", "rot13", "-ea"], "'rot13'"),
    (["--decode", "jsn", "-ea"], "'jsn'"),
    (["--decode", "url", "--algorithm", "kmp", "-ea"], "--decode"),
])
def test_mistakes_are_named(flags, cause):
    assert cause in complaint("scan", *flags)
