/* This file finds a sequence's autocorrelation by the number-theoretic transform, which is the fast
 * Fourier transform over the integers modulo a prime.
 *
 * The autocorrelation is the convolution of the sequence with its own reverse. So we transform the
 * sequence, multiply the value at each frequency by the value at the opposite one, and transform
 * back. Every count is less than the prime, so the result is exact. The sequence is first padded
 * with zeros to at least twice its length, so that no pair of ones wraps round. */
#include "analysis/autocorrelation.h"

#include "base/bits.h"
#include "base/memory.h"

/* The prime is 15 * 2^27 + 1, so it has roots of unity for every power of two up to 2^27. It is
 * less than 2^31, so a sum of two values fits in 32 bits. GENERATOR is its least primitive root. */
#define PRIME     2013265921U
#define GENERATOR 31U

static uint32_t multiply(uint32_t a, uint32_t b)
{
    return (uint32_t)((uint64_t)a * b % PRIME);
}

/* If the sum is less than the prime, taking the prime away wraps round to a greater number. So the
 * lesser of the two is the right one, and no branch is needed. */
static uint32_t add(uint32_t a, uint32_t b)
{
    return MIN(a + b, a + b - PRIME);
}

static uint32_t subtract(uint32_t a, uint32_t b)
{
    return add(a, PRIME - b);
}

static uint32_t power(uint32_t base, size_t exponent)
{
    uint32_t result = 1;
    for (; exponent; exponent /= 2) {
        if (exponent % 2)
            result = multiply(result, base);
        base = multiply(base, base);
    }
    return result;
}

/* A transform is made of passes. Each cuts the values into blocks of 2 * `half`, and combines the
 * low half of every block with its high half. */
struct transform {
    size_t size;         /* a power of two */
    uint32_t *values;    /* `size` of them, transformed in place */
    uint32_t *roots;     /* room for the `half` roots of unity that a pass uses */
    struct meter *meter; /* counts passes */
};

/* Lists the first `half` powers of a root of unity whose order is 2 * `half`. */
static void list_roots(uint32_t *roots, size_t half)
{
    uint32_t root = power(GENERATOR, (PRIME - 1) / (2 * half));
    roots[0] = 1;
    for (size_t known = 1; known < half; known *= 2) {
        for (size_t i = 0; i < known; i++)
            roots[known + i] = multiply(roots[i], root);
        root = multiply(root, root);
    }
}

static void forward_block(uint32_t *block, size_t half, const uint32_t *roots)
{
    for (size_t i = 0; i < half; i++) {
        uint32_t low = block[i];
        uint32_t high = block[half + i];
        block[i] = add(low, high);
        block[half + i] = multiply(subtract(low, high), roots[i]);
    }
}

static void backward_block(uint32_t *block, size_t half, const uint32_t *roots)
{
    for (size_t i = 0; i < half; i++) {
        uint32_t low = block[i];
        uint32_t high = multiply(block[half + i], roots[i]);
        block[i] = add(low, high);
        block[half + i] = subtract(low, high);
    }
}

/* Leaves each frequency at the index that has its bits in reverse order. */
static bool transform_forward(const struct transform *transform)
{
    for (size_t half = transform->size / 2; half; half /= 2) {
        list_roots(transform->roots, half);
        for (size_t start = 0; start < transform->size; start += 2 * half)
            forward_block(transform->values + start, half, transform->roots);
        if (!meter_advance(transform->meter, 1))
            return false;
    }
    return true;
}

/* Takes the frequencies in that same order, so they never need sorting. A true inverse would use
 * the inverse roots. Using the same ones reverses the result, which does no harm here, since an
 * autocorrelation is symmetric. */
static bool transform_backward(const struct transform *transform)
{
    for (size_t half = 1; half < transform->size; half *= 2) {
        list_roots(transform->roots, half);
        for (size_t start = 0; start < transform->size; start += 2 * half)
            backward_block(transform->values + start, half, transform->roots);
        if (!meter_advance(transform->meter, 1))
            return false;
    }
    return true;
}

/* Multiplies the value at each frequency by that at the opposite one. It also divides by the size,
 * which the two transforms together multiply by.
 *
 * In bit-reversed order, opposite frequencies mirror each other within each range of indices from
 * 2^k to 2^(k+1) - 1. Frequency 0 is its own opposite. */
static void multiply_opposites(const struct transform *transform)
{
    uint32_t *values = transform->values;
    uint32_t inverse_size = power((uint32_t)transform->size, PRIME - 2);
    values[0] = multiply(multiply(values[0], values[0]), inverse_size);
    for (size_t first = 1; first < transform->size; first *= 2) {
        size_t last = 2 * first - 1;
        for (size_t i = 0; 2 * i < first; i++) {
            uint32_t product = multiply(values[first + i], values[last - i]);
            values[first + i] = multiply(product, inverse_size);
            values[last - i] = values[first + i];
        }
    }
}

static bool autocorrelate(const struct transform *transform, const uint8_t *bytes, size_t bits)
{
    for (size_t i = 0; i < bits; i++)
        transform->values[i] = get_bit(bytes, i);

    uint64_t passes = 2 * (uint64_t)log_up(transform->size, 2);
    if (!nlfsr_meter_begin(transform->meter, passes, 1) || !transform_forward(transform))
        return false;
    multiply_opposites(transform);
    return transform_backward(transform);
}

uint32_t *nlfsr_count_pairs_of_ones(const uint8_t *bytes, size_t bits, struct meter *meter)
{
    struct transform transform = {.size = (size_t)2 << log_up(bits, 2), .meter = meter};
    bool ok = ALLOCATE(transform.values, transform.size, meter->error) &&
              ALLOCATE(transform.roots, transform.size / 2, meter->error) &&
              autocorrelate(&transform, bytes, bits);
    free(transform.roots);
    if (!ok) {
        free(transform.values);
        return NULL;
    }
    return transform.values;
}
