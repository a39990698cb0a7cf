"""exp, log and the functions of a cubic's root, in arithmetic that runs on vectors.

Each reduces its argument and sums a Taylor series until a term is below the last digit.
"""

import math
import struct
from collections.abc import Callable, Sequence
from sys import float_info

from ..symbolic import Num, exp, log, maximum, minimum, sqrt, where
from ..symbolic.elementwise import absolute
from ..symbolic.expression import node


def _from_bits(bits: int) -> float:
    return float(struct.unpack("d", struct.pack("Q", bits))[0])


def _bits(x: float) -> int:
    return int(struct.unpack("Q", struct.pack("d", x))[0])


# ln 2 and pi/2 in two parts. The first of ln 2 is short, so that its multiples are exact.
_LN_2 = (11629080 / 2**24, -1.904654299957768e-09)
_HALF_PI = (math.pi / 2.0, math.cos(math.pi / 2.0))
_BIAS = 1023.0
# A double of this size holds a whole number in its last bits, so adding it rounds.
_WHOLE = 1.5 * 2.0**52


def _series(x: Num, coefficients: Sequence[Num]) -> Num:
    """Estrin's scheme, whose steps need not wait for each other as Horner's do."""
    while len(coefficients) > 1:
        pairs = zip(coefficients[::2], [*coefficients[1::2], 0.0], strict=False)
        coefficients, x = [a + b * x for a, b in pairs], x * x
    return coefficients[0]


def _exp(x: Num) -> Num:
    """Zero below 1e-308, and infinite above 1e308."""
    x = minimum(maximum(x, -709.0), 710.0)
    biased = x * (1.0 / math.log(2.0)) + (_WHOLE + _BIAS)
    k = biased - (_WHOLE + _BIAS)
    r = (x - k * _LN_2[0]) - k * _LN_2[1]
    tail = _series(r, [1.0 / math.factorial(n) for n in range(2, 14)])
    return (1.0 + (r + r * r * tail)) * node("to_exponent", (biased,))


def _log(x: Num) -> Num:
    tiny = x < float_info.min
    normal = where(tiny, x * 2.0**54, x)
    # Adding to its bits moves the step of the exponent from 1 to the square root of a half.
    shifted = node("bits_add", (normal, _from_bits(_bits(1.0) - _bits(math.sqrt(0.5)))))
    k = node("bits_or", (node("from_exponent", (shifted,)), _WHOLE))
    k = k - where(tiny, _WHOLE + _BIAS + 54.0, _WHOLE + _BIAS)
    fraction = node("bits_and", (shifted, _from_bits(2**52 - 1)))
    f = node("bits_add", (fraction, math.sqrt(0.5))) - 1.0
    s = f / (2.0 + f)  # ln(1 + f) = 2 atanh(s), and 2 s = f - s f.
    tail = s * s * _series(s * s, [2.0 / n for n in range(3, 23, 2)])
    result = k * _LN_2[0] + (f - (s * (f - tail) - k * _LN_2[1]))
    return where((x > 0.0) & (x < math.inf), result, where(x == 0.0, -math.inf, sqrt(x)))


def _cbrt(x: Num) -> Num:
    size = absolute(x)
    y = exp(log(size) * (1.0 / 3.0))
    y = y - (y - size / (y * y)) * (1.0 / 3.0)
    return where((size > 0.0) & (size < math.inf), where(x < 0.0, -y, y), x)


def _cos(x: Num) -> Num:
    r = (_HALF_PI[0] - absolute(x)) + _HALF_PI[1]
    terms = [(-1.0) ** n / math.factorial(2 * n + 1) for n in range(1, 12)]
    return where(
        absolute(x) > math.pi, node("c_cos", (x,)), r + r * (r * r) * _series(r * r, terms)
    )


def _arccos(x: Num) -> Num:
    small = absolute(x) <= 0.5
    square = where(small, x * x, 0.5 * (1.0 - absolute(x)))
    y = where(small, x, sqrt(square))
    terms = [math.comb(2 * n, n) / (4**n * (2 * n + 1)) for n in range(1, 25)]
    arcsin = y + y * square * _series(square, terms)
    large = where(x > 0.0, 2.0 * arcsin, math.pi - 2.0 * arcsin)
    return where(small, _HALF_PI[0] - (arcsin - _HALF_PI[1]), large)


ON_VECTORS: dict[str, Callable[[Num], Num]] = {
    "exp": _exp,
    "log": _log,
    "cbrt": _cbrt,
    "cos": _cos,
    "arccos": _arccos,
}
IN_C = {"c_cos": "cos", "arctan": "atan", **{n: n for n in ("expm1", "log1p", "sin", "tanh")}}
"""The rest, which no built-in model needs, by their names in the C library."""
