"""A manual page in roff."""
import re

from .help_text import Command

ESCAPES = str.maketrans({"\\": r"\e", "-": r"\-", "'": r"\(aq", "`": r"\(ga", "^": r"\(ha",
                         "~": r"\(ti"})


def page(command: Command, section: int, version: str, references: list[tuple[str, int]]) -> str:
    lines = [f'.TH {_text(command.name.upper())} {section} "" "Trawl {version}" "Trawl Manual"',
             ".nh", ".ad l",
             ".SH NAME", _text(f"{command.name} - {command.summary}"),
             ".SH SYNOPSIS", "\n.br\n".join(_term(line.strip())
                                            for line in command.usage.split("\n")),
             ".SH DESCRIPTION", "\n.PP\n".join(map(_paragraph, command.paragraphs))]
    for part in command.sections:
        lines.append(f".SH {_text(part.title.upper())}")
        for entry in part.entries:
            lines += [".TP", _term(entry.term), _text(entry.description)]
    if command.examples:
        lines += [".SH EXAMPLES", ".EX", *map(_text, command.examples), ".EE"]
    lines += [".SH SEE ALSO", ",\n".join(f".BR {_text(name)} ({number})"
                                         for name, number in references)]
    return "\n".join(lines) + "\n"


def _text(line: str) -> str:
    escaped = re.sub(r"[^\x00-\x7f]", lambda match: rf"\[u{ord(match[0]):04X}]",
                     line.translate(ESCAPES))
    return rf"\&{escaped}" if escaped.startswith(".") else escaped


def _paragraph(block: str) -> str:
    return "\n".join(map(_text, block.split("\n")))


def _term(term: str) -> str:
    """What is typed as it stands is bold, and what stands for a value is italic."""
    def styled(match: re.Match[str]) -> str:
        word = match[0]
        if not any(map(str.isalpha, word)):
            return _text(word)
        font = "I" if word.isupper() and not word.startswith("-") else "B"
        return rf"\f{font}{_text(word)}\fR"
    return re.sub(r"[\w-]+|.", styled, term)
