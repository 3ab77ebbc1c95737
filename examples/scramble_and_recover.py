"""Draw scramble_and_recover.png: a configuration run forwards, and then backwards to its start.

It prints:

    reversible for n ≡ 0, 3, 4, 5, 6, 7, 8, 11 (mod 15)
    recovered after 100 steps back: True
"""

import numpy as np
from matplotlib.figure import Figure

import bandtoep_ff as bt

CELLS, STEPS = 150, 100

rule = bt.LinearRule([1, 0, 0, 1, 1])
print("reversible for", rule.reversible_sizes())

start = np.zeros(CELLS, dtype=int)
start[55:70] = start[80:95] = 1
forwards = rule.evolve(start, STEPS)
backwards = rule.evolve(forwards[-1], -STEPS)
print(f"recovered after {STEPS} steps back:", np.array_equal(backwards[-1], start))

figure = Figure(figsize=(10, 3.8), dpi=130, layout="constrained")
for axes, rows, title in zip(
    figure.subplots(1, 2, sharey=True),
    (forwards, backwards),
    ("forwards from two blocks", "backwards from the last row on the left"),
):
    axes.imshow(rows, cmap="binary", interpolation="nearest")
    axes.set(title=title, xlabel="cell")
figure.supylabel("steps", size="medium")
figure.savefig("scramble_and_recover.png")
