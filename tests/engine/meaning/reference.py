"""What docs/matching.md says, computed in the plainest way, without its limits on runs."""

import base64
import ipaddress
import re
from itertools import accumulate
from typing import NamedTuple

import decoders
import letters
from library import (ADDRESS, ALL, ASCII, BASE64, CODE_POINTS, DOMAIN, EXACT, JSON, LINE, LONGEST,
                     LOOSE, PLAIN, UNICODE, UTF16BE, UTF16LE, WORD, Match, characters, raw)


def find_all(text, wanted):
    at = text.find(wanted)
    while at >= 0:
        yield at
        at = text.find(wanted, at + 1)


def letter_before(data, offset):
    return characters(data[max(offset - 4, 0):offset])[-1:]


def letter_after(data, offset):
    return characters(data[offset:offset + 4])[:1]


def may_start(data, offset, boundary):
    before = letter_before(data, offset)
    if boundary == LINE:
        return before in ("", "\n") or (before, offset) == ("\ufeff", 3)
    return not {WORD: letters.is_word, DOMAIN: letters.continues_host_name}[boundary](before)


def may_end(data, offset, boundary):
    after = letter_after(data, offset)
    if boundary == LINE:
        return bool(re.compile(rb"\Z|\r\n|(?<!\r)\n").match(data, offset))
    if boundary == DOMAIN:
        return not letters.continues_host_name(
            letter_after(data, offset + 1) if after == "." else after)
    return not letters.is_word(after)


class Piece(NamedTuple):
    """A character that is read as something, or a run of white space."""
    reading: str
    start: int
    own_end: int
    end: int  # with the accents or the white space that follow


def pieces_of(data, case):
    pieces, at, previous = [], 0, ""
    for letter in characters(data):
        end = at + len(raw(letter))
        reading = letters.loose_reading(letter) if case == LOOSE else letters.simple_fold(letter)
        if not reading and "\udc80" <= previous <= "\udcff":
            reading = letter
        goes_on = case == LOOSE and pieces and pieces[-1].reading == reading == " "
        if reading and not goes_on:
            pieces.append(Piece(reading, at, end, end))
        elif goes_on or letters.is_accent(letter):
            pieces = pieces or [Piece("", 0, 0, 0)]
            pieces[-1] = pieces[-1]._replace(end=end)
        at, previous = end, letter
    return pieces


def has_loose_edges(data, before, first, last, after, boundary):
    """Boundaries look past what is ignored, at the characters as they are written."""
    if after.reading and letters.is_mark(
            after.reading[0]) and not letters.is_ignored(after.reading[0]):
        return False
    if boundary == WORD:
        def is_spaceless(left, right):
            pair = letter_before(data, left.own_end), letter_after(data, right.start)
            return any(map(letters.is_spaceless, pair))
        return ((may_start(data, before.own_end, WORD) or is_spaceless(before, first))
                and (may_end(data, after.start, WORD) or is_spaceless(last, after)))
    start = before.end if boundary == LINE else before.own_end
    return not boundary or (may_start(data, start, boundary)
                            and may_end(data, after.start, boundary))


def find_folded(data, literal, case, boundary):
    pieces = [Piece("", 0, 0, 0), *pieces_of(data, case), Piece("", len(data), 0, 0)]
    wanted = "".join(piece.reading for piece in pieces_of(literal, case))
    offsets = list(accumulate((len(piece.reading) for piece in pieces), initial=0))
    begins = {offsets[at]: at for at, piece in enumerate(pieces) if piece.reading}
    ends = {offsets[at + 1]: at for at, piece in enumerate(pieces) if piece.reading}
    for offset in find_all("".join(piece.reading for piece in pieces), wanted):
        if offset not in begins or offset + len(wanted) not in ends:
            continue
        first, last = begins[offset], ends[offset + len(wanted)]
        span = pieces[first].start, pieces[last].end
        if case == UNICODE:
            holds = has_edges(data, *span, boundary)
        else:
            holds = has_loose_edges(data, *pieces[first - 1:first + 1], *pieces[last:last + 2],
                                    boundary)
        if holds:
            yield span


def has_edges(data, start, end, boundary):
    return not boundary or (may_start(data, start, boundary) and may_end(data, end, boundary))


def parse_address(spelled):
    if re.search(rb"[0-9]{9}", spelled):
        return None
    head, colon, tail = spelled.rpartition(b":")
    if b"." in tail:
        tail = re.sub(rb"\b0+(?=[0-9])", b"", tail)
    try:
        return ipaddress.ip_address((head + colon + tail).decode())
    except ValueError:
        return None


