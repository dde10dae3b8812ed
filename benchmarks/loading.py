"""Time and memory for loading large files: the figures in docs/speed.md.

Usage: python benchmarks/loading.py. Needs pyarrow, and Linux for the peak memory.
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

# Each file is loaded by a new process. Its peak is reset first, so that imports do not count.
MEASURE = """
import os, re, sys
from pathlib import Path
from skstylo.io import load_corpus

def held(field):
    return 1024 * int(re.search(field + r":\\s*(\\d+)", Path("/proc/self/status").read_text())[1])

Path("/proc/self/clear_refs").write_text("5")
before, start = held("VmRSS"), sum(os.times()[:4])
load_corpus(sys.argv[1])
print(sum(os.times()[:4]) - start, held("VmHWM") - before)
"""


def files(folder: Path) -> Iterator[tuple[str, Path]]:
    """Made-up files of each kind, with what to call them."""
    rng = np.random.default_rng(0)
    words = np.array([f"w{number:x}" for number in range(50_000)], dtype=object)
    texts = [" ".join(row) + "." for row in words[rng.zipf(1.3, (100_000, 40)) % len(words)]]
    posts = pd.DataFrame({"author": words[rng.integers(500, size=len(texts))], "text": texts, "likes": 1})
    writers = {
        "csv": posts.to_csv,
        "jsonl": lambda path, index: posts.to_json(path, orient="records", lines=True),
        "parquet": posts.to_parquet,
        "xlsx": posts.to_excel,
    }
    for suffix, write in writers.items():
        write(path := folder / f"posts.{suffix}", index=False)
        yield f"100,000 texts of 40 words, `.{suffix}`", path
    posts.assign(text=[f"{' '.join(text.split()[:8])} 🙂" for text in texts]).to_csv(
        path := folder / "short.csv", index=False
    )
    yield "100,000 texts of 8 words and an emoji, `.csv`", path
    for label, word in (
        ("words tagged", '<w lemma="{0}" pos="N">{0}</w>'),
        ("words in bare `<w>`", "<w>{}</w>"),
    ):
        body = "\n".join(f"<p>{' '.join(map(word.format, text.split()))}’</p>" for text in texts[:25_000])
        (path := folder / "a.xml").write_text(f"<TEI><text><body>{body}</body></text></TEI>", "utf-8")
        yield f"TEI, 1,000,000 {label}", path
    names = pd.Index([f"A_{number}" for number in range(200)], name="text")
    counts = pd.DataFrame(rng.poisson(5000 / np.arange(1, 50_001), (200, 50_000)), names, words)
    for label, frame in (("text", counts), ("token", counts.T.rename_axis("token"))):
        frame.to_csv(path := folder / "counts.csv")
        yield f"counts of 50,000 tokens in 200 texts, a row for each {label}, `.csv`", path
    pairs = counts.rename_axis(columns="word").stack()
    pairs[pairs > 0].rename("count").to_csv(path)
    yield "the same, a row for each pair, `.csv`", path


def main() -> None:
    """Print a row of the manual's table for each file."""
    with TemporaryDirectory() as folder:
        for label, path in files(Path(folder)):
            command = [sys.executable, "-W", "ignore", "-c", MEASURE, str(path)]
            seconds, peak = map(float, subprocess.check_output(command).split())
            size = path.stat().st_size
            print(
                f"| {label} | {size / 1e6:.0f} MB | {seconds:.1f} s | "
                f"{peak / 1e6:.0f} MB | {peak / size:.1f}× |",
                flush=True,
            )


if __name__ == "__main__":
    main()
