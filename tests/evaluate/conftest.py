import numpy as np
import pytest


@pytest.fixture(scope="session")
def hard():
    """Sparse counts on which every setting errs in its own way, and whose word list changes with the fold."""
    generator = np.random.default_rng(3)
    authors = np.repeat(["abe", "bo", "cy", "di"], [5, 4, 3, 2])
    codes = np.unique(authors, return_inverse=True)[1]
    habits = generator.normal(0, 0.3, (4, 80))[codes] + generator.normal(0, 0.3, (14, 80))
    lengths = generator.uniform(20, 90, (14, 1))
    counts = generator.poisson(lengths * np.exp(habits) / np.arange(1, 81))
    order = generator.permutation(14)
    return counts[order][:, generator.permutation(80)], authors[order]
