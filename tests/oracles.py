"""Dense exact linear algebra, which shares no code with the package."""

from fractions import Fraction
from functools import cache
from itertools import product

import flint
import galois
import numpy as np
import sympy
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix


def dense(band, lower, n):
    return [
        [band[lower + j - i] if 0 <= lower + j - i < len(band) else 0 for j in range(n)]
        for i in range(n)
    ]


def rational(value):
    value = Fraction(value)
    return flint.fmpq(value.numerator, value.denominator)


def flint_matrix(rows, p=None):
    """Over QQ if p is None, else modulo p."""
    shape = len(rows), len(rows[0]) if len(rows) else 0
    entries = [x for row in rows for x in row]
    if p is None:
        return flint.fmpq_mat(*shape, [rational(x) for x in entries])
    entries = [int(x) % p for x in entries]
    if p < 2**63:
        return flint.nmod_mat(*shape, entries, p)
    return flint.fmpz_mod_mat(*shape, entries, flint.fmpz_mod_ctx(p))


@cache
def multiplication_matrix(p, modulus, code):
    """An element of GF(p^m) as an m × m matrix over GF(p). `modulus` has the constant first."""
    m = len(modulus) - 1
    companion = np.eye(m, k=-1, dtype=int)
    companion[:, -1] = [-c for c in modulus[:-1]]
    total = np.zeros((m, m), dtype=int)
    for place in reversed(range(m)):
        total = (total @ companion + code // p**place % p * np.eye(m, dtype=int)) % p
    return total


@cache
def conway(q):
    [(p, m)] = sympy.factorint(q).items()
    terms = dict(zip(*galois._databases.ConwayPolyDatabase().fetch(int(p), int(m))))
    return int(p), tuple(terms.get(power, 0) for power in range(m + 1))


def rank(rows, field):
    """`field` is None for QQ, a prime power, a pair (p, modulus) or a sympy domain."""
    if len(rows) == 0:
        return 0
    if field is None or (isinstance(field, int) and flint.fmpz(field).is_probable_prime()):
        return flint_matrix(rows, field).rank()
    if isinstance(field, int | tuple):
        p, modulus = conway(field) if isinstance(field, int) else field
        blocks = [[multiplication_matrix(p, modulus, int(x)) for x in row] for row in rows]
        return flint_matrix(np.block(blocks).tolist(), p).rank() // (len(modulus) - 1)
    converted = [[field.from_sympy(sympy.S(x)) for x in row] for row in rows]
    return DomainMatrix(converted, (len(rows), len(rows[0])), field).rank()


def nullities(band, lower, n, field, start=1):
    return [m - rank(dense(band, lower, m), field) for m in range(start, n + 1)]


def determinant(band, lower, n, p=None):
    value = flint_matrix(dense(band, lower, n), p).det()
    return Fraction(int(value.p), int(value.q)) if p is None else int(value)


def all_bands(q, widest):
    """Every band up to a width, with every placing of the diagonal."""
    for width in range(1, widest + 1):
        for band in product(range(q), repeat=width):
            for lower in range(width):
                yield list(band), lower


def two_sided_bands(q, widest):
    for band, lower in all_bands(q, widest):
        if band[0] and band[-1] and 0 < lower < len(band) - 1:
            yield band, lower


def random_band(rng, q, width, zeros=0.0):
    """With non-zero ends, and this share of zeros between them."""
    inner = [0 if rng.random() < zeros else rng.randrange(q) for _ in range(width - 2)]
    return [rng.randrange(1, q), *inner, rng.randrange(1, q)]


@st.composite
def bands(draw, values, widest=7):
    band = draw(st.lists(values, min_size=1, max_size=widest))
    return band, draw(st.integers(0, len(band) - 1))


def residues(q):
    """Mostly the few values that make singular matrices likely."""
    return st.one_of(st.sampled_from([0, 1, 1, q - 1]), st.integers(0, q - 1))


small_rationals = st.one_of(st.integers(-2, 2), st.fractions(-3, 3, max_denominator=4))
