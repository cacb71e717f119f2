"""Writes the tables of html.c, from the HTML standard's list as Python's library carries it."""

import sys
from html.entities import html5
from pathlib import Path


def numbers(data: bytes) -> str:
    return ", ".join(map(str, data))


def tables() -> list[str]:
    names = sorted(html5)
    lines = ["static const uint8_t ENTITY_NAMES[] = {"]
    lines += [f"    {numbers(name.encode())}," for name in names]
    lines += ["};", "static const entity ENTITIES[] = {"]
    position = 0
    for name in names:
        text = html5[name].encode()
        lines.append(f"    {{{position}, {len(name)}, {len(text)}, {{{numbers(text)}}}}},")
        position += len(name)
    lines += ["};", "static const uint16_t WINDOWS_1252[] = {"]
    for code in range(0x80, 0xA0):
        character = bytes([code]).decode("cp1252", "ignore") or chr(code)
        lines.append(f"    {ord(character)},")
    return lines + ["};", ""]


if __name__ == "__main__":
    Path(sys.argv[1]).write_text("\n".join(tables()), encoding="ascii")
