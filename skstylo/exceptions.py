"""The errors and warnings that skstylo raises."""

__all__ = ["InputError", "SkstyloWarning"]


class InputError(ValueError):
    """A file or folder cannot be read or written as asked.

    The message names the file, the cause and the remedy.
    """


class SkstyloWarning(UserWarning):
    """The work goes on, but the result may not be the one that you expect."""
