"""The command as a process: how it starts, compiles and stops."""

import os
import shutil
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import skstylo
from skstylo.cli._options import DELTA_NAMES

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals or paths")


def start(*arguments, **options):
    command = [sys.executable, "-m", "skstylo", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True, **options)


def test_help_imports_nothing_heavy():
    imported = start("attribute", "--help", env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "click" in imported
    assert not {"numpy", "pandas", "sklearn", "numba", "matplotlib"} & set(imported)


def test_help_lists_every_delta():
    assert DELTA_NAMES.replace(" or ", ", ").split(", ") == list(skstylo.DELTAS)


def test_only_a_first_run_says_that_it_compiles(novels, tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (start("distances", novels, "--delta", "burrows", env=environment) for _ in range(2))
    assert first.stderr.count("Compiling") == 1
    assert "Compiling" not in second.stderr
    assert first.stdout == second.stdout


@posix_only
def test_it_runs_where_no_cache_can_be_written(novels, tmp_path, run):
    # Files where the cache folders would go stop even root, whom permissions do not.
    package = tmp_path / "skstylo"
    shutil.copytree(Path(skstylo.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    for module in list(package.rglob("__init__.py")):
        (module.parent / "__pycache__").touch()
    environment = {**os.environ, "HOME": os.devnull, "XDG_CACHE_HOME": os.devnull}
    environment.pop("NUMBA_CACHE_DIR", None)
    result = start("distances", novels, "--delta", "burrows", env=environment, cwd=tmp_path)
    assert "set NUMBA_CACHE_DIR" in result.stderr
    assert result.stdout == run("distances", novels, "--delta", "burrows").stdout


@posix_only
def test_long_work_shows_a_bar_and_stops_at_ctrl_c(novels):
    import pty

    terminal, child = pty.openpty()
    arguments = ["verify", novels, novels, "--rounds", "300", "--mfw", "50"]
    environment = {**os.environ, "TERM": "xterm"}
    command = [sys.executable, "-m", "skstylo", *map(str, arguments)]
    # A shell starts background jobs with Ctrl-C ignored, and their children would inherit that.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, stderr=child, env=environment, preexec_fn=listen) as job:
        os.close(child)
        shown = b""
        while b"Drawing impostors" not in shown:
            shown += os.read(terminal, 4096)
        job.send_signal(signal.SIGINT)
    os.close(terminal)
    assert job.returncode == 130
