"""The metrics as plain formulas, one token at a time, for the kernels to be compared with."""

import math
from decimal import Decimal, localcontext

from scipy.stats import rankdata


def ranks(values):
    present = [v for v in values if v > 0]
    order = iter(rankdata([-v for v in present]))
    return [float(next(order)) if v > 0 else 0.0 for v in values]


def turbulence(r, s, alpha):
    """One term, in 60 digits so that neither a tiny nor a huge alpha loses any."""
    if r == s:
        return 0.0
    if alpha == 0:
        return abs(math.log(r / s))
    if alpha == math.inf:
        return 1 / min(r, s)
    with localcontext(prec=60, Emin=-(10**9), Emax=10**9):
        a = Decimal(alpha)
        return float(abs(Decimal(r) ** -a - Decimal(s) ** -a) ** (1 / (a + 1)))


def rank_turbulence(a, b, alpha, convention="pronin"):
    n1, n2 = sum(r > 0 for r in a), sum(r > 0 for r in b)
    n = sum(r > 0 or s > 0 for r, s in zip(a, b, strict=True))
    far1, far2 = n1 + n2 / 2, n2 + n1 / 2
    last1, last2 = (far1, far2) if convention == "pronin" else ((n1 + 1 + n) / 2, (n2 + 1 + n) / 2)
    total = sum(turbulence(r, far1, alpha) for r in a if r) + sum(turbulence(s, far2, alpha) for s in b if s)
    terms = [turbulence(r or last1, s or last2, alpha) if r or s else 0 for r, s in zip(a, b, strict=True)]
    return [term / (total or 1) for term in terms]


def jensen_shannon(a, b, weight=0.5):
    with localcontext(prec=60):
        w, terms = Decimal(weight), []
        totals = sum(map(Decimal, a)), sum(map(Decimal, b))
        for x, y in zip(a, b, strict=True):
            p, q = Decimal(x) / totals[0], Decimal(y) / totals[1]
            m = w * p + (1 - w) * q
            nats = (w * p * (p / m).ln() if p else 0) + ((1 - w) * q * (q / m).ln() if q else 0)
            terms.append(max(0.0, float(nats / Decimal(2).ln())))
    return terms


def hoover(a, b):
    d = [x - y for x, y in zip(a, b, strict=True)]
    more, less = [x for x in d if x >= 0], [x for x in d if x < 0]
    return ((sum(more) / len(more) + 1) ** 2 if any(more) else 0) - (sum(less) / len(less) if less else 0)


def eder(a, b):
    n = len(a)
    return sum(abs(a[i - 1] - b[i - 1]) * (n - i + 2) / n for i in range(1, n + 1))


def minmax(a, b):
    return 1 - sum(map(min, a, b)) / sum(map(max, a, b))
