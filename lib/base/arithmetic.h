/* Small functions on whole numbers, which every part of the library uses. */
#ifndef NLFSR_LIB_BASE_ARITHMETIC_H
#define NLFSR_LIB_BASE_ARITHMETIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* These two evaluate an argument twice, so neither argument may have a side effect. */
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Returns value / unit, rounded up. Unlike (value + unit - 1) / unit, it cannot overflow. */
static inline size_t divide_up(size_t value, size_t unit)
{
    return value / unit + (value % unit != 0 ? 1 : 0);
}

/* Returns the least multiple of `unit` that is at least `value`. */
static inline size_t round_up(size_t value, size_t unit)
{
    return divide_up(value, unit) * unit;
}

static inline bool is_power_of_two(size_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

/* Returns the least e with base^e >= value. That power must fit in 64 bits. */
static inline unsigned log_up(uint64_t value, unsigned base)
{
    unsigned exponent = 0;
    for (uint64_t power = 1; power < value; power *= base)
        exponent++;
    return exponent;
}

static inline uint64_t greatest_common_divisor(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Returns a * b, or SIZE_MAX if that overflows. No allocation or buffer is SIZE_MAX long, so an
 * overflow ends as a refusal and needs no check of its own. */
static inline size_t size_product(size_t a, size_t b)
{
    size_t product = 0;
    if (__builtin_mul_overflow(a, b, &product))
        return SIZE_MAX;
    return product;
}

/* Scrambles `value` into `hash`. The multiplier is 2^64 over the golden ratio, and the shift brings
 * the well-mixed high bits down. This is quick, but it is no defence against values that were
 * chosen to collide: for those, see hash.h. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29);
}

#endif
