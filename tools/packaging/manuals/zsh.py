"""Completion for zsh."""
import re
from shlex import quote

from .help_text import Command, Option


def completion(program: Command) -> str:
    functions = "\n".join(map(_function, program.family()))
    return f'#compdef {program.name}\n\n{functions}\n_{program.name} "$@"\n'


def _function(command: Command) -> str:
    specs = [spec for option in command.options for spec in _specs(option)]
    if command.subcommands:
        specs += ["1: :->command", "*:: :->arguments"]
    else:
        specs.append("*:file:_files" if command.takes_paths else "*: :()")
    lines = ["local context state state_descr line", "local -A opt_args",
             " \\\n        ".join(["_arguments -s -S", *map(quote, specs)]) + " && return"]
    if command.subcommands:
        names = " ".join(quote(f"{each.words[-1]}:{each.summary}") for each in command.subcommands)
        lines += [f"local -a subcommands=({names})",
                  "case $state in",
                  "command) _describe command subcommands ;;",
                  f'arguments) _call_function - "_{command.name}-$line[1]" ;;',
                  "esac"]
    return f"_{command.name}() {{\n" + "".join(f"    {line}\n" for line in lines) + "}\n"


def _specs(option: Option) -> list[str]:
    description = re.sub(r"([][\\])", r"\\\1", option.description)
    if not option.value:
        return [f"{spelling}[{description}]" for spelling in option.spellings]
    action = " "
    if option.choices:
        action = f"({' '.join(option.choices)})"
    elif option.takes_path:
        action = "_files"
    value = option.value.replace(":", r"\:")
    return [f"*{each}{'=' if each.startswith('--') else '+'}[{description}]:{value}:{action}"
            for each in option.spellings]
