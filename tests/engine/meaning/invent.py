"""Random lists, and texts that hold them in disguise among near misses and broken escapes."""

import base64
import ipaddress
import json
import unicodedata
from html.entities import codepoint2name

import letters
from library import (ADDRESS, ANSI, ASCII, BASE64, DOMAIN, EXACT, HTML, JSON, LINE, LOOSE, NONE,
                     UNICODE, URL, UTF16BE, UTF16LE, WORD, Pattern, characters, raw)

ALPHABETS = [
    "aab",
    "ab ",
    "aA -.\n",
    "a \t\r\n\u00a0\u3000",
    "eéÉ\u0301\u200b\u00ad x",
    "sSßfiﬁİı ",
    "æaeoøŒ'’-–−",
    "аАиЙйёе \u0306",
    "软件vｖV， か\u3099が",
    "कि\u093fक़\u093c ก\u0e34",
    "가각\u1100\u1161\u11a8 a",
    "שׁ\u05b8שبَـ ",
    "a™tm²2½´ \ufeff",
    "k\u212aσςΣ😀𐐀𐐨 ",
    "aé\udcc3\udca9\udce2\u200b ",
    "a1%+&;#\\\"u/",
    "01.5e-",
    "nul,:\"{}",
]
DEBRIS = {
    JSON: [
        "\\", "\\\\", "\\u00", "\\ud83d", "\\ude00", "\\n", '"', "\\x", "\n", "\n12\n", '\n"',
        '"\n', "{", "]\n["
    ],
    URL: ["%", "%4", "%zz", "+", "%25", "%c3", "%0A", "%26"],
    HTML: [
        "&", "&#", "&#x", "&amp", "&ampx;", "&notit;", "&#0;", "&#150;", "&#xd800;", "&#99999999;",
        "&fjlig;"
    ],
    ANSI: [
        "\x1b", "\x1b[", "\x1b[1;3", "\x1b[0m", "\x1b]0;a", "\x07", "\x1b\\", "\x1b(B",
        "\x1b]8;;a\x1b\\"
    ],
}
SEPARATORS = ["", "", " ", " ", "\n", "\r\n", " \n", ".", "-", "_", ":", "é", "中", "\u200b", "1"]
HOST_LABELS = ["a", "b", "ab", "a-b", "A", "1", "é"]
ADDRESS_DEBRIS = [
    ".", ":", "::", ".1", "1.", ":1", "f:", "0", "g", "[", "]:80", "/24", "256", ":fffff", "::ffff:"
]


def some(chance, choices, most):
    return chance.choices(choices, k=chance.randint(1, most))


def address(chance):
    if chance.random() < 0.5:
        return ipaddress.IPv4Address(bytes(chance.choices([0, 1, 10, 128, 255], k=4)))
    groups = chance.choices([0, 0, 0, 1, 0xAB, 0xFFFF], k=8)
    return ipaddress.IPv6Address(b"".join(group.to_bytes(2, "big") for group in groups))


def spell_address(chance, value):
    if value.version == 4:
        return ".".join(
            str(octet).zfill(chance.choice([1] * 12 + [3, 8, 9])) for octet in value.packed)
    tail = ipaddress.IPv4Address(value.packed[12:])
    return chance.choice([
        value.compressed,
        value.compressed.upper(), value.exploded, f"{value.exploded[:30]}{tail}"
    ])


def literal_for(chance, boundary, alphabet, earlier):
    if boundary == ADDRESS:
        value = address(chance)
        return str(value) + chance.choice(
            ["", f"/{chance.randint(0, value.max_prefixlen)}", "/1", "/0"])
    if boundary == DOMAIN:
        name = ".".join(some(chance, HOST_LABELS, 3))
        return chance.choice(["", "", "*.", "."]) + name + chance.choice(["", "", "."])
    grown = characters(chance.choice(earlier).literal) if earlier and chance.random() < 0.5 else ""
    parts = [grown, "".join(some(chance, alphabet, 2 if grown else 4))]
    chance.shuffle(parts)
    return "".join(parts)


