"""Printing and saving what the parts find."""

from pathlib import Path
from typing import Any

import pandas as pd

from skstylo import plot


class Report:
    """Writes into one folder, and remembers the checks that failed."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.failures: list[str] = []

    def show(self, title: str, frame: pd.DataFrame, digits: int = 3) -> None:
        """Print a table."""
        text = frame.to_string(index=False, na_rep="", float_format=lambda value: f"{value:.{digits}f}")
        print(f"\n{title}\n{text}", flush=True)

    def check(self, holds: bool, claim: str) -> None:
        """Print whether a claim holds."""
        print(f"{'ok' if holds else 'FAILED'}: {claim}", flush=True)
        if not holds:
            self.failures.append(claim)

    def save_table(self, frame: pd.DataFrame, name: str) -> None:
        """Write a table with full precision."""
        frame.to_csv(self.folder / f"{name}.csv", index=False)
        print(f"Saved {self.folder / name}.csv")

    def save_figure(self, picture: Any, name: str, **settings: Any) -> None:
        """Write a picture with the settings that made it."""
        import matplotlib.pyplot as plt

        plot.save(picture, self.folder / f"{name}.png", settings=settings, force=True)
        plt.close("all")
        print(f"Saved {self.folder / name}.png")
