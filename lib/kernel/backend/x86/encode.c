/* An x86-64 instruction is, in order:
 *
 *     a prefix      REX, VEX or EVEX. It gives the size of the operands, the high bits of their
 *                   register numbers, and the "map", or table, in which to look up the opcode;
 *     the opcode    one byte;
 *     ModRM         one byte, with the low three bits of `reg` and of `rm`;
 *     an offset     of one or four bytes, if `rm` is in memory;
 *     an immediate  one byte, for some opcodes.
 *
 * The fields of the prefixes are named as in Intel's manual, volume 2, chapter 2. */
#include "kernel/backend/x86/encode.h"

/* The values of these two enums are those that VEX and EVEX hold. */
enum opcode_prefix { NO_PREFIX = 0, PREFIX_66 = 1, PREFIX_F3 = 2, PREFIX_F2 = 3 };
enum opcode_map { MAP_ONE_BYTE = 0, MAP_0F = 1, MAP_0F38 = 2, MAP_0F3A = 3 };

struct opcode {
    uint8_t prefix, map, byte;
    /* An instruction with one operand has this in place of `reg`. None of ours has 0 there. */
    uint8_t extension;
    bool has_source, has_immediate;
    bool needs_w; /* Whether VEX must ask for 64 bits, even on vectors. */
};

/* clang-format off */
static const struct opcode general_opcodes[] = {
    [X86_MOVE]     = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x8b},
    [X86_STORE]    = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x89},
    [X86_XOR]      = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x33},
    [X86_AND]      = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x23},
    [X86_OR]       = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x0b},
    [X86_AND_NOT]  = {NO_PREFIX, MAP_0F38,     .byte = 0xf2, .has_source = true},
    [X86_ROTATE]   = {PREFIX_F2, MAP_0F3A,     .byte = 0xf0, .has_immediate = true},
    [X86_FUNNEL]   = {NO_PREFIX, MAP_0F,       .byte = 0xac, .has_immediate = true},
    [X86_NOT]      = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0xf7, .extension = 2},
    [X86_ADD]      = {NO_PREFIX, MAP_ONE_BYTE, .byte = 0x03},
    [X86_PREFETCH] = {NO_PREFIX, MAP_0F,       .byte = 0x18, .extension = 1},

    [X86_SHIFT_DOWN] = {NO_PREFIX, MAP_ONE_BYTE, 0xc1, .extension = 5, .has_immediate = true},
    [X86_SHIFT_UP]   = {NO_PREFIX, MAP_ONE_BYTE, 0xc1, .extension = 4, .has_immediate = true},
};

static const struct opcode vector_opcodes[] = {
    [X86_MOVE]     = {PREFIX_F3, MAP_0F,   .byte = 0x6f},
    [X86_STORE]    = {PREFIX_F3, MAP_0F,   .byte = 0x7f},
    [X86_XOR]      = {PREFIX_66, MAP_0F,   .byte = 0xef, .has_source = true},
    [X86_AND]      = {PREFIX_66, MAP_0F,   .byte = 0xdb, .has_source = true},
    [X86_OR]       = {PREFIX_66, MAP_0F,   .byte = 0xeb, .has_source = true},
    [X86_AND_NOT]  = {PREFIX_66, MAP_0F,   .byte = 0xdf, .has_source = true},
    [X86_PERMUTE]  = {PREFIX_66, MAP_0F3A, .byte = 0x00, .has_immediate = true, .needs_w = true},
    [X86_BLEND]    = {PREFIX_66, MAP_0F3A, .byte = 0x02, .has_source = true, .has_immediate = true},
    [X86_TERNARY]  = {PREFIX_66, MAP_0F3A, .byte = 0x25, .has_source = true, .has_immediate = true},
    [X86_ALIGN]    = {PREFIX_66, MAP_0F3A, .byte = 0x03, .has_source = true, .has_immediate = true},

    [X86_SHIFT_DOWN] = {PREFIX_66, MAP_0F, .byte = 0x73, .extension = 2, .has_immediate = true},
    [X86_SHIFT_UP]   = {PREFIX_66, MAP_0F, .byte = 0x73, .extension = 6, .has_immediate = true},

    [X86_SHUFFLE]         = {PREFIX_66, MAP_0F,   0x70, .has_immediate = true},
    [X86_ALIGN_HALVES]    = {PREFIX_66, MAP_0F3A, 0x0f, .has_source = true, .has_immediate = true},
    [X86_PICK_HALVES]     = {PREFIX_66, MAP_0F3A, 0x46, .has_source = true, .has_immediate = true},
    [X86_FUNNEL_EACH]     = {PREFIX_66, MAP_0F3A, 0x73, .has_source = true, .has_immediate = true},
    [X86_SHIFT_EACH_DOWN] = {PREFIX_66, MAP_0F38, 0x45, .has_source = true, .needs_w = true},
    [X86_SHIFT_EACH_UP]   = {PREFIX_66, MAP_0F38, 0x47, .has_source = true, .needs_w = true},
};
/* clang-format on */

