"""The order of z modulo many polynomials over GF(2), each held in the bits of a signed word."""

from typing import Any

from numba.cpython.unsafe.numbers import leading_zeros

from .jit import inline, kernel


@inline
def _degree(f: int) -> Any:
    return 63 - leading_zeros(f)


@inline
def _divide(a: int, b: int) -> tuple[int, int]:
    quotient = 0
    while _degree(a) >= _degree(b):
        shift = _degree(a) - _degree(b)
        a, quotient = a ^ (b << shift), quotient | (1 << shift)
    return quotient, a


@inline
def _gcd(a: int, b: int) -> int:
    while b:
        a, b = b, _divide(a, b)[1]
    return a


@inline
def _multiply(a: int, b: int, f: int) -> int:
    product, degree = 0, _degree(f)
    for place in range(_degree(b), -1, -1):
        product <<= 1
        product ^= (f & -(product >> degree)) ^ (a & -(b >> place & 1))
    return product


@inline
def _power_of_z(exponent: int, f: int) -> int:
    result = 1
    for place in range(_degree(exponent), -1, -1):
        result = _multiply(result, result, f)
        if exponent >> place & 1:
            result = _multiply(result, 2, f)
    return result


@inline
def _lcm(a: int, b: int) -> int:
    x, y = a, b
    while y:
        x, y = y, x % y
    return a // x * b


@inline
def _order(f: int, primes: Any) -> int:
    # Distinct-degree factoring: z^(2^j) - z is the product of the irreducibles whose degree
    # divides j. The odd part of the order stays below 2^deg(f).
    rest, frobenius, odd, repeats, j = f, 2, 1, 1, 0
    while rest != 1:
        j += 1
        frobenius = _multiply(frobenius, frobenius, f)
        part = _gcd(rest, frobenius ^ 2)
        if part == 1:
            continue
        order = (1 << j) - 1
        for prime in primes[j]:
            while prime and order % prime == 0 and _power_of_z(order // prime, part) == 1:
                order //= prime
        odd, copies = _lcm(odd, order), 0
        while part != 1:
            rest, copies = _divide(rest, part)[0], copies + 1
            part = _gcd(rest, part)
        while repeats < copies:
            repeats *= 2
    return odd * repeats


@kernel
def binary_periods(polynomials: Any, primes: Any, out: Any) -> None:
    """Write the order of z modulo each polynomial, of degree 2 to 61 and with constant term 1.

    Row j of `primes` lists the primes that divide 2^j - 1, followed by zeros.
    """
    for index in range(out.size):
        out[index] = _order(polynomials[index], primes)
