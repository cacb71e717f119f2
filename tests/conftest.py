"""Its presence makes pytest put this folder on sys.path, so that every test can import support."""


def pytest_terminal_summary(terminalreporter):
    """Repeats the outcome in cmocka's form, for tools/checks/tally.py."""
    stats, write = terminalreporter.stats, terminalreporter.write_line
    write(f"[  PASSED  ] {len(stats.get('passed', []))} test(s).")
    for report in stats.get("failed", []) + stats.get("error", []):
        write(f"[  FAILED  ] {report.nodeid.split('::', 1)[-1]}")
    for report in stats.get("skipped", []):
        reason = report.longrepr[2].removeprefix("Skipped: ")
        write(f"[  SKIPPED ] {report.nodeid.split('::', 1)[-1]} ({reason})")
