#include "kernel/run/fields.h"

void nlfsr_unpack_fields(uint64_t *words, struct fields fields, const uint8_t *bytes, size_t at)
{
    size_t end = bytes_for(at + fields.count * fields.bits);
    for (size_t i = 0; i < fields.count; i++, at += fields.bits) {
        bool one_load = at / 8 + 8 <= end && at % 8 + fields.bits <= 64;
        words[i * fields.stride] =
            one_load ? in_order(load_word(bytes + at / 8, 8), fields.msb_first) >> at % 8
                     : read_field(bytes, at, fields.bits, fields.msb_first);
    }
}

static inline size_t pack_whole_bytes(const uint64_t *words, struct fields fields, uint8_t *bytes,
                                      size_t size)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < fields.count; i++)
        store_word(bytes + i * size, size, words[i * fields.stride]);
    return fields.count;
}

/* Whole bytes of fields that are a fraction of one; returns how many fields that was. */
static inline size_t pack_fractions(const uint64_t *words, struct fields fields, uint8_t *bytes,
                                    size_t bits)
{
    size_t per_byte = 8 / bits;
    for (size_t i = 0; i < fields.count / per_byte; i++) {
        uint64_t byte = 0;
#pragma GCC unroll 8
        for (size_t j = 0; j < per_byte; j++)
            byte += (words[(i * per_byte + j) * fields.stride] & low_mask(bits)) << j * bits;
        bytes[i] = (uint8_t)byte;
    }
    return fields.count / per_byte * per_byte;
}

static void pack_any(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t held)
{
    uint64_t mask = low_mask(fields.bits);
    uint64_t pending = held ? bytes[0] : 0;
    for (size_t i = 0; i < fields.count; i++) {
        uint64_t field = words[i * fields.stride] & mask;
        pending |= field << held;
        held += fields.bits;
        if (held < 64)
            continue;
        store_word(bytes, 8, pending);
        bytes += 8;
        held -= 64;
        pending = held ? field >> (fields.bits - held) : 0;
    }
    store_word(bytes, bytes_for(held), pending);
}

static void reverse_bytes(uint8_t *bytes, size_t size)
{
    size_t i = 0;
    for (; i + 8 <= size; i += 8)
        store_word(bytes + i, 8, reverse_each_byte(load_word(bytes + i, 8)));
    for (; i < size; i++)
        bytes[i] = (uint8_t)reverse_each_byte(bytes[i]);
}

/* From the start of a byte, with the common widths as constants. Returns the fields packed. */
static inline size_t pack_quickly(const uint64_t *words, struct fields fields, uint8_t *bytes)
{
    switch (fields.bits) {
    case 1:
        return pack_fractions(words, fields, bytes, 1);
    case 2:
        return pack_fractions(words, fields, bytes, 2);
    case 4:
        return pack_fractions(words, fields, bytes, 4);
    case 8:
        return pack_whole_bytes(words, fields, bytes, 1);
    case 16:
        return pack_whole_bytes(words, fields, bytes, 2);
    case 32:
        return pack_whole_bytes(words, fields, bytes, 4);
    case 64:
        if (little_endian(1) != 1)
            return pack_whole_bytes(words, fields, bytes, 8);
        memcpy(bytes, words, 8 * fields.count);
        return fields.count;
    default:
        return 0;
    }
}

void nlfsr_pack_fields(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t at)
{
    size_t held = at % 8;
    size_t size = bytes_for(held + fields.count * fields.bits);
    bytes += at / 8;
    if (fields.msb_first)
        reverse_bytes(bytes, bytes_for(held));
    size_t done =
        held || fields.stride > 1
            ? 0
            : pack_quickly(words, (struct fields){fields.bits, fields.count, 1, false}, bytes);
    fields.count -= done;
    pack_any(words + done, fields, bytes + done * fields.bits / 8, held);
    if (fields.msb_first)
        reverse_bytes(bytes, size);
}