/* These move one word between memory and a vector register. */
static const struct opcode load_one_word = {PREFIX_F3, MAP_0F, .byte = 0x7e};
static const struct opcode store_one_word = {PREFIX_66, MAP_0F, .byte = 0xd6};

void nlfsr_x86_put_byte(struct assembler *assembler, unsigned byte)
{
    if (!PUSH(assembler->code, (uint8_t)byte, assembler->error))
        assembler->failed = true;
}

void nlfsr_x86_put_32(struct assembler *assembler, uint32_t number)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        nlfsr_x86_put_byte(assembler, number >> shift);
}

static unsigned bit_of(unsigned number, unsigned bit)
{
    return number >> bit & 1;
}

/* VEX and EVEX hold the bits of register numbers inverted. */
static unsigned inverted_bit_of(unsigned number, unsigned bit)
{
    return ~number >> bit & 1;
}

static unsigned inverted_low_bits(unsigned number)
{
    return ~number & 0xf;
}

/* REX is 0100WRXB, where W asks for 64 bits. */
static void put_rex(struct assembler *assembler, const struct x86_instruction *in,
                    struct opcode opcode)
{
    unsigned r = bit_of(in->reg, 3);
    unsigned b = bit_of(in->rm.reg, 3);
    nlfsr_x86_put_byte(assembler, 0x48 | r << 2 | b);
    if (opcode.map == MAP_0F)
        nlfsr_x86_put_byte(assembler, 0x0f);
}

/* VEX is c4, RXBmmmmm, WvvvvLpp. Where only R is needed, it can be shortened to c5, RvvvvLpp. */
static void put_vex(struct assembler *assembler, const struct x86_instruction *in,
                    struct opcode opcode)
{
    unsigned r = inverted_bit_of(in->reg, 3);
    unsigned x = 1; /* There is no index register. */
    unsigned b = inverted_bit_of(in->rm.reg, 3);
    unsigned w = in->file == FILE_GENERAL || opcode.needs_w ? 1 : 0; /* It asks for 64 bits. */
    unsigned l = in->bytes == 32 ? 1 : 0;                            /* It asks for 32 bytes. */
    unsigned vvvv_l_pp = inverted_low_bits(in->source) << 3 | l << 2 | opcode.prefix;

    if (opcode.map == MAP_0F && b == 1) {
        nlfsr_x86_put_byte(assembler, 0xc5);
        nlfsr_x86_put_byte(assembler, r << 7 | vvvv_l_pp);
        return;
    }
    nlfsr_x86_put_byte(assembler, 0xc4);
    nlfsr_x86_put_byte(assembler, r << 7 | x << 6 | b << 5 | opcode.map);
    nlfsr_x86_put_byte(assembler, w << 7 | vvvv_l_pp);
}

/* EVEX is 62, RXBR'0mmm, Wvvvv1pp, zLLbV'aaa. Here W is always 1, for 64-bit elements, and z and
 * aaa are 0, for no masking. R', X and V' are the fifth bits of the three register numbers. */
