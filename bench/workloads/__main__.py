"""Build a folder of workloads: python3 -m bench.workloads SUITE FOLDER"""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from . import extra, field, further, reference
from .clones import Clones
from .debian import Archive
from .layout import write_folder

FROM_DEBIAN = {"reference": reference.workloads, "extra": extra.workloads}
FROM_CLONES_TOO = {"field": field.workloads, "further": further.workloads}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench.workloads",
        description="Build benchmark workloads from seeded generators, public repositories, and "
                    "Debian packages, which are downloaded and unpacked but never installed.")
    parser.add_argument("suite", choices=[*FROM_CLONES_TOO, *FROM_DEBIAN])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--clones", type=Path, default=Path("build/clones"),
                        help="has a git directory at OWNER+NAME/repo for each repository; "
                             "those that it lacks are cloned into it")
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="trawl-packages-") as scratch:
            archive = Archive(Path(scratch))
            if arguments.suite in FROM_DEBIAN:
                workloads = FROM_DEBIAN[arguments.suite](archive)
            else:
                clones = Clones(arguments.clones)
                workloads = FROM_CLONES_TOO[arguments.suite](archive, clones)
                field.write_ranges(arguments.folder, clones)
            write_folder(arguments.folder, workloads)
    except subprocess.CalledProcessError as error:
        sys.exit(f"`{' '.join(map(str, error.cmd))}` failed:\n{error.stderr}")
    except OSError as error:
        sys.exit(f"cannot build the workloads: {error}")


if __name__ == "__main__":
    main()