def invent_patterns(chance, alphabet, cases, boundaries, encodings, exceptions):
    patterns, count = [], chance.choice([1, 2, 3, 5, 14])
    cases, boundaries = some(chance, cases, 2), some(chance, boundaries, 2)
    while len(patterns) < count:
        case, boundary = chance.choice(cases), chance.choice(boundaries)
        literal = raw(literal_for(chance, boundary, alphabet, patterns))
        if case == LOOSE and not any(map(letters.loose_reading, characters(literal))):
            continue
        forms = chance.randrange(8) if encodings else 0
        if literal.decode(errors="ignore").encode() != literal:
            forms &= BASE64
        if len(literal.strip(b"*.")) < 4 or b"/" in literal:
            forms &= ~BASE64
        is_exception = bool(exceptions and patterns and chance.random() < 0.4)
        patterns.append(Pattern(literal, case, boundary, forms, is_exception, chance.randrange(3)))
    return patterns


def likeness(chance, pattern):
    text = characters(pattern.literal)
    if pattern.boundary == ADDRESS:
        value = ipaddress.ip_interface(text).ip if chance.random() < 0.6 else address(chance)
        before = chance.choices(ADDRESS_DEBRIS, k=chance.random() < 0.3)
        after = chance.choices(ADDRESS_DEBRIS, k=chance.choice([0, 0, 1, 2]))
        return "".join([*before, spell_address(chance, value), *after])
    text = text.lstrip("*.") if pattern.boundary == DOMAIN else text
    text = chance.choice([str, str, str.upper, str.lower])(text)
    if pattern.case != LOOSE:
        return text
    text = unicodedata.normalize(chance.choice(["NFC", "NFD", "NFKC"]),
                                 text).replace(" ",
                                               chance.choice(" \n") * 2)
    return "".join(letter + chance.choice([""] * 9 + ["\u0301", "\u200b", "\u200b\u0308"])
                   for letter in text)


def escaped(chance, letter, decoder):
    if decoder == ANSI:
        return letter + chance.choice(["\x1b[0m", "\x1b[1;31m\x1b[K"])
    if decoder == URL:
        return "+" if letter == " " else "".join(
            chance.choice(["%%%02x", "%%%02X"]) % byte for byte in raw(letter))
    if "\udc80" <= letter <= "\udcff":
        return letter
    if decoder == JSON:
        return chance.choice([json.dumps(letter)[1:-1], json.dumps(letter)[1:-1] if letter > "~"
                              else f"\\u{ord(letter):04X}"])
    name = codepoint2name.get(ord(letter), f"#{ord(letter)}")
    return chance.choice([f"&{name};", f"&#x{ord(letter):x};", f"&{name}"])


def disguise(chance, text, decode):
    for decoder in ANSI, HTML, URL, JSON:
        if decode & decoder and chance.random() < 0.6:
            odds = chance.choice([0.1, 0.5])
            text = "".join(
                escaped(chance, letter, decoder) if chance.random() < odds else letter
                for letter in text)
    return text


def encoded(chance, text, forms):
    form = chance.choice([0] + [form for form in (UTF16LE, UTF16BE, BASE64) if forms & form])
    if form == BASE64:
        encode = chance.choice([base64.b64encode, base64.urlsafe_b64encode])
        return encode(chance.randbytes(chance.randrange(3)) + raw(text)).decode()
    codec = {0: None, UTF16LE: "utf-16-le", UTF16BE: "utf-16-be"}[form]
    return characters(text.encode(codec, "surrogatepass")) if codec else text


def invent_text(chance, patterns, alphabet, decode, pieces):
    debris = [piece for decoder, choices in DEBRIS.items() if decode & decoder for piece in choices]
    text = []
    for _ in range(pieces):
        pattern = chance.choice(patterns)
        piece = chance.choice(SEPARATORS) + likeness(chance, pattern) + chance.choice(SEPARATORS)
        text.append(disguise(chance, encoded(chance, piece, pattern.encodings), decode))
        text += chance.choices(debris + list(alphabet), k=chance.choice([0, 0, 1, 3]))
    return "".join(text)


def invent_json(chance, strings, depth=3):
    """A value whose strings and keys come from `strings()`."""
    kind = chance.randrange(6 if depth else 4)
    if kind < 4:
        return strings() if kind < 3 else chance.choice(
            [None, True, False, 0, 10, -1.5, 105, 1e-15, 1.01e50])
    items = [invent_json(chance, strings, depth - 1) for _ in range(chance.randrange(4))]
    return items if kind == 4 else {strings(): item for item in items}


CASES = [EXACT, ASCII, UNICODE, LOOSE]
BOUNDARIES = [NONE, NONE, WORD, LINE, DOMAIN, ADDRESS]
