/* An AArch64 instruction is one word of 32 bits. Nearly all have d in bits 0 to 4, n in bits 5 to 9
 * and m in bits 16 to 20. They differ in their fixed bits, and in where the immediate goes. Both
 * are from the Arm Architecture Reference Manual for A-profile, chapters C6 and C7. */
#include "kernel/backend/aarch64/encode.h"

struct fixed_bits {
    uint32_t general, vector;
};

/* clang-format off */
static const struct fixed_bits fixed_bits[] = {
    [A64_XOR]              = {0xca000000, 0x6e201c00}, /* EOR */
    [A64_AND]              = {0x8a000000, 0x4e201c00}, /* AND */
    [A64_OR]               = {0xaa000000, 0x4ea01c00}, /* ORR */
    [A64_AND_NOT]          = {0x8a200000, 0x4e601c00}, /* BIC */
    [A64_EXTRACT]          = {0x93c00000, 0x6e000000}, /* EXTR, and EXT */
    [A64_LOAD]             = {0xf9400000, 0x3dc00000}, /* LDR (immediate) */
    [A64_STORE]            = {0xf9000000, 0x3d800000}, /* STR (immediate) */
    [A64_LOAD_INDEXED]     = {0xf8606800, 0x3ce06800}, /* LDR (register) */
    [A64_STORE_INDEXED]    = {0xf8206800, 0x3ca06800}, /* STR (register) */
    [A64_PUSH]             = {0xa9bf03e0, 0x6dbf03e0}, /* STP to [SP, #-16]! */
    [A64_POP]              = {0xa8c103e0, 0x6cc103e0}, /* LDP from [SP], #16 */
    [A64_SHIFT_DOWN]       = {.general = 0xd340fc00},  /* UBFM */
    [A64_SHIFT_UP]         = {.general = 0xd3400000},  /* UBFM */
    [A64_ADD]              = {.general = 0x8b000000},  /* ADD (shifted register) */
    [A64_ADD_CONSTANT]     = {.general = 0x91000000},  /* ADD (immediate) */
    [A64_DECREMENT]        = {.general = 0xf1000400},  /* SUBS #1 */
    [A64_SET_LOW]          = {.general = 0xd2800000},  /* MOVZ */
    [A64_SET_HIGH]         = {.general = 0xf2a00000},  /* MOVK, LSL #16 */
    [A64_JUMP]             = {.general = 0x14000000},  /* B */
    [A64_JUMP_IF_ZERO]     = {.general = 0x54000000},  /* B.EQ */
    [A64_JUMP_IF_NOT_ZERO] = {.general = 0x54000001},  /* B.NE */
    [A64_RETURN]           = {.general = 0xd65f03c0},  /* RET */
};
/* clang-format on */

/* A gate's second operand is rotated, and not shifted, if it has these bits. */
enum { ROTATES = 3 << 22 };

static uint32_t registers(uint32_t d, uint32_t n, uint32_t m)
{
    VERIFY(d < 32 && n < 32 && m < 32);
    return m << 16 | n << 5 | d;
}

/* A jump holds a signed count of instructions, in as many bits as its reach needs. */
static uint32_t distance_field(int32_t bytes, int32_t reach)
{
    VERIFY(bytes % A64_INSTRUCTION_BYTES == 0 && bytes >= -reach && bytes < reach);
    return (uint32_t)bytes % (2 * (uint32_t)reach) / A64_INSTRUCTION_BYTES;
}

static uint32_t offset_field(struct a64_instruction in)
{
    int32_t size = in.on_vectors ? 16 : 8;
    VERIFY(in.immediate >= 0 && in.immediate % size == 0 &&
           in.immediate / size < A64_SMALL_NUMBERS);
    return (uint32_t)(in.immediate / size) << 10;
}

static uint32_t operand_fields(struct a64_instruction in)
{
    uint32_t immediate = (uint32_t)in.immediate;
    switch (in.operation) {
    case A64_XOR:
    case A64_AND:
    case A64_OR:
    case A64_AND_NOT:
        VERIFY(immediate < (in.on_vectors ? 1U : 64U));
        return registers(in.d, in.n, in.m) | (immediate > 0 ? ROTATES | immediate << 10 : 0);
    case A64_EXTRACT:
        /* EXT names the low part first, and EXTR the high part. */
        if (in.on_vectors)
            return registers(in.d, in.n, in.m) | immediate / 8 << 11;
        return registers(in.d, in.m, in.n) | immediate << 10;
    case A64_LOAD:
    case A64_STORE:
        return registers(in.d, in.n, 0) | offset_field(in);
    case A64_PUSH:
    case A64_POP:
        return registers(in.d, 0, 0) | (uint32_t)in.m << 10;
    case A64_SHIFT_DOWN:
        return registers(in.d, in.n, 0) | immediate << 16;
    case A64_SHIFT_UP:
        /* This is a rotation down by the rest of the word, of the bits that do not fall out. */
        return registers(in.d, in.n, 0) | (64 - immediate) << 16 | (63 - immediate) << 10;
    case A64_ADD_CONSTANT:
        VERIFY(immediate < A64_SMALL_NUMBERS);
        return registers(in.d, in.n, 0) | immediate << 10;
    case A64_DECREMENT:
        return registers(in.d, in.n, 0);
    case A64_SET_LOW:
    case A64_SET_HIGH:
        VERIFY(immediate <= UINT16_MAX);
        return registers(in.d, 0, 0) | immediate << 5;
    case A64_JUMP:
        return distance_field(in.immediate, A64_JUMP_REACH);
    case A64_JUMP_IF_ZERO:
    case A64_JUMP_IF_NOT_ZERO:
        return distance_field(in.immediate, A64_CONDITIONAL_REACH) << 5;
    case A64_RETURN:
        return 0;
    default:
        return registers(in.d, in.n, in.m);
    }
}

uint32_t nlfsr_a64_encode(struct a64_instruction instruction)
{
    struct fixed_bits fixed = fixed_bits[instruction.operation];
    return (instruction.on_vectors ? fixed.vector : fixed.general) | operand_fields(instruction);
}
