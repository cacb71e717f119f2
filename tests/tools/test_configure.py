"""What CMake says on a machine that lacks a library."""
import os
import shutil
import subprocess

from support.stubs import ROOT


def configure(folder, modules, *options):
    """pkg-config is shown only these modules."""
    for module in modules:
        source = subprocess.check_output(["pkg-config", "--path", module], text=True)
        shutil.copy(source.strip(), folder)
    done = subprocess.run(["cmake", "-S", ROOT, "-B", folder / "build", "-G", "Ninja", *options],
                          env={**os.environ, "PKG_CONFIG_LIBDIR": folder, "PKG_CONFIG_PATH": ""},
                          capture_output=True, text=True)
    return done.returncode, " ".join(done.stderr.split())


def test_without_grpc_it_names_the_package_and_an_option_that_works(tmp_path):
    status, message = configure(tmp_path, ["libutf8proc"])
    assert status == 1
    assert "apt install libgrpc-dev" in message and "-DTRAWL_PROGRAMS=OFF" in message
    assert configure(tmp_path, [], "-DTRAWL_PROGRAMS=OFF") == (0, "")


def test_without_utf8proc_it_names_the_package(tmp_path):
    status, message = configure(tmp_path, [], "-DTRAWL_PROGRAMS=OFF")
    assert status == 1
    assert "apt install libutf8proc-dev" in message and "TRAWL_PROGRAMS" not in message
