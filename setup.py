"""Has CMake build the Python package's extension. pyproject.toml says the rest.

CMAKE_ARGS adds options for CMake, and CMAKE_BUILD_PARALLEL_LEVEL limits its jobs.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent

# Any one command of each row will do.
TOOLS = {"cmake": ["cmake"], "pkgconf": ["pkg-config", "pkgconf"], "make": ["ninja", "make"],
         "gcc": [*os.environ.get("CC", "").split()[:1], "cc", "gcc", "clang"]}


def read_version() -> str:
    found = re.search(r"project\(trawl VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found
    return found[1]


def check_tools() -> None:
    missing = [name for name, commands in TOOLS.items() if not any(map(shutil.which, commands))]
    if missing:
        sys.exit("Building Trawl needs tools that are not on the PATH. "
                 f"On Debian and Ubuntu: apt install {' '.join(missing)}")


def cmake(*arguments: str | Path) -> None:
    if subprocess.run(["cmake", *arguments], check=False).returncode != 0:
        sys.exit("CMake could not build Trawl. Its message above says why.")


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        check_tools()
        folder = Path(self.build_temp).resolve()
        # What an earlier build found may be gone, such as the Python of pip's own environment.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
        cmake("-S", ROOT, "-B", folder, *(["-G", "Ninja"] if shutil.which("ninja") else []),
              "-DCMAKE_BUILD_TYPE=Release", "-DTRAWL_PROGRAMS=OFF", "-DTRAWL_INSTALL=OFF",
              "-DTRAWL_PYTHON_PACKAGE=ON", f"-DPython3_EXECUTABLE={sys.executable}",
              *shlex.split(os.environ.get("CMAKE_ARGS", "")))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        cmake("--build", folder, "--target", "python", "--parallel", jobs)

        built = folder / "python/trawl"
        target = Path(self.get_ext_fullpath(extension.name))
        (target.parent / "v1").mkdir(parents=True, exist_ok=True)
        shutil.copy(built / target.name, target)
        for generated in built.glob("v1/*_pb2.py"):
            shutil.copy(generated, target.parent / "v1")


setup(version=read_version(), ext_modules=[Extension("trawl._native", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build/wheel"}})  # build/lib is CMake's
