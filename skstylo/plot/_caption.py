"""The settings behind a picture, in plain words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from skstylo.delta import RECIPES, DeltaSpace, alpha_text

_SCALINGS = {"centered": "z-scores", "uncentered": "uncentered z-scores", "none": "unscaled frequencies"}


def settings_of(*sources: Any) -> dict[str, Any]:
    """The settings in mappings and estimators, where a later one overrules an earlier."""
    found: dict[str, Any] = {}
    for source in sources:
        if hasattr(source, "get_params"):
            found |= source.get_params(deep=False) | getattr(source, "delta_params_", {})
            if hasattr(source, "words_"):
                found["n_tokens"] = len(source.words_.columns_)
        elif source is not None:
            found |= source
    return found


def describe(settings: Mapping[str, Any]) -> str:
    """A sentence that states what the settings hold, and nothing that they do not.

    Examples
    --------
    >>> describe({"delta": "cosine", "mfw": 500, "culling": 0.2, "unit": "words"})
    'Cosine Delta; the 500 most frequent words; culling keeps those in at least 20% of the texts.'
    """
    if size := settings.get("segment_size"):
        parts = [f"Craig’s Zeta in segments of {size:,} {length_unit(settings)}"]
    elif settings.get("identify") or (settings.get("features") and not settings.get("delta")):
        features = settings.get("features")
        parts = ["author identifier" + (f" with the “{features}” features" if features else "")]
    else:
        parts = [_method(settings), _word_list(settings), _culling(settings.get("culling"))]
    sentence = "; ".join(filter(None, [*parts, "" if size else _passages(settings)]))
    return sentence and f"{sentence[0].upper()}{sentence[1:]}."


def _method(settings: Mapping[str, Any]) -> str:
    if "matrix" in settings:
        return f"principal components by {settings['matrix']}"
    delta = settings.get("delta")
    if not isinstance(delta, str) or delta not in RECIPES:
        return delta if isinstance(delta, str) else ""
    words, alpha, scaling = RECIPES[delta].title, settings.get("alpha"), settings.get("scaling")
    if isinstance(alpha, int | float | np.number) and DeltaSpace(delta).uses_alpha:
        words += f" ({alpha_text(float(alpha))})"
    if isinstance(scaling, str) and scaling in _SCALINGS and scaling != RECIPES[delta].scaling:
        words += f" on {_SCALINGS[scaling]}"
    return words


def _word_list(settings: Mapping[str, Any]) -> str:
    mfw, unit = settings.get("mfw", "auto"), _unit(settings)
    if isinstance(mfw, str):
        mfw = settings.get("n_tokens") or mfw
    if isinstance(mfw, str):
        return ""
    available = settings.get("n_tokens") or np.inf
    lengths = sorted({min(length or np.inf, available) for length in np.ravel(np.asarray(mfw, dtype=object))})
    if lengths == [np.inf]:
        return f"all {unit}"
    numbers = ["all" if length == np.inf else f"{int(length):,}" for length in lengths]
    if len(numbers) == 1:
        return f"the {numbers[0]} most frequent {unit}"
    return f"the {numbers[0]} to {numbers[-1]} most frequent {unit}, in {len(numbers)} lists"


def _unit(settings: Mapping[str, Any]) -> str:
    unit = settings.get("unit") or "tokens"
    low, high = settings.get("ngram_range") or (1, 1)
    if settings.get("analyzer") == "char" or settings.get("token_pattern") == "letters":
        single = "character"
    elif high > 1:
        single = "lemma" if settings.get("lemmatize") else "word"
    else:
        return unit
    return f"{single}s" if high == 1 else f"{single} {f'{low}- to ' * (low < high)}{high}-grams"


def _culling(culling: Any) -> str:
    if not isinstance(culling, int | float | np.number):
        return ""
    if culling == 0:
        return "no culling"
    return f"culling keeps those in at least {100 * culling:.3g}% of the texts"


def _passages(settings: Mapping[str, Any]) -> str:
    unit, window, size = length_unit(settings), settings.get("window"), settings.get("sample_size")
    if window:
        return f"windows of {window:,} {unit}" + (
            f", {step:,} apart" if (step := settings.get("step")) else ""
        )
    return f"samples of {size:,} {unit}" if isinstance(size, int | np.integer) else ""


def length_unit(settings: Mapping[str, Any]) -> str:
    """What the lengths of samples and windows count."""
    return settings.get("length_unit") or "words"
