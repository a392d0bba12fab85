// Arithmetic modulo eight primes at once: the three inner loops of the sweep.
//
// Each loop is written twice, in portable C++ and for AVX2; the choice is made at run time.
// Primes are below 2^29 and every stored residue is reduced.
#pragma once
#include <cstddef>
#include <cstdint>

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define HAVE_AVX2_CODE 1
#endif

enum { LANES = 8 };

struct Lanes {
    uint32_t lane[LANES];
};

struct Moduli {
    Lanes prime;
    Lanes factor;  // -1/prime modulo 2^32, for Montgomery's reduction
};

struct Loops {
    // total[i] += term[i] for i < count.
    void (*add)(Lanes *total, const Lanes *term, size_t count, const Moduli &moduli);
    // slots[first + i] = slots[pairs[2i]] + slots[pairs[2i + 1]] for i < count, in order.
    void (*sums)(Lanes *slots, size_t first, const uint32_t *pairs, size_t count, const Moduli &moduli);
    // The program is a run of rows: index, length, then `length` pairs (slot, r). A row adds the sum
    // of slots[slot] * weights[r] / 2^32 to target[index]. With length <= 16, Montgomery's reduction
    // leaves that sum below 3 primes, so two conditional subtractions finish the row.
    void (*products)(Lanes *target, const Lanes *slots, const Lanes *weights, const uint32_t *program,
                     const uint32_t *end, const Moduli &moduli);
};

namespace portable {

inline uint32_t reduce(uint32_t x, uint32_t modulus) { return x >= modulus ? x - modulus : x; }

inline Lanes plus(const Lanes &x, const Lanes &y, const Moduli &moduli) {
    Lanes sum;
    for (int j = 0; j < LANES; j++) sum.lane[j] = reduce(x.lane[j] + y.lane[j], moduli.prime.lane[j]);
    return sum;
}

inline void add(Lanes *total, const Lanes *term, size_t count, const Moduli &moduli) {
    for (size_t i = 0; i < count; i++) total[i] = plus(total[i], term[i], moduli);
}

inline void sums(Lanes *slots, size_t first, const uint32_t *pairs, size_t count, const Moduli &moduli) {
    for (size_t i = 0; i < count; i++)
        slots[first + i] = plus(slots[pairs[2 * i]], slots[pairs[2 * i + 1]], moduli);
}

inline void products(Lanes *target, const Lanes *slots, const Lanes *weights, const uint32_t *program,
                     const uint32_t *end, const Moduli &moduli) {
    while (program < end) {
        Lanes &out = target[program[0]];
        const uint32_t *row_end = program + 2 + 2 * program[1];
        uint64_t wide[LANES] = {0};
        for (program += 2; program < row_end; program += 2)
            for (int j = 0; j < LANES; j++)
                wide[j] += uint64_t(slots[program[0]].lane[j]) * weights[program[1]].lane[j];
        for (int j = 0; j < LANES; j++) {
            uint32_t prime = moduli.prime.lane[j], quotient = uint32_t(wide[j]) * moduli.factor.lane[j];
            uint32_t sum = out.lane[j] + uint32_t((wide[j] + uint64_t(quotient) * prime) >> 32);
            out.lane[j] = reduce(reduce(sum, 2 * prime), prime);
        }
    }
}

}  // namespace portable

#ifdef HAVE_AVX2_CODE
#define AVX2 __attribute__((target("avx2"))) inline

namespace avx2 {

AVX2 __m256i load(const Lanes &x) { return _mm256_loadu_si256(reinterpret_cast<const __m256i *>(&x)); }
AVX2 void store(Lanes &x, __m256i value) { _mm256_storeu_si256(reinterpret_cast<__m256i *>(&x), value); }
AVX2 __m256i odd_lanes(__m256i x) { return _mm256_shuffle_epi32(x, 0xF5); }
AVX2 __m256i reduce(__m256i x, __m256i modulus) { return _mm256_min_epu32(x, _mm256_sub_epi32(x, modulus)); }

// The high half of each 64-bit word of the result is wide / 2^32 modulo the prime.
AVX2 __m256i montgomery(__m256i wide, __m256i prime, __m256i factor) {
    return _mm256_add_epi64(wide, _mm256_mul_epu32(_mm256_mul_epu32(wide, factor), prime));
}

AVX2 void add(Lanes *total, const Lanes *term, size_t count, const Moduli &moduli) {
    const __m256i prime = load(moduli.prime);
    for (size_t i = 0; i < count; i++)
        store(total[i], reduce(_mm256_add_epi32(load(total[i]), load(term[i])), prime));
}

AVX2 void sums(Lanes *slots, size_t first, const uint32_t *pairs, size_t count, const Moduli &moduli) {
    const __m256i prime = load(moduli.prime);
    for (size_t i = 0; i < count; i++) {
        __m256i sum = _mm256_add_epi32(load(slots[pairs[2 * i]]), load(slots[pairs[2 * i + 1]]));
        store(slots[first + i], reduce(sum, prime));
    }
}

AVX2 void products(Lanes *target, const Lanes *slots, const Lanes *weights, const uint32_t *program,
                   const uint32_t *end, const Moduli &moduli) {
    const __m256i prime = load(moduli.prime), odd_prime = odd_lanes(prime);
    const __m256i factor = load(moduli.factor), odd_factor = odd_lanes(factor);
    const __m256i two_primes = _mm256_add_epi32(prime, prime);
    while (program < end) {
        Lanes &out = target[program[0]];
        const uint32_t *row_end = program + 2 + 2 * program[1];
        __m256i even = _mm256_setzero_si256(), odd = even;
        for (program += 2; program < row_end; program += 2) {
            __m256i x = load(slots[program[0]]), y = load(weights[program[1]]);
            even = _mm256_add_epi64(even, _mm256_mul_epu32(x, y));
            odd = _mm256_add_epi64(odd, _mm256_mul_epu32(odd_lanes(x), odd_lanes(y)));
        }
        even = montgomery(even, prime, factor);
        odd = montgomery(odd, odd_prime, odd_factor);
        __m256i sum = _mm256_add_epi32(load(out), _mm256_blend_epi32(odd_lanes(even), odd, 0xAA));
        store(out, reduce(reduce(sum, two_primes), prime));
    }
}

}  // namespace avx2
#endif

inline Loops choose_loops(bool allow_vectors) {
#ifdef HAVE_AVX2_CODE
    if (allow_vectors && __builtin_cpu_supports("avx2")) return Loops{avx2::add, avx2::sums, avx2::products};
#endif
    (void)allow_vectors;
    return Loops{portable::add, portable::sums, portable::products};
}
