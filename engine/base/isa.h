/* The choice of instruction set.
 *
 * A kernel has a plain version, which reads like the equations, and a tuned one. The tuned one is
 * written once, in a file named *_tuned.c, which the build compiles for each instruction set:
 *
 *     ISA_DECLARE(extern const Kernels, kernels);     in the header
 *     const Kernels kernels_plain = {...};            in the plain file
 *     const Kernels ISA_NAME(kernels) = {...};        in the tuned file
 *     ISA_CHOOSE(isa, &kernels)                       once, at set-up */
#ifndef IPD_BASE_ISA_H
#define IPD_BASE_ISA_H

#include <stdbool.h>

/* A processor that has one of these has all before it. */
typedef enum { ISA_PLAIN, ISA_BASELINE, ISA_AVX2, ISA_AVX512 } Isa;

Isa isa_best(void);
const char *isa_name(Isa isa);
bool isa_from_name(const char *name, Isa *isa);

#ifndef ISA_SUFFIX
#define ISA_SUFFIX baseline
#endif
#define ISA_PASTE(name, suffix) name##_##suffix
#define ISA_JOIN(name, suffix) ISA_PASTE(name, suffix)
#define ISA_NAME(name) ISA_JOIN(name, ISA_SUFFIX)

#define ISA_DECLARE(type, name) type name##_plain, name##_baseline, name##_avx2, name##_avx512

#ifdef __x86_64__
#define ISA_CHOOSE(isa, name)                                                                      \
    ((isa) == ISA_AVX512     ? name##_avx512                                                       \
     : (isa) == ISA_AVX2     ? name##_avx2                                                         \
     : (isa) == ISA_BASELINE ? name##_baseline                                                     \
                             : name##_plain)
#else
#define ISA_CHOOSE(isa, name) ((isa) == ISA_PLAIN ? name##_plain : name##_baseline)
#endif

/* For a function of `const int dim`: inlined into a 2D and a 3D caller, it is compiled for each. */
#define SPECIALIZED static inline __attribute__((always_inline))

#endif
