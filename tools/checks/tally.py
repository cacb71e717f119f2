"""Prints the closing lines of a test run, from CTest's JUnit reports.

CTest counts a whole program as one test, and calls it passed even if it skipped every case. So this
counts the cases in each program's output, and names those that failed or were skipped.
"""
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree


@dataclass
class Tally:
    passed: int = 0
    failed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def cases(output: str, outcome: str) -> list[str]:
    """The names after cmocka's marks, such as "[  FAILED  ]". tests/conftest.py prints them too."""
    names = re.findall(rf"^\[ +{outcome} +\] (?!.*\d+ test\(s\))(.+)$", output, re.M)
    return list(dict.fromkeys(names))  # cmocka lists them again at the end


def add_program(tally: Tally, name: str, status: str, output: str) -> None:
    passed = sum(map(int, re.findall(r"^\[  PASSED  \] (\d+) test", output, re.M)))
    failed = [f"{name}: {case}" for case in cases(output, "FAILED")]
    skipped = [f"{name}: {case}" for case in cases(output, "SKIPPED")]
    if status == "run":
        # The exit status decides. A program without cases, such as a fuzzer, is one test.
        tally.passed += passed or int(not skipped)
    elif status == "disabled":
        skipped = [name]
    else:
        tally.passed += passed
        tally.failed += failed or [name]  # it crashed, leaked, ran out of time or did not start
    tally.skipped += skipped


def main(reports: Iterable[str]) -> None:
    tally = Tally()
    for report in map(Path, reports):
        for test in ElementTree.parse(report).iter("testcase"):
            add_program(tally, f"{report.stem}: {test.get('name')}", test.get("status", ""),
                        test.findtext("system-out", ""))
    print()
    for outcome, names in ("Skipped", tally.skipped), ("Failed", tally.failed):
        for name in names:
            print(f"{outcome} in {name}")
    print(f"{tally.passed} passed, {len(tally.failed)} failed, {len(tally.skipped)} skipped")


if __name__ == "__main__":
    main(sys.argv[1:])
