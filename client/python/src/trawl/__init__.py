"""Finds every occurrence of up to millions of literal patterns in text or bytes.

    >>> import trawl
    >>> names = trawl.compile(["Ann Lee", trawl.Pattern("Bob", label="friend")], case="unicode")
    >>> [(match.text, match.label) for match in names.scan("ANN LEE met bob")]
    [('ANN LEE', None), ('bob', 'friend')]
    >>> names.redact("ANN LEE met bob")
    '******* met ***'

compile() and load() make a Set in this process. connect() reaches the sets of a trawld server,
which have the same methods.
"""
import pkgutil

from ._errors import (AccessError, ColumnError, ConflictError, DeadlineError, Error, LimitError,
                      NotFoundError, NotTextError, OptionError, PatternError, PatternFileError,
                      PatternWarning, ServerError, SetFileError, StreamError, UnavailableError,
                      VersionError)
from ._libraries import explain_missing_library

try:
    from ._native import UNICODE_VERSION, VERSION, Column, Match
except ImportError as error:
    explain_missing_library(error)
    raise

from ._local import Set, compile, load
from ._patterns import Pattern
from ._remote import RemoteSet, Server, connect
from ._searcher import Searcher, SetInfo
from ._streams import Rewriter, Stream

__version__ = VERSION

# Stubs that a user generated into a trawl/v1 folder of their own stay importable.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "AccessError", "Column", "ColumnError", "ConflictError", "DeadlineError", "Error", "LimitError",
    "Match", "NotFoundError", "NotTextError", "OptionError", "Pattern", "PatternError",
    "PatternFileError", "PatternWarning", "RemoteSet", "Rewriter", "Searcher", "Server",
    "ServerError", "Set", "SetFileError", "SetInfo", "Stream", "StreamError", "UNICODE_VERSION",
    "UnavailableError", "VersionError", "compile", "connect", "load",
]

# Tracebacks, help() and pickles then use the public names, which outlive any private module.
for _name in __all__:
    if getattr(globals()[_name], "__module__", __name__) != __name__:
        globals()[_name].__module__ = __name__
