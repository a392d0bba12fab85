"""The primes of the kernels, their roots of unity, and Chinese remainders."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count, islice
from math import lcm, prod

from sage_upq.runtime.limits import TooLargeError
from sage_upq.vectors import dot

#: ``lanes.h`` works modulo this many primes at once, each of at most so many bits, in a word of so many bytes.
LANE_COUNT = 8
_PRIME_BITS = 29
LANE_BYTES = 4
BITS_PER_PASS = LANE_COUNT * _PRIME_BITS

_CEILING = 2**_PRIME_BITS
_MOST_BITS = 10**7


def _is_prime(n: int) -> bool:
    """Apply Miller and Rabin's test to the bases 2, 3, 5 and 7, which is a proof below 3,215,031,751."""
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    powers = (pow(base, (n - 1) >> twos, n) for base in (2, 3, 5, 7))
    return all(x == 1 or any(pow(x, 1 << k, n) == n - 1 for k in range(twos)) for x in powers)


@lru_cache(maxsize=2**14)
def _prime_before(start: int, step: int) -> int:
    found = next((n for n in range(start - step, _CEILING // 2, -step) if _is_prime(n)), None)
    if found is None:
        raise TooLargeError("the answer is too large: there are not enough primes for it")
    return found


def primes(modulus: int = 1) -> Iterator[int]:
    """Yield the primes below the ceiling that are 1 modulo ``modulus``, downwards."""
    step = lcm(2, modulus)
    prime = _CEILING + -_CEILING % step + 1  # the first candidate above the ceiling
    while True:
        prime = _prime_before(prime, step)
        yield prime


def primes_for(bound: int) -> list[int]:
    """Return primes whose product exceeds ``2 * bound``, so that they determine an integer of that size."""
    if bound.bit_length() > _MOST_BITS:
        raise TooLargeError("the answer is too large: the limit is 3,000,000 digits")
    # So few primes are all within 1/64 of the ceiling, and each then has at most 1/32 of a bit less than it.
    thirty_seconds_of_a_bit = 32 * (2 * bound).bit_length()
    return list(islice(primes(), thirty_seconds_of_a_bit // (32 * _PRIME_BITS - 1) + 1))


@lru_cache(maxsize=4096)
def root_of_unity(order: int, prime: int) -> int:
    """Return an element of the given order, which divides ``prime - 1``."""
    divisors = [d for d in range(1, order) if order % d == 0]
    roots = (pow(base, (prime - 1) // order, prime) for base in count(1))
    return next(root for root in roots if all(pow(root, d, prime) != 1 for d in divisors))


def chinese_remainder(residues: Sequence[int], moduli: Sequence[int]) -> int:
    """Return the integer of least absolute value with the given residues."""
    value, product = 0, 1
    for residue, prime in zip(residues, moduli):
        value += product * ((residue - value % prime) * pow(product % prime, -1, prime) % prime)
        product *= prime
    return value - product if 2 * value > product else value


def chinese_remainders(rows: Sequence[Sequence[int]], moduli: Sequence[int]) -> list[int]:
    """Return the same for each row of residues."""
    if len(rows) <= len(moduli):  # too few to pay for the long divisions that make the units
        return [chinese_remainder(row, moduli) for row in rows]
    product = prod(moduli)
    # Each unit is 1 modulo its own prime, and 0 modulo the others.
    units = [product // prime * pow(product // prime, -1, prime) for prime in moduli]
    return [(dot(row, units) + product // 2) % product - product // 2 for row in rows]
