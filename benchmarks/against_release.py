"""Whole commands, each as a ratio to release 1 or to a plain script in the same run, with their peak memory.

Usage: python benchmarks/against_release.py DATA RELEASE [--jobs attribute,report] [--repeats 3]

DATA holds refcor/, the novels of cophi-wue/refcor. Five passages of 1,100 to 5,500 words from five English
ones are questioned, and the other 70 are known; `distances` takes the French and the German ones. RELEASE is
a checkout of release 1, as made by `git worktree add RELEASE 02bd711`. Run it on an idle machine, under Linux
or macOS. It fails if a target is missed, or if `attribute` prints other numbers than release 1.
"""

import argparse
import csv
import io
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

from peers import SCRIPT

HERE = Path(__file__).resolve().parents[1]
LENGTHS = (1100, 1700, 2600, 3800, 5500)

MOST_MEBIBYTES = 2.5e9 / 2**20

# It prints the seconds of two questions of one length, and how many estimators the second one fits.
SECOND_QUESTION = """
import pathlib, sys, time, skstylo
known, words = skstylo.load_corpus("known"), max(pathlib.Path("unknown").iterdir()).read_text("utf-8").split()
attributor, calls = skstylo.Attributor().fit(known.texts, known.authors), []
for passage in (words[:2000], words[2000:4000]):
    start = time.perf_counter()
    attributor.attribute([" ".join(passage)])
    print(time.perf_counter() - start)
    sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
sys.setprofile(None)
print(sum(name.startswith(("fit", "_fit", "calibrate")) for name in calls))
"""
Command = tuple[str, ...]


def skstylo(words: str) -> Command:
    return ("-m", "skstylo", *words.split())


ATTRIBUTE = skstylo("attribute known unknown --format csv")
REPORT = skstylo("report known unknown --output report.html")
# Each job's command, what release 1 or the script runs, and how many times as fast ours must be.
JOBS = {
    "attribute": (ATTRIBUTE, ATTRIBUTE, 2.5),
    "identify": (skstylo("identify known unknown --format csv"), ATTRIBUTE, 2),
    "saved": (skstylo("identify model.skstylo unknown --format csv"), ATTRIBUTE, 10),
    "report": (REPORT, REPORT, 1),
    "french": (
        skstylo("distances French --delta burrows --mfw 2000 --format csv"),
        ("-c", SCRIPT, "French"),
        3,
    ),
    "german": (
        skstylo("distances German --delta burrows --mfw 2000 --format csv"),
        ("-c", SCRIPT, "German"),
        3,
    ),
}


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    printed: str

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.cpu_seconds:.1f} s of CPU), {self.mebibytes:,.0f} MiB"


