"""One question about one corpus. The commands, the report and a notebook all get their results here."""

from skstylo.study._attributing import AttributionResult, RollingResult
from skstylo.study._base import AlreadyCounted as AlreadyCounted
from skstylo.study._deltas import DeltaOptions
from skstylo.study._evaluating import EvaluationResult
from skstylo.study._explaining import ExplanationResult, ZetaResult
from skstylo.study._groups import ClusterResult, ComponentsResult, ConsensusResult, NetworkResult
from skstylo.study._identifying import IdentificationResult
from skstylo.study._reporting import Report
from skstylo.study._result import Result
from skstylo.study._result import check_page as check_page
from skstylo.study._result import is_page as is_page
from skstylo.study._study import CountResult, Study
from skstylo.study._watching import Cancelled, watching

__all__ = [
    "AttributionResult",
    "Cancelled",
    "ClusterResult",
    "ComponentsResult",
    "ConsensusResult",
    "CountResult",
    "DeltaOptions",
    "EvaluationResult",
    "ExplanationResult",
    "IdentificationResult",
    "NetworkResult",
    "Report",
    "Result",
    "RollingResult",
    "Study",
    "ZetaResult",
    "watching",
]
