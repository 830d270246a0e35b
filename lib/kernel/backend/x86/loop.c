/* The instructions that start, repeat and end a generated function. Each occurs in only one or two
 * forms, so their bytes are written out here and not left to encode.c. */
#include "kernel/backend/x86/loop.h"

#include "base/bits.h"

enum {
    REX_B = 0x41, /* It adds 8 to the number of the register. */
    REX_W = 0x48, /* It asks for 64 bits. */
    PUSH_REGISTER = 0x50,
    POP_REGISTER = 0x58,
    SIZE_PREFIX = 0x66,
    NOP = 0x90,
    RET = 0xc3
};

/* The second byte of a jump with a 32-bit distance. */
enum condition { IF_ZERO = 0x84, IF_NOT_ZERO = 0x85 };

/* It marks a place that an indirect call may reach, on systems that enforce that. */
static const uint8_t endbr64[] = {0xf3, 0x0f, 0x1e, 0xfa};
/* Without it, the caller's SSE code would run slowly after ours. */
static const uint8_t vzeroupper[] = {0xc5, 0xf8, 0x77};
static const uint8_t decrement_count[] = {REX_W | REX_B, 0xff, 0xc8 | (COUNT_REGISTER & 7)};

static const uint8_t callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

static void put_bytes(struct assembler *assembler, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        nlfsr_x86_put_byte(assembler, bytes[i]);
}

static void put_push_or_pop(struct assembler *assembler, unsigned opcode, unsigned reg)
{
    if (reg >= R8)
        nlfsr_x86_put_byte(assembler, REX_B);
    nlfsr_x86_put_byte(assembler, opcode | (reg & 7));
}

/* The instruction's second operand is the field of the frame at `offset`. */
static void put_with_frame(struct assembler *assembler, enum x86_operation operation, uint8_t reg,
                           size_t offset)
{
    struct x86_operand field = {
        .in_memory = true, .reg = FRAME_REGISTER, .offset = (int32_t)offset};
    nlfsr_x86_encode(
        assembler,
        (struct x86_instruction){
            .operation = operation, .file = FILE_GENERAL, .bytes = 8, .reg = reg, .rm = field});
}

/* The register is one of the first eight. */
static void put_add_constant(struct assembler *assembler, uint8_t reg, size_t constant)
{
    const uint8_t add[] = {REX_W, 0x81, 0xc0 | reg};
    put_bytes(assembler, add, sizeof add);
    nlfsr_x86_put_32(assembler, (uint32_t)constant);
}

/* Fills `count` bytes with no-operations of up to three bytes each. */
static void put_padding(struct assembler *assembler, size_t count)
{
    for (size_t i = 1; i <= count; i++) {
        bool ends_instruction = i % 3 == 0 || i == count;
        nlfsr_x86_put_byte(assembler, ends_instruction ? NOP : SIZE_PREFIX);
    }
}

/* Decrements the count of granules, and jumps to `destination` on the condition. */
static void put_count_and_jump(struct assembler *assembler, enum condition condition,
                               size_t destination)
{
    /* Some Intel cores decode such a pair slowly if it touches a multiple of 32 bytes. */
    enum { BOUNDARY = 32, PAIR_BYTES = 9 };
    size_t to_boundary = BOUNDARY - assembler->code.count % BOUNDARY;
    if (to_boundary <= PAIR_BYTES)
        put_padding(assembler, to_boundary);

    put_bytes(assembler, decrement_count, sizeof decrement_count);
    nlfsr_x86_put_byte(assembler, 0x0f);
    nlfsr_x86_put_byte(assembler, condition);

    /* A distance counts from the end of the jump. */
    size_t end = assembler->code.count + 4;
    nlfsr_x86_put_32(assembler, (uint32_t)(destination - end));
}

void nlfsr_x86_loop_begin(struct x86_loop *loop, nlfsr_error *error)
{
    *loop = (struct x86_loop){.assembler = {.error = error}};
    struct assembler *assembler = &loop->assembler;

    put_bytes(assembler, endbr64, sizeof endbr64);
    for (size_t i = 0; i < COUNT_OF(callee_saved); i++)
        put_push_or_pop(assembler, PUSH_REGISTER, callee_saved[i]);

    put_with_frame(assembler, X86_MOVE, HISTORY_REGISTER, offsetof(struct frame, history));
    put_with_frame(assembler, X86_MOVE, INPUTS_REGISTER, offsetof(struct frame, inputs));
    put_with_frame(assembler, X86_MOVE, OUTPUTS_REGISTER, offsetof(struct frame, outputs));
    put_with_frame(assembler, X86_MOVE, COUNT_REGISTER, offsetof(struct frame, granules));
    loop->start = assembler->code.count;
}

void nlfsr_x86_loop_end_granule(struct x86_loop *loop)
{
    struct assembler *assembler = &loop->assembler;
    put_count_and_jump(assembler, IF_ZERO, 0);
    if (!PUSH(loop->exits, assembler->code.count, assembler->error))
        assembler->failed = true;
}

/* Makes every jump out of the loop land at the present end of the code. */
static void aim_exits(struct x86_loop *loop)
{
    struct assembler *assembler = &loop->assembler;
    if (assembler->failed)
        return;
    for (size_t i = 0; i < loop->exits.count; i++) {
        size_t end = loop->exits.at[i];
        store_word(assembler->code.at + end - 4, 4, assembler->code.count - end);
    }
}

void nlfsr_x86_loop_end(struct x86_loop *loop, const struct plan *plan)
{
    struct assembler *assembler = &loop->assembler;

    put_add_constant(assembler, HISTORY_REGISTER, plan->history_advance);
    if (plan->input_advance != 0)
        put_add_constant(assembler, INPUTS_REGISTER, plan->input_advance);
    put_with_frame(assembler, X86_ADD, OUTPUTS_REGISTER, offsetof(struct frame, output_advance));
    put_count_and_jump(assembler, IF_NOT_ZERO, loop->start);

    aim_exits(loop);
    if (loop->uses_vectors)
        put_bytes(assembler, vzeroupper, sizeof vzeroupper);
    for (size_t i = COUNT_OF(callee_saved); i-- > 0;)
        put_push_or_pop(assembler, POP_REGISTER, callee_saved[i]);
    nlfsr_x86_put_byte(assembler, RET);
}

void nlfsr_x86_loop_free(struct x86_loop *loop)
{
    free(loop->assembler.code.at);
    free(loop->exits.at);
}
