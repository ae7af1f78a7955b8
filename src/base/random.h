/* A fast, seeded generator for the annealers, and the kernel's for secrets. */
#ifndef QVRP_BASE_RANDOM_H
#define QVRP_BASE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A Weyl sequence, scrambled by folding a 128-bit product. */
struct random {
    uint64_t state;
};

/* Different streams of one seed are independent. */
struct random random_from_seed(uint64_t seed, uint64_t stream);

static inline uint64_t random_bits(struct random *random)
{
    random->state += 0xA0761D6478BD642FULL;
    __uint128_t product = (__uint128_t)random->state * (random->state ^ 0xE7037ED1A0B428DBULL);
    return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

/* Uniform in [0, bound); 0 for a bound of 0. */
static inline int random_below(struct random *random, int bound)
{
    return (int)(((random_bits(random) >> 32) * (uint64_t)bound) >> 32);
}

/* Uniform in (0, 1], so that its logarithm is finite. */
static inline double random_unit(struct random *random)
{
    return (double)(int64_t)((random_bits(random) >> 11) + 1) * 0x1p-53;
}

void random_shuffle(struct random *random, int *items, int count);

/* Fills `bytes` so that nobody can guess them. False if the kernel will not. */
bool random_secret(void *bytes, size_t size);

#endif
