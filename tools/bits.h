/* This header declares strings of bits, packed into bytes as the library packs them. */
#ifndef NLFSR_TOOLS_BITS_H
#define NLFSR_TOOLS_BITS_H

#include <nlfsr/nlfsr.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* This says at which end of each byte a string starts. It is LSB_FIRST wherever none is named. */
enum bit_order { LSB_FIRST, MSB_FIRST };

static inline enum bit_order order_of(const nlfsr_register *reg)
{
    return nlfsr_register_bit_order(reg) == NLFSR_MSB_FIRST ? MSB_FIRST : LSB_FIRST;
}

struct bits {
    uint8_t *bytes;
    size_t count; /* The bits that follow these in the last byte may be anything. */
};

static inline size_t bytes_for(size_t bit_count)
{
    return (bit_count + 7) / 8;
}

static inline bool bit_at(const uint8_t *bytes, size_t index)
{
    return (bytes[index / 8] >> (index % 8)) & 1;
}

/* Gives the place, within its byte, of the bit that has this index in a string. */
static inline unsigned place_in_byte(size_t index, enum bit_order order)
{
    unsigned place = (unsigned)(index % 8);
    return order == MSB_FIRST ? 7 - place : place;
}

/* `run` takes its clocks a "chunk" at a time, which bounds all its buffers. A full chunk is a whole
 * number of bytes, so only the last byte of all the output can need padding. */
enum { CHUNK_CLOCKS = 32768, CHUNK_BYTES = CHUNK_CLOCKS / 8 };

static inline size_t clocks_in_chunk(uint64_t clocks_left)
{
    return clocks_left < CHUNK_CLOCKS ? (size_t)clocks_left : CHUNK_CLOCKS;
}

/* Turns bytes from either order into the other. No branch or address depends on them. */
void reverse_each_byte(uint8_t *bytes, size_t size);

/* Makes a string of so many zeros, whose bytes the caller frees; or complains and gives false. */
bool make_bits(struct bits *bits, size_t count);

#endif
