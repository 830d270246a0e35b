/* Bit vectors that are packed into bytes, and 64-bit words that are loaded from them.
 *
 * Bit i of a vector is bit i % 8 of byte i / 8, as in a register's state. The unused high bits of
 * the last byte are the vector's "padding". A vector may hold a key, so no branch or address here
 * depends on the value of a bit. */
#ifndef NLFSR_LIB_BASE_BITS_H
#define NLFSR_LIB_BASE_BITS_H

#include "base/arithmetic.h"

#include <string.h>

static inline size_t bytes_for(size_t bits)
{
    return divide_up(bits, 8);
}

static inline unsigned get_bit(const uint8_t *bytes, size_t index)
{
    return ((unsigned)bytes[index / 8] >> (index % 8)) & 1;
}

/* Returns the bit of a vector that is number `index` of a string, whose bytes may each start at
 * their most significant bit. */
static inline size_t place_in_order(size_t index, bool msb_first)
{
    return msb_first ? index ^ 7 : index;
}

/* `value` is 0 or 1. On a bit that is still 0, this stores the value without a branch. */
static inline void xor_bit(uint8_t *bytes, size_t index, unsigned value)
{
    bytes[index / 8] ^= (uint8_t)(value << (index % 8));
}

static inline void set_bit(uint8_t *bytes, size_t index)
{
    bytes[index / 8] |= (uint8_t)(1U << (index % 8));
}

/* Copies a vector of at least one bit, and clears the copy's padding. The two may overlap. */
static inline void copy_bits(uint8_t *to, const uint8_t *from, size_t bits)
{
    size_t last = bits - 1;
    memmove(to, from, bytes_for(bits));
    to[last / 8] &= (uint8_t)(0xff >> (7 - last % 8));
}

/* Returns a word whose lowest `count` bits are set. `count` is at most 64. */
static inline uint64_t low_mask(size_t count)
{
    return count >= 64 ? ~(uint64_t)0 : ((uint64_t)1 << count) - 1;
}

/* Repeats a pattern of `length` bits, which has none set above those, until it fills at least the
 * lowest `bits` of a word. `length` is at least 1, and `bits` at most 64. */
static inline uint64_t repeat_pattern(uint64_t pattern, size_t length, size_t bits)
{
    for (size_t filled = length; filled < bits; filled *= 2)
        pattern |= pattern << filled;
    return pattern;
}

/* Counting from 0 in bitsliced form takes a row for each bit of the count, in which lane i has that
 * bit of i. This returns one word of such a row. */
static inline uint64_t counting_word(size_t bit, size_t word)
{
    /* The six lowest bits vary within a word, in the same way in every word. */
    static const uint64_t within_word[] = {0xaaaaaaaaaaaaaaaaU, 0xccccccccccccccccU,
                                           0xf0f0f0f0f0f0f0f0U, 0xff00ff00ff00ff00U,
                                           0xffff0000ffff0000U, 0xffffffff00000000U};
    return bit < 6 ? within_word[bit] : 0 - (uint64_t)(word >> (bit - 6) & 1);
}

static inline bool host_is_little_endian(void)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
}

/* Converts between the host's byte order and little-endian, either way. */
static inline uint64_t little_endian(uint64_t word)
{
    return host_is_little_endian() ? word : __builtin_bswap64(word);
}

/* Reads `size` bytes, at most 8, so that bit i of the vector is bit i of the word on any host. The
 * rest of the word is zero. */
static inline uint64_t load_word(const uint8_t *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return little_endian(word);
}

/* Writes the lowest `size` bytes of the word, at most 8, as load_word() would read them. */
static inline void store_word(uint8_t *bytes, size_t size, uint64_t word)
{
    word = little_endian(word);
    memcpy(bytes, &word, size);
}

/* Reverses the bits within each byte, by swapping neighbours, then pairs, then halves. */
static inline uint64_t reverse_each_byte(uint64_t word)
{
    word = (word & 0x5555555555555555U) << 1 | (word >> 1 & 0x5555555555555555U);
    word = (word & 0x3333333333333333U) << 2 | (word >> 2 & 0x3333333333333333U);
    return (word & 0x0f0f0f0f0f0f0f0fU) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0fU);
}

/* Returns the lowest `bits` of a word in the opposite order. `bits` is from 1 to 64. */
static inline uint64_t reverse_low_bits(uint64_t word, size_t bits)
{
    return reverse_each_byte(__builtin_bswap64(word)) >> (64 - bits);
}

#endif
