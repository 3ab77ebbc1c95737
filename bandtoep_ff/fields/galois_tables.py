"""The tables that galois ships, read from its files, because importing galois takes seconds."""

import importlib.util
import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path


def _query(file: str, sql: str, *parameters: object) -> list[tuple[str, ...]]:
    spec = importlib.util.find_spec("galois")
    if spec is None or spec.origin is None:
        raise sqlite3.OperationalError("galois is not installed as files")
    address = (Path(spec.origin).parent / "_databases" / file).as_uri()
    with closing(sqlite3.connect(f"{address}?mode=ro&immutable=1", uri=True)) as database:
        return database.execute(sql, parameters).fetchall()


@cache
def conway_polynomial(prime: int, degree: int) -> tuple[int, ...] | None:
    """galois's default modulus for GF(prime^degree), the constant first, if it has one."""
    if prime >= 2**63:
        return None
    sql = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic=? AND degree=?"
    try:
        rows = _query("conway_polys.db", sql, prime, degree)
    except sqlite3.Error:  # The files are private to galois, and may move.
        import galois

        try:
            return tuple(int(c) for c in galois.conway_poly(prime, degree).coeffs[::-1])
        except LookupError:
            return None
    if not rows:
        return None
    terms = dict(zip(*(map(int, column.split(",")) for column in rows[0])))
    return tuple(terms.get(power, 0) for power in range(degree + 1))


def known_divisors(base: int, exponent: int) -> list[int]:
    """Published divisors of base^exponent - 1 or its halves. They are hints, to be checked."""
    if base >= 2**63:
        return []
    sql = "SELECT factors FROM factorizations WHERE base=? AND exponent IN (?, ?)"
    try:
        rows = _query("prime_factors.db", sql, base, exponent, exponent // 2)
    except sqlite3.Error:
        return []
    return [int(text) for (factors,) in rows for text in factors.split(",") if 0 < len(text) < 600]
