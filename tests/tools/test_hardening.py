"""Every program and shared library is hardened, as tools/cmake/Hardening.cmake asks."""
import os
import re
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["TRAWL_BUILD_DIR"])
PROGRAMS = ["bin/trawl", "bin/trawl-remote", "bin/trawld"]
BINARIES = PROGRAMS + ["lib/libtrawl.so", "lib/libtrawl-client.so"]


def readelf(option, binary):
    return subprocess.check_output(["readelf", "--wide", option, BUILD / binary], text=True,
                                   env={**os.environ, "LC_ALL": "C"})


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_is_position_independent(program):
    assert re.search(r"\(FLAGS_1\).* PIE", readelf("--dynamic", program))


@pytest.mark.parametrize("binary", BINARIES)
def test_relocations_are_all_read_only(binary):
    assert "GNU_RELRO" in readelf("--segments", binary)
    assert re.search(r"\(FLAGS\).* BIND_NOW", readelf("--dynamic", binary))


@pytest.mark.parametrize("binary", BINARIES)
def test_the_stack_is_guarded_and_not_executable(binary):
    assert "__stack_chk_fail" in readelf("--dyn-syms", binary)
    assert re.search(r"GNU_STACK .* RW  0x", readelf("--segments", binary))


@pytest.mark.parametrize("binary", BINARIES)
def test_calls_to_libc_are_fortified(binary):
    if "CMAKE_BUILD_TYPE:STRING=Debug\n" in (BUILD / "CMakeCache.txt").read_text():
        pytest.skip("_FORTIFY_SOURCE needs an optimised build")
    assert re.search(r" UND __\w+_chk@", readelf("--dyn-syms", binary))
