"""Builds the manual as a site: ``sphinx-build -W docs site``."""

from sphinx.application import Sphinx

import skstylo

project = "skstylo"
release = skstylo.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_gallery.gen_gallery"]
html_theme = "furo"
html_show_copyright = False
html_static_path = ["style"]
html_css_files = ["manual.css"]
sphinx_gallery_conf = {
    "examples_dirs": "../examples",
    "gallery_dirs": "gallery",
    "within_subsection_order": "FileNameSortKey",
    "run_stale_examples": True,  # The package may have changed where an example has not.
    "abort_on_example_error": True,
    "download_all_examples": False,
    "write_computation_times": False,
    "capture_repr": (),
}
myst_heading_anchors = 3
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True
autodoc_default_options = {"members": True, "inherited-members": "object,ValueError,UserWarning"}


def _from_scikit_learn(app: Sphinx, what: str, name: str, member: object, *_: object) -> bool | None:
    """Leave out the methods that every estimator inherits; scikit-learn documents them."""
    return True if str(getattr(member, "__module__", "")).startswith("sklearn") else None


def setup(app: Sphinx) -> None:
    app.connect("autodoc-skip-member", _from_scikit_learn)
