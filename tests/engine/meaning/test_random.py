"""Seeded comparisons with the reference, in every configuration and mode, and at every split."""

import json

import invent
import pytest
import reference
from library import (ADDRESS, ALL, ANSI, ASCII, BYTES, CODE_POINTS, DOMAIN, EXACT, FIRST, HTML,
                     JSON, LINE, LONGEST, LOOSE, NONE, REDACT, REPLACE, REPLACE_FIRST, URL, UTF16,
                     WORD, Pattern, raw, seeded)

EVERYTHING = dict(cases=invent.CASES,
                  boundaries=invent.BOUNDARIES,
                  encodings=True,
                  exceptions=True,
                  decodes=range(16))
KINDS = {
    "loose": dict(cases=[LOOSE], boundaries=[NONE, WORD, LINE]),
    "domains": dict(boundaries=[DOMAIN]),
    "addresses": dict(boundaries=[ADDRESS]),
    "exceptions": dict(exceptions=True),
    "encodings": dict(encodings=True),
    "decoders": dict(decodes=[JSON, URL, HTML, ANSI, URL | HTML, 15]),
    "everything": EVERYTHING,
}


def begin(library, chance, kind):
    """Compiles a random list. Returns it, its alphabet, and the decoders to use."""
    kind = {**EVERYTHING, "encodings": False, "exceptions": False, "decodes": [0], **kind}
    decode = chance.choice(kind.pop("decodes"))
    alphabet = chance.choice(invent.ALPHABETS)
    patterns = invent.invent_patterns(chance, alphabet, **kind)
    library.compile(patterns, chance.choice([0, chance.randrange(1000)]))
    return patterns, alphabet, decode


def compare(library, chance, patterns, text, decode):
    """Returns the number of matches."""
    tag = chance.choice([0, 0, 0, 1])
    expected = reference.all_matches(patterns, text, decode, tag)
    for mode in ALL, LONGEST, FIRST:
        unit = chance.choice([BYTES, BYTES, CODE_POINTS, UTF16])
        matches, spans = library.scan_with_spans(mode, unit, decode, tag)
        assert matches == reference.choose(expected, mode), library.problem
        offsets = reference.unit_offsets(text, unit) if unit else range(len(text) + 1)
        assert spans == [(offsets[match.start], offsets[match.end])
                         for match in matches], library.problem
    action = chance.choice([REPLACE, REPLACE_FIRST, REDACT, REDACT])
    output = library.rewrite(action, decode=decode, tag=tag)
    if not decode & JSON:
        spans = reference.runs_of(expected) if action == REDACT else reference.choose(
            expected, LONGEST + action)
        assert output == reference.rewritten(text, spans, b"*"), library.problem
    return len(expected)


@pytest.mark.parametrize("kind", KINDS)
def test_short_texts_at_every_split(library, kind):
    found = []
    for chance in seeded(100):
        patterns, alphabet, decode = begin(library, chance, KINDS[kind])
        text = raw(invent.invent_text(chance, patterns, alphabet, decode, chance.randint(1, 4)))
        library.read(text)
        found.append(compare(library, chance, patterns, text, decode))
    assert found.count(0) < 0.7 * len(found)


@pytest.mark.parametrize("kind", KINDS)
def test_long_texts_have_the_matches_of_their_paragraphs(library, kind):
    """They cross blocks, and let views stop copying. No match holds a tilde."""
    for chance in seeded(6):
        patterns, alphabet, decode = begin(library, chance, KINDS[kind])
        paragraphs = [
            raw(f"~~\n~~~~{invent.invent_text(chance, patterns, alphabet, decode, 4)}~~~~\n~~")
            for _ in range(5)
        ]
        paragraphs = [paragraph + b"~" * (len(paragraph) % 2) for paragraph in paragraphs]
        known = {
            paragraph: reference.all_matches(patterns, paragraph, decode)
            for paragraph in paragraphs
        }
        text, expected = b"", []
        while len(text) < 70000:
            paragraph = chance.choice(paragraphs)
            text += b"~~" * chance.choice([0] * 200 + [100, 3000, 17000])
            expected += [match._replace(start=match.start + len(text), end=match.end + len(text))
                         for match in known[paragraph]]
            text += paragraph
        library.read(text, most_splits=2)
        mode = chance.choice([ALL, LONGEST, FIRST])
        matches, _ = library.scan_with_spans(mode, chance.choice([BYTES, UTF16]), decode)
        assert matches == reference.choose(expected, mode), library.problem


