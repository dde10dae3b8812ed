"""A Delta's settings, as the methods of a study take them."""

from typing import Any, Literal, TypedDict

from skstylo._shared.checks import check_choice
from skstylo._shared.wordlist import check_wordlist_params
from skstylo.delta import DeltaDistance, DeltaName, DeltaSpace, Scaling, resolve_auto


class ScalingOptions(TypedDict, total=False):
    """The settings of a Delta beside its name and its word list."""

    alpha: float
    scaling: Scaling
    metric_params: dict[str, Any] | None


class SweepOptions(ScalingOptions, total=False):
    """The settings of a Delta that is tried at several lengths of the word list."""

    culling: float


class DeltaOptions(ScalingOptions, total=False):
    """``mfw``, ``alpha``, ``culling``, ``scaling`` and ``metric_params``, as for ``DeltaDistance``.

    ``attribute``, ``roll`` and ``report`` have the defaults of ``Attributor``.
    """

    mfw: int | Literal["auto"] | None
    culling: float | Literal["auto"]


def delta_params(delta: DeltaName, options: Any, *, attributing: bool = False) -> dict[str, Any]:
    """All the checked arguments of a Delta's estimator, but for ``n_jobs``."""
    defaults = DeltaDistance().get_params()
    for name in options:
        check_choice(name, "A Delta's setting", DeltaOptions.__annotations__)
    params = {name: options.get(name, defaults[name]) for name in ("alpha", "scaling", "metric_params")}
    DeltaSpace(delta, **params)
    mfw, culling = options.get("mfw", "auto"), options.get("culling", "auto")
    mfw, culling = resolve_auto(delta if attributing else defaults["delta"], mfw, culling)
    check_wordlist_params(mfw, culling)
    return {"delta": delta, "mfw": mfw, "culling": culling, **params}
