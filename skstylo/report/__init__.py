"""A whole study as one HTML file."""

from skstylo.report._write import write_report

__all__ = ["write_report"]
