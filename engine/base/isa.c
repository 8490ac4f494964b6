#include "base/isa.h"

#include <string.h>

#include "base/arena.h"

static const char *const NAMES[] = {"plain", "baseline", "avx2", "avx512"};

Isa isa_best(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw"))
        return ISA_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return ISA_AVX2;
#endif
    return ISA_BASELINE;
}

const char *isa_name(Isa isa) {
    return NAMES[isa];
}

bool isa_from_name(const char *name, Isa *isa) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (strcmp(name, NAMES[i]) == 0) {
            *isa = (Isa)i;
            return true;
        }
    }
    return false;
}
