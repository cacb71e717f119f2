"""Checks that a program built on a released library works with the new one.

abidiff does the comparing, but it would object to a field appended to a struct that trawl.h allows
to grow, and its rule for ignoring that also hides other changes to the struct. So such fields are
cut from the new library's description first, which leaves what a released program sees.
"""
import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# Only the library allocates these, and it hands them out one at a time, by pointer.
HANDED_OUT = {"trawl_batch", "trawl_set_info", "trawl_scanner_stats", "trawl_client_set_info",
              "trawl_client_result"}


def describe(library: Path, headers: list[Path]) -> Element:
    options = [word for folder in headers for word in ("--headers-dir", str(folder))]
    return ElementTree.fromstring(subprocess.check_output(
        ["abidw", "--drop-private-types", "--drop-undefined-syms", *options, str(library)]))


def structs(description: Element) -> Iterator[tuple[str, Element]]:
    for struct in description.iter("class-decl"):
        if struct.find("data-member") is not None:
            yield struct.attrib["name"], struct


def name_of(field: Element) -> str:
    return field[0].attrib["name"]


def cut_appended_fields(released: Element, new: Element) -> list[str]:
    """Returns what is wrong with the fields that were cut."""
    originals = dict(structs(released))
    faults = set()
    for name, struct in structs(new):
        if name not in originals:
            continue
        old_fields = originals[name].findall("data-member")
        old_bits = originals[name].attrib["size-in-bits"]
        caller_fills = name_of(old_fields[0]) == "struct_size"
        if not caller_fills and name not in HANDED_OUT:
            continue
        for field in struct.findall("data-member")[len(old_fields):]:
            # A released program's struct_size covers its padding, which may hold anything.
            if caller_fills and int(field.attrib["layout-offset-in-bits"]) < int(old_bits):
                faults.add(f"{name}.{name_of(field)} lies within the released struct's size")
            struct.remove(field)
            struct.set("size-in-bits", old_bits)
    return sorted(faults)


def differ(released: Element, new: Element) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        paths = f"{folder}/released.abi", f"{folder}/new.abi"
        for description, path in zip((released, new), paths):
            # libabigail knows its format by the first bytes, and only with these quotes.
            Path(path).write_text(ElementTree.tostring(description, "unicode").replace('"', "'"))
        return subprocess.run(["abidiff", "--no-added-syms", *paths]).returncode != 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--headers", type=Path, action="append", required=True,
                        help="a folder of public headers")
    parser.add_argument("released", type=Path, help="a shared library, built with -g")
    parser.add_argument("new", type=Path)
    options = parser.parse_args()

    released = describe(options.released, options.headers)
    new = describe(options.new, options.headers)
    faults = cut_appended_fields(released, new)
    for library, description in (options.released, released), (options.new, new):
        if description.find(".//function-decl") is None:
            faults.append(f"{library} has no debugging information")
    if differ(released, new):
        faults.append("abidiff found the changes above")
    for fault in faults:
        print(f"{options.new.name}: {fault}")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
