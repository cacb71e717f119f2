"""Draw the "Scan" table of a trawl-bench report as SVG: python3 bench/chart.py REPORT.md"""
import argparse
import math
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import NamedTuple

WIDTH = 820
TOP = 66
ROW_HEIGHT = 22
PLOT_LEFT = 170
PLOT_RIGHT = 600
INK, FAINT, WIN, LOSS = "#1f2328", "#d1d9e0", "#1b6ca8", "#c2410c"


class Row(NamedTuple):
    workload: str
    own_speed: str
    peer_speed: str
    ratio: float


def read_rows(report: str) -> list[Row]:
    """The workloads on which both sides ran."""
    table = report.partition("### Scan\n")[2].partition("###")[0]
    lines = ([cell.strip() for cell in line.split("|")[1:]] for line in table.splitlines())
    return [Row(cells[0], cells[1], cells[2], float(cells[3][:-1].replace(",", "")))
            for cells in lines if len(cells) > 3 and cells[3].endswith("x")]


def label(x: float, y: float, words: str, anchor: str = "start", weight: str = "normal") -> str:
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-weight="{weight}">'
            f"{escape(words)}</text>")


def draw(rows: list[Row]) -> Iterator[str]:
    """Bars start at 1x on a logarithmic axis, so a loss points left."""
    lowest = min(0, math.floor(math.log2(min(row.ratio for row in rows))))
    highest = max(1, math.ceil(math.log2(max(row.ratio for row in rows))))
    bottom = TOP + ROW_HEIGHT * len(rows)

    def x_of(ratio: float) -> float:
        share = (math.log2(ratio) - lowest) / (highest - lowest)
        return PLOT_LEFT + share * (PLOT_RIGHT - PLOT_LEFT)

    mean = math.exp(sum(math.log(row.ratio) for row in rows) / len(rows))
    yield (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 32}" '
           f'font-family="sans-serif" font-size="13" fill="{INK}">')
    yield '<rect width="100%" height="100%" fill="white"/>'
    yield label(12, 24, f"Trawl's scan speed as a multiple of Hyperscan's: geometric mean "
                f"{mean:.1f}x", weight="bold")
    yield label(WIDTH - 132, TOP - 8, "Trawl GB/s", "end")
    yield label(WIDTH - 12, TOP - 8, "Hyperscan GB/s", "end")
    for power in range(lowest, highest + 1):
        x = x_of(2.0 ** power)
        yield f'<path d="M{x:.0f} {TOP}V{bottom}" stroke="{FAINT if power else INK}"/>'
        yield label(x, bottom + 18, f"{2.0 ** power:g}x", "middle")
    for index, row in enumerate(rows):
        y = TOP + ROW_HEIGHT * index
        left, right = sorted((x_of(1), x_of(row.ratio)))
        yield (f'<rect x="{left:.0f}" y="{y + 4}" width="{right - left:.1f}" height="14" '
               f'fill="{WIN if row.ratio >= 1 else LOSS}"/>')
        yield label(PLOT_LEFT - 8, y + 16, row.workload, "end")
        yield label(right + 5, y + 16, f"{row.ratio:.3g}x")
        yield label(WIDTH - 132, y + 16, row.own_speed, "end")
        yield label(WIDTH - 12, y + 16, row.peer_speed, "end")
    yield "</svg>"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path, help="what trawl-bench --tables wrote")
    report = parser.parse_args().report
    rows = read_rows(report.read_text())
    if not rows:
        parser.error(f"{report} has no workload that both Trawl and Hyperscan scanned")
    print("\n".join(draw(rows)))


if __name__ == "__main__":
    main()