def invent_records(chance, strings):
    """Returns some values, and a text that has each as a line or as an indented document."""
    values = [invent.invent_json(chance, strings) for _ in range(chance.randint(1, 3))]
    lines = [
        json.dumps(value, ensure_ascii=chance.random() < 0.5, indent=chance.choice([None, None, 1]))
        for value in values
    ]
    return values, chance.choice(["\n", "\r\n", " \n\n"]).join(lines) + chance.choice(["", "\n"])


def parse_records(text):
    """Objects become lists of keys and values, since rewriting can make two keys equal."""
    values, decoder = [], json.JSONDecoder(
        object_pairs_hook=lambda pairs: [part for pair in pairs for part in pair])
    while text := text.lstrip():
        value, end = decoder.raw_decode(text)
        values.append(value)
        text = text[end:]
    return values


def leaves(value):
    return [leaf for item in value for leaf in leaves(item)] if isinstance(value, list) else [value]


def test_json_records_among_other_lines(library):
    for chance in seeded(150):
        patterns, alphabet, _ = begin(library, chance, dict(exceptions=True))
        text = invent_records(chance,
                              lambda: invent.invent_text(chance, patterns, alphabet, 0, 1))[1]
        for _ in range(chance.choice([0, 0, 1, 2])):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(invent.DEBRIS[JSON] +
                                             [""]) + text[at + chance.randrange(2):]
        library.read(raw(text), most_splits=100)
        compare(library, chance, patterns, raw(text), JSON)


def test_rewritten_json_parses_and_is_each_value_rewritten(library):
    for chance in seeded(150):
        alphabet = chance.choice(
            [alphabet for alphabet in invent.ALPHABETS if "\udcc3" not in alphabet])
        patterns = invent.invent_patterns(chance, alphabet, invent.CASES, [NONE], False, False)
        patterns += [
            Pattern(word, ASCII)
            for word in chance.sample([b"null", b"true", b"1", b"5", b'":', b","], 2)
        ]
        library.compile(patterns)
        text = invent_records(chance,
                              lambda: invent.invent_text(chance, patterns, alphabet, 0, 1))[1]
        library.read(raw(text), most_splits=100)
        action, replacement = chance.choice([REPLACE, REDACT]), chance.choice(["*", "", '"\\\n\0é'])
        output = library.rewrite(action, decode=JSON, replacement=raw(replacement)).decode()

        def rewrite(leaf):
            if leaf is None or isinstance(leaf, bool):
                return leaf
            matches = reference.all_matches(patterns, raw(str(leaf)))
            spans = reference.runs_of(matches) if action == REDACT else reference.choose(
                matches, LONGEST)
            return reference.rewritten(raw(str(leaf)), spans,
                                       raw(replacement)).decode() if spans else leaf

        assert leaves(parse_records(output)) == list(map(rewrite, leaves(
            parse_records(text)))), library.problem


def test_long_json_is_rewritten_like_its_records(library):
    patterns = [
        Pattern(raw("Zoë Ash"), LOOSE, WORD),
        Pattern(b"47", EXACT),
        Pattern(b"null", EXACT)
    ]
    library.compile(patterns)
    for chance in seeded(4):
        words = ["Zoë Ash", "ZOE\nASH", "null", "}\n{", "x" * 500, "y" * chance.choice([5, 70000])]
        values = [[
            invent.invent_json(chance, lambda: chance.choices(words, [9, 9, 9, 9, 9, 0.1])[0]), 1470
        ] for _ in range(400)]
        whole = json.dumps(values, indent=chance.choice([None, 1]))
        text = chance.choice([whole, "\n".join(map(json.dumps, values))])
        library.read(raw(text), most_splits=2)
        expected = text.replace("Zo\\u00eb Ash", "*").replace("ZOE\\nASH",
                                                              "*").replace('"null"', '"*"')
        assert library.rewrite(decode=JSON).decode() == expected.replace("1470", '"1*0"')
        assert len(library.scan(decode=JSON)) == expected.count("*") + len(values)
