// The loops of the sweep, for the processor at hand.
#pragma once

#define LANE_HEADER "loops.h"
#include "each_ring.h"

struct Loops {
    decltype(&portable::add) add;
    decltype(&portable::sums) sums;
    decltype(&portable::products) products;
};

inline Loops choose_loops(bool allow_vectors) {
#ifdef AVX2_CODE
    if (allow_vectors && has_vectors()) return Loops{avx2::add, avx2::sums, avx2::products};
#endif
    return Loops{portable::add, portable::sums, portable::products};
}
