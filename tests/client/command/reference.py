"""What the command should find, worked out the slow way."""
import subprocess


def occurrences(patterns, text):
    for index, pattern in enumerate(patterns):
        start = text.find(pattern)
        while start >= 0:
            yield index, start, start + len(pattern)
            start = text.find(pattern, start + 1)


def matches(patterns, text, mode="all"):
    """A list of (pattern, start, end)."""
    found = occurrences(patterns, text)
    if mode == "all":
        return sorted(found, key=lambda match: (match[2], match[1], match[0]))
    chosen = []
    for match in sorted(found, key=lambda m: (m[1], -m[2] if mode == "longest" else 0, m[0])):
        if not chosen or match[1] >= chosen[-1][2]:
            chosen.append(match)
    return chosen


def line_and_column(text, offset):
    before = text[text.rfind(b"\n", 0, offset) + 1:offset]
    return text.count(b"\n", 0, offset) + 1, len(before.decode(errors="replace")) + 1


def grep(*arguments, text=b""):
    return subprocess.run(["grep", "-aF", *arguments], input=text, capture_output=True).stdout


def random_text(rng, alphabet, length):
    return b"".join(rng.choices(alphabet, k=length))


def random_patterns(rng, alphabet, count, shortest, longest):
    drawn = (random_text(rng, alphabet, rng.randint(shortest, longest)) for _ in range(count))
    return list(dict.fromkeys(drawn))


def random_pieces(rng, text, count):
    cuts = sorted(rng.sample(range(1, len(text)), count - 1))
    return [text[start:end] for start, end in zip([0, *cuts], [*cuts, len(text)])]


def hex_flags(patterns):
    return ["--hex", *(f"-e{pattern.hex()}" for pattern in patterns)]
