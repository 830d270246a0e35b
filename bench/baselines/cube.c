/* A cube sum as a careful user would write it for one cipher, with the key 0. The cube is the first
 * `bits` bits of the IV. The lowest of them differ between the lanes, and the rest follow a Gray
 * code. No output is computed before the last clock, unless it is fed back.
 *
 * Each chain has a history, in which a clock writes one more cell. Variants 0 and 1 keep all of it,
 * so the first cells never need loading again. Variant 2 slides it back, to stay in the first
 * cache.
 */
#include "lane.h"

#include <stddef.h>

#ifndef CIPHER
#define CIPHER 0
#endif

#if VARIANT == 2
enum { CHUNK = 128 };
#else
enum { CHUNK = CLOCKS };
#endif

enum { WORDS = LANES / 64, LONGEST = 128, CHAINS = CIPHER == 0 ? 3 : 2 };

static lane history[CHAINS][LONGEST + CHUNK] __attribute__((aligned(64)));

#if CIPHER == 0 /* Trivium */

enum { IV_START = 4 };
#define LENGTHS 93, 84, 111
static const size_t ones[3] = {2, 0, 3}; /* a chain, and the bits from one up to another */

static inline lane output(size_t t)
{
    const lane *a = history[0] + t;
    const lane *b = history[1] + t;
    const lane *c = history[2] + t;
    return a[27] ^ a[0] ^ b[15] ^ b[0] ^ c[45] ^ c[0];
}

static inline void clock_once(size_t t)
{
    lane *a = history[0] + t;
    lane *b = history[1] + t;
    lane *c = history[2] + t;
    a[93] = c[45] ^ c[0] ^ (c[2] & c[1]) ^ a[24];
    b[84] = a[27] ^ a[0] ^ (a[2] & a[1]) ^ b[6];
    c[111] = b[15] ^ b[0] ^ (b[2] & b[1]) ^ c[24];
}

#elif CIPHER == 1 /* Grain v1, within its set-up */

enum { IV_START = 0 };
#define LENGTHS 80, 80
static const size_t ones[3] = {1, 64, 80};

static inline lane output(size_t t)
{
    const lane *b = history[0] + t;
    const lane *s = history[1] + t;
    lane h = s[25] ^ b[63] ^ (s[64] & (s[3] ^ b[63])) ^
             (s[46] & (s[64] ^ (s[3] & (s[25] ^ s[64] ^ b[63])) ^ (b[63] & (s[25] ^ s[64]))));
    return h ^ b[1] ^ b[2] ^ b[4] ^ b[10] ^ b[31] ^ b[43] ^ b[56];
}

static inline void clock_once(size_t t)
{
    lane *b = history[0] + t;
    lane *s = history[1] + t;
    lane common = output(t) ^ s[0];
    lane p = b[63] & b[60];
    lane q = b[15] & b[9];
    lane r = b[33] & b[28] & b[21];
    lane u = b[52] & b[45];
    s[80] = common ^ s[13] ^ s[23] ^ s[38] ^ s[51] ^ s[62];
    b[80] = common ^ b[0] ^ b[9] ^ b[14] ^ b[21] ^ b[28] ^ b[33] ^ b[37] ^ b[45] ^ b[52] ^ b[60] ^
            b[62] ^ (q | r) ^ (b[37] & b[33] & ~(b[60] & b[52])) ^ (b[60] & u) ^
            (b[63] & b[45] & b[28] & b[9]) ^ (p & ~(b[21] & b[15])) ^ (u & b[37] & (p ^ r));
}

#else /* Grain-128AEAD, within its set-up */

enum { IV_START = 0 };
#define LENGTHS 128, 128
static const size_t ones[3] = {1, 96, 127};

static inline lane output(size_t t)
{
    const lane *b = history[0] + t;
    const lane *s = history[1] + t;
    lane h =
        (b[12] & (s[8] ^ (b[95] & s[94]))) ^ (s[13] & s[20]) ^ (b[95] & s[42]) ^ (s[60] & s[79]);
    return h ^ s[93] ^ b[2] ^ b[15] ^ b[36] ^ b[45] ^ b[64] ^ b[73] ^ b[89];
}

static inline void clock_once(size_t t)
{
    lane *b = history[0] + t;
    lane *s = history[1] + t;
    lane common = output(t) ^ s[0];
    s[128] = common ^ s[7] ^ s[38] ^ s[70] ^ s[81] ^ s[96];
    b[128] = common ^ b[0] ^ b[26] ^ b[56] ^ b[91] ^ b[96] ^ (b[3] & b[67]) ^ (b[11] & b[13]) ^
             (b[17] & b[18]) ^ (b[27] & b[59]) ^ (b[40] & b[48]) ^ (b[61] & b[65]) ^
             (b[68] & b[84]) ^ (b[22] & b[24] & b[25]) ^ (b[70] & b[78] & b[82]) ^
             (b[88] & b[92] & b[93] & b[95]);
}

#endif

static inline void run_chunk(size_t clocks)
{
#if VARIANT > 0
#pragma GCC unroll 4
#endif
    for (size_t t = 0; t < clocks; t++)
        clock_once(t);
}

#if VARIANT == 2
static const size_t lengths[CHAINS] = {LENGTHS};
static lane start[CHAINS][LONGEST] __attribute__((aligned(64)));

static inline lane run_once(void)
{
    for (size_t chain = 0; chain < CHAINS; chain++)
        memcpy(history[chain], start[chain], lengths[chain] * sizeof(lane));
    for (size_t done = CHUNK; done <= CLOCKS; done += CHUNK) {
        run_chunk(CHUNK);
        for (size_t chain = 0; chain < CHAINS; chain++)
            memcpy(history[chain], history[chain] + CHUNK, lengths[chain] * sizeof(lane));
    }
    run_chunk(CLOCKS % CHUNK);
    return output(CLOCKS % CHUNK);
}
#else
#define start history

static inline lane run_once(void)
{
    run_chunk(CLOCKS);
    return output(CLOCKS);
}
#endif

unsigned sum_cube(size_t bits);

unsigned sum_cube(size_t bits)
{
    memset(start, 0, sizeof start);
    memset(&start[ones[0]][ones[1]], 0xff, (ones[2] - ones[1]) * sizeof(lane));
    lane *iv = &start[1][IV_START];
    size_t lane_bits = (size_t)__builtin_ctz(LANES);
    uint64_t words[WORDS];
    for (size_t bit = 0; bit < lane_bits; bit++) {
        memset(words, 0, sizeof words);
        for (size_t i = 0; i < LANES; i++)
            words[i / 64] |= (uint64_t)(i >> bit & 1) << i % 64;
        memcpy(&iv[bit], words, sizeof words);
    }

    lane sum = run_once();
    for (size_t step = 1; step < (size_t)1 << (bits - lane_bits); step++) {
        lane *flipped = &iv[lane_bits + (size_t)__builtin_ctzll(step)];
        *flipped = ~*flipped;
        sum ^= run_once();
    }

    memcpy(words, &sum, sizeof words);
    unsigned parity = 0;
    for (size_t w = 0; w < WORDS; w++)
        parity ^= (unsigned)__builtin_parityll(words[w]);
    return parity;
}
