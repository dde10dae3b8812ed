"""A logarithm and an exponential without branches or calls, so that loops over them vectorize.

Both are good to a few units in the last place. They use only operations that every 64-bit CPU can do on a
vector; in particular no conversion between integers and floats, which x86 lacks before AVX-512.
"""

import math
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

from skstylo._shared.jit import compiled

# A sum vectorizes only if it may be reordered. NaN and infinity keep their meaning.
SUMMING: dict[str, Any] = {"fastmath": {"reassoc", "contract"}}
# Reordering would cancel the rounding tricks below, and a callee that sets no flags inherits its caller's.
INLINED: dict[str, Any] = {"fastmath": {"contract"}, "forceinline": True}


def _economized(taylor: list[float], low: float, high: float, n_terms: int) -> NDArray[np.float64]:
    """The first Chebyshev terms of a Taylor series, as coefficients with the highest power first."""
    series = Polynomial(taylor).convert(kind=Chebyshev, domain=[low, high]).truncate(n_terms)
    return np.array(series.convert(kind=Polynomial).coef[::-1], dtype=np.float64)


# log2(m) = s * P(s²) with s = (m − 1)/(m + 1), for m from √½ to √2.
_LOG2 = _economized([2 / math.log(2) / (2 * k + 1) for k in range(14)], 0, (3 - 2 * math.sqrt(2)) ** 2, 7)
# 2^f for f from −½ to ½.
_EXP2 = _economized([math.log(2) ** k / math.factorial(k) for k in range(18)], -0.5, 0.5, 11)

_ONE_BITS = 0x3FF0000000000000
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD
_FRACTION_MASK = 0x000FFFFFFFFFFFFF
# The low bits of a float near 2^52 are an integer, which stands in for the missing conversions.
_TWO_52_BITS = 0x4330000000000000
_BIASED_TWO_52 = 2.0**52 + 1023


@compiled(**INLINED)
def log2(x: float) -> float:
    """The base-2 logarithm of a positive number. Zero and subnormal numbers give about −1023."""
    bits = np.float64(x).view(np.int64) + (_ONE_BITS - _ROOT_HALF_BITS)
    exponent = np.int64(((bits >> 52) & 0x7FF) | _TWO_52_BITS).view(np.float64) - _BIASED_TWO_52
    mantissa = np.int64((bits & _FRACTION_MASK) + _ROOT_HALF_BITS).view(np.float64)
    s = (mantissa - 1) / (mantissa + 1)
    square = s * s
    series = _LOG2[0]
    for k in range(1, 7):
        series = series * square + _LOG2[k]
    return exponent + s * series


@compiled(**INLINED)
def exp2(x: float) -> float:
    """Two to the power of a number from −1022 to 1023."""
    shifted = x + _BIASED_TWO_52
    fraction = x - (shifted - _BIASED_TWO_52)
    series = _EXP2[0]
    for k in range(1, 11):
        series = series * fraction + _EXP2[k]
    return series * np.int64(np.float64(shifted).view(np.int64) << 52).view(np.float64)
