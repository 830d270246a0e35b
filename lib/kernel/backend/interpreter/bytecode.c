/* From a plan to bytecode. A value goes through memory unless the next operation is its only
 * reader and takes it as its first operand. */
#include "kernel/backend/interpreter/bytecode.h"

/* Reading an operand from memory is part of a bytecode, and costs nothing more. Dispatching a
 * bytecode costs as much as doing its work on 128 bytes, so wide values are far cheaper for each
 * byte. Stalls hardly matter beside that, and unrolling would save nothing. */
#define BYTECODE_COSTS                                                          \
    .gate = 0.6, .load = 0, .store = 2, .copy_per_cell = 2, .copy_per_word = 1, \
    .feedback_latency = 40, .split = 3, .far_blocks = 1, .loop_instructions = 0

const struct target nlfsr_bytecode_batch_target = {
    .widths = {{.bytes = 128, .cost = 8},
               {.bytes = 64, .cost = 6},
               {.bytes = 32, .cost = 5},
               {.bytes = 16, .cost = 4.5},
               {.bytes = 8, .cost = 4.25}},
    .cell_bytes = {128, 32, 8},
    .operations = {.ternary = TERNARY_SUMS},
    .costs = {BYTECODE_COSTS},
};

const struct target nlfsr_bytecode_stream_target = {
    .widths = {{.bytes = 8, .cost = 4.25}},
    .cell_bytes = {8},
    .operations = {.ternary = TERNARY_SUMS},
    .costs = {BYTECODE_COSTS},
};

/* Invariant: a value that is wanted again is in the accumulator or at its home. */
struct translator {
    struct plan *plan;
    uint32_t *last_use; /* for each value, an index into the plan's operations */
    struct slots slots;
    uint32_t accumulator;
    size_t bytes; /* of the present section */
    ARRAY(struct bytecode) code;
    bool failed;
    nlfsr_error *error;
};

static void put(struct translator *translator, enum opcode opcode, size_t immediate,
                const uint32_t *values, size_t count)
{
    struct bytecode bytecode = {.opcode = (uint8_t)opcode, .immediate = (uint8_t)immediate};
    for (size_t i = 0; i < 2; i++) {
        struct address home =
            i < count ? translator->plan->homes.at[values[i]] : (struct address){BASE_FRAME, 0};
        VERIFY(home.base != BASE_NONE);
        bytecode.bases[i] = home.base;
        bytecode.offsets[i] = home.offset;
    }
    translator->failed = translator->failed || !PUSH(translator->code, bytecode, translator->error);
}

/* Brings a value to the front of the operands, where their order does not matter. */
static void prefer(struct op *op, uint32_t value)
{
    bool commutes = op->kind == OP_XOR || op->kind == OP_AND ||
                    (op->kind == OP_TERNARY && op->immediate == TABLE_XOR3);
    for (size_t i = 1; commutes && i < operand_count(op->kind); i++)
        if (op->in[i] == value) {
            op->in[i] = op->in[0];
            op->in[0] = value;
        }
}

/* The operands from this one on are read from memory. */
static size_t first_in_memory(const struct op *op)
{
    return op->kind != OP_SHIFT && op->kind != OP_FUNNEL;
}

static bool needs_temporary(const struct translator *translator, size_t index)
{
    const struct op *op = &translator->plan->ops.at[index];
    const struct op *next = op + 1; /* every value is used, so there is one */
    if (next->kind == OP_STORE && next->in[0] == op->result &&
        translator->plan->homes.at[next->result].base == BASE_HISTORY)
        return false;
    for (size_t i = first_in_memory(next); i < operand_count(next->kind); i++)
        if (next->in[i] == op->result)
            return true;
    return translator->last_use[op->result] > index + 1;
}

static enum opcode opcode_for(const struct op *op)
{
    switch (op->kind) {
    case OP_XOR:
        return DO_XOR;
    case OP_AND:
        return DO_AND;
    case OP_AND_NOT:
        return DO_AND_NOT;
    case OP_TERNARY:
        return op->immediate == TABLE_XOR3 ? DO_XOR3 : DO_XOR_AND;
    case OP_SHIFT:
        return DO_SHIFT;
    default:
        return DO_FUNNEL;
    }
}

static void release_operands(struct translator *translator, const struct op *op, size_t index)
{
    for (size_t i = 0; i < operand_count(op->kind); i++) {
        struct address *home = &translator->plan->homes.at[op->in[i]];
        if (translator->last_use[op->in[i]] != index)
            continue;
        translator->failed =
            translator->failed ||
            !nlfsr_slots_release(&translator->slots, translator->plan, *home, translator->error);
        home->base = BASE_NONE;
    }
}

static void translate(struct translator *translator, size_t index)
{
    struct op *op = &translator->plan->ops.at[index];
    struct address *homes = translator->plan->homes.at;
    if (op->bytes != translator->bytes)
        put(translator, DO_SECTION, op->bytes / 8, NULL, 0);
    translator->bytes = op->bytes;
    size_t first = first_in_memory(op);
    if (first && op->in[0] != translator->accumulator)
        put(translator, DO_LOAD, 0, op->in, 1);
    if (op->kind == OP_STORE) {
        put(translator, DO_STORE, 0, &op->result, 1);
        if (homes[op->in[0]].base == BASE_NONE && homes[op->result].base == BASE_HISTORY)
            homes[op->in[0]] = homes[op->result];
        translator->accumulator = op->in[0];
        release_operands(translator, op, index);
        return;
    }
    put(translator, opcode_for(op), op->immediate, op->in + first, operand_count(op->kind) - first);
    release_operands(translator, op, index);
    translator->accumulator = op->result;
    prefer(op + 1, op->result);
    if (needs_temporary(translator, index)) {
        homes[op->result] = nlfsr_slots_take(&translator->slots);
        put(translator, DO_STORE, 0, &op->result, 1);
    }
}

static void release_program(struct code *code)
{
    free(code->memory);
}

bool nlfsr_bytecode_compile(struct code *code, struct plan *plan, nlfsr_error *error)
{
    struct translator translator = {.plan = plan, .accumulator = ABSENT, .error = error};
    if (!ALLOCATE(translator.last_use, plan->homes.count, error))
        return false;
    for (uint32_t index = 0; index < plan->ops.count; index++)
        for (size_t i = 0; i < operand_count(plan->ops.at[index].kind); i++)
            translator.last_use[plan->ops.at[index].in[i]] = index;
    nlfsr_slots_init(&translator.slots, plan);
    for (size_t index = 0; index < plan->ops.count; index++)
        translate(&translator, index);
    put(&translator, DO_SECTION, 0, NULL, 0);

    size_t size = translator.code.count * sizeof(struct bytecode);
    struct bytecode_program *program =
        translator.failed ? NULL : nlfsr_allocate(1, sizeof *program + size, error);
    if (program) {
        program->history_advance = plan->history_advance;
        program->input_advance = plan->input_advance;
        memcpy(program->code, translator.code.at, size);
        *code = (struct code){.release = release_program,
                              .memory = program,
                              .frame_size = translator.slots.frame_size};
    }
    free(translator.last_use);
    free(translator.slots.unused.at);
    free(translator.code.at);
    return program != NULL;
}
