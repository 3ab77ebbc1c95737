"""sympy's dense polynomials, behind the part of python-flint's interface that this package uses."""

from typing import Any, Self

from sympy.polys import densearith
from sympy.polys.densebasic import dup_strip


class DensePolynomial:
    """A polynomial over a sympy domain. `terms` has the leading coefficient first."""

    def __init__(self, terms: list[Any], domain: Any) -> None:
        self.terms, self.domain = dup_strip(terms), domain

    def _new(self, terms: list[Any]) -> Self:
        return type(self)(terms, self.domain)

    def degree(self) -> int:
        return len(self.terms) - 1

    def coeffs(self) -> list[Any]:
        return list(reversed(self.terms))

    def __getitem__(self, power: int) -> Any:
        return self.terms[-1 - power] if power < len(self.terms) else self.domain.zero

    def left_shift(self, places: int) -> Self:
        return self._new(densearith.dup_lshift(self.terms, places, self.domain))

    def right_shift(self, places: int) -> Self:
        return self._new(self.terms[: max(len(self.terms) - places, 0)])

    def __neg__(self) -> Self:
        return self._new(densearith.dup_neg(self.terms, self.domain))

    def __add__(self, other: Self) -> Self:
        return self._new(densearith.dup_add(self.terms, other.terms, self.domain))

    def __sub__(self, other: Self) -> Self:
        return self._new(densearith.dup_sub(self.terms, other.terms, self.domain))

    def __mul__(self, other: Any) -> Self:
        if isinstance(other, DensePolynomial):
            return self._new(densearith.dup_mul(self.terms, other.terms, self.domain))
        return self._new(densearith.dup_mul_ground(self.terms, other, self.domain))

    def __divmod__(self, other: Self) -> tuple[Self, Self]:
        quotient, remainder = densearith.dup_div(self.terms, other.terms, self.domain)
        return self._new(quotient), self._new(remainder)

    def __mod__(self, other: Self) -> Self:
        return divmod(self, other)[1]
