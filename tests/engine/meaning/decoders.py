"""Texts that know where each of their bytes came from, and the decoders that make them."""

import html
import json
import re
from html.entities import html5
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from library import ANSI, HTML, JSON, URL, UTF16LE


class Text(NamedTuple):
    data: bytes
    starts: list
    ends: list


def original(data):
    return Text(data, list(range(len(data))), list(range(1, len(data) + 1)))


def substitute(text, escapes):
    """Applies (start, end, meaning) triples."""
    data, starts, ends, done = b"", [], [], 0
    for start, end, meaning in escapes:
        data += text.data[done:start] + meaning
        starts += text.starts[done:start] + [text.starts[start]] * len(meaning)
        ends += text.ends[done:start] + [text.ends[end - 1]] * len(meaning)
        done = end
    return Text(data + text.data[done:], starts + text.starts[done:], ends + text.ends[done:])


def json_escapes(data):
    pair = rb"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"
    for escape in re.finditer(pair + rb'|\\u[0-9a-fA-F]{4}|\\["\\/bfnrt]', data):
        yield *escape.span(), json.loads(b'"%s"' % escape[0]).encode(errors="ignore") or escape[0]


def url_escapes(data):
    for escape in re.finditer(rb"%[0-9a-fA-F]{2}|\+", data):
        yield *escape.span(), unquote_to_bytes(escape[0].replace(b"+", b" "))


def html_escapes(data):
    for escape in re.finditer(rb"&(?:#([0-9]+);?|#[xX]([0-9a-fA-F]+);?|([0-9a-zA-Z]+;?))", data):
        decimal, hexadecimal, name = escape.groups()
        if name:
            known = [name[:size] for size in range(len(name) + 1) if name[:size].decode() in html5]
            if known:
                yield escape.start(), escape.start(3) + len(
                    known[-1]), html5[known[-1].decode()].encode()
            continue
        code = int(decimal) if decimal else int(hexadecimal, 16)
        if 0 < code < 0xD800 or 0xE000 <= code < 0x110000:
            yield *escape.span(), (html.unescape(escape[0].decode()) or chr(code)).encode()


def ansi_escapes(data):
    forms = rb"\[[0-?]*[ -/]*[@-~]|[\]PX^_][ -\xff]*(?:\x07|\x1b\\)|(?![\[\]PX^_])[ -/]*[0-~]"
    for escape in re.finditer(rb"\x1b(?:%s)" % forms, data):
        yield *escape.span(), b""


def readings(data, decode):
    """JSON replaces the text. Each other decoder adds a reading of each reading so far."""
    texts = [substitute(original(data), json_escapes(data) if decode & JSON else [])]
    for bit, escapes in (URL, url_escapes), (HTML, html_escapes), (ANSI, ansi_escapes):
        if decode & bit:
            texts += [substitute(text, escapes(text.data)) for text in texts]
    return texts


def from_utf16(text, encoding, skipped):
    """What is no character becomes a byte that is no UTF-8."""
    size = len(text.data)
    skipped = min(skipped, size)
    whole = size - (size - skipped) % 2
    codec = "utf-16-le" if encoding == UTF16LE else "utf-16-be"
    escapes, at = [(0, 1, b"")] * skipped, skipped
    for letter in text.data[skipped:whole].decode(codec, "surrogatepass"):
        end = at + len(letter.encode(codec, "surrogatepass"))
        escapes.append((at, end, letter.encode(errors="ignore") or b"\xff"))
        at = end
    return substitute(text, escapes + [(whole, size, b"\xff")] * (whole < size))


def refuse_constant(name):
    raise json.JSONDecodeError(name, "", 0)


def read_record(source, start):
    """Returns whether a record of JSON begins here, and where it ends or has its fault."""
    value = re.compile(r"[ \t\r]*").match(source, start).end()
    try:
        end = json.JSONDecoder(parse_constant=refuse_constant).raw_decode(source, value)[1]
    except json.JSONDecodeError as fault:
        return False, fault.pos
    rest = re.compile(r"[ \t\r]*(\n|\Z)").match(source, end)
    return (True, rest.end()) if rest else (False, end)


def json_tokens(data):
    """The (start, end, kind) of each string's content, each number and each line of other text."""
    source = data.decode("latin-1")
    start = retry_end = 3 if data.startswith(b"\xef\xbb\xbf") else 0
    line_start, after_text = 0, False
    while line_start < len(source):
        end = source.find("\n", start) + 1 or len(source)
        if source[start:end].strip(" \t\r\n"):
            is_json, reach = read_record(source[:end] if end <= retry_end else source, start)
            after_text = not is_json
            if is_json:
                end = reach
                for token in re.compile(r'"((?:[^"\\]|\\.)*)"|(-?[0-9][-+.eE0-9]*)').finditer(
                        source, start, end):
                    yield *token.span(
                        token.lastindex), "string" if token.lastindex == 1 else "number"
            else:
                retry_end = max(retry_end, reach)
        if after_text:
            yield line_start, end, "text"
        start = line_start = end
