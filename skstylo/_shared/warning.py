"""Raise the package's warning so that it points at the user's own code."""

import warnings
from inspect import currentframe

from skstylo.exceptions import SkstyloWarning


def warn(message: str) -> None:
    """Warn at the line of the first caller outside skstylo and scikit-learn."""
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("skstylo.", "sklearn.", "joblib.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SkstyloWarning, stacklevel=level)