def lay_out(novels: list[Path], folder: Path, n_words: int | None = None) -> None:
    """Known novels, cut to ``n_words`` if that is given, and a passage from each of five others."""
    questioned = dict(zip(novels[:: len(novels) // len(LENGTHS)], LENGTHS, strict=False))
    for part in ("known", "unknown"):
        (folder / part).mkdir(parents=True)
    for novel in novels:
        if novel in questioned:
            words = novel.read_text("utf-8", "ignore").split()
            passage = words[len(words) // 2 :][: questioned[novel]]
            (folder / "unknown" / novel.name).write_text(" ".join(passage), "utf-8")
        elif n_words:
            words = novel.read_text("utf-8", "ignore").split()[:n_words]
            (folder / "known" / novel.name).write_text(" ".join(words), "utf-8")
        else:
            shutil.copy(novel, folder / "known")


def run(checkout: Path, command: Command, folder: Path) -> Run:
    """One command in a process of its own."""
    (folder / "report.html").unlink(missing_ok=True)
    # An installed package has its bytecode, so neither side may be kept from writing it.
    environment = {**os.environ, "PYTHONPATH": str(checkout), "PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *command], cwd=folder, env=environment, stdout=out, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        out.seek(0), errors.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed in {checkout}:\n{errors.read()}")
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak, out.read())


@cache
def warm_up(checkout: Path, command: Command, scratch: Path) -> None:
    """Make the model that a command needs, and compile its kernels on short texts."""
    for folder in (scratch / "short", scratch / "whole"):
        if "model.skstylo" in command:
            run(checkout, skstylo("identify known --save-model model.skstylo"), folder)
    run(checkout, command, scratch / "short")


@cache
def measure(checkout: Path, command: Command, scratch: Path, _turn: int) -> Run:
    """One run on the whole texts, which jobs with the same baseline share."""
    warm_up(checkout, command, scratch)
    return run(checkout, command, scratch / "whole")


def largest_difference(new: str, old: str) -> float:
    """Between the numbers of two printed tables; infinite if a word differs. New last columns are ignored."""
    largest = 0.0
    for rows in zip(csv.reader(io.StringIO(new)), csv.reader(io.StringIO(old)), strict=True):
        for a, b in zip(*rows, strict=False):
            try:
                largest = max(largest, abs(float(a) - float(b)))
            except ValueError:
                largest = largest if a == b else math.inf
    return largest


def compare(job: str, release: Path, scratch: Path, repeats: int) -> bool:
    """Print a job's row, and say whether it meets its targets."""
    command, baseline, target = JOBS[job]
    # The two take turns, so that a slow minute of the machine falls on both. Each one's quickest run counts.
    sides = (release, baseline, scratch), (HERE, command, scratch)
    turns = [[measure(*side, turn) for side in sides] for turn in range(repeats)]
    old, new = map(min, zip(*turns, strict=True))
    wanted, met = f"{target}×", old.seconds / new.seconds >= target
    if job == "attribute":
        difference = largest_difference(new.printed, old.printed)
        wanted, met = f"{wanted}, equal numbers (within {difference:.0e})", met and difference < 1e-9
    elif "identify" in command:
        wanted, met = f"{wanted}, under 2.5 GB", met and new.mebibytes < MOST_MEBIBYTES
    against = "`CountVectorizer` and `pdist`" if SCRIPT in baseline else f"release 1's `{baseline[2]}`"
    print(
        f"| `{' '.join(command[2:4])}` | {new} | {against} | {old} | {old.seconds / new.seconds:.1f}× "
        f"| {wanted}{'' if met else ': missed'} |",
        flush=True,
    )
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("release", type=Path)
    parser.add_argument("--jobs", default=",".join([*JOBS, "second"]), help="default: %(default)s")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    jobs, refcor = options.jobs.split(","), options.data.resolve() / "refcor"
    if set(jobs) - {*JOBS, "second"} or not refcor.is_dir() or not (options.release / "skstylo").is_dir():
        parser.error("Give a folder that holds refcor/, a checkout of release 1, and jobs from the list.")

    with tempfile.TemporaryDirectory() as name:
        scratch, novels = Path(name), sorted(refcor.glob("English/*.txt"))
        lay_out(novels, scratch / "whole")
        lay_out(novels[:15], scratch / "short", 3000)
        for size, language in product(("whole", "short"), ("French", "German")):
            (scratch / size / language).symlink_to(refcor / language)
        print("| Command | Ours | Against | Theirs | Ratio | Target |\n|---|--:|---|--:|--:|---|")
        met = [
            compare(job, options.release.resolve(), scratch, options.repeats) for job in JOBS if job in jobs
        ]
        if "second" in jobs:
            first, second, n_fits = map(
                float, run(HERE, ("-c", SECOND_QUESTION), scratch / "whole").printed.split()
            )
            met.append(n_fits == 0)
            print(
                f"| A second `attribute()` | {second:.2f} s, {n_fits:.0f} fits | the first | {first:.1f} s "
                f"| {first / second:.0f}× | no fit{'' if met[-1] else ': missed'} |"
            )
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
