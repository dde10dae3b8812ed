import io

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from matplotlib import font_manager
from PIL import Image

from skstylo import plot
from skstylo._shared.notes import collecting
from skstylo.plot import _fonts

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# No real font has this letter.
RARE = "\U000f7777"


@pytest.fixture
def new_font(tmp_path, monkeypatch):
    """A font with CFF outlines that matplotlib's list does not hold."""
    pen = T2CharStringPen(600, None)
    pen.moveTo((0, 0))
    pen.lineTo((300, 700))
    pen.lineTo((600, 0))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "rare"], pen.getCharString())
    font = FontBuilder(1000, isTTF=False)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(RARE): "rare"})
    font.setupCFF("Made", {}, glyphs, {})
    font.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": tmp_path.name, "styleName": "Regular", "psName": "Made"})
    font.setupOS2(sTypoAscender=800, usWinAscent=800, usWinDescent=200)
    font.setupPost()
    font.save(tmp_path / "made.otf")
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    return tmp_path / "made.otf"


def picture(name, **options):
    return plot.heatmap([[0, 1], [1, 0]], [name, "b"], color_by=[None, "B"], size=(4, 2), **options)


def test_a_font_installed_after_matplotlibs_list_is_found_and_not_embedded_wrongly(
    new_font, monkeypatch, caplog
):
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(new_font), __file__])
    ax = picture(RARE)
    assert new_font.parent.name in ax.get_yticklabels()[0].get_fontfamily()
    pdf = plot.render(ax, "pdf")
    assert (b"+Made" in pdf, b"+DejaVuSans" in pdf, b"/Type3" in pdf) == (False, True, False)
    assert not caplog.records


def test_a_font_can_be_a_file(new_font):
    assert picture(RARE, font=new_font).get_yticklabels()[0].get_fontname() == new_font.parent.name


@pytest.mark.skipif(not _fonts.shapes_text(), reason="Older releases of matplotlib also warn of each letter.")
def test_missing_letters_are_said_once_with_the_fonts_to_install(monkeypatch, caplog):
    monkeypatch.setenv("MPL_IGNORE_SYSTEM_FONTS", "1")
    with collecting() as notes:
        plot.render(picture("红楼梦 हिन्दी"), "png")
    (note,) = notes
    assert "Install Noto Sans CJK and Noto Sans Devanagari" in note.message
    assert not caplog.records


def test_a_matplotlib_that_cannot_shape_is_owned_up_to(monkeypatch):
    monkeypatch.setattr(_fonts, "shapes_text", lambda: False)
    with collecting() as notes:
        picture("Гоголь")
        assert not notes
        picture("שלום")
    assert "matplotlib>=3.11" in notes[0].message


@pytest.mark.skipif(not _fonts.shapes_text(), reason="This matplotlib cannot shape text.")
def test_arabic_is_joined_and_runs_from_right_to_left():
    def pixels(name):
        return np.asarray(Image.open(io.BytesIO(plot.render(picture(name), "png"))))

    # The initial, medial and final forms of the letters, forced to run from left to right, last letter first.
    assert np.array_equal(pixels("كتب"), pixels("\u202d\ufe90\ufe98\ufedb\u202c"))
