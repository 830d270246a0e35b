#include "kernel/run/transpose.h"

#include "kernel/backend/x86/cpu.h"

#include <nlfsr/batch.h>

/* Exchanges the bits of `a` that are `shift` above the mask with the bits of `b` under it. */
#define EXCHANGE(a, b, shift, mask)                             \
    do {                                                        \
        __typeof__(a) change = ((a) >> (shift) ^ (b)) & (mask); \
        (a) ^= change << (shift);                               \
        (b) ^= change;                                          \
    } while (0)

/* Three of the six rounds of a 64 by 64 transposition, on eight rows `step` apart. */
#define BUTTERFLIES(v, step, mask_1, mask_2, mask_4)                              \
    do {                                                                          \
        _Pragma("GCC unroll 4") for (size_t n = 0; n < 4; n++)                    \
            EXCHANGE((v)[2 * n], (v)[2 * n + 1], step, mask_1);                   \
        _Pragma("GCC unroll 4") for (size_t n = 0; n < 4; n++)                    \
            EXCHANGE((v)[n + (n & 2)], (v)[n + (n & 2) + 2], 2 * (step), mask_2); \
        _Pragma("GCC unroll 4") for (size_t n = 0; n < 4; n++)                    \
            EXCHANGE((v)[n], (v)[n + 4], 4 * (step), mask_4);                     \
    } while (0)

#define TILE portable_tile
#define TARGET
#define UNIT 2
#define GATHER       \
    {                \
        AT(0), AT(1) \
    }
#include "kernel/backend/tile_template.h"

#ifdef HAVE_X86_VECTORS
#define TILE   avx2_tile
#define TARGET __attribute__((target("avx2")))
#define UNIT   4
#define GATHER                     \
    {                              \
        AT(0), AT(1), AT(2), AT(3) \
    }
#include "kernel/backend/tile_template.h"

#define TILE   avx512_tile
#define TARGET __attribute__((target("avx512f")))
#define UNIT   8
#define GATHER                                                 \
    {                                                          \
        AT(0), AT(1), AT(2), AT(3), AT(4), AT(5), AT(6), AT(7) \
    }
#include "kernel/backend/tile_template.h"
#endif

typedef void (*tile_function)(const uint64_t *words, size_t stride, uint8_t *bytes, size_t pitch,
                              size_t flip, struct tile *scratch);

static tile_function fastest_tile(void)
{
#ifdef HAVE_X86_VECTORS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f"))
        return avx512_tile;
    if (__builtin_cpu_supports("avx2"))
        return avx2_tile;
#endif
    return portable_tile;
}

static void transpose_block(uint64_t block[64])
{
    uint64_t mask = 0x00000000ffffffffU;
    for (size_t step = 32; step; step /= 2, mask ^= mask << step)
        for (size_t i = 0; i < 64; i = (i + step + 1) & ~step)
            EXCHANGE(block[i], block[i + step], step, mask);
}

/* Up to 64 bits. Reversing the rows within each eight reverses the bits within each byte. */
static void block_to_strings(const uint64_t *words, size_t stride, size_t bits, uint8_t *bytes,
                             size_t pitch, size_t flip)
{
    uint64_t block[64] = {0};
    for (size_t bit = 0; bit < bits; bit++)
        block[bit ^ flip] = words[bit * stride];
    transpose_block(block);
    for (size_t lane = 0; lane < 64; lane++)
        store_word(bytes + lane * pitch, bytes_for(bits), block[lane]);
    nlfsr_wipe(block, sizeof block);
}

static void block_from_strings(uint64_t *words, size_t stride, size_t bits, const uint8_t *bytes,
                               size_t pitch, size_t flip)
{
    uint64_t block[64];
    for (size_t lane = 0; lane < 64; lane++)
        block[lane] = bits == 64 ? load_word(bytes + lane * pitch, 8)
                                 : load_word(bytes + lane * pitch, bytes_for(bits));
    transpose_block(block);
    for (size_t bit = 0; bit < bits; bit++)
        words[bit * stride] = block[bit ^ flip];
    nlfsr_wipe(block, sizeof block);
}

void nlfsr_rows_to_strings(struct rows rows, size_t bits, uint8_t *bytes, size_t pitch,
                           bool msb_first, struct tile *scratch)
{
    tile_function tile = fastest_tile();
    size_t flip = msb_first ? 7 : 0;
    for (size_t done = 0, step = 0; done < bits; done += step) {
        step = bits - done >= TRANSPOSE_BITS ? TRANSPOSE_BITS : MIN(bits - done, 64);
        for (size_t w = 0; w < rows.width; w++) {
            const uint64_t *from = rows.words + done * rows.stride + w;
            uint8_t *to = bytes + 64 * w * pitch + done / 8;
            if (step == TRANSPOSE_BITS)
                tile(from, rows.stride, to, pitch, flip, scratch);
            else
                block_to_strings(from, rows.stride, step, to, pitch, flip);
        }
    }
}

static bool sizes_agree(size_t lanes, size_t bits, const uint8_t *bytes, size_t size,
                        const uint64_t *words, size_t count, unsigned flags)
{
    return ((bytes && words) || bits == 0) && is_sliced_size(lanes, bits, count) &&
           size < SIZE_MAX && size == size_product(lanes, bytes_for(bits)) &&
           !(flags & ~NLFSR_MSB_FIRST);
}

nlfsr_status nlfsr_lanes_unslice(size_t lanes, size_t bits, const uint64_t *words, size_t count,
                                 uint8_t *bytes, size_t size, unsigned flags)
{
    if (!sizes_agree(lanes, bits, bytes, size, words, count, flags))
        return NLFSR_ERROR_ARGUMENT;
    struct tile scratch;
    nlfsr_rows_to_strings((struct rows){words, lanes / 64, lanes / 64}, bits, bytes,
                          bytes_for(bits), flags & NLFSR_MSB_FIRST, &scratch);
    nlfsr_wipe(&scratch, sizeof scratch);
    return NLFSR_OK;
}

nlfsr_status nlfsr_lanes_slice(size_t lanes, size_t bits, const uint8_t *bytes, size_t size,
                               uint64_t *words, size_t count, unsigned flags)
{
    if (!sizes_agree(lanes, bits, bytes, size, words, count, flags))
        return NLFSR_ERROR_ARGUMENT;
    size_t width = lanes / 64;
    size_t pitch = bytes_for(bits);
    for (size_t done = 0; done < bits; done += 64)
        for (size_t w = 0; w < width; w++)
            block_from_strings(words + done * width + w, width, MIN(bits - done, 64),
                               bytes + 64 * w * pitch + done / 8, pitch, flags ? 7 : 0);
    return NLFSR_OK;
}
