"""The two methods of Wang and Wang's paper, compiled with Numba for one prime.

Each function returned takes a band x[-k] … x[k] with non-zero ends, and fills a Boolean array for
the orders 1, 2, …. The prime is a constant in the machine code, so no division is left.
"""

from functools import cache

import numpy as np
from numba import njit, uint64
from numba.cpython.unsafe.numbers import trailing_zeros

inline = njit(forceinline=True, error_model="numpy", _nrt=False)
compiled = njit(error_model="numpy")


@inline
def _least(ages):
    least = ages[0]
    for i in range(uint64(len(ages))):
        least = min(least, ages[i])
    return least


@compiled
def _binary_sliding(band, out):
    k = len(band) // 2  # At most 64: a row is one word.
    taps = np.flatnonzero(band[:-1]).astype(np.uint64)
    history = np.zeros(4 * k, np.uint64)  # Twice over, so that a window is contiguous.
    rows, ages = np.zeros(k, np.uint64), np.arange(k) - k
    for i in range(k):
        history[k + i] = history[3 * k + i] = rows[i] = uint64(1) << uint64(i)
    oldest = 0
    for n in range(len(out)):
        row, age, first = uint64(0), n, n - k + 1
        for t in taps:
            row ^= history[uint64(oldest) + t]
        history[oldest] = history[oldest + 2 * k] = row
        oldest = 0 if oldest == 2 * k - 1 else oldest + 1
        while row and age >= first:
            column = trailing_zeros(row)
            held, held_age = rows[column], ages[column]
            rows[column] = row if held_age < age else held
            ages[column] = max(age, held_age)
            row, age = row ^ held, min(age, held_age)
        out[n] = _least(ages) >= first


@cache
def _methods(p, fixed):
    word = np.uint32 if p < 2**8 else np.uint64
    modulus, fold = word(p), word(p * p if p > 2**16 else 0)
    inverses = np.array([0, *(pow(a, -1, p) for a in range(1, min(p, 2**16)))], word)

    @compiled
    def start(band):
        k, scale = len(band) // 2, 1
        for bit in range(31, -1, -1):  # 1 / x[k], by Fermat's little theorem.
            scale = scale * scale % p * (band[-1] if (p - 2) >> bit & 1 else 1) % p
        history = np.zeros((2 * k, k), word)
        for i in range(k):
            history[k + i, i] = 1
        return ((p - band[:-1]) * scale % p).astype(word), history

    @inline
    def advance(taps, history, n, rows, new):
        k = fixed or rows.shape[1]
        for j in range(k):
            rows[new, j] = 0
        for t in range(2 * k):
            tap, source = taps[t], uint64(n + t if n + t < 2 * k else n + t - 2 * k)
            for j in range(uint64(k)):
                total = word(rows[new, j] + tap * history[source, j])
                rows[new, j] = min(total, word(total - fold)) if p > 2**16 else total
        for j in range(uint64(k)):
            rows[new, j] = history[n, j] = word(rows[new, j]) % modulus

    @inline
    def eliminate(rows, target, pivot, column):
        """Clear an entry of one row with another."""
        k = fixed or rows.shape[1]
        a, b = rows[pivot, column], word(modulus - rows[target, column])
        if p < 2**16:
            a, b = word(1), word(b * inverses[a]) % modulus
        for j in range(uint64(column), uint64(k)):
            rows[target, j] = word(a * rows[target, j] + b * rows[pivot, j]) % modulus

    @compiled
    def sliding(band, out):
        k = fixed or len(band) // 2
        taps, history = start(band)
        rows = np.eye(k + 1, k, dtype=word)
        places, ages, spare = np.arange(k).astype(np.uint64), np.arange(k) - k, uint64(k)
        for n in range(len(out)):
            advance(taps, history, n % (2 * k), rows, spare)
            age, first = n, n - k + 1
            for column in range(uint64(k)):
                if rows[spare, column] == 0:
                    continue
                if ages[column] < age:  # The newer row stays, and eliminates the older.
                    places[column], spare = spare, places[column]
                    ages[column], age = age, ages[column]
                    if age < first:
                        break
                eliminate(rows, spare, places[column], column)
            out[n] = _least(ages) >= first

    @compiled
    def from_scratch(band, out):
        k = fixed or len(band) // 2
        taps, history = start(band)
        rows = np.empty((k, k), word)
        for n in range(len(out)):
            advance(taps, history, n % (2 * k), rows, 0)
            for i in range(k):
                rows[i] = history[(n - i) % (2 * k)]
            unused, out[n] = np.arange(k).astype(np.uint64), True
            for column in range(k):
                found = column
                while found < k and rows[unused[found], column] == 0:
                    found += 1
                if found == k:
                    out[n] = False
                    continue
                unused[column], unused[found] = unused[found], unused[column]
                for other in unused[column + 1 :]:
                    eliminate(rows, other, unused[column], uint64(column))

    return sliding, from_scratch


def _methods_for(band, p):
    k = len(band) // 2
    return _methods(p, k if k <= 8 else 0)  # A constant width pays only where loops unroll.


def _run(kernel, band, n):
    out = np.empty(n, dtype=bool)
    kernel(np.array(band, dtype=np.int64), out)
    return out


def sliding_echelon(band, p, n):
    """The paper's method, at O(k²) an order."""
    return _run(
        _binary_sliding if p == 2 and len(band) <= 129 else _methods_for(band, p)[0], band, n
    )


def elimination_of_each_window(band, p, n):
    """What the paper compares itself with, at O(k³) an order."""
    return _run(_methods_for(band, p)[1], band, n)
