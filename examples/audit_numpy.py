"""Draw audit_numpy.png: where NumPy and SciPy go wrong on two small bands. Needs SciPy.

It prints, with figures that depend on the machine's linear algebra library:

    convection-diffusion, singular for no n
      matrix_rank is wrong at ... of 120 orders
      solve_toeplitz fails at ... invertible orders
    1,3,3, singular for n ≡ 5 (mod 6)
      matrix_rank is wrong at ... of 120 orders
      solve_toeplitz fails at ... invertible orders
"""

import numpy as np
import scipy.linalg
from matplotlib.figure import Figure

import bandtoep_ff as bt

ORDERS = range(2, 122)
BANDS = {
    # -u'' + 3u' - 1.5u on a grid of step 1, by central differences.
    "convection-diffusion": [-2.5, 0.5, 0.5],
    "1,3,3": [1.0, 3.0, 3.0],
}


def levinson(matrix, b):
    return scipy.linalg.solve_toeplitz((matrix[:, 0], matrix[0]), b)


def forward_error(solve, band, n):
    """The exact error of a solver, or NaN if it gives no finite answer."""
    matrix = band.matrix(n).astype(float)
    b = matrix @ np.cos(np.arange(n))
    try:
        report = bt.verify_solution(band, b, solve(matrix, b))
    except np.linalg.LinAlgError:
        return np.nan
    return np.nan if report.forward_error is None else float(report.forward_error)


figure = Figure(figsize=(10, 4), dpi=120, layout="constrained")
for axes, (name, values) in zip(figure.subplots(1, 2, sharey=True), BANDS.items()):
    band = bt.BandedToeplitz(values)
    claims = [np.linalg.matrix_rank(band.matrix(n).astype(float)) == n for n in ORDERS]
    ranks = bt.verify_invertibility(band, claims, start=ORDERS[0])
    wrong = [*ranks.false_singular, *ranks.false_invertible]
    invertible = np.array([n for n in ORDERS if band.is_invertible(n)])
    dense, fast = (
        np.array([forward_error(solve, band, n) for n in invertible])
        for solve in (np.linalg.solve, levinson)
    )
    failed = invertible[np.isnan(fast)]
    print(f"{name}, singular for {band.singular_orders()}")
    print(f"  matrix_rank is wrong at {len(wrong)} of {len(ORDERS)} orders")
    print(f"  solve_toeplitz fails at {len(failed)} invertible orders")

    axes.semilogy(invertible, dense, ".", label="numpy.linalg.solve")
    axes.semilogy(invertible, fast, "x", ms=4, label="scipy.linalg.solve_toeplitz")
    axes.plot(wrong, [1e-19] * len(wrong), "|", color="C3", label="matrix_rank is wrong")
    axes.plot(failed, [1e-21] * len(failed), "|", color="k", label="solve_toeplitz gives no answer")
    axes.set(title=name, xlabel="n")
figure.supylabel("exact relative error of the solution", size="medium")
figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
figure.savefig("audit_numpy.png")
