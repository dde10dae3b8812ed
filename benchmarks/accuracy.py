"""How often `identify` and the Deltas name the right author, and how honest their verdicts are.

Usage: python benchmarks/accuracy.py DATA [PART ...] [--no-baseline]
       python benchmarks/accuracy.py --pan FOLDER

DATA is laid out as docs/data.md says. All parts run by default, which takes about an hour on two cores.
The parts c50, pan, lengths, open, small, editions and latin are the figures of `identify`; novels, passages,
verdicts and russian are those of the Deltas. FOLDER is any problem, or collection of problems, in the layout
of PAN 2018 and 2019. No tested text is learned from.
"""

import argparse
import warnings
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path

import pandas as pd
from scoring import deltas, novels, public
from scoring.protocols import LANGUAGES, Score

from skstylo import SkstyloWarning


def show(title: str, scores: Iterable[Score]) -> None:
    frame = pd.DataFrame(scores, columns=["", "corpus", "score"])
    table = frame.pivot_table("score", index="", columns="corpus", sort=False)
    if tuple(table.columns) == LANGUAGES:
        table["mean"] = table.mean(axis=1)
    print(f"\n{title}\n{table.to_string(float_format='{:.3f}'.format)}", flush=True)


def parts(data: Path, baseline: bool) -> dict[str, Callable[[], object]]:
    problems = (public.pan(data / "short" / name, baseline) for name in ("pan18", "pan19"))
    return {
        "c50": lambda: show("Accuracy", public.c50(data, baseline)),
        "pan": lambda: show("Macro-F1", chain.from_iterable(problems)),
        "lengths": lambda: show("Passages of unseen novels", novels.lengths(data, baseline)),
        "open": lambda: show("A quarter of the authors left out", novels.open_set(data, None)),
        "small": lambda: [show(f"{n} known authors", novels.open_set(data, n)) for n in (5, 10)],
        "editions": lambda: show("Asked in the other spelling", novels.editions(data, baseline)),
        "latin": lambda: print(f"\n{novels.latin(data).to_string(float_format='{:.3f}'.format)}"),
        "novels": lambda: show("Whole novels", deltas.closed_set(data, None)),
        "passages": lambda: [show(f"{n:,}-word passages", deltas.closed_set(data, n)) for n in (2000, 1000)],
        "verdicts": lambda: show("Verdicts on 2,000-word passages", deltas.open_set(data)),
        "russian": lambda: show("Russian works", deltas.russian(data)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--pan", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--no-baseline", dest="baseline", action="store_false", help="ours alone, which is quicker"
    )
    options = parser.parse_args()
    warnings.simplefilter("ignore", SkstyloWarning)
    if options.pan:
        show("Macro-F1", public.pan(options.pan, options.baseline))
        return
    known = parts(options.data, options.baseline) if options.data else {}
    if not known or set(options.parts) - set(known):
        parser.error("Give the folder of data and parts from the list above, or --pan and a folder.")
    for part in options.parts or known:
        known[part]()


if __name__ == "__main__":
    main()
