"""Whole processes, from a folder of texts to a Burrows matrix at 2,000 words: skstylo and its peers.

Usage: python benchmarks/peers.py FOLDER [--peers PYTHON]

PYTHON belongs to an environment of its own, since the peers are not our dependencies:

    python -m venv .venv-peers && .venv-peers/bin/pip install bitig faststylometry allotax

Each tool uses its own tokens. allotax has no Burrows, so it is timed on rank turbulence between two rows of
2,000 words. The script needs Linux or macOS, and an idle machine.
"""

import argparse
import compileall
import os
import subprocess
import sys
import time
from pathlib import Path

SCRIPT = r"""
import sys, pathlib, numpy as np
from scipy.spatial.distance import pdist, squareform
from sklearn.feature_extraction.text import CountVectorizer
files = sorted(pathlib.Path(sys.argv[1]).glob("*.txt"))
counts = CountVectorizer(input="filename", token_pattern=r"[^\W\d_]+").fit_transform(files)
top = np.argsort(-counts.sum(axis=0).A1, kind="stable")[:2000]
table = counts[:, top].toarray() / counts.sum(axis=1).A
z = (table - table.mean(axis=0)) / table.std(axis=0, ddof=1)
np.savetxt(sys.stdout, squareform(pdist(z, "cityblock")) / 2000)
"""
BITIG = """
import sys, pathlib, numpy as np, bitig
z = bitig.MFWExtractor(2000, lowercase=True).fit_transform(bitig.load_corpus(pathlib.Path(sys.argv[1]))).X
np.savetxt(sys.stdout, -bitig.BurrowsDelta().fit(z, np.arange(len(z))).decision_function(z))
"""
FASTSTYLOMETRY = """
import sys, pathlib, faststylometry as f
corpus = f.Corpus()
for file in sorted(pathlib.Path(sys.argv[1]).glob("*.txt")):
    corpus.add_book(file.stem, file.stem, file.read_text(encoding="utf-8"))
corpus.tokenise(f.tokenise_remove_pronouns_en)
print(f.calculate_burrows_delta(corpus, corpus, vocab_size=2000).to_csv())
"""
ONE_PAIR = """
import timeit, numpy as np
counts = np.random.default_rng(0).poisson(20_000 / np.arange(1, 2001), (2, 2000)).astype(float)
{setup}
print(min(timeit.repeat(work, number=20, repeat=5)) / 20)
"""
ALLOTAX_PAIR = """
import allotax
a, b = ({"types": list(map(str, range(2000))), "counts": row.tolist()} for row in counts)
work = lambda: allotax.compute_allotax(a, b, alpha=1 / 3)
"""
OUR_PAIR = """
from skstylo import RankTransformer, metrics
metric, ranker = metrics.RankTurbulence(convention="dodds"), RankTransformer()
work = lambda: metric.contributions(*ranker.transform(counts))
"""


def measure(command: list[str], repeats: int) -> tuple[float, float, float]:
    """The best wall-clock seconds of some runs, with that run's peak memory in MiB and its CPU seconds."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"Failed: {command}")
        mib = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        runs.append((time.perf_counter() - start, mib, usage.ru_utime + usage.ru_stime))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder")
    parser.add_argument("--peers", metavar="PYTHON")
    arguments = parser.parse_args()
    folder, peers, skstylo = arguments.folder, arguments.peers, [sys.executable, "-m", "skstylo"]

    # pip compiles what it installs, such as scikit-learn, but not a checkout.
    compileall.compile_dir(Path(__file__).parents[1] / "skstylo", quiet=1)
    ours = measure(
        [*skstylo, "distances", folder, "--delta", "burrows", "--mfw", "2000", "--format", "csv"], 4
    )
    rows = {
        "`skstylo distances`": ours,
        "`CountVectorizer` and `pdist`": measure([sys.executable, "-c", SCRIPT, folder], 3),
    }
    if peers:
        for name, script in (("bitig", BITIG), ("faststylometry", FASTSTYLOMETRY)):
            rows[name] = measure([peers, "-c", script, folder], 2)
    print("| Tool | Time | Times ours | In CPU | Peak memory | Ours over theirs |\n|---|--:|--:|--:|--:|--:|")
    for name, (seconds, mib, cpu) in rows.items():
        print(
            f"| {name} | {seconds:.1f} s | {seconds / ours[0]:.1f}× | {cpu / ours[2]:.1f}× | {mib:,.0f} MiB "
            f"| {ours[1] / mib:.2f}× |"
        )

    print(f"\n`skstylo --help`: {measure([*skstylo, '--help'], 5)[0]:.2f} s")
    if peers:
        theirs, mine = (
            float(subprocess.check_output([python, "-c", ONE_PAIR.format(setup=setup)]))
            for python, setup in ((peers, ALLOTAX_PAIR), (sys.executable, OUR_PAIR))
        )
        print(f"One pair with contributions: allotax {theirs * 1e3:.2f} ms, ours {mine * 1e3:.2f} ms")


if __name__ == "__main__":
    main()
