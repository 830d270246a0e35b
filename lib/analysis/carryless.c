#include "analysis/carryless.h"

#ifdef __x86_64__
#include <wmmintrin.h>
#endif

/* Up to this many words, the schoolbook method beats Karatsuba's. */
enum { SMALL = 12 };

/* A product of so many words takes long enough to poll the meter. The longest take minutes. */
enum { POLLED_WORDS = 2048 };

/* The top three bits of a word would overflow the table of its multiples, so they go apart. */
static void portable_schoolbook(uint64_t *sum, struct polynomial_span a, struct polynomial_span b)
{
    for (size_t i = 0; i < a.count; i++) {
        uint64_t multiples[16] = {0};
        for (size_t m = 1; m < 16; m++)
            multiples[m] = multiples[m / 2] << 1 ^ (m & 1 ? a.words[i] << 3 >> 3 : 0);
        for (size_t j = 0; j < b.count; j++) {
            uint64_t low = multiples[b.words[j] & 15];
            uint64_t high = 0;
#pragma GCC unroll 15
            for (unsigned shift = 4; shift < 64; shift += 4) {
                uint64_t part = multiples[b.words[j] >> shift & 15];
                low ^= part << shift;
                high ^= part >> (64 - shift);
            }
#pragma GCC unroll 3
            for (unsigned shift = 61; shift < 64; shift++) {
                uint64_t part = b.words[j] & -(a.words[i] >> shift & 1);
                low ^= part << shift;
                high ^= part >> (64 - shift);
            }
            sum[i + j] ^= low;
            sum[i + j + 1] ^= high;
        }
    }
}

#ifdef __x86_64__
__attribute__((target("pclmul"))) static void
pclmul_schoolbook(uint64_t *sum, struct polynomial_span a, struct polynomial_span b)
{
    __m128i column = _mm_setzero_si128();
    for (size_t k = 0; k < a.count + b.count; k++) {
        for (size_t i = k < b.count ? 0 : k - b.count + 1; i < MIN(k + 1, a.count); i++)
            column ^= _mm_clmulepi64_si128(_mm_cvtsi64_si128((long long)a.words[i]),
                                           _mm_cvtsi64_si128((long long)b.words[k - i]), 0);
        sum[k] ^= (uint64_t)_mm_cvtsi128_si64(column);
        column = _mm_srli_si128(column, 8);
    }
}
#endif

static void schoolbook(uint64_t *sum, struct polynomial_span a, struct polynomial_span b)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("pclmul")) {
        pclmul_schoolbook(sum, a, b);
        return;
    }
#endif
    portable_schoolbook(sum, a, b);
}

static void add_words(uint64_t *sum, const uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sum[i] ^= words[i];
}

static struct polynomial_span part_of(struct polynomial_span span, size_t first, size_t count)
{
    return (struct polynomial_span){span.words + first, MIN(count, span.count - first)};
}

static struct polynomial_span fold_halves(uint64_t *out, struct polynomial_span span, size_t half)
{
    memcpy(out, span.words, half * sizeof *out);
    add_words(out, span.words + half, span.count - half);
    return (struct polynomial_span){out, half};
}

static void karatsuba(uint64_t *sum, struct polynomial_span a, struct polynomial_span b,
                      uint64_t *scratch, struct meter *meter)
{
    size_t half = (MAX(a.count, b.count) + 1) / 2;
    if (2 * half >= POLLED_WORDS && !nlfsr_meter_report(meter))
        return;
    if (MIN(a.count, b.count) <= SMALL) {
        schoolbook(sum, a, b);
        return;
    }
    if (MIN(a.count, b.count) <= half) {
        struct polynomial_span longer = a.count > b.count ? a : b;
        struct polynomial_span shorter = a.count > b.count ? b : a;
        karatsuba(sum, part_of(longer, 0, half), shorter, scratch, meter);
        karatsuba(sum + half, part_of(longer, half, half), shorter, scratch, meter);
        return;
    }
    /* The middle product and the two outer ones cancel beyond the end of the sum. */
    size_t room = a.count + b.count - half;
    uint64_t *product = scratch;
    for (size_t side = 0; side < 2; side++) {
        struct polynomial_span left = part_of(a, side * half, half);
        struct polynomial_span right = part_of(b, side * half, half);
        memset(product, 0, 2 * half * sizeof *product);
        karatsuba(product, left, right, scratch + 2 * half, meter);
        add_words(sum + 2 * side * half, product, left.count + right.count);
        add_words(sum + half, product, MIN(2 * half, room));
    }
    memset(product, 0, 2 * half * sizeof *product);
    karatsuba(product, fold_halves(scratch + 2 * half, a, half),
              fold_halves(scratch + 3 * half, b, half), scratch + 4 * half, meter);
    add_words(sum + half, product, MIN(2 * half, room));
}

/* Drops the zero words at both ends, and gives the number dropped at the low one. */
static size_t trim(struct polynomial_span *span)
{
    while (span->count && span->words[span->count - 1] == 0)
        span->count--;
    size_t low = 0;
    while (low < span->count && span->words[low] == 0)
        low++;
    *span = part_of(*span, low, span->count);
    return low;
}

bool nlfsr_carryless_add_product(uint64_t *sum, struct polynomial_span a, struct polynomial_span b,
                                 uint64_t *scratch, struct meter *meter)
{
    size_t offset = trim(&a) + trim(&b);
    if (a.count && b.count)
        karatsuba(sum + offset, a, b, scratch, meter);
    return !meter->cancelled;
}
