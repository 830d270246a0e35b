/* The hash is SipHash (Aumasson and Bernstein, 2012), with one round for each word and three at the
 * end. The names v0 to v3, the rotations and the constants are those of its definition. */
#include "base/hash.h"

#include "base/arithmetic.h"
#include "base/bits.h"

#include <time.h>

/* The key need only be unknown to whoever wrote the text. The clock and the layout of memory give
 * that with no global state, and with no call for random bytes, which a sandbox might forbid. */
uint64_t nlfsr_hash_key(const void *memory)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t key = hash_mix((uint64_t)now.tv_sec, (uintptr_t)memory);
    key = hash_mix(key, (uintptr_t)&now);
    return hash_mix(key, (uint64_t)now.tv_nsec);
}

struct sip_state {
    uint64_t v0, v1, v2, v3;
};

static inline uint64_t rotate_left(uint64_t word, unsigned count)
{
    return word << count | word >> (64 - count);
}

static inline void sip_round(struct sip_state *s)
{
    s->v0 += s->v1;
    s->v2 += s->v3;
    s->v1 = rotate_left(s->v1, 13) ^ s->v0;
    s->v3 = rotate_left(s->v3, 16) ^ s->v2;
    s->v0 = rotate_left(s->v0, 32) + s->v3;
    s->v2 += s->v1;
    s->v1 = rotate_left(s->v1, 17) ^ s->v2;
    s->v3 = rotate_left(s->v3, 21) ^ s->v0;
    s->v2 = rotate_left(s->v2, 32);
}

static inline void absorb(struct sip_state *s, uint64_t word)
{
    s->v3 ^= word;
    sip_round(s);
    s->v0 ^= word;
}

uint64_t nlfsr_hash(uint64_t key, const void *bytes, size_t length)
{
    struct sip_state s = {
        .v0 = key ^ 0x736f6d6570736575U,
        .v1 = key ^ 0x646f72616e646f6dU,
        .v2 = key ^ 0x6c7967656e657261U,
        .v3 = key ^ 0x7465646279746573U,
    };

    const uint8_t *next = bytes;
    for (size_t words = length / 8; words > 0; words--) {
        absorb(&s, load_word(next, 8));
        next += 8;
    }

    /* The last word has the bytes that are left over, and the length in its top byte. */
    uint64_t last = (uint64_t)length << 56;
    for (size_t i = 0; i < length % 8; i++)
        last |= (uint64_t)next[i] << (8 * i);
    absorb(&s, last);

    s.v2 ^= 0xff;
    sip_round(&s);
    sip_round(&s);
    sip_round(&s);
    return s.v0 ^ s.v1 ^ s.v2 ^ s.v3;
}
