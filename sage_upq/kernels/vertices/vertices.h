// The vertex sum, for the processor at hand.
#pragma once
#include "terms.h"

namespace portable {
#define LANE_CODE inline
#include "pass.h"
#undef LANE_CODE
}  // namespace portable

#ifdef AVX2_CODE
namespace avx2 {
#define LANE_CODE AVX2_CODE
#include "pass.h"
#undef LANE_CODE
}  // namespace avx2
#endif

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
