"""Results as HTML: the report, and its parts. Nothing here computes, and nothing here is public."""

from skstylo.pages._answer import identification_headline as identification_headline
from skstylo.pages._contents import Attributed as Attributed
from skstylo.pages._contents import Contents as Contents
from skstylo.pages._contents import Curve as Curve
from skstylo.pages._contents import TextEntry as TextEntry
from skstylo.pages._measure import Measure as Measure
from skstylo.pages._page import environment as environment
from skstylo.pages._page import render as render
from skstylo.pages._page import render_identification as render_identification
from skstylo.pages._page import style_sheet as style_sheet
from skstylo.pages._page import symbols as symbols
from skstylo.pages._pairs import Pairs as Pairs

__all__: list[str] = []
