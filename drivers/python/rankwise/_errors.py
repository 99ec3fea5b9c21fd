"""One exception for each of the command line's exit statuses."""


class Error(Exception):
    """A valid request could not be carried out, as when an expression divides by zero."""

    __module__ = "rankwise"


class UsageError(Error, ValueError):
    """The request or its input is at fault."""

    __module__ = "rankwise"


class Stopped(Error):
    """A job reached its time limit, or a result file is unfinished."""

    __module__ = "rankwise"
