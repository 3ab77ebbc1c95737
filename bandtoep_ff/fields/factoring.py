"""Integer factoring that gives up in time.

flint's calls cannot be interrupted, so each is made only on numbers that it finishes in about a
second or two. Every factor returned is a proved prime.
"""

import math
import time
from collections.abc import Iterable
from functools import lru_cache

import flint

from .. import limits
from .galois_tables import known_divisors

Factors = tuple[dict[int, int], int]
"""The exponent of each prime found, and the part that is left unfactored."""

# For quick and for thorough work: the bits of a number to factor in full, and to prove prime.
_SIEVED_BITS = {False: 100, True: 190}
_PROVED_BITS = {False: 200, True: 1024}
# The bits of the factors to look for with elliptic curves, by the most bits in the number.
_CURVE_BITS = ((400, 52), (1000, 44), (2500, 36), (10_000, 24))


@lru_cache(maxsize=4096)
def _primes_of(number: int, thorough: bool) -> frozenset[int]:
    """Some of the primes that divide the number."""
    value, bits = flint.fmpz(number), number.bit_length()
    if bits <= _SIEVED_BITS[thorough]:
        return frozenset(int(prime) for prime, _ in value.factor())
    if bits <= _PROVED_BITS[thorough] and value.is_probable_prime():
        return frozenset([number] if value.is_prime() else [])
    if bits > _CURVE_BITS[-1][0]:
        small = value.gcd(flint.fmpz.primorial_ui(2**15))
        return frozenset(int(prime) for prime, _ in small.factor())
    effort = next(found for most, found in _CURVE_BITS if bits <= most)
    for size in (15, effort) if thorough else (15,):
        parts = [int(part) for part, _ in value.factor_smooth(size, 0)]
        if parts != [number]:
            return frozenset().union(*(_primes_of(part, thorough) for part in parts))
    return frozenset()


def _divide_out(number: int, primes: Iterable[int]) -> Factors:
    exponents: dict[int, int] = {}
    for prime in primes:
        while number % prime == 0:
            number //= prime
            exponents[prime] = exponents.get(prime, 0) + 1
    return exponents, number


def factor(number: int, thorough: bool = True) -> Factors:
    """As much of the factorisation of a positive integer as can be had in reasonable time."""
    return _divide_out(number, sorted(_primes_of(number, thorough)))


def divisors(exponents: dict[int, int]) -> list[int]:
    """The divisors of the number with this factorisation, ascending."""
    result = [1]
    for prime, exponent in exponents.items():
        result = [d * prime**e for d in result for e in range(exponent + 1)]
    return sorted(result)


def factor_power_minus_one(base: int, exponents: Iterable[int], thorough: bool) -> Factors:
    """Factor the least common multiple of base^e - 1 over the exponents."""
    exponents = set(exponents)
    deadline = time.monotonic() + limits.FACTORING_SECONDS
    primes: set[int] = set()
    for index in sorted({d for e in exponents for d in divisors(factor(e)[0])}):
        primes |= _cyclotomic_primes(base, index, thorough and time.monotonic() < deadline)
    return _divide_out(math.lcm(*(base**e - 1 for e in exponents)), sorted(primes))


@lru_cache(maxsize=4096)
def _cyclotomic_primes(base: int, index: int, thorough: bool) -> frozenset[int]:
    rest = int(flint.fmpz_poly.cyclotomic(index)(base))
    parts = []
    if thorough:
        for hint in known_divisors(base, index):
            parts.append(math.gcd(rest, hint))
            rest //= parts[-1]
    return frozenset().union(*(_primes_of(part, thorough) for part in (*parts, rest)))
