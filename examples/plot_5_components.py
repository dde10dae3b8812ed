"""
Principal components, from a study
==================================

A ``Study`` does in Python what the commands do. Stars are the disputed papers, and a paper far along an arrow
tends to use that word more.
"""

import matplotlib.pyplot as plt

from skstylo import Study
from skstylo.datasets import load_federalist

papers = load_federalist()
known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
disputed = papers.subset([author == "Disputed" for author in papers.authors])

Study(known, disputed).cluster("burrows", mfw=100).plot("pca")
plt.show()
