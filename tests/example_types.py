"""Check each page's examples as a user's script, with mypy and pyright: ``python tests/example_types.py``.

A last script holds mistakes, each of which both checkers must find.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MISTAKES = """\
from skstylo import Attributor, AuthorIdentifier, DeltaClassifier, KMedoids, TokenCounter
from skstylo import DeltaClasifier  # wrong
from skstylo.delta import DeltaDistanse  # wrong
DeltaClassifier("burows")  # wrong
DeltaClassifier(profile="authors")  # wrong
Attributor(scaling="centred")  # wrong
Attributor(mfw="all")  # wrong
AuthorIdentifier(features="word")  # wrong
KMedoids(method="clara")  # wrong
TokenCounter(analyzer="chars")  # wrong
"""
CHECKERS = {
    "mypy": [
        "--ignore-missing-imports",
        "--follow-imports=silent",
        f"--cache-dir={ROOT / '.mypy_cache/examples'}",
    ],
    "pyright": ["--pythonpath", sys.executable],
}


def script(page):
    """The page with all but its Python blocks blanked, so that an error has the page's line number."""
    parts = re.split(r"(?ms)^```python\n(.*?)^```", page.read_text("utf-8"))
    return "".join(f"\n{part}" if place % 2 else "\n" * part.count("\n") for place, part in enumerate(parts))


def errors(checker, folder):
    """Each error's script, line and message."""
    environment = {**os.environ, "MYPYPATH": str(ROOT), "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", checker, *CHECKERS[checker], "."]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode != 1:
        sys.exit(f"{checker} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return re.findall(r"(\w+)\.py:(\d+)(?::\d+ -|:) error: (.*)", done.stdout)


def main():
    expected = {str(n) for n, line in enumerate(MISTAKES.splitlines(), 1) if line.endswith("# wrong")}
    problems = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "mistakes.py").write_text(MISTAKES, "utf-8")
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            Path(folder, f"page_{page.stem.replace('-', '_')}.py").write_text(script(page), "utf-8")
        for checker in CHECKERS:
            found = errors(checker, folder)
            problems += [
                f"{checker}: {name}:{line}: {said}" for name, line, said in found if name != "mistakes"
            ]
            if wrong := expected ^ {line for name, line, _ in found if name == "mistakes"}:
                problems.append(f"{checker} misjudges these lines of MISTAKES: {', '.join(sorted(wrong))}")
    sys.exit("\n".join(problems) or 0)


if __name__ == "__main__":
    main()
