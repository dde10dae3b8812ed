"""Why an attribution came out as it did."""

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np

from skstylo._shared.phrases import brief, some
from skstylo.delta import Comparison
from skstylo.explain._explanation import Explanation
from skstylo.explain._names import UnknownName, folded
from skstylo.explain._profiles import margin, warn_if_uncentered


class _Attributor(Protocol):
    @property
    def classes_(self) -> np.ndarray: ...

    @property
    def delta_params_(self) -> dict[str, Any]: ...

    def comparisons(self, X: Any, *, names: Iterable[Any] | None = None) -> list[Comparison]: ...


def why(
    attributor: _Attributor, X: Any, *, rival: Any = None, names: Iterable[Any] | None = None
) -> list[Explanation]:
    """Say for each text why its nearest author beats the runner-up, from the profiles that gave the answer.

    Parameters
    ----------
    attributor : Attributor
        A fitted :class:`~skstylo.Attributor`.
    X : iterable of str, or table
        The questioned texts, as for its ``attribute``.
    rival : author, optional
        Compare with this author instead, for each text that does not go to them.
    names : iterable of str, optional
        What titles and messages call the texts.

    Returns
    -------
    list of Explanation
        One for each text, as from :meth:`ContributionExplainer.explain_margin`. Its contributions sum to the
        text's ``margin``, or to its lead over the ``rival``. ``frequency_a`` and ``frequency_b`` are means
        over the samples that the profiles are made of, as its ``rates`` says. The last columns,
        ``whole_frequency_a`` and ``whole_frequency_b``, are those over whole texts, which ``explain`` gives.

    Examples
    --------
    >>> from skstylo import Attributor
    >>> known = ["upon the sea", "upon the the hill", "on the sea", "on the the hill"]
    >>> attributor = Attributor("burrows").fit(known, ["Abe", "Abe", "Zed", "Zed"])
    >>> why(attributor, ["upon upon the hill"])[0].top(2)[["token", "side"]]
      token side
    0    on  Abe
    1  upon  Abe
    """
    texts, authors = attributor.comparisons(X, names=names), list(map(str, attributor.classes_))
    chosen = None if rival is None else _position(str(rival), authors)
    warn_if_uncentered(texts[0].profiles.space)
    explanations: list[Explanation] = []
    for text in texts:
        profiles = text.profiles
        a, b = np.argsort(profiles.space.distances(text.vector[None], profiles.vectors)[0], kind="stable")[:2]
        b = b if chosen in (None, a) else chosen
        details = {
            "frequency_a": profiles.frequencies[a],
            "frequency_b": profiles.frequencies[b],
            "frequency_text": text.frequencies,
            "whole_frequency_a": text.whole_frequencies[a],
            "whole_frequency_b": text.whole_frequencies[b],
        }
        name = text.name if isinstance(text.name, str) else "new text"
        vectors = text.vector, profiles.vectors[a], profiles.vectors[b]
        found = margin(profiles.space, name, (authors[a], authors[b]), text.tokens, vectors, details)
        found.settings = dict(attributor.delta_params_)
        if text.sample_size:
            found.rates = (
                f"An author's rate is the mean over the {text.sample_size:,}-word samples of their texts "
                "that were compared, so it differs a little from the mean over whole texts in explain."
            )
        explanations.append(found)
    return explanations


def _position(rival: str, authors: list[str]) -> int:
    for spell in (str, folded):
        found = [place for place, author in enumerate(authors) if spell(author) == spell(rival)]
        if len(found) == 1:
            return found[0]
    raise UnknownName(
        f"rival (--rival) must be one of the known authors, {some(authors, 30)}; got {brief(rival)!r}."
    )
