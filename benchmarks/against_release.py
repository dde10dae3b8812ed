"""Whole commands, timed against release 1 in the same run, with their peak memory.

Usage: python benchmarks/against_release.py FOLDER RELEASE [--jobs attribute,report] [--repeats 3]

FOLDER holds the 75 English novels of cophi-wue/refcor. Five passages of 1,100 to 5,500 words from five of
them are questioned, and the other 70 are known. RELEASE is a checkout of release 1, as made by
`git worktree add RELEASE 02bd711`. Run it on an idle machine, under Linux or macOS.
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
from pathlib import Path

HERE = Path(__file__).resolve().parents[1]
LENGTHS = (1100, 1700, 2600, 3800, 5500)

# Each job's command, and the job of release 1 that it is measured against.
JOBS = {
    "attribute": ("attribute known unknown --format csv", "attribute"),
    "report": ("report known unknown --output report.html", "report"),
    "identify": ("identify known unknown --format csv", "attribute"),
    "saved": ("identify model.skstylo unknown --format csv", "attribute"),
}


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    printed: str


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


def run(checkout: Path, command: str, folder: Path) -> Run:
    """One command in a process of its own."""
    (folder / "report.html").unlink(missing_ok=True)
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        words = [sys.executable, "-m", "skstylo", *command.split()]
        process = subprocess.Popen(words, cwd=folder, env=environment, stdout=out, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        out.seek(0), errors.seek(0)
        if process.returncode:
            sys.exit(f"skstylo {command} failed in {checkout}:\n{errors.read()}")
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak, out.read())


def measure(checkout: Path, command: str, scratch: Path, repeats: int) -> Run:
    """The quickest of some runs, after one on short texts that compiles the kernels."""
    for folder in (scratch / "short", scratch / "whole"):
        if "model.skstylo" in command:
            run(checkout, "identify known --save-model model.skstylo", folder)
    run(checkout, command, scratch / "short")
    return min(run(checkout, command, scratch / "whole") for _ in range(repeats))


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("release", type=Path)
    parser.add_argument("--jobs", default=",".join(JOBS), help=f"any of {', '.join(JOBS)}")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    jobs, novels = options.jobs.split(","), sorted(options.folder.glob("*.txt"))
    if not set(jobs) <= set(JOBS) or len(novels) < 10 or not (options.release / "skstylo").is_dir():
        parser.error("Give a folder of novels, a checkout of release 1, and jobs from the list.")

    print("| Command | Time | CPU time | Peak memory | Against | Its time | Its memory | Ratio |")
    print("|---|--:|--:|--:|---|--:|--:|--:|")
    released: dict[str, Run] = {}
    difference = None
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        lay_out(novels, scratch / "whole")
        lay_out(novels[:15], scratch / "short", 3000)
        for job in jobs:
            command, baseline = JOBS[job]
            if baseline not in released:
                released[baseline] = measure(
                    options.release.resolve(), JOBS[baseline][0], scratch, options.repeats
                )
            new, old = measure(HERE, command, scratch, options.repeats), released[baseline]
            print(
                f"| {job} | {new.seconds:.1f} s | {new.cpu_seconds:.1f} s | {new.mebibytes:,.0f} MiB "
                f"| {baseline} | {old.seconds:.1f} s ({old.cpu_seconds:.1f} s CPU) "
                f"| {old.mebibytes:,.0f} MiB | {old.seconds / new.seconds:.1f}× |",
                flush=True,
            )
            if job == "attribute":
                difference = largest_difference(new.printed, old.printed)
    if difference is not None:
        print(f"\nThe two tables of attribute differ by at most {difference:.1e}.")
        sys.exit(difference > 1e-9)


if __name__ == "__main__":
    main()
