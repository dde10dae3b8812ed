import importlib.util
import logging
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.spatial.distance import pdist, squareform

from skstylo import SkstyloWarning
from skstylo.cluster import embed

DISTANCES = pdist(np.random.default_rng(0).normal(size=(15, 6)), "cityblock")


@pytest.mark.parametrize("shape", [(2, 1), (5, 1), (30, 2), (1001, 2)])
def test_points_of_a_plane_keep_their_distances(shape):
    distances = pdist(np.random.default_rng(0).normal(size=shape))
    points = embed(squareform(distances))
    assert points.shape == (shape[0], 2)
    np.testing.assert_allclose(pdist(points), distances, atol=1e-7)


def test_no_nearby_map_is_better_and_the_error_is_told(caplog):
    def stress(flat):
        return ((pdist(flat.reshape(-1, 2)) - DISTANCES) ** 2).sum()

    with caplog.at_level(logging.INFO, "skstylo"):
        points = embed(squareform(DISTANCES))
    assert stress(points) == pytest.approx(minimize(stress, points.ravel()).fun, rel=1e-3)
    assert f"{np.sqrt(stress(points) / (DISTANCES**2).sum()):.0%}" in caplog.text


def test_the_map_depends_on_neither_seed_nor_units():
    points = embed(squareform(DISTANCES))
    assert embed(squareform(DISTANCES) * 1e-9, random_state=5) * 1e9 == pytest.approx(points)
    assert points[:, 0].std() > points[:, 1].std()


def test_two_directions_are_averaged_and_that_is_said():
    with pytest.warns(SkstyloWarning, match="mean of the two"):
        assert pdist(embed([[0, 1], [3, 0]])) == pytest.approx([2])


@pytest.mark.parametrize(
    ("distances", "method", "message"),
    [
        ([[0]], "mds", "at least 2 texts"),
        (1 - np.eye(3), "umap", "at least 4 texts"),
        (np.zeros((3, 3)), "mds", "nothing to map"),
        (np.ones((3, 2)), "mds", "must be square"),
        (1 - np.eye(3), "tsne", "'mds', 'umap'"),
    ],
)
def test_bad_input_is_refused(distances, method, message):
    with pytest.raises(ValueError, match=message):
        embed(distances, method=method)


def test_a_missing_umap_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "umap", None)
    with pytest.raises(ImportError, match=r"\.\[umap\]"):
        embed(1 - np.eye(4), method="umap")


@pytest.mark.skipif(not importlib.util.find_spec("umap"), reason="needs the umap extra")
def test_umap_keeps_neighbors_together_and_repeats():
    script = """
import numpy as np
from scipy.spatial.distance import cdist
from skstylo.cluster import embed
line = np.array([0, 1, 2, 3, 100, 101, 102, 103.0])[:, None]
first, second = (embed(cdist(line, line), method="umap") for _ in range(2))
print(np.array_equal(first, second), *cdist(first, first).argsort()[:, 1] // 4)
print(embed(cdist(line[:4], line[:4]), method="umap").shape)
"""
    # Interpreting these few points takes a fraction of the time that compiling UMAP does.
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["True 0 0 0 0 1 1 1 1", "(4, 2)"], done.stderr
