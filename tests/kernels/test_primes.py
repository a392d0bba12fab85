"""The primes of the kernels, and Chinese remainders."""

from math import prod

import pytest
from sage.all import ZZ

from sage_upq.kernels.primes import chinese_remainder, primes_for


@pytest.mark.parametrize("bits", [0, 1, 27, 28, 29, 57, 58, 1000, 30000])
def test_primes_suffice(bits):
    bound = 2**bits
    moduli = primes_for(bound)
    assert len(set(moduli)) == len(moduli)
    assert prod(moduli) > 2 * bound
    assert all(ZZ(prime).is_prime() and prime < 2**29 for prime in moduli)
    for x in (bound, -bound, 0):
        assert chinese_remainder([x % prime for prime in moduli], moduli) == x
