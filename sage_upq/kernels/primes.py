"""The primes of the sweep, and Chinese remainders."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from math import isqrt

from sage_upq.runtime.limits import TooLargeError

#: ``lanes.h`` needs primes below this.
_CEILING = 2**29


@lru_cache(maxsize=16)
def _top_primes(width: int) -> list[int]:
    """Sieve the ``width`` integers below the ceiling, and return their primes downwards."""
    start = _CEILING - width
    is_prime = bytearray([1]) * width
    for divisor in range(3, isqrt(_CEILING) + 1, 2):
        first = -start % divisor
        if first < width:
            is_prime[first::divisor] = bytes(len(range(first, width, divisor)))
    return list(compress(range(_CEILING - 1, start, -2), is_prime[::-2]))


def primes_for(bound: int) -> list[int]:
    """Return primes whose product exceeds ``2 * bound``, so that they determine an integer of that size."""
    # k primes above 2^29 * (1 - 1/64) have a product above 2^(29 k - k/32).
    count = ((2 * bound).bit_length() * 32) // (29 * 32 - 1) + 1
    width = 2**12
    while len(_top_primes(width)) < count:
        width *= 2
        if width > _CEILING // 64:
            raise TooLargeError("the answer is too large: the sweep has primes for 3,000,000 digits")
    return _top_primes(width)[:count]


def chinese_remainder(residues: Sequence[int], primes: Sequence[int]) -> int:
    """Return the integer of least absolute value with the given residues."""
    value, modulus = 0, 1
    for residue, prime in zip(residues, primes):
        value += modulus * ((residue - value % prime) * pow(modulus % prime, -1, prime) % prime)
        modulus *= prime
    return value - modulus if 2 * value > modulus else value
