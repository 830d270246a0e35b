/* Between bit strings and fields of up to 64 bits, each the low end of a word. Only the bytes that
 * hold a field are touched, and nothing branches on their values. */
#ifndef NLFSR_LIB_KERNEL_RUN_FIELDS_H
#define NLFSR_LIB_KERNEL_RUN_FIELDS_H

#include "base/bits.h"
#include "base/memory.h"

static inline bool host_is_little_endian(void)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
}

static inline uint64_t in_order(uint64_t bytes, bool msb_first)
{
    return msb_first ? reverse_each_byte(bytes) : bytes;
}

static inline uint64_t read_field(const uint8_t *bytes, size_t at, size_t count, bool msb_first)
{
    uint64_t field = in_order(bytes[at / 8], msb_first) >> at % 8;
    for (size_t got = 8 - at % 8; got < count; got += 8)
        field |= in_order(bytes[(at + got) / 8], msb_first) << got;
    return field & low_mask(count);
}

/* ORs a field in. */
static inline void add_field(uint8_t *bytes, size_t at, size_t count, uint64_t field)
{
    field &= low_mask(count);
    bytes[at / 8] |= (uint8_t)(field << at % 8);
    for (size_t put = 8 - at % 8; put < count; put += 8)
        bytes[(at + put) / 8] |= (uint8_t)(field >> put);
}

struct fields {
    size_t bits, count;
    size_t stride; /* words from one to the next */
    bool msb_first;
};

void nlfsr_unpack_fields(uint64_t *words, struct fields fields, const uint8_t *bytes, size_t at);

/* Continues a string that has `at` bits, and pads its last byte with zeros. */
void nlfsr_pack_fields(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t at);

#endif
