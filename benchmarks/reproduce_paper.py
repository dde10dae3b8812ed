"""Redraw Figures 2 to 7 and B1 and Tables C1 to C9 of Pronin and Kazartsev (2026), beside their values.

    python benchmarks/reproduce_paper.py refcor Rank-Turbulence-Delta --output paper

Parts:
  english, german, french  the points of Figures 2 and 3, ours and theirs, as CSV
  russian                  the same for Figure 5
  figures, conclusions     Figures 2, 3 and 5 and what follows from them, from those CSV files
  maps, words, ngrams      Figure 4; Figures 6 and B1; Figure 7
  tables                   Tables C1 to C9
  underused, bound         rank turbulence on underused words, and above 1
  protocol                 the paper's leave-one-out against the strict one

The folders are clones of github.com/cophi-wue/refcor and github.com/DDPronin/Rank-Turbulence-Delta, or any
folders that hold their files. The exit status is 1 if a part lacks its input or misses its tolerance.
"""

import argparse
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib
from paper import claims, curves, maps, ranks, shifts, tables
from paper.inputs import LANGUAGES, Inputs, MissingInput
from paper.report import Report

PARTS: dict[str, Callable[[Inputs, Report], None]] = {
    **{language.lower(): partial(curves.clustering, language=language) for language in LANGUAGES},
    "russian": curves.attribution,
    "figures": curves.figures,
    "conclusions": claims.conclusions,
    "maps": maps.figure_4,
    "words": shifts.figures_6_and_b1,
    "ngrams": shifts.figure_7,
    "tables": tables.appendix_c,
    "underused": ranks.underused,
    "bound": ranks.bound,
    "protocol": curves.leave_one_out,
}


def main() -> int:
    """Run the chosen parts, and give the exit status."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, help="where the corpora and the results are")
    parser.add_argument("--output", type=Path, default=Path("paper"), help="the folder to write (or refresh)")
    parser.add_argument(
        "--part",
        action="append",
        choices=PARTS,
        help="run only this; may be repeated",
    )
    parser.add_argument("--jobs", type=int, default=1, help="how many cores to use")
    options = parser.parse_args()
    for folder in options.folders:
        if not folder.is_dir():
            parser.error(f"{folder} is not a folder")

    matplotlib.use("Agg")
    inputs, report = Inputs(options.folders, options.jobs), Report(options.output)
    for name, part in PARTS.items():
        if name not in (options.part or PARTS):
            continue
        print(f"\n== {name} ==", flush=True)
        start = time.process_time()
        try:
            part(inputs, report)
        except (MissingInput, ImportError) as error:
            report.check(False, f"{name} was not run: {error}")
        print(f"({time.process_time() - start:.0f} s of CPU time)", flush=True)
    if report.failures:
        print("\nNot reproduced:", *report.failures, sep="\n  ")
    return 1 if report.failures else 0


if __name__ == "__main__":
    sys.exit(main())
