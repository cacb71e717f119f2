"""Makes compressed files and archives with the tools that users make them with."""
import io
import os
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path

COMPRESSORS = ["gzip", "zstd", "xz", "bzip2", "lz4"]


def compressed(tool, data, *flags):
    return subprocess.run([tool, "-c", *flags], input=data, capture_output=True, check=True).stdout


def zipped(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def tarred(members):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return file.getvalue()


def by_bsdtar(members, *flags):
    with tempfile.TemporaryDirectory() as folder:
        for name, data in members.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(data)
        subprocess.run(["bsdtar", "-cf", "made", *flags, *members], cwd=folder, check=True,
                       env={**os.environ, "LC_ALL": "C.UTF-8"})
        return Path(folder, "made").read_bytes()


def seven_zipped(members):
    return by_bsdtar(members, "--format", "7zip")
