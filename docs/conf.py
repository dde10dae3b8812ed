"""Builds the manual as a site: ``sphinx-build -W docs site``."""

import skstylo

project = "skstylo"
release = skstylo.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_show_copyright = False
myst_heading_anchors = 3
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True
autodoc_default_options = {
    "members": True,
    "inherited-members": "BaseEstimator,TransformerMixin,ClassifierMixin,ClusterMixin,ValueError,UserWarning",
    "exclude-members": ",".join(f"set_{name}_request" for name in ("fit", "score", "transform", "predict")),
}
