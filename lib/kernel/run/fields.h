/* Converting between strings of bits and "fields": runs of up to 64 of those bits, each held in the
 * low end of a word with its first bit in bit 0.
 *
 * A position `at` counts bits from the start of a string. Only the bytes that hold a field are
 * touched, and nothing branches on their values. */
#ifndef NLFSR_LIB_KERNEL_RUN_FIELDS_H
#define NLFSR_LIB_KERNEL_RUN_FIELDS_H

#include "base/bits.h"
#include "base/memory.h"

/* Makes bit 0 of each byte its first, whichever was first before. */
static inline uint64_t to_lsb_first(uint64_t bytes, bool msb_first)
{
    return msb_first ? reverse_each_byte(bytes) : bytes;
}

/* Reads a field of `count` bits, which is at least 1. */
static inline uint64_t read_field(const uint8_t *bytes, size_t at, size_t count, bool msb_first)
{
    uint64_t field = to_lsb_first(bytes[at / 8], msb_first) >> at % 8;
    for (size_t got = 8 - at % 8; got < count; got += 8)
        field |= to_lsb_first(bytes[(at + got) / 8], msb_first) << got;
    return field & low_mask(count);
}

/* Writes a field where the string has zeros. The string has bit 0 of each byte first. */
static inline void add_field(uint8_t *bytes, size_t at, size_t count, uint64_t field)
{
    field &= low_mask(count);
    bytes[at / 8] |= (uint8_t)(field << at % 8);
    for (size_t put = 8 - at % 8; put < count; put += 8)
        bytes[(at + put) / 8] |= (uint8_t)(field >> put);
}

/* Successive fields of one string. The bits of a word above its field are arbitrary. */
struct fields {
    size_t bits; /* In each. */
    size_t count;
    size_t stride;  /* The words from one to the next. */
    bool msb_first; /* The order of the bits in the string's bytes. */
};

void nlfsr_unpack_fields(uint64_t *words, struct fields fields, const uint8_t *bytes, size_t at);

/* Continues a string that has `at` bits so far. The unused bits of its last byte must be zero, and
 * are zero again afterwards. */
void nlfsr_pack_fields(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t at);

#endif
