"""The ``skstylo`` command. It wires the library's parts together and shows their results.

Nothing here imports NumPy or scikit-learn until a command runs, so that ``--help`` answers at once.
"""

from skstylo.cli._app import main

__all__ = ["main"]
