/* Bit vectors, least significant bit first. Nothing here branches on a bit's value. */
#ifndef NLFSR_LIB_BASE_BITS_H
#define NLFSR_LIB_BASE_BITS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline size_t bytes_for(size_t bits)
{
    return bits / 8 + (bits % 8 != 0);
}

static inline unsigned get_bit(const uint8_t *bytes, size_t index)
{
    return (unsigned)bytes[index / 8] >> (index % 8) & 1;
}

static inline void xor_bit(uint8_t *bytes, size_t index, unsigned value)
{
    bytes[index / 8] ^= (uint8_t)(value << (index % 8));
}

static inline void set_bit(uint8_t *bytes, size_t index)
{
    bytes[index / 8] |= (uint8_t)(1U << index % 8);
}

/* Copies `bits` bits, at least one, and clears the padding. */
static inline void copy_bits(uint8_t *to, const uint8_t *from, size_t bits)
{
    memmove(to, from, bytes_for(bits));
    to[(bits - 1) / 8] &= (uint8_t)(0xff >> (7 - (bits - 1) % 8));
}

/* `count` is at most 64. */
static inline uint64_t low_mask(size_t count)
{
    return count >= 64 ? ~(uint64_t)0 : ((uint64_t)1 << count) - 1;
}

/* Converts between the host's byte order and little-endian, either way. */
static inline uint64_t little_endian(uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return __builtin_bswap64(word);
#else
    return word;
#endif
}

/* `size` is at most 8. */
static inline uint64_t load_word(const uint8_t *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return little_endian(word);
}

static inline void store_word(uint8_t *bytes, size_t size, uint64_t word)
{
    word = little_endian(word);
    memcpy(bytes, &word, size);
}

static inline uint64_t reverse_each_byte(uint64_t word)
{
    word = (word & 0x5555555555555555U) << 1 | (word >> 1 & 0x5555555555555555U);
    word = (word & 0x3333333333333333U) << 2 | (word >> 2 & 0x3333333333333333U);
    return (word & 0x0f0f0f0f0f0f0f0fU) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0fU);
}

/* The least e with base^e >= value. */
static inline unsigned log_up(uint64_t value, unsigned base)
{
    unsigned exponent = 0;
    for (uint64_t power = 1; power < value; power *= base)
        exponent++;
    return exponent;
}

#endif
