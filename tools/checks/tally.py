"""Prints the closing lines of a test run, from CTest's JUnit reports.

CTest counts a whole program as one test, and calls it passed even if it skipped every case. So this
counts the cases in each program's output, and names those that failed or were skipped. A report
NAME.again.xml holds the second run of the programs that failed in NAME.xml.
"""
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


@dataclass
class Tally:
    passed: int = 0
    failed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    flaky: list[str] = field(default_factory=list)
    tiers: dict[str, set[str]] = field(default_factory=dict)  # by where they ran


def marked(program: Element, mark: str) -> list[str]:
    """The text after cmocka's marks, such as "[  FAILED  ]". tests/conftest.py prints them too."""
    lines = re.findall(rf"^\[ +{mark} +\] (?!.*\d+ test\(s\))(.+)$",
                       program.findtext("system-out", ""), re.M)
    return list(dict.fromkeys(lines))  # cmocka lists them again at the end


def failures(name: str, program: Element) -> list[str]:
    # With no failed case, it crashed, leaked, ran out of time or did not start.
    return [f"{name}: {case}" for case in marked(program, "FAILED")] or [name]


def add_program(tally: Tally, name: str, program: Element) -> None:
    output = program.findtext("system-out", "")
    passed = sum(map(int, re.findall(r"^\[  PASSED  \] (\d+) test", output, re.M)))
    skipped = [f"{name}: {case}" for case in marked(program, "SKIPPED")]
    if program.get("status") == "run":
        # The exit status decides. A program without cases, such as a fuzzer, is one test.
        tally.passed += passed or int(not skipped)
        for line in marked(program, "TIER"):
            tier, place = line.split(" ", 1)
            tally.tiers.setdefault(place, set()).add(tier)
    elif program.get("status") == "disabled":
        skipped = [name]
    else:
        tally.passed += passed
        tally.failed += failures(name, program)
    tally.skipped += skipped


def programs_in(report: Path) -> dict[str, Element]:
    return {test.attrib["name"]: test for test in ElementTree.parse(report).iter("testcase")}


def add_report(tally: Tally, report: Path) -> None:
    second_report = report.with_suffix(".again.xml")
    second_runs = programs_in(second_report) if second_report.exists() else {}
    for key, program in programs_in(report).items():
        name = f"{report.stem}: {key}"
        last_run = second_runs.get(key, program)
        if last_run is not program and last_run.get("status") == "run":
            tally.flaky += failures(name, program)
        add_program(tally, name, last_run)


def main(reports: Iterable[str]) -> None:
    tally = Tally()
    for report in reports:
        if not report.endswith(".again.xml"):
            add_report(tally, Path(report))
    print()
    for place, tiers in sorted(tally.tiers.items()):
        print(f"Tiers tested {place}: {', '.join(sorted(tiers))}")
    for outcome, names in (("Skipped", tally.skipped), ("Passed only when run again", tally.flaky),
                           ("Failed", tally.failed)):
        for name in names:
            print(f"{outcome} in {name}")
    print(f"{tally.passed} passed, {len(tally.failed)} failed, {len(tally.skipped)} skipped")


if __name__ == "__main__":
    main(sys.argv[1:])
