"""Usage: python3 -m manuals VERSION PROGRAM_FOLDER OUTPUT_FOLDER"""
import sys
from pathlib import Path

from . import bash, fish, man, zsh
from .help_text import read_command

MAN_SECTIONS = {"trawl": 1, "trawld": 8}


def make_files(version: str, folder: Path) -> dict[str, str]:
    programs = [read_command(folder, (name,)) for name in MAN_SECTIONS]
    files = {"man/man1/trawl-remote.1": ".so man1/trawl.1\n"}
    for program in programs:
        files[f"share/bash-completion/completions/{program.name}"] = bash.completion(program)
        files[f"share/zsh/site-functions/_{program.name}"] = zsh.completion(program)
        files[f"share/fish/vendor_completions.d/{program.name}.fish"] = fish.completion(program)
        for command in program.family():
            related = [other for other in programs + command.subcommands if other is not command]
            references = [(other.name, MAN_SECTIONS[other.words[0]]) for other in related]
            section = MAN_SECTIONS[program.name]
            files[f"man/man{section}/{command.name}.{section}"] = man.page(
                command, section, version, references)
    return files


def main(version: str, program_folder: str, output_folder: str) -> None:
    for name, text in make_files(version, Path(program_folder)).items():
        path = Path(output_folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
