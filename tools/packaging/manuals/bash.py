"""Completion for bash. It does not need the bash-completion package."""
from .help_text import Command

TEMPLATE = """\
# shellcheck shell=bash
_{name}() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=
    # bash makes three words of --name=value.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${{COMP_WORDS[COMP_CWORD - 2]}}
    fi
    case "${{COMP_WORDS[*]:1:COMP_CWORD-1}} " in
{branches}
    esac
    compopt +o default
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
# A plain `return` above leaves it to bash to complete a path.
complete -o default -F _{name} {name}
"""


def completion(program: Command) -> str:
    lines = [line for command in program.family() for line in _branch(command)]
    return TEMPLATE.format(name=program.name, branches="\n".join(f"    {line}" for line in lines))


def _branch(command: Command) -> list[str]:
    typed = "".join(f"{word} " for word in command.words[1:])
    lines = [f'"{typed}"*)', "    case $previous:$current in"]
    for option in command.options:
        if option.value:
            action = "return" if option.takes_path else f"words='{' '.join(option.choices)}'"
            lines.append(f"    {' | '.join(f'{each}:*' for each in option.spellings)}) {action} ;;")
    names = " ".join(f"--{option.name}" for option in command.options)
    subcommands = " ".join(subcommand.words[-1] for subcommand in command.subcommands)
    operand = "return" if command.takes_paths else f"words='{subcommands}'"
    return lines + [f"    *:-*) words='{names}' ;;", f"    *) {operand} ;;", "    esac", "    ;;"]
