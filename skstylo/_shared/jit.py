"""Compile a function with numba, the same way everywhere."""

from collections.abc import Callable
from typing import Any

import numba
from numba.core import event

from skstylo._shared.notes import note


def compiled(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """Decorate a kernel: compiled on first use, cached on disk, and run without the GIL.

    numba refreshes the cache when the kernel's own file changes, and not when a file that it calls into
    does. After editing such a file, delete the ``__pycache__`` folder beside its callers.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            return numba.njit(cache=True, **settings)(function)
        except RuntimeError:  # Neither the package's folder nor the user's cache folder can be written.
            return numba.njit(**settings)(function)

    return decorate if function is None else decorate(function)


def specialized(variant: object, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Like :func:`compiled`, for a closure that is compiled once for each value of a constant."""

    def decorate(function: Callable[..., Any]) -> Any:
        # Cache files are named after the function. Two processes that wrote different variants to one
        # file at the same moment could leave one variant's code under the other's key.
        function.__qualname__ += f"_{variant}"
        return compiled(function, **options)

    return decorate


class _CompileNotice(event.Listener):
    """Explains the pause of a first run, once. Loading a cached kernel raises no event."""

    announced = False

    def on_start(self, started: event.Event) -> None:
        kernel = started.data["dispatcher"]
        if self.announced or not kernel.py_func.__module__.startswith("skstylo."):
            return
        self.announced = True
        if kernel.stats.cache_path is None:
            note("Compiling. To keep the result for later runs, set NUMBA_CACHE_DIR to a folder.")
        else:
            note("Compiling for this computer. Later runs of this command skip this step.")

    def on_end(self, ended: event.Event) -> None:
        """Nothing to say."""


event.register("numba:compile", _CompileNotice())
