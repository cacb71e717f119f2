"""Build a folder of workloads: python3 -m bench.workloads {reference,extra} FOLDER"""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from . import extra, reference
from .debian import Archive
from .layout import write_folder

SUITES = {"reference": reference.workloads, "extra": extra.workloads}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench.workloads",
        description="Build benchmark workloads from seeded generators and from Debian packages, "
                    "which are downloaded and unpacked but never installed.")
    parser.add_argument("suite", choices=SUITES,
                        help="the 18 reference workloads, or the hostile and other extra ones")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="trawl-packages-") as scratch:
            write_folder(arguments.folder, SUITES[arguments.suite](Archive(Path(scratch))))
    except subprocess.CalledProcessError as error:
        sys.exit(f"`{' '.join(map(str, error.cmd))}` failed; try `apt-get update` first.\n"
                 f"{error.stderr}")
    except OSError as error:
        sys.exit(f"cannot build the workloads: {error}")


if __name__ == "__main__":
    main()
