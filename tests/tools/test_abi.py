"""tools/checks/abi.py lets a library grow, and objects to each way of breaking its users."""
import subprocess
import sys

import pytest
from support.stubs import ROOT

HEADER = """
#include <stddef.h>
typedef enum mode { ALL = 0, FIRST = 1 } mode;
typedef struct options { size_t struct_size; mode mode; int low, high; /*options*/ } options;
typedef struct match { long start, end; /*match*/ } match;
typedef struct trawl_batch { const match *matches; int count; /*batch*/ } trawl_batch;
typedef struct set set;
"""
SOURCE = """
#include "api.h"
struct set { int hidden; };
const trawl_batch *scan(set *s, const options *o, int size) { return 0; }
void reset(set *s) {}
"""


def build(folder, changes, flags="-g"):
    (folder / "include").mkdir(parents=True)
    for name, text in ("include/api.h", HEADER), ("api.c", SOURCE):
        for old, new in changes.items():
            text = text.replace(old, new)
        (folder / name).write_text(text)
    subprocess.run(["cc", flags, "-shared", "-fPIC", "-Iinclude", "api.c", "-o", "api.so"],
                   cwd=folder, check=True)
    return folder / "api.so"


def check(folder, changes, **options):
    return subprocess.run([sys.executable, ROOT / "tools/checks/abi.py",
                           "--headers", folder / "new/include", build(folder / "released", {}),
                           build(folder / "new", changes, **options)],
                          capture_output=True, text=True)


GROWTH = {"/*options*/": "long added;", "/*batch*/": "int added;", "FIRST = 1": "FIRST = 1, LAST",
          "int hidden;": "char *other; long hidden;", "void reset": "void added() {} void reset"}


def test_growth_is_allowed(tmp_path):
    done = check(tmp_path, GROWTH)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("changes, named", [
    ({"void reset(set *s) {}": ""}, "reset"),
    ({"int size": "long size"}, "scan"),
    ({"FIRST = 1": "FIRST = 2"}, "FIRST"),
    ({"int low, high": "int high, low"}, "low"),
    ({"int low,": "int added, low,"}, "high"),
    ({"int count;": "long count;"}, "count"),
    ({"/*match*/": "long added;"}, "match"),
    ({"/*options*/": "int in_the_padding;"}, "in_the_padding"),
])
def test_a_break_is_found_beside_allowed_growth(tmp_path, changes, named):
    done = check(tmp_path, {"/*options*/": "long appended;", **changes})
    assert done.returncode == 1
    assert named in done.stdout


def test_a_library_without_types_is_refused(tmp_path):
    done = check(tmp_path, {}, flags="-g0")
    assert done.returncode == 1
    assert "no debugging information" in done.stdout
