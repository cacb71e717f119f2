"""Checks that includes point one way: no circle among modules, and none among folders.

A module is a source file with its header, so a.c including b.h and b.c including a.h is a circle.
A public header in include/ counts as part of the source file of its name in src/.
"""
import graphlib
import os
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

INCLUDE = re.compile(r'^\s*#\s*include\s*(["<])([^">]+)[">]', re.M)

# It lives in engine/, but is a library of its own, above both libtrawl and common/.
SEPARATE_PARTS = {"engine/classic/": "engine-classic/"}


class Include(NamedTuple):
    source: PurePath
    header: PurePath


# For each node, the nodes that it includes, each with one include that shows it.
Graph = dict[PurePath, dict[PurePath, Include]]


def resolve(source: PurePath, bracket: str, name: str, files: set[PurePath]) -> PurePath | None:
    """The project's file that an include names: the one beside it, or else the nearest."""
    beside = PurePath(os.path.normpath(source.parent / name))
    if bracket == '"' and beside in files:
        return beside
    found = sorted(file for file in files if f"/{file}".endswith(f"/{name}"))
    if bracket == "<" and "/" not in name:  # <string.h> is not our string.h
        found = [file for file in found if file.parent.name == "include"]
    if not found:
        return None
    return max(found, key=lambda file: len(os.path.commonpath([source, file])))


def find_includes(files: set[PurePath]) -> Iterator[Include]:
    for source in sorted(files):
        with open(source, errors="replace") as text:
            for bracket, name in INCLUDE.findall(text.read()):
                if header := resolve(source, bracket, name, files):
                    yield Include(source, header)


def module_of(file: PurePath, files: set[PurePath]) -> PurePath:
    if "include" in file.parts:
        sources = PurePath(*file.parts[:file.parts.index("include")], "src")
        namesakes = [other for other in files
                     if other.name == file.stem + ".c" and other.is_relative_to(sources)]
        if len(namesakes) == 1:
            file = namesakes[0]
    return file.with_suffix("")


def place_of(file: PurePath) -> PurePath:
    name = str(file.with_suffix(".*"))
    for folder, part in SEPARATE_PARTS.items():
        name = name.replace(folder, part)
    return PurePath(name)


def diverging(one: PurePath, other: PurePath) -> tuple[PurePath, PurePath]:
    """Cuts both paths just below the deepest folder that they share."""
    depth = len(PurePath(os.path.commonpath([one, other])).parts) + 1
    return PurePath(*one.parts[:depth]), PurePath(*other.parts[:depth])


def make_graphs(files: set[PurePath]) -> list[Graph]:
    """A graph of modules, one of folders, and one of siblings, each with all that is below it."""
    modules = {file: module_of(file, files) for file in files}
    graphs: list[Graph] = [{}, {}, {}]
    for include in find_includes(files):
        user, used = place_of(include.source), place_of(include.header)
        edges = [(modules[include.source], modules[include.header]),
                 (user.parent, used.parent),
                 diverging(user, used)]
        for graph, (start, end) in zip(graphs, edges):
            if start != end:
                graph.setdefault(start, {}).setdefault(end, include)
    return graphs


def find_circles(graph: Graph) -> Iterator[list[Include]]:
    """Takes an edge out of each circle that it finds, until there is none."""
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            nodes = error.args[1][::-1]
        yield [graph[start][end] for start, end in zip(nodes, nodes[1:])]
        del graph[nodes[-2]][nodes[-1]]


def main(names: Iterable[str]) -> int:
    graphs = make_graphs({PurePath(name) for name in names})
    circles = sorted({tuple(sorted(circle)) for graph in graphs for circle in find_circles(graph)})
    for circle in circles:
        print("These includes make a circle:")
        for source, header in circle:
            print(f"  {source} -> {header}")
    return int(bool(circles))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
