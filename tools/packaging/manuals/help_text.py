"""Parses --help: a usage line, then paragraphs, and sections whose titles end in a colon."""
from __future__ import annotations

import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# An entry is indented a little; the lines that continue its description are indented far.
ENTRY = re.compile(r" {2,6}(\S.*?)(?: {2,}(.*))?")
# A value that may be left out, as in --color[=WHEN], is completed as a switch.
OPTION = re.compile(r"(?:-(\w), )?--([\w-]+)(?: (\S+)|\[=\w+\])?")


@dataclass
class Entry:
    term: str
    description: str


@dataclass
class Section:
    title: str
    entries: list[Entry]


@dataclass
class Option:
    letter: str
    name: str
    value: str
    description: str

    @property
    def spellings(self) -> list[str]:
        return [f"-{self.letter}"] * bool(self.letter) + [f"--{self.name}"]

    @property
    def choices(self) -> list[str]:
        return self.value.split("|") if "|" in self.value else []

    @property
    def takes_path(self) -> bool:
        return re.search("FILE|DIR", self.value) is not None


@dataclass
class Command:
    words: tuple[str, ...]
    usage: str
    summary: str = ""
    paragraphs: list[str] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    examples: list[str] = field(default_factory=list)
    subcommands: list[Command] = field(default_factory=list)

    @property
    def name(self) -> str:
        return "-".join(self.words)

    @property
    def takes_paths(self) -> bool:
        return "FILE" in self.usage

    @property
    def options(self) -> list[Option]:
        entries = (entry for section in self.sections for entry in section.entries)
        return [Option(match[1] or "", match[2], match[3] or "", entry.description)
                for entry in entries if (match := OPTION.fullmatch(entry.term))]

    def family(self) -> Iterator[Command]:
        """Every command from this one down, each after its own subcommands."""
        for subcommand in self.subcommands:
            yield from subcommand.family()
        yield self


def read_command(folder: Path, words: tuple[str, ...], summary: str = "") -> Command:
    text = subprocess.run([str(folder / words[0]), *words[1:], "--help"], check=True,
                          stdout=subprocess.PIPE, encoding="utf-8").stdout
    usage, *blocks = re.split(r"\n\n+(?=\S)", text.rstrip())
    command = Command(words, usage.removeprefix("Usage: "))
    for block in blocks:
        first, *rest = block.split("\n")
        if first == "Examples:":
            command.examples = [line[2:] for line in rest]
        elif re.fullmatch(r"[^.]+:", first) and rest and ENTRY.fullmatch(rest[0]):
            command.sections.append(Section(first[:-1], _entries(rest)))
        else:
            command.paragraphs.append(block)
    opening = re.split(r"\.(?:\s|$)", command.paragraphs[0])[0].replace("\n", " ")
    command.summary = summary or opening[0].lower() + opening[1:]
    command.subcommands = [read_command(folder, (*words, entry.term), entry.description)
                           for section in command.sections if section.title == "Commands"
                           for entry in section.entries]
    return command


def _entries(lines: list[str]) -> list[Entry]:
    entries = []
    for line in lines:
        if match := ENTRY.fullmatch(line):
            entries.append(Entry(match[1], match[2] or ""))
        else:
            entries[-1].description = f"{entries[-1].description} {line.strip()}".strip()
    return entries
