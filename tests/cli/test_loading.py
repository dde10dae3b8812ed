import subprocess
import sys

PROGRAM = """
import sys
from skstylo.cli._loading import load_scikit_learn
load_scikit_learn()
assert "sklearn.base" in sys.modules and "scipy.stats" not in sys.modules
import scipy
from sklearn.impute import SimpleImputer
print(scipy.stats.mode([1, 2, 2]).mode)
print(SimpleImputer(strategy="most_frequent").fit([[3], [4], [4]]).statistics_[0])
"""


def test_scikit_learn_loads_without_statistics_and_can_still_use_them():
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["2", "4.0"]
