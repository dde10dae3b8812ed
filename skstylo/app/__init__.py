"""A study in the browser, served from the user's own computer. Nothing here computes, or is public."""

from skstylo.app._server import serve as serve
from skstylo.app._server import serving as serving

__all__: list[str] = []
