/* Packing and unpacking many fields at once. For a fast register, packing its output takes about as
 * long as computing it. So the sizes of field that divide a word get loops of their own. */
#include "kernel/run/fields.h"

void nlfsr_unpack_fields(uint64_t *words, struct fields fields, const uint8_t *bytes, size_t at)
{
    size_t end = bytes_for(at + fields.count * fields.bits);
    for (size_t i = 0; i < fields.count; i++) {
        uint64_t *word = &words[i * fields.stride];
        bool one_load_will_do = at / 8 + 8 <= end && at % 8 + fields.bits <= 64;
        if (one_load_will_do)
            *word = to_lsb_first(load_word(bytes + at / 8, 8), fields.msb_first) >> at % 8;
        else
            *word = read_field(bytes, at, fields.bits, fields.msb_first);
        at += fields.bits;
    }
}

/* Packs fields of `size` bytes each, and returns how many: all of them. */
static inline size_t pack_whole_bytes(const uint64_t *words, size_t count, uint8_t *bytes,
                                      size_t size)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        store_word(bytes + i * size, size, words[i]);
    return count;
}

/* The halves of two words. */
typedef uint32_t halves __attribute__((vector_size(16)));

/* This is one instruction on most processors, but each compiler has its own name for it. */
#ifdef __clang__
#define EVEN_HALVES(first, second) __builtin_shufflevector(first, second, 0, 2, 4, 6)
#else
#define EVEN_HALVES(first, second) __builtin_shuffle(first, second, (halves){0, 2, 4, 6})
#endif

/* Packs fields of four bytes on a little-endian host, and returns how many: all the fours. */
static inline size_t pack_halves(const uint64_t *words, size_t count, uint8_t *bytes)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count / 4; i++) {
        halves first;
        halves second;
        memcpy(&first, words + 4 * i, sizeof first);
        memcpy(&second, words + 4 * i + 2, sizeof second);
        halves packed = EVEN_HALVES(first, second);
        memcpy(bytes + i * sizeof packed, &packed, sizeof packed);
    }
    return count / 4 * 4;
}

/* Packs fields of 1, 2 or 4 bits, and returns how many: as many as fill whole bytes. */
static inline size_t pack_parts_of_bytes(const uint64_t *words, size_t count, uint8_t *bytes,
                                         size_t bits)
{
    size_t per_byte = 8 / bits;
    for (size_t i = 0; i < count / per_byte; i++) {
        uint64_t byte = 0;
#pragma GCC unroll 8
        for (size_t j = 0; j < per_byte; j++)
            byte += (words[i * per_byte + j] & low_mask(bits)) << j * bits;
        bytes[i] = (uint8_t)byte;
    }
    return count / per_byte * per_byte;
}

/* Packs fields that lie side by side, from the start of a byte, if they have one of the common
 * sizes. Each case passes that size as a constant. Returns how many fields it has packed. */
static inline size_t pack_quickly(const uint64_t *words, size_t count, size_t bits, uint8_t *bytes)
{
    switch (bits) {
    case 1:
        return pack_parts_of_bytes(words, count, bytes, 1);
    case 2:
        return pack_parts_of_bytes(words, count, bytes, 2);
    case 4:
        return pack_parts_of_bytes(words, count, bytes, 4);
    case 8:
        return pack_whole_bytes(words, count, bytes, 1);
    case 16:
        return pack_whole_bytes(words, count, bytes, 2);
    case 32:
        if (!host_is_little_endian())
            return pack_whole_bytes(words, count, bytes, 4);
        return pack_halves(words, count, bytes);
    case 64:
        if (!host_is_little_endian())
            return pack_whole_bytes(words, count, bytes, 8);
        memcpy(bytes, words, 8 * count);
        return count;
    default:
        return 0;
    }
}

/* Packs any fields, after the first `held` bits of the first byte. The bits gather in one word,
 * which is stored whenever it is full. */
static void pack_any(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t held)
{
    uint64_t mask = low_mask(fields.bits);
    uint64_t pending = held > 0 ? bytes[0] : 0;
    for (size_t i = 0; i < fields.count; i++) {
        uint64_t field = words[i * fields.stride] & mask;
        pending |= field << held;
        held += fields.bits;
        if (held < 64)
            continue;

        /* Whatever did not fit of this field starts the next word. */
        store_word(bytes, 8, pending);
        bytes += 8;
        held -= 64;
        pending = held > 0 ? field >> (fields.bits - held) : 0;
    }

    /* A copy of some bytes of the word would have to put it on the stack, and it is keystream. */
    for (size_t i = 0; i < bytes_for(held); i++)
        bytes[i] = (uint8_t)(pending >> 8 * i);
}

static void reverse_bits_of_bytes(uint8_t *bytes, size_t size)
{
    /* The compiler does two neighbouring words in one vector. */
    size_t i = 0;
    for (; i + 16 <= size; i += 16) {
        uint64_t first = reverse_each_byte(load_word(bytes + i, 8));
        uint64_t second = reverse_each_byte(load_word(bytes + i + 8, 8));
        store_word(bytes + i, 8, first);
        store_word(bytes + i + 8, 8, second);
    }
    for (; i + 8 <= size; i += 8)
        store_word(bytes + i, 8, reverse_each_byte(load_word(bytes + i, 8)));
    for (; i < size; i++)
        bytes[i] = (uint8_t)reverse_each_byte(bytes[i]);
}

void nlfsr_pack_fields(const uint64_t *words, struct fields fields, uint8_t *bytes, size_t at)
{
    size_t held = at % 8; /* The bits that the first byte has already. */
    size_t size = bytes_for(held + fields.count * fields.bits);
    bytes += at / 8;

    /* The packing always puts bit 0 of a byte first. For the other order, we reverse the partly
     * filled byte, then pack, and then reverse every byte that was written. */
    if (fields.msb_first)
        reverse_bits_of_bytes(bytes, bytes_for(held));

    size_t packed = 0;
    if (held == 0 && fields.stride == 1)
        packed = pack_quickly(words, fields.count, fields.bits, bytes);
    fields.count -= packed;
    pack_any(words + packed, fields, bytes + packed * fields.bits / 8, held);

    if (fields.msb_first)
        reverse_bits_of_bytes(bytes, size);
}