static void put_evex(struct assembler *assembler, const struct x86_instruction *in,
                     struct opcode opcode)
{
    unsigned r = inverted_bit_of(in->reg, 3);
    unsigned r_high = inverted_bit_of(in->reg, 4);
    unsigned b = inverted_bit_of(in->rm.reg, 3);
    unsigned x = inverted_bit_of(in->rm.reg, 4);
    unsigned v_high = inverted_bit_of(in->source, 4);
    unsigned length = in->bytes / 32U; /* 0 for 16 bytes or less, 1 for 32, and 2 for 64. */

    /* No vector is as short as a word. A broadcast reads that one word, and no memory beyond it. */
    bool reads_one_word = in->bytes == 8 && in->rm.in_memory && opcode.has_source;
    unsigned broadcast = reads_one_word ? 1 : 0;

    nlfsr_x86_put_byte(assembler, 0x62);
    nlfsr_x86_put_byte(assembler, r << 7 | x << 6 | b << 5 | r_high << 4 | opcode.map);
    nlfsr_x86_put_byte(assembler, 0x84 | inverted_low_bits(in->source) << 3 | opcode.prefix);
    nlfsr_x86_put_byte(assembler, length << 5 | broadcast << 4 | v_high << 3);
}

/* Appends ModRM, and the offset if there is one. */
static void put_operands(struct assembler *assembler, const struct x86_instruction *in)
{
    enum { MODE_OFFSET_8 = 0x40, MODE_OFFSET_32 = 0x80, MODE_REGISTER = 0xc0 };

    unsigned registers = (in->reg & 7U) << 3 | (in->rm.reg & 7U);
    if (!in->rm.in_memory) {
        nlfsr_x86_put_byte(assembler, MODE_REGISTER | registers);
        return;
    }

    /* After EVEX, an offset of one byte counts in values and not in bytes. */
    int32_t unit = in->file == FILE_AVX512 ? in->bytes : 1;
    int32_t units = in->rm.offset / unit;
    if (in->rm.offset % unit == 0 && units >= INT8_MIN && units <= INT8_MAX) {
        nlfsr_x86_put_byte(assembler, MODE_OFFSET_8 | registers);
        nlfsr_x86_put_byte(assembler, (unsigned)units);
    } else {
        nlfsr_x86_put_byte(assembler, MODE_OFFSET_32 | registers);
        nlfsr_x86_put_32(assembler, (uint32_t)in->rm.offset);
    }
}

static struct opcode opcode_of(const struct x86_instruction *in)
{
    if (in->file == FILE_GENERAL)
        return general_opcodes[in->operation];

    if (in->bytes == 8 && in->rm.in_memory) {
        if (in->operation == X86_MOVE)
            return load_one_word;
        if (in->operation == X86_STORE)
            return store_one_word;
    }
    return vector_opcodes[in->operation];
}

void nlfsr_x86_encode(struct assembler *assembler, struct x86_instruction instruction)
{
    struct opcode opcode = opcode_of(&instruction);
    if (!opcode.has_source)
        instruction.source = 0;
    if (opcode.extension != 0) {
        /* With `reg` taken, VEX names the result where it would otherwise name the source. */
        instruction.source = instruction.reg;
        instruction.reg = opcode.extension;
    }

    /* The instructions of BMI work on general registers, but are encoded with VEX. */
    bool is_bmi = opcode.map == MAP_0F38 || opcode.map == MAP_0F3A;
    if (instruction.file == FILE_AVX512)
        put_evex(assembler, &instruction, opcode);
    else if (instruction.file == FILE_AVX2 || is_bmi)
        put_vex(assembler, &instruction, opcode);
    else
        put_rex(assembler, &instruction, opcode);

    nlfsr_x86_put_byte(assembler, opcode.byte);
    put_operands(assembler, &instruction);
    if (opcode.has_immediate)
        nlfsr_x86_put_byte(assembler, instruction.immediate);
}
