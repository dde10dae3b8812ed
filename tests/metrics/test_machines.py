"""The kernels on CPUs other than this one. Each run compiles afresh, in a process of its own."""

import json
import os
import platform
import subprocess
import sys

import formulas
import numpy as np
import pytest
from scipy.spatial.distance import cityblock

PROBE = r"""
import json, re, sys
import numpy as np
from skstylo import metrics as m
from skstylo.metrics import _differences, _jensen_shannon, _turbulence_kernels

rows = np.array(json.load(sys.stdin))
names = "burrows", "jensen_shannon", "rank_turbulence"
values = [m.pairwise_distances(rows, metric=name)[0, 1] for name in names]
kernels = [
    _differences._summed_differences(1),
    _jensen_shannon._mixture_entropy,
    _turbulence_kernels.kernels_and_levels(1 / 3, 1)[0].tile,
]
codes = [kernel.inspect_llvm(kernel.signatures[0]) for kernel in kernels]
# The division is the logarithm's, so it shows that the costly loop is the one on vectors.
patterns = ["fsub", "fdiv", "fdiv"]
widths = [
    max(map(int, re.findall(pattern + r"[a-z ]* <(\d+) x double>", code)), default=1)
    for pattern, code in zip(patterns, codes)
]
json.dump({"values": values, "widths": widths, "aligned": "alignstack=64" in codes[1]}, sys.stdout)
"""


def has_avx2():
    from llvmlite import binding

    return platform.machine() in ("x86_64", "AMD64") and binding.get_host_cpu_features().get("avx2", False)


@pytest.mark.parametrize(("cpu", "width"), [("x86-64", 2), ("haswell", 4)])
def test_the_loops_vectorize_and_stay_right_without_avx512(cpu, width, tmp_path):
    if not has_avx2():
        pytest.skip("needs an x86-64 CPU with AVX2")
    a, b = (formulas.ranks(row) for row in np.random.default_rng(0).normal(size=(2, 333)))
    environment = {
        **os.environ,
        "NUMBA_CPU_NAME": cpu,
        "NUMBA_CPU_FEATURES": "",
        "NUMBA_CACHE_DIR": str(tmp_path),
    }
    output = subprocess.check_output(
        [sys.executable, "-c", PROBE], input=json.dumps([a, b]), env=environment, text=True
    )
    result = json.loads(output)
    expected = (
        cityblock(a, b) / 333,
        sum(formulas.jensen_shannon(a, b)),
        sum(formulas.rank_turbulence(a, b, 1 / 3)),
    )
    assert result["values"] == pytest.approx(expected, rel=1e-12)
    assert min(result["widths"]) >= width
    assert result["aligned"]
