"""Which tokens make a distance, how stable that answer is, and Craig's Zeta."""

from skstylo.explain._explainer import ContributionExplainer
from skstylo.explain._explanation import Explanation
from skstylo.explain._explanation import Shift as Shift
from skstylo.explain._names import UnknownName as UnknownName
from skstylo.explain._names import readable_token as readable_token
from skstylo.explain._names import select as select
from skstylo.explain._stability import TooFewTexts as TooFewTexts
from skstylo.explain._why import why
from skstylo.explain._zeta import ZetaScores, zeta

__all__ = ["ContributionExplainer", "Explanation", "ZetaScores", "why", "zeta"]
