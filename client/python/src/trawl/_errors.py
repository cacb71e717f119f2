"""The exceptions of the package. The extension finds them here by name."""


class Error(Exception):
    """The base of every exception of Trawl's own."""


class OptionError(Error, ValueError):
    """An option has a value that is unknown or cannot be used."""


class PatternError(Error, ValueError):
    """A pattern is refused, such as an empty one. The message has its index."""


class PatternFileError(PatternError):
    """A pattern file cannot be understood. The message has the file and the line."""


class SetFileError(Error, ValueError):
    """A set file or a pickled set is damaged."""


class VersionError(Error):
    """A set file is too new for this package, or a server is too old for what is asked of it."""


class LimitError(Error):
    """A limit was passed, here or on a server. The message names it."""


class NotTextError(Error, ValueError):
    """Rewriting a str gave bytes that are not UTF-8."""

    def __str__(self) -> str:
        return ("the result is not text, since a pattern matched part of a character or a "
                "replacement is not UTF-8: rewrite bytes instead")


class ColumnError(Error, ValueError):
    """A column cannot be read."""


class StreamError(Error, ValueError):
    """A stream is used after it has ended or failed, or by two threads at once."""


class ServerError(Error):
    """A call to a server failed."""


class NotFoundError(ServerError, LookupError):
    """The server has no such set."""


class AccessError(ServerError, PermissionError):
    """The token is missing or wrong, or does not allow the call."""


class ConflictError(ServerError):
    """The set is not at the expected version, or cannot be changed by a call."""


class UnavailableError(ServerError, ConnectionError):
    """The server cannot be reached, or went away."""


class DeadlineError(ServerError, TimeoutError):
    """The server did not answer within the timeout."""


class PatternWarning(UserWarning):
    """A list was read, but part of it may not mean what its author meant."""
