#include "kernel/backend/x86/encode.h"

#include "base/bits.h"

enum prefix { NO_PREFIX, PREFIX_66, PREFIX_F3, PREFIX_F2 };
enum map { ONE_BYTE, MAP_0F, MAP_0F38, MAP_0F3A };

struct opcode {
    uint8_t prefix, map, byte;
    bool has_source, has_immediate;
};

static const struct opcode general_opcodes[] = {
    [X86_MOVE] = {NO_PREFIX, ONE_BYTE, 0x8b, false, false},
    [X86_STORE] = {NO_PREFIX, ONE_BYTE, 0x89, false, false},
    [X86_XOR] = {NO_PREFIX, ONE_BYTE, 0x33, false, false},
    [X86_AND] = {NO_PREFIX, ONE_BYTE, 0x23, false, false},
    [X86_AND_NOT] = {NO_PREFIX, MAP_0F38, 0xf2, true, false},
    [X86_ROTATE] = {PREFIX_F2, MAP_0F3A, 0xf0, false, true},
    [X86_FUNNEL] = {NO_PREFIX, MAP_0F, 0xac, false, true},
    [X86_SHIFT] = {NO_PREFIX, ONE_BYTE, 0xc1, false, true},
    [X86_NOT] = {NO_PREFIX, ONE_BYTE, 0xf7, false, false},
    [X86_PREFETCH] = {NO_PREFIX, MAP_0F, 0x18, false, false},
    [X86_ADD] = {NO_PREFIX, ONE_BYTE, 0x03, false, false},
};

static const struct opcode vector_opcodes[] = {
    [X86_MOVE] = {PREFIX_F3, MAP_0F, 0x6f, false, false},
    [X86_STORE] = {PREFIX_F3, MAP_0F, 0x7f, false, false},
    [X86_XOR] = {PREFIX_66, MAP_0F, 0xef, true, false},
    [X86_AND] = {PREFIX_66, MAP_0F, 0xdb, true, false},
    [X86_AND_NOT] = {PREFIX_66, MAP_0F, 0xdf, true, false},
    [X86_TERNARY] = {PREFIX_66, MAP_0F3A, 0x25, true, true},
    [X86_ALIGN] = {PREFIX_66, MAP_0F3A, 0x03, true, true},
};

static const struct opcode load_quadword = {PREFIX_F3, MAP_0F, 0x7e, false, false};
static const struct opcode store_quadword = {PREFIX_66, MAP_0F, 0xd6, false, false};

static void put(struct assembler *assembler, unsigned byte)
{
    assembler->failed =
        assembler->failed || !PUSH(assembler->code, (uint8_t)byte, assembler->error);
}

static void put_32(struct assembler *assembler, uint32_t value)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        put(assembler, value >> shift);
}

/* A one-byte offset counts in units of `scale`. No base here is one that needs an index byte. */
static void put_operands(struct assembler *assembler, unsigned reg, struct x86_operand rm,
                         int32_t scale)
{
    unsigned fields = (reg & 7) << 3 | (rm.reg & 7U);
    if (!rm.in_memory) {
        put(assembler, 0xc0 | fields);
    } else if (rm.offset % scale == 0 && rm.offset / scale >= INT8_MIN &&
               rm.offset / scale <= INT8_MAX) {
        put(assembler, 0x40 | fields);
        put(assembler, (unsigned)(rm.offset / scale));
    } else {
        put(assembler, 0x80 | fields);
        put_32(assembler, (uint32_t)rm.offset);
    }
}

static unsigned bit_of(unsigned value, unsigned bit, unsigned place)
{
    return (value >> bit & 1) << place;
}

static void put_rex(struct assembler *assembler, const struct x86_instruction *in,
                    struct opcode opcode)
{
    put(assembler, 0x48 | bit_of(in->reg, 3, 2) | bit_of(in->rm.reg, 3, 0));
    if (opcode.map == MAP_0F)
        put(assembler, 0x0f);
}

/* VEX and EVEX hold register numbers inverted. */
static void put_vex(struct assembler *assembler, const struct x86_instruction *in,
                    struct opcode opcode)
{
    unsigned last =
        (~(unsigned)in->source & 15) << 3 | (in->file == FILE_AVX2 ? 4 : 0) | opcode.prefix;
    if (opcode.map == MAP_0F && in->rm.reg < 8) {
        put(assembler, 0xc5);
        put(assembler, bit_of(~in->reg & 15U, 3, 7) | last);
        return;
    }
    put(assembler, 0xc4);
    put(assembler, (0xe0 ^ bit_of(in->reg, 3, 7) ^ bit_of(in->rm.reg, 3, 5)) | opcode.map);
    put(assembler, (in->file == FILE_GENERAL ? 0x80 : 0) | last);
}

static void put_evex(struct assembler *assembler, const struct x86_instruction *in,
                     struct opcode opcode)
{
    bool broadcast = in->bytes == 8 && in->rm.in_memory && opcode.has_source;
    put(assembler, 0x62);
    put(assembler, (0xf0 ^ bit_of(in->reg, 3, 7) ^ bit_of(in->rm.reg, 4, 6) ^
                    bit_of(in->rm.reg, 3, 5) ^ bit_of(in->reg, 4, 4)) |
                       opcode.map);
    put(assembler, 0x84 | (~(unsigned)in->source & 15) << 3 | opcode.prefix);
    put(assembler, in->bytes / 32U << 5 | (broadcast ? 0x10 : 0) | (8 ^ bit_of(in->source, 4, 3)));
}

