/* Which vector code to run. Every choice gives the same plan. */
#ifndef QVRP_SOLVER_VECTORS_H
#define QVRP_SOLVER_VECTORS_H

/* A build may lower this, to measure what the vector code gains. */
#ifndef QVRP_VECTOR_BITS
#define QVRP_VECTOR_BITS 512
#endif

/* 512 for AVX-512, 256 for AVX2, or 0. */
static inline int vector_bits(void)
{
    int bits = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        bits = 256;
    /* The first processors with AVX-512, which slow their clock for it, lack VBMI2. */
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi2"))
        bits = 512;
#endif
    return bits < QVRP_VECTOR_BITS ? bits : QVRP_VECTOR_BITS;
}

#endif
