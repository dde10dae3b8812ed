"""Stylometry for scikit-learn: who wrote a text, what groups with what, and which words decide it."""

from skstylo._version import __version__ as __version__
