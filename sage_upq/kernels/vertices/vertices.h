// The vertex sum, for the processor at hand.
#pragma once
#include "terms.h"

#define LANE_HEADER "pass.h"
#include "each_ring.h"

struct Code {
    decltype(&portable::tabulate) tabulate;
    decltype(&portable::reduce) reduce;
    decltype(&portable::run_pass) run_pass;
};

inline Code choose_code(bool allow_vectors) {
#ifdef AVX2_CODE
    if (allow_vectors && has_vectors()) return Code{avx2::tabulate, avx2::reduce, avx2::run_pass};
#endif
    return Code{portable::tabulate, portable::reduce, portable::run_pass};
}
