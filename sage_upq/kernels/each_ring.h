// Compile the header named by `LANE_HEADER` once for each kind of `Ring`, in that ring's namespace.
#include "lanes.h"

namespace portable {
#define LANE_CODE inline
#include LANE_HEADER
#undef LANE_CODE
}  // namespace portable

#ifdef AVX2_CODE
namespace avx2 {
#define LANE_CODE AVX2_CODE
#include LANE_HEADER
#undef LANE_CODE
}  // namespace avx2
#endif

#undef LANE_HEADER
