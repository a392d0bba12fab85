// The loops of the sweep, for the processor at hand.
#pragma once
#include "lanes.h"

namespace portable {
#define LANE_CODE inline
#include "loops.h"
#undef LANE_CODE
}  // namespace portable

#ifdef AVX2_CODE
namespace avx2 {
#define LANE_CODE AVX2_CODE
#include "loops.h"
#undef LANE_CODE
}  // namespace avx2
#endif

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
