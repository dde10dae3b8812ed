"""A logarithm and an exponential without branches or calls, so that loops over them vectorize.

Both are good to about 1e-14. They use only operations that every 64-bit CPU can do on a
vector; in particular no conversion between integers and floats, which x86 lacks before AVX-512. The
polynomials are summed two terms at a time, because one long chain would leave the CPU waiting.
"""

import math
from typing import Any, cast

import numpy as np
from numba import extending, types
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

from skstylo._shared.jit import compiled

# A sum vectorizes only if it may be reordered. NaN and infinity keep their meaning.
SUMMING: dict[str, Any] = {"fastmath": {"reassoc", "contract"}}
# Reordering would cancel the rounding tricks below, and a callee that sets no flags inherits its caller's.
INLINED: dict[str, Any] = {"fastmath": {"contract"}, "forceinline": True}


@cast(Any, extending.intrinsic)
def align_stack(_: Any) -> Any:
    """Start a kernel with this if its loop needs more vector registers than there are.

    The others go to the stack, which is aligned to 16 bytes. One that lies across two pages there halves the
    speed, and in a worker thread it does so on every call, since its stack has no random offset.
    """

    def mark(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.function.attributes.alignstack = 64
        builder.function.attributes.add("noinline")  # An inlined kernel has its caller's stack.

    return types.void(), mark


def _economized(taylor: list[float], low: float, high: float, n_terms: int) -> NDArray[np.float64]:
    """The first Chebyshev terms of a Taylor series, as coefficients with the lowest power first."""
    series = Polynomial(taylor).convert(kind=Chebyshev, domain=[low, high]).truncate(n_terms)
    return np.array(series.convert(kind=Polynomial).coef, dtype=np.float64)


# log2(m) = s * P(s²) with s = (m − 1)/(m + 1), for m from √½ to √2.
_LOG2 = _economized([2 / math.log(2) / (2 * k + 1) for k in range(14)], 0, (3 - 2 * math.sqrt(2)) ** 2, 6)
# 2^f for f from −½ to ½.
_EXP2 = _economized([math.log(2) ** k / math.factorial(k) for k in range(18)], -0.5, 0.5, 10)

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
    c, y = _LOG2, s * s
    y2 = y * y
    series = c[0] + c[1] * y + (c[2] + c[3] * y + (c[4] + c[5] * y) * y2) * y2
    return exponent + s * series


@compiled(**INLINED)
def exp2(x: float) -> float:
    """Two to the power of a number from −1022 to 1023."""
    shifted = x + _BIASED_TWO_52
    c, f = _EXP2, x - (shifted - _BIASED_TWO_52)
    f2 = f * f
    high = c[6] + c[7] * f + (c[8] + c[9] * f) * f2
    series = c[0] + c[1] * f + (c[2] + c[3] * f + (c[4] + c[5] * f + high * f2) * f2) * f2
    return series * np.int64(np.float64(shifted).view(np.int64) << 52).view(np.float64)
