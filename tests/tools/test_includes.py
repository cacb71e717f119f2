"""tools/checks/includes.py, on small trees."""
import subprocess
import sys

import pytest
from support.stubs import ROOT


def check(folder, tree):
    for name, includes in tree.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("".join(f"#include {header}\n" for header in includes.split()))
    return subprocess.run([sys.executable, ROOT / "tools/checks/includes.py", *tree], cwd=folder,
                          capture_output=True, text=True)


def test_layers_pass(tmp_path):
    done = check(tmp_path, {"src/base/string.h": '"size.h"', "src/base/size.h": "<string.h>",
                            "src/scan/scan.h": '"base/size.h"',
                            "src/scan/scan.c": '"scan.h" "base/string.h"'})
    assert (done.returncode, done.stdout) == (0, "")


CIRCLES = {
    "modules": {"a.c": '"b.h"', "a.h": "", "b.c": '"a.h"', "b.h": ""},
    "three": {"a.h": '"b.h"', "b.h": '"c.h"', "c.h": '"a.h"'},
    "folders": {"x/a.c": '"y/b.h"', "x/c.h": "", "y/b.h": "", "y/d.c": '"x/c.h"'},
    "subfolders": {"x/p/a.c": '"y/q/b.h"', "x/r/c.h": "", "y/q/b.h": "", "y/s/d.c": '"x/r/c.h"'},
    "public": {"p/include/set.h": "", "p/src/set.c": '"parts.h"', "p/src/parts.h": "<set.h>"},
}


@pytest.mark.parametrize("tree", CIRCLES.values(), ids=CIRCLES)
def test_a_circle_is_shown_with_each_of_its_includes(tmp_path, tree):
    done = check(tmp_path, tree)
    assert done.returncode == 1
    shown = {line.split()[0] for line in done.stdout.splitlines() if " -> " in line}
    assert shown == {name for name, includes in tree.items() if includes}
