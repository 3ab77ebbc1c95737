"""From the first orders of a band to a theorem about all of them.

It prints:

    invertible up to 20: [3, 4, 5, 6, 7, 8, 11, 15, 18, 19, 20]
    invertible for n ≡ 0, 3, 4, 5, 6, 7, 8, 11 (mod 15)
    nullity at n = 10^100: 1
"""

import numpy as np

import bandtoep_ff as bt

band = bt.BandedToeplitz([1, 0, 0, 1, 1], field=2)

orders = np.flatnonzero(band.invertibility_sequence(20)) + 1
print("invertible up to 20:", orders.tolist())
print("invertible for", ~band.singular_orders())
print("nullity at n = 10^100:", band.nullity(10**100))