static struct opcode opcode_of(const struct x86_instruction *in)
{
    if (in->file == FILE_GENERAL)
        return general_opcodes[in->operation];
    if (in->bytes == 8 && in->rm.in_memory && in->operation <= X86_STORE)
        return in->operation == X86_MOVE ? load_quadword : store_quadword;
    return vector_opcodes[in->operation];
}

void nlfsr_x86_encode(struct assembler *assembler, struct x86_instruction instruction)
{
    struct opcode opcode = opcode_of(&instruction);
    if (!opcode.has_source)
        instruction.source = 0;
    /* With one operand, the register field extends the opcode. */
    static const uint8_t extensions[X86_ADD + 1] = {
        [X86_SHIFT] = 5, [X86_NOT] = 2, [X86_PREFETCH] = 1};
    if (extensions[instruction.operation])
        instruction.reg = extensions[instruction.operation];

    if (instruction.file == FILE_AVX512)
        put_evex(assembler, &instruction, opcode);
    else if (instruction.file == FILE_AVX2 || opcode.map > MAP_0F)
        put_vex(assembler, &instruction, opcode);
    else
        put_rex(assembler, &instruction, opcode);
    put(assembler, opcode.byte);
    put_operands(assembler, instruction.reg, instruction.rm,
                 instruction.file == FILE_AVX512 ? instruction.bytes : 1);
    if (opcode.has_immediate)
        put(assembler, instruction.immediate);
}

static const uint8_t callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

static void put_stack_operation(struct assembler *assembler, unsigned opcode, unsigned reg)
{
    if (reg >= R8)
        put(assembler, 0x41);
    put(assembler, opcode | (reg & 7));
}

static void use_frame(struct assembler *assembler, enum x86_operation operation, uint8_t reg,
                      size_t offset)
{
    nlfsr_x86_encode(assembler,
                     (struct x86_instruction){.operation = operation,
                                              .bytes = 8,
                                              .reg = reg,
                                              .rm = {true, FRAME_REGISTER, (int32_t)offset}});
}

static void add_constant(struct assembler *assembler, unsigned reg, size_t constant)
{
    put(assembler, 0x48 | bit_of(reg, 3, 0));
    put(assembler, 0x81);
    put(assembler, 0xc0 | (reg & 7));
    put_32(assembler, (uint32_t)constant);
}

/* Decrements the count, then jumps on `condition`. Some Intel cores decode such a pair slowly when
 * it touches a 32-byte boundary, so no-operations move it past. */
static void count_and_jump(struct assembler *assembler, unsigned condition, size_t target)
{
    enum { LENGTH = 9 };
    size_t gap = 32 - assembler->code.count % 32;
    for (size_t i = 1; gap <= LENGTH && i <= gap; i++)
        put(assembler, i == gap || i % 3 == 0 ? 0x90 : 0x66);
    put(assembler, 0x49);
    put(assembler, 0xff);
    put(assembler, 0xc8 | (COUNT_REGISTER & 7));
    put(assembler, 0x0f);
    put(assembler, condition);
    put_32(assembler, (uint32_t)(target - (assembler->code.count + 4)));
}

enum { IF_ZERO = 0x84, IF_NOT_ZERO = 0x85 };

void nlfsr_x86_begin(struct assembler *assembler)
{
    put_32(assembler, 0xfa1e0ff3); /* endbr64: the target of an indirect call */
    for (size_t i = 0; i < sizeof callee_saved; i++)
        put_stack_operation(assembler, 0x50, callee_saved[i]);
    use_frame(assembler, X86_MOVE, HISTORY_REGISTER, offsetof(struct frame, history));
    use_frame(assembler, X86_MOVE, INPUTS_REGISTER, offsetof(struct frame, inputs));
    use_frame(assembler, X86_MOVE, OUTPUTS_REGISTER, offsetof(struct frame, outputs));
    use_frame(assembler, X86_MOVE, COUNT_REGISTER, offsetof(struct frame, granules));
    assembler->loop = assembler->code.count;
}

void nlfsr_x86_exit_point(struct assembler *assembler)
{
    count_and_jump(assembler, IF_ZERO, 0);
    size_t end = assembler->code.count;
    assembler->failed = assembler->failed || !PUSH(assembler->exits, end, assembler->error);
}

void nlfsr_x86_end(struct assembler *assembler, const struct plan *plan, bool used_vectors)
{
    add_constant(assembler, HISTORY_REGISTER, plan->history_advance);
    if (plan->input_advance)
        add_constant(assembler, INPUTS_REGISTER, plan->input_advance);
    use_frame(assembler, X86_ADD, OUTPUTS_REGISTER, offsetof(struct frame, output_advance));
    count_and_jump(assembler, IF_NOT_ZERO, assembler->loop);

    for (size_t i = 0; !assembler->failed && i < assembler->exits.count; i++)
        store_word(assembler->code.at + assembler->exits.at[i] - 4, 4,
                   assembler->code.count - assembler->exits.at[i]);
    if (used_vectors) { /* vzeroupper */
        put(assembler, 0xc5);
        put(assembler, 0xf8);
        put(assembler, 0x77);
    }
    for (size_t i = sizeof callee_saved; i-- > 0;)
        put_stack_operation(assembler, 0x58, callee_saved[i]);
    put(assembler, 0xc3);
}
