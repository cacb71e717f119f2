"""Completion for fish."""
from .help_text import Command, Option

HEAD = """\
# Whether the subcommands on the command line are exactly the arguments.
function __{name}_is_at
    set -l typed (string join ' ' -- (commandline -opc)[2..] '')
    set -l found ''
    for known in {known}
        if string match -q -- "$known *" "$typed"
            set found $known
            break
        end
    end
    test "$found" = "$argv"
end
"""


def completion(program: Command) -> str:
    known = " ".join(_quote(" ".join(each.words[1:])) for each in program.family()
                     if each is not program)
    lines = [HEAD.format(name=program.name, known=known)] if known else []
    for command in program.family():
        start = f"complete -c {program.name}"
        if known:
            start += " -n " + _quote(" ".join([f"__{program.name}_is_at", *command.words[1:]]))
        if not command.takes_paths:
            lines.append(f"{start} -f")
        lines += [f"{start} -a {each.words[-1]} -d {_quote(each.summary)}"
                  for each in command.subcommands]
        lines += [f"{start} {_flags(option)}" for option in command.options]
    return "\n".join(lines) + "\n"


def _flags(option: Option) -> str:
    flags = [f"-s {option.letter}"] * bool(option.letter) + [f"-l {option.name}"]
    if option.value:
        flags.append("-r -F" if option.takes_path else "-x")
    if option.choices:
        flags.append(f"-a {_quote(' '.join(option.choices))}")
    return " ".join([*flags, "-d", _quote(option.description)])


def _quote(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
