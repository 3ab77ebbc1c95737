"""What the benchmarks share: a stopwatch, random bands, and Markdown rows."""

import random
import time

import bandtoep_ff as bt


def timed(job, repeats=3):
    """The least time of some runs, and the result."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - began)
    return min(times), result


def random_band(q, k, rng):
    return [rng.randrange(1, q), *(rng.randrange(q) for _ in range(2 * k - 1)), rng.randrange(1, q)]


def long_band(q, k, seed=0):
    """A random band with a period past 10^9, so that no run can be tiled."""
    rng = random.Random(seed)
    while True:
        band = bt.BandedToeplitz(random_band(q, k, rng), q)
        degree = max(g.degree() for g, _ in band._band.polynomial.factor()[1])
        if degree > k and q ** (degree - 1) > 10**9 and (k > 16 or band.period() > 10**9):
            return band


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*names):
    print()
    row(*names)
    print("|" + "---|" * len(names))


def figure(value):
    """Three significant digits, with no exponent."""
    return f"{float(f'{value:.3g}'):,g}" if value < 1000 else f"{float(f'{value:.3g}'):,.0f}"


def duration(seconds):
    return f"{figure(seconds)} s" if seconds >= 0.1 else f"{figure(seconds * 1000)} ms"
