"""The walk's one operation, `a x - b y`, on vectors over each kind of word-size field.

Rows may be scaled freely, so the result may carry a fixed non-zero factor. Zero is always 0.
"""

from typing import Any, NamedTuple

from numba.extending import overload

from .simd import gather, where, with_bits


class SmallPrime(NamedTuple):
    """An odd prime up to 181, in 16-bit lanes, with its inverse mod 2^16."""

    p: int
    inverse: int


class LargePrime(NamedTuple):
    """An odd prime below 2^31, in 32-bit lanes, with its inverse mod 2^64 as a signed word."""

    p: int
    inverse: int


class Logarithms(NamedTuple):
    """A field of `units + 1` ≤ 2^16 elements, in 32-bit lanes, with g^e stored as e + 1.

    `one_plus[e]` is the stored form of 1 + g^e, and g^`minus` is -1.
    """

    units: int
    minus: int
    one_plus: Any


def _small_prime(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # t = a x + (p - b) y < 2 p² < 2^16. With m = t / p mod 2^16, the low half of m p is t, so its
    # high half is below p and is -t / 2^16 mod p (Plantard's reduction).
    m = a * field.inverse * x + (b * -field.inverse + 1) * y
    return with_bits((with_bits(m, 32) * (field.p & 0xFFFF)) >> 16, 16)


def _large_prime(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # As above with 64 bits. Rounding m up to a multiple of 2^32 adds at most 2^32 p < 2^63 to m p,
    # and t < 2 p² < 2^63, so nothing carries into the high half.
    m = with_bits(a, 64) * field.inverse * with_bits(x, 64)
    m = m + (with_bits(b, 64) * -field.inverse + 1) * with_bits(y, 64)
    return with_bits(((((m >> 32) + 1) & 0xFFFFFFFF) * (field.p & 0xFFFFFFFF)) >> 32, 32)


def _logarithms(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    # u + v = u (1 + v / u). Exponents stay below 2^18, and each is brought back by one subtraction.
    units = field.units
    minus_b = b + field.minus
    minus_b = where(minus_b < units + 1, minus_b, minus_b - units)
    u, v = a + x - 1, minus_b + y - 1
    u = where((a == 0) | (x == 0), 0, where(u < units + 1, u, u - units))
    v = where((b == 0) | (y == 0), 0, where(v < units + 1, v, v - units))
    factor = gather(field.one_plus, where(v < u, v - u + units, v - u))
    total = u + factor - 1
    total = where(factor == 0, 0, where(total < units + 1, total, total - units))
    return where((u == 0) | (v == 0), u | v, total)


def combine(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    """`a x - b y` times a constant of the field. It exists only inside kernels."""
    raise TypeError("combine() can be called only from compiled code")


@overload(combine, jit_options={"forceinline": True, "_nrt": False})
def _choose(field: Any, a: Any, x: Any, b: Any, y: Any) -> Any:
    forms = {SmallPrime: _small_prime, LargePrime: _large_prime, Logarithms: _logarithms}
    return forms[field.instance_class]