def whole_addresses(data):
    def continues(outwards, is_ipv6):
        group = rb"|::|:[0-9a-fA-F]{1,4}(?![0-9a-zA-Z])" if is_ipv6 else b""
        return re.match(rb"[0-9a-zA-Z]|\.[0-9]" + group, outwards)

    for is_ipv6, run in (False, rb"[0-9.]{7,}"), (True, rb"[0-9a-fA-F:.]*:[0-9a-fA-F:.]+"):
        for found in re.finditer(run, data):
            starts = [
                at for at in range(*found.span())
                if not continues(data[max(at - 8, 0):at][::-1], is_ipv6)
            ]
            ends = [
                at for at in range(found.start(),
                                   found.end() + 1) if not continues(data[at:at + 8], is_ipv6)
            ]
            for start, end in ((start, end) for start in starts for end in ends if start < end):
                address = parse_address(data[start:end])
                if address and (address.version == 6) == is_ipv6 and data[end - 1:end + 1] != b"::":
                    yield start, end, address


def trimmed(pattern):
    return re.sub(rb"\A\*?\.|\.\Z", b"",
                  pattern.literal) if pattern.boundary == DOMAIN else pattern.literal


def find_plain(data, pattern):
    literal = trimmed(pattern)
    if pattern.boundary == ADDRESS:
        network = ipaddress.ip_network(literal.decode(), strict=False)
        return [(start, end) for start, end, address in whole_addresses(data) if address in network]
    if pattern.case not in (EXACT, ASCII):
        return find_folded(data, literal, pattern.case, pattern.boundary)
    is_exact = pattern.case == EXACT and pattern.boundary != DOMAIN
    starts = find_all(data, literal) if is_exact else find_all(data.lower(), literal.lower())
    return [(at, at + len(literal)) for at in starts
            if has_edges(data, at, at + len(literal), pattern.boundary)]


def base64_forms(literal):
    """The characters that stay the same when all the bits around the literal change."""
    for encode in base64.b64encode, base64.urlsafe_b64encode:
        for lead in range(3):
            low, high = (encode(fill * lead + literal + fill * 3) for fill in (b"\0", b"\xff"))
            yield bytes(a for a, b in zip(low, high) if a == b).rstrip(b"=")


def occurrences(text, pattern):
    spans = [(text, span, PLAIN) for span in find_plain(text.data, pattern)]
    for encoding in UTF16LE, UTF16BE:
        for skipped in range(2 if pattern.encodings & encoding else 0):
            narrow = decoders.from_utf16(text, encoding, skipped)
            spans += [(narrow, span, encoding) for span in find_plain(narrow.data, pattern)]
    for form in base64_forms(trimmed(pattern)) if pattern.encodings & BASE64 else []:
        spans += [(text, (at, at + len(form)), BASE64) for at in find_all(text.data, form)]
    return {(where.starts[start], where.ends[end - 1], encoding)
            for where, (start, end), encoding in spans}


def all_matches(patterns, data, decode=0, tag=0):
    found = {Match(start, end, index, encoding)
             for text in decoders.readings(data, decode)
             for index, pattern in enumerate(patterns) if tag in (0, pattern.tag)
             for start, end, encoding in occurrences(text, pattern)}
    covers = [match for match in found if patterns[match.pattern].exception]
    found = [match for match in found
             if not any(cover.start <= match.start and match.end <= cover.end for cover in covers)]
    if decode & JSON:
        tokens = list(decoders.json_tokens(data))
        found = [match for match in found
                 if any(start < match.end <= end and (kind == "text" or start <= match.start)
                        for start, end, kind in tokens)]
    return sorted(found, key=lambda match: (match.end, match.start, match.pattern, match.encoding))


def choose(matches, mode):
    if mode == ALL:
        return matches

    def rank(match):
        order = (-match.end, match.pattern) if mode == LONGEST else (match.pattern, -match.end)
        return match.start, order, match.encoding

    chosen = []
    for match in sorted(matches, key=rank):
        if not chosen or match.start >= chosen[-1].end:
            chosen.append(match)
    return chosen


def unit_offsets(data, unit):
    """For each offset in bytes, the same in code points or UTF-16 units."""
    offsets = [0]
    for letter in characters(data):
        width = 1 if unit == CODE_POINTS or letter < "\U00010000" else 2
        offsets += [offsets[-1] + width] * len(raw(letter))
    return offsets


def runs_of(matches):
    runs = []
    for start, end, *_ in sorted(matches):
        if runs and start <= runs[-1][1]:
            runs[-1] = runs[-1][0], max(runs[-1][1], end)
        else:
            runs.append((start, end))
    return runs


def rewritten(data, spans, replacement):
    for start, end, *_ in reversed(spans):
        data = data[:start] + replacement + data[end:]
    return data
