import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import HealthCheck, settings

matplotlib.use("Agg")

# A first call may compile a kernel, so examples have no deadline.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora."""
    folder = os.environ.get("SKSTYLO_DATA")
    if not folder:
        pytest.skip("needs the real corpora: set SKSTYLO_DATA to their folder")
    return Path(folder)
