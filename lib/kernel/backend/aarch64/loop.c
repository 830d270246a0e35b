/* The instructions that start, repeat and end a generated function. */
#include "kernel/backend/aarch64/loop.h"

/* A function must preserve these general registers, and the first words of these vectors. */
static const struct {
    bool are_vectors;
    uint8_t first, second;
} callee_saved[] = {{false, 19, 20}, {false, 21, 22}, {false, 23, 24},
                    {false, 25, 26}, {false, 27, 28}, {true, 8, 9},
                    {true, 10, 11},  {true, 12, 13},  {true, 14, 15}};

void nlfsr_a64_put(struct a64_loop *loop, struct a64_instruction instruction)
{
    if (!PUSH(loop->code, nlfsr_a64_encode(instruction), loop->error))
        loop->failed = true;
}

static void put_with_constant(struct a64_loop *loop, enum a64_operation operation, uint8_t d,
                              uint8_t n, size_t constant)
{
    nlfsr_a64_put(loop,
                  (struct a64_instruction){
                      .operation = operation, .d = d, .n = n, .immediate = (int32_t)constant});
}

void nlfsr_a64_set_offset(struct a64_loop *loop, uint32_t number)
{
    put_with_constant(loop, A64_SET_LOW, A64_OFFSET, 0, number & UINT16_MAX);
    if (number > UINT16_MAX)
        put_with_constant(loop, A64_SET_HIGH, A64_OFFSET, 0, number >> 16);
}

static void put_push_or_pop(struct a64_loop *loop, enum a64_operation operation, size_t pair)
{
    nlfsr_a64_put(loop, (struct a64_instruction){.operation = operation,
                                                 .on_vectors = callee_saved[pair].are_vectors,
                                                 .d = callee_saved[pair].first,
                                                 .m = callee_saved[pair].second});
}

static void load_field(struct a64_loop *loop, uint8_t reg, size_t offset)
{
    put_with_constant(loop, A64_LOAD, reg, A64_FRAME, offset);
}

static void add_offset_register(struct a64_loop *loop, uint8_t pointer)
{
    nlfsr_a64_put(loop, (struct a64_instruction){
                            .operation = A64_ADD, .d = pointer, .n = pointer, .m = A64_OFFSET});
}

static void advance(struct a64_loop *loop, uint8_t pointer, size_t bytes)
{
    if (bytes < A64_SMALL_NUMBERS) {
        put_with_constant(loop, A64_ADD_CONSTANT, pointer, pointer, bytes);
        return;
    }
    nlfsr_a64_set_offset(loop, (uint32_t)bytes);
    add_offset_register(loop, pointer);
}

void nlfsr_a64_loop_begin(struct a64_loop *loop, nlfsr_error *error)
{
    *loop = (struct a64_loop){.error = error};
    for (size_t pair = 0; pair < COUNT_OF(callee_saved); pair++)
        put_push_or_pop(loop, A64_PUSH, pair);

    load_field(loop, A64_HISTORY, offsetof(struct frame, history));
    load_field(loop, A64_INPUTS, offsetof(struct frame, inputs));
    load_field(loop, A64_OUTPUTS, offsetof(struct frame, outputs));
    load_field(loop, A64_COUNT, offsetof(struct frame, granules));
    loop->start = loop->code.count;
    put_with_constant(loop, A64_ADD_CONSTANT, A64_ODD_HISTORY, A64_HISTORY, 8);
}

static void count_granule(struct a64_loop *loop)
{
    put_with_constant(loop, A64_DECREMENT, A64_COUNT, A64_COUNT, 0);
}

static void put_exit(struct a64_loop *loop)
{
    if (!PUSH(loop->exits, loop->code.count, loop->error))
        loop->failed = true;
    nlfsr_a64_put(loop, (struct a64_instruction){.operation = A64_JUMP_IF_ZERO});
}

void nlfsr_a64_loop_end_granule(struct a64_loop *loop)
{
    count_granule(loop);
    put_exit(loop);
}

static bool is_within(const struct a64_loop *loop, size_t instruction, size_t reach)
{
    return loop->code.count - instruction < reach / A64_INSTRUCTION_BYTES;
}

static int32_t bytes_since(const struct a64_loop *loop, size_t instruction)
{
    return (int32_t)(A64_INSTRUCTION_BYTES * (loop->code.count - instruction));
}

static void give_up(struct a64_loop *loop)
{
    loop->failed = true;
    nlfsr_error_set(loop->error, NLFSR_ERROR_UNAVAILABLE,
                    "the register's code is too long for this processor's jumps");
}

/* Only a jump without a condition reaches the start of a very long loop. */
static void repeat_unless_zero(struct a64_loop *loop)
{
    struct a64_instruction jump = {.operation = A64_JUMP_IF_NOT_ZERO};
    if (!is_within(loop, loop->start, A64_CONDITIONAL_REACH)) {
        put_exit(loop);
        jump.operation = A64_JUMP;
    }
    if (!is_within(loop, loop->start, A64_JUMP_REACH)) {
        give_up(loop);
        return;
    }
    jump.immediate = -bytes_since(loop, loop->start);
    nlfsr_a64_put(loop, jump);
}

/* Makes every jump out of the loop land at the present end of the code. */
static void aim_exits(struct a64_loop *loop)
{
    for (size_t i = 0; i < loop->exits.count && !loop->failed; i++) {
        size_t exit = loop->exits.at[i];
        if (!is_within(loop, exit, A64_CONDITIONAL_REACH)) {
            give_up(loop);
            return;
        }
        loop->code.at[exit] = nlfsr_a64_encode((struct a64_instruction){
            .operation = A64_JUMP_IF_ZERO, .immediate = bytes_since(loop, exit)});
    }
}

void nlfsr_a64_loop_end(struct a64_loop *loop, const struct plan *plan)
{
    advance(loop, A64_HISTORY, plan->history_advance);
    if (plan->input_advance != 0)
        advance(loop, A64_INPUTS, plan->input_advance);
    load_field(loop, A64_OFFSET, offsetof(struct frame, output_advance));
    add_offset_register(loop, A64_OUTPUTS);
    count_granule(loop);
    if (!loop->failed)
        repeat_unless_zero(loop);

    aim_exits(loop);
    for (size_t pair = COUNT_OF(callee_saved); pair-- > 0;)
        put_push_or_pop(loop, A64_POP, pair);
    nlfsr_a64_put(loop, (struct a64_instruction){.operation = A64_RETURN});
}

void nlfsr_a64_loop_free(struct a64_loop *loop)
{
    free(loop->code.at);
    free(loop->exits.at);
}
