import numpy as np
import pandas as pd
import pytest

from skstylo import plot
from skstylo.cluster import PrincipalComponents

COLUMNS = ["PC1", "PC2", "PC3"]
LOADINGS = {"east": [0.9, 0, 0], "east too": [0.8, 0, 0], "west": [-0.2, 0, 0], "up": [0, 0.3, 0.4]}
RESULT = PrincipalComponents(
    pd.DataFrame([[10, 0, 1], [-5, 4, 2], [-5, -4, -3]], list("abc"), COLUMNS),
    pd.DataFrame(LOADINGS, COLUMNS).T,
    np.array([0.5, 0.25, 0.125]),
    {"matrix": "covariance", "mfw": 1000, "culling": 0, "n_tokens": 4},
)


def test_texts_stand_at_their_scores_and_tokens_at_their_loadings_on_their_own_scale():
    ax = plot.biplot(RESULT, components=(3, 1))
    ax.figure.draw_without_rendering()
    places = {text.get_text(): text.xy for text in ax.texts}
    assert list(places["b"]) == [2, -5]
    top, right = ax.child_axes
    on_page = top.transData.transform([0.4, 0])[0], right.transData.transform([0, 0.9])[1]
    assert ax.transData.transform([places["up"][0], places["east"][1]]) == pytest.approx(on_page)
    assert ax.get_xlabel() == "Component 3 (12.5% of the variance)"
    assert "by covariance; the 4 most frequent tokens" in ax.figure.texts[0].get_text()


@pytest.mark.parametrize(("top", "tokens"), [(3, {"east", "west", "up"}), (0, set())])
def test_each_direction_gets_its_token_before_any_gets_a_second(top, tokens):
    assert {text.get_text() for text in plot.biplot(RESULT, top=top).texts} == {*tokens, "a", "b", "c"}


@pytest.mark.parametrize("components", [(1, 1), (0, 1), (1, 4), 2])
def test_components_that_were_not_found_are_refused(components):
    with pytest.raises(ValueError, match="two different numbers from 1 to 3"):
        plot.biplot(RESULT, components=components)
