"""Which roots, by their multiplicative orders, can make up a polynomial with a given period.

Let the period be P p^t, where p is the characteristic and does not divide P. Every root α must have
the same α^P in GF(q); the highest multiplicity must be above p^(t-1) and at most p^t; and for each
prime ℓ of P, the values α^(P/ℓ) must not all be one element of GF(q).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from ..fields.factoring import divisors


class Mark(IntEnum):
    """What is known, for one prime ℓ, of the values α^(P/ℓ) among some roots."""

    NO_ROOTS = 0
    FIRST = 1  # They are one element of GF(q), which their orders fix.
    SECOND = 2  # The same, with the other element that ℓ = 2 allows.
    FREE = 3  # There is one value, in GF(q), and another root of its order can differ from it.
    MET = 4


def _joined(a: Mark, b: Mark) -> Mark:
    return b if a is Mark.NO_ROOTS or (a is b and a is not Mark.FREE) else Mark.MET


@dataclass(frozen=True)
class RootKind:
    """The irreducible polynomials whose roots have this order. `supply` have any one α^P."""

    order: int
    degree: int
    supply: int
    marks: tuple[Mark, ...]


Plan = tuple[tuple[RootKind, int], ...]
"""Distinct irreducible factors, each by its kind and its multiplicity."""


def valuation(number: int, prime: int) -> int:
    """The exponent of a prime in a positive number."""
    exponent = 0
    while number % prime == 0:
        number, exponent = number // prime, exponent + 1
    return exponent


def root_kinds(
    q: int, period: int, primes: list[int], degree: int
) -> Iterator[tuple[int, RootKind]]:
    """The kinds of one degree, each with the order of its α^P. `primes` are those of P (q - 1)."""

    def totient(number: int) -> int:
        own = [prime for prime in primes if number % prime == 0]
        return number // math.prod(own) * math.prod(prime - 1 for prime in own)

    def mark(cofactor: int, prime: int) -> Mark:
        depth, field_depth = valuation(cofactor, prime), valuation(q - 1, prime)
        if depth == 0 or depth > field_depth:
            return Mark.FIRST if depth else Mark.MET
        return Mark.SECOND if depth == field_depth and prime == 2 else Mark.FREE

    group = period * (q - 1)
    available = math.gcd(group, q**degree - 1)
    subfields = [q**j - 1 for j in range(1, degree) if degree % j == 0]
    for order in divisors({prime: valuation(available, prime) for prime in primes}):
        if all(units % order for units in subfields):
            constant_order = order // math.gcd(order, period)
            marks = tuple(mark(group // order, prime) for prime in primes if period % prime == 0)
            supply = totient(order) // totient(constant_order) // degree
            yield constant_order, RootKind(order, degree, supply, marks)


def plans(kinds: list[RootKind], degree: int, least_top: int, most_copies: int) -> Iterator[Plan]:
    """Every plan of this degree whose highest multiplicity is within the two bounds."""
    kinds = sorted(kinds, key=lambda kind: (-kind.degree, -kind.order))
    primes = range(len(kinds[0].marks))
    dead_ends: set[tuple[object, ...]] = set()

    @cache
    def cheapest(prime: int) -> tuple[int, int]:
        """The last kind that can help with a prime, and so the one of least degree."""
        useful = (i for i in reversed(range(len(kinds))) if kinds[i].marks[prime] is not Mark.FIRST)
        return next(((i, kinds[i].degree) for i in useful), (-1, 0))

    def extended(
        start: int, used: int, copies: int, room: int, marks: tuple[Mark, ...], top: int
    ) -> Iterator[Plan]:
        """Ways to fill `room` after `used` factors of kind `start`, the last `copies` times."""
        if room == 0:
            yield from [()] * (top == 0 and all(mark is Mark.MET for mark in marks))
            return
        needs = [cheapest(i) for i in primes if marks[i] in (Mark.NO_ROOTS, Mark.FIRST)]
        state = start, used, copies, room, marks, top
        if state in dead_ends or max([top, *(least for _, least in needs)]) > room:
            return
        is_dead = True
        for index in range(start, min([len(kinds) - 1, *(last for last, _ in needs)]) + 1):
            kind, taken = kinds[index], used * (index == start)
            most = min(copies if taken else most_copies, room // kind.degree) * (
                taken < kind.supply
            )
            for times in range(most, 0, -1):
                rest, joined = room - times * kind.degree, tuple(map(_joined, marks, kind.marks))
                for plan in extended(index, taken + 1, times, rest, joined, top * (times < top)):
                    is_dead = False
                    yield (kind, times), *plan
        if is_dead:
            dead_ends.add(state)

    return extended(0, 0, 0, degree, (Mark.NO_ROOTS,) * len(primes), least_top)
