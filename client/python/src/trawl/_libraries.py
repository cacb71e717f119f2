"""Names the package to install when the extension misses a shared library."""
import re

# Debian names a library's package after its file: libcsv.so.3 is in libcsv3, and libbz2.so.1.0 is
# in libbz2-1.0. This is the one exception among ours.
_PACKAGES = {"libz.so.1": "zlib1g"}


def explain_missing_library(error: ImportError) -> None:
    """Raises a clearer ImportError if that is the cause."""
    found = re.match(r"((lib[\w+.-]*?)\.so\.([\d.]+)): cannot open shared object", str(error))
    if found:
        file, stem, version = found.groups()
        package = _PACKAGES.get(file, stem + "-" * stem[-1].isdigit() + version)
        raise ImportError(f"Trawl needs the library {file}. "
                          f"On Debian and Ubuntu: apt install {package}") from error
