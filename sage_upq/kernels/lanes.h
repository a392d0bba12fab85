// Arithmetic modulo eight primes at once, in Montgomery's form with R = 2^32. Primes are below 2^29.
//
// `Ring` is written twice, in portable C++ and for AVX2. A kernel writes its loops once, with `LANE_CODE` before every
// function, has `each_ring.h` compile them in both namespaces, and chooses between them at run time.
#pragma once
#include <cstddef>
#include <cstdint>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define AVX2_CODE __attribute__((target("avx2"))) inline
#endif

enum { LANES = 8, PRIME_BITS = 29 };

// The most products that a `Wide` can add up. Montgomery's reduction then leaves less than 3 primes.
enum { MOST_PRODUCTS = 16 };

struct Lanes {
    uint32_t lane[LANES];
};

struct Moduli {
    Lanes prime;
    Lanes factor;  // -1/prime modulo 2^32

    void set(int lane, uint32_t modulus) {
        uint32_t inverse = modulus;  // each round of Newton's iteration doubles the correct bits
        for (int round = 0; round < 4; round++) inverse *= 2 - modulus * inverse;
        prime.lane[lane] = modulus;
        factor.lane[lane] = -inverse;
    }
};

inline bool has_vectors() {
#ifdef AVX2_CODE
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

namespace portable {

typedef Lanes Packed;

// A sum of products that is not yet reduced.
struct Wide {
    uint64_t lane[LANES] = {0};

    void add(Packed x, Packed y) {
        for (int j = 0; j < LANES; j++) lane[j] += uint64_t(x.lane[j]) * y.lane[j];
    }
};

template <typename Entry>
inline Packed each(Entry entry) {
    Packed x;
    for (int j = 0; j < LANES; j++) x.lane[j] = entry(j);
    return x;
}

inline Packed load(const Lanes &x) { return x; }
inline void store(Lanes &x, Packed value) { x = value; }
inline Packed spread(uint32_t x) { return each([&](int) { return x; }); }
inline uint32_t below(uint32_t x, uint32_t modulus) { return x >= modulus ? x - modulus : x; }

// Take each lane from x if that of `choice` has the given bit, else from y.
inline Packed select(Packed choice, int bit, Packed x, Packed y) {
    return each([&](int j) { return choice.lane[j] >> bit & 1 ? x.lane[j] : y.lane[j]; });
}

struct Ring {
    Packed prime, factor;

    explicit Ring(const Moduli &moduli) : prime(moduli.prime), factor(moduli.factor) {}

    Packed plus(Packed x, Packed y) const { return each([&](int j) { return below(x.lane[j] + y.lane[j], prime.lane[j]); }); }
    Packed negated(Packed x) const { return each([&](int j) { return below(prime.lane[j] - x.lane[j], prime.lane[j]); }); }

    // Return sum / R + x.
    Packed reduced(const Wide &sum, Packed x) const {
        return each([&](int j) {
            uint32_t modulus = prime.lane[j], quotient = uint32_t(sum.lane[j]) * factor.lane[j];
            return below(below(x.lane[j] + uint32_t((sum.lane[j] + uint64_t(quotient) * modulus) >> 32), 2 * modulus), modulus);
        });
    }

    Packed times(Packed x, Packed y) const {
        Wide product;
        product.add(x, y);
        return reduced(product, spread(0));
    }
};

}  // namespace portable

#ifdef AVX2_CODE
namespace avx2 {

typedef __m256i Packed;

AVX2_CODE Packed load(const Lanes &x) { return _mm256_loadu_si256(reinterpret_cast<const __m256i *>(&x)); }
AVX2_CODE void store(Lanes &x, Packed value) { _mm256_storeu_si256(reinterpret_cast<__m256i *>(&x), value); }
AVX2_CODE Packed spread(uint32_t x) { return _mm256_set1_epi32(x); }
AVX2_CODE Packed below(Packed x, Packed modulus) { return _mm256_min_epu32(x, _mm256_sub_epi32(x, modulus)); }
AVX2_CODE Packed odd_lanes(Packed x) { return _mm256_shuffle_epi32(x, 0xF5); }

AVX2_CODE Packed select(Packed choice, int bit, Packed x, Packed y) {
    return _mm256_blendv_epi8(y, x, _mm256_srai_epi32(_mm256_slli_epi32(choice, 31 - bit), 31));
}

struct Wide {
    Packed even, odd;

    AVX2_CODE Wide() : even(spread(0)), odd(even) {}

    AVX2_CODE void add(Packed x, Packed y) {
        even = _mm256_add_epi64(even, _mm256_mul_epu32(x, y));
        odd = _mm256_add_epi64(odd, _mm256_mul_epu32(odd_lanes(x), odd_lanes(y)));
    }
};

class Ring {
public:
    AVX2_CODE explicit Ring(const Moduli &moduli)
        : prime(load(moduli.prime)), factor(load(moduli.factor)), odd_prime(odd_lanes(prime)), odd_factor(odd_lanes(factor)) {}

    AVX2_CODE Packed plus(Packed x, Packed y) const { return below(_mm256_add_epi32(x, y), prime); }
    AVX2_CODE Packed negated(Packed x) const { return below(_mm256_sub_epi32(prime, x), prime); }

    AVX2_CODE Packed reduced(const Wide &sum, Packed x) const {
        return below(below(_mm256_add_epi32(montgomery(sum), x), _mm256_add_epi32(prime, prime)), prime);
    }

    AVX2_CODE Packed times(Packed x, Packed y) const {
        Wide product;
        product.add(x, y);
        return below(montgomery(product), prime);
    }

private:
    Packed prime, factor, odd_prime, odd_factor;

    AVX2_CODE Packed montgomery(const Wide &sum) const {
        Packed even = _mm256_add_epi64(sum.even, _mm256_mul_epu32(_mm256_mul_epu32(sum.even, factor), prime));
        Packed odd = _mm256_add_epi64(sum.odd, _mm256_mul_epu32(_mm256_mul_epu32(sum.odd, odd_factor), odd_prime));
        return _mm256_blend_epi32(odd_lanes(even), odd, 0xAA);
    }
};

}  // namespace avx2
#endif
