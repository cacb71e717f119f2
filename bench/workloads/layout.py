"""The folder that trawl-bench reads: workloads.tsv, NAME.pat for each list, and the texts."""
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

MIB = 1 << 20

# Long enough that no branch predictor learns a text from one pass to the next.
TEXT_BYTES = 16 * MIB


@dataclass(frozen=True)
class Text:
    name: str
    data: bytes


@dataclass(frozen=True)
class Workload:
    name: str
    patterns: list[bytes]
    text: Text
    caseless: bool = False
    as_hex: bool = False
    mode: str = "all"
    exceptions: tuple[bytes, ...] = ()  # for NAME.except, which only the group `except` reads


def fill(lines: Iterable[bytes], size: int = TEXT_BYTES) -> bytes:
    """Takes whole lines until there are at least `size` bytes."""
    text = bytearray()
    for line in lines:
        text += line
        if len(text) >= size:
            break
    return bytes(text)


def write_folder(folder: Path, workloads: list[Workload]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for text in {workload.text.name: workload.text for workload in workloads}.values():
        (folder / f"{text.name}.txt").write_bytes(text.data)
    rows = [_write_list(folder, workload) for workload in workloads]
    if all(row["mode"] == "all" for row in rows):
        for row in rows:
            del row["mode"]
    # The index comes last, so a folder that has one is complete.
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    (folder / "workloads.tsv").write_text("".join("\t".join(cells) + "\n" for cells in table))


def _write_list(folder: Path, workload: Workload) -> dict[str, str]:
    distinct = list(dict.fromkeys(filter(None, workload.patterns)))
    if workload.exceptions:
        (folder / f"{workload.name}.except").write_bytes(b"\n".join(workload.exceptions) + b"\n")
    with open(folder / f"{workload.name}.pat", "wb") as file:
        for pattern in distinct:
            file.write((pattern.hex().encode() if workload.as_hex else pattern) + b"\n")
    return {
        "name": workload.name,
        "format": "hex" if workload.as_hex else "lines",
        "caseless": "1" if workload.caseless else "0",
        "text": f"{workload.text.name}.txt",
        "patterns": str(len(distinct)),
        "mode": workload.mode,
    }
