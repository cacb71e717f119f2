"""The closing lines and the exit status of a test run, on a project of scripted tests."""
import os
import subprocess

import pytest
from support.stubs import ROOT

PASSES = 'echo "[   TIER   ] avx2 on hardware"; echo "[  PASSED  ] 3 test(s)."'
SKIPS = '''echo "[  SKIPPED ] the_avx512_tier"; echo "[  PASSED  ] 1 test(s)."
           echo "[  SKIPPED ] 1 test(s), listed below:"; echo "[  SKIPPED ] the_avx512_tier"'''
FAILS = 'echo "[  FAILED  ] a_case"; exit 1'
FAILS_ONCE = f"[ -e tried ] || {{ touch tried; {FAILS}; }}"


def run(folder, scripts, ci=""):
    for name, script in scripts.items():
        (folder / name).write_text(script)
    (folder / "CTestTestfile.cmake").write_text(
        "".join(f"add_test({name} /bin/sh {name})\n" for name in scripts))
    (folder / "tools").symlink_to(ROOT / "tools")
    done = subprocess.run(
        ["bash", "-ec", ". tools/dev/common.sh; . tools/dev/test.sh; run_tests plain ."],
        cwd=folder, env={**os.environ, "CI": ci}, stdout=subprocess.PIPE, text=True)
    return done.returncode == 0, done.stdout.rsplit("\n\n", 1)[1].splitlines()


def test_tiers_and_skipped_cases_are_named(tmp_path):
    assert run(tmp_path, {"one": PASSES, "two": SKIPS, "fuzzer": "true"}) == (True, [
        "Tiers tested on hardware: avx2",
        "Skipped in plain: two: the_avx512_tier",
        "5 passed, 0 failed, 1 skipped"])


@pytest.mark.parametrize("ci", ["", "true"])
def test_a_failed_case_and_a_bad_exit_both_fail_the_run(tmp_path, ci):
    assert run(tmp_path, {"one.py": FAILS, "two.py": f"{PASSES}; exit 23"}, ci) == (False, [
        "Failed in plain: one.py: a_case",
        "Failed in plain: two.py",
        "3 passed, 2 failed, 0 skipped"])


def test_ci_names_a_test_that_needed_a_second_run(tmp_path):
    assert run(tmp_path, {"one.py": FAILS_ONCE, "two": "true"}, ci="true") == (True, [
        "Passed only when run again in plain: one.py: a_case",
        "2 passed, 0 failed, 0 skipped"])


@pytest.mark.parametrize("ci, name, script", [
    ("", "one.py", FAILS_ONCE),
    ("true", "one.py", f"echo 'WARNING: ThreadSanitizer: data race'; {FAILS_ONCE}"),
    ("true", "one", FAILS_ONCE),
], ids=["outside CI", "a finding", "a C test"])
def test_there_is_no_second_run(tmp_path, ci, name, script):
    passed, lines = run(tmp_path, {name: script}, ci)
    assert (passed, lines[-1]) == (False, "0 passed, 1 failed, 0 skipped")
