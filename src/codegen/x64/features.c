// Which optional instructions the processor has.
#include "codegen/x64/assembler.h"
#include "codegen/x64/back_end.h"

#if HAS_CODEGEN && defined(__GNUC__)
bool zr_x64_features(bool baseline_only, unsigned *features) {
    // The compiler's run-time library has asked the processor once; asking again is slow under a hypervisor.
    *features = (__builtin_cpu_supports("avx") ? FEATURE_AVX : 0) | (__builtin_cpu_supports("bmi2") ? FEATURE_BMI2 : 0);
    if (baseline_only) *features = 0;
    return __builtin_cpu_supports("sse4.1");
}
#else
bool zr_x64_features(bool baseline_only, unsigned *features) {
    (void)baseline_only;
    *features = 0;
    return false;
}
#endif
