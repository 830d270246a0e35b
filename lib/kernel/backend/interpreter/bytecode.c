/* Translating a plan to bytecode.
 *
 * Each operation takes its first operand in the accumulator, and leaves its result there. So a
 * chain of gates, such as a long sum, needs one bytecode for each. A result goes to memory only if
 * it is wanted anywhere but as the first operand of the very next operation. */
#include "kernel/backend/interpreter/bytecode.h"

#include "kernel/compile/homes.h"

/* Reading an operand from memory is part of a bytecode, and costs nothing more. Dispatching a
 * bytecode costs as much as doing its work on 128 bytes, so wide values are far cheaper for each
 * byte. Stalls hardly matter beside that, and unrolling would save nothing. */
#define BYTECODE_COSTS                                                           \
    .gate = 0.6, .load = 0, .store = 2, .copy_per_cell = 2, .copy_per_word = 1,  \
    .feedback_latency = 40, .split = 3, .far_blocks = 1, .loop_instructions = 0, \
    .chunk_per_cell = 3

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
    .operations = {.ternary = TERNARY_SUMS, .funnel_bytes = 8},
    .costs = {BYTECODE_COSTS},
};

/* Invariant: a value that is wanted again is in the accumulator or at its home. */
struct translator {
    struct plan *plan;
    struct homes homes;
    uint32_t *last_use;   /* For each value, the index of the last operation that reads it. */
    uint32_t accumulator; /* The value that is there, or ABSENT. */
    size_t section_bytes; /* The size of the values in the present section. */
    ARRAY(struct bytecode) code;
    bool failed; /* A failure to allocate sticks. */
    nlfsr_error *error;
};

/* Appends a bytecode, whose operands are the homes of the `count` values. */
static void put(struct translator *translator, enum opcode opcode, size_t immediate,
                const uint32_t *values, size_t count)
{
    struct bytecode bytecode = {.opcode = (uint8_t)opcode,
                                .immediate = (uint8_t)immediate,
                                .bases = {BASE_FRAME, BASE_FRAME}};
    for (size_t i = 0; i < count; i++) {
        struct address home = home_of(&translator->homes, values[i]);
        bytecode.bases[i] = home.base;
        bytecode.offsets[i] = home.offset;
    }
    if (!PUSH(translator->code, bytecode, translator->error))
        translator->failed = true;
}

static void put_section(struct translator *translator, size_t bytes)
{
    put(translator, DO_SECTION, bytes / 8, NULL, 0);
    translator->section_bytes = bytes;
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
    case OP_OR:
        return DO_OR;
    case OP_TERNARY:
        return op->immediate == TABLE_XOR3 ? DO_XOR3 : DO_XOR_AND;
    case OP_SHIFT:
    case OP_SHIFT_DOWN:
        return DO_SHIFT;
    case OP_SHIFT_UP:
        return DO_SHIFT_UP;
    default:
        VERIFY(op->kind == OP_FUNNEL);
        return DO_FUNNEL;
    }
}

static bool reads_accumulator(const struct op *op)
{
    return op->kind != OP_SHIFT && op->kind != OP_SHIFT_DOWN && op->kind != OP_SHIFT_UP &&
           op->kind != OP_FUNNEL;
}

static size_t first_operand_in_memory(const struct op *op)
{
    return reads_accumulator(op) ? 1 : 0;
}

static bool is_commutative(const struct op *op)
{
    if (op->kind == OP_TERNARY)
        return op->immediate == TABLE_XOR3;
    return is_symmetric(op);
}

/* If the operation reads the value, and the order of its operands is free, it reads that first. */
static void move_to_front(struct op *op, uint32_t value)
{
    if (!is_commutative(op))
        return;
    for (size_t i = 1; i < operand_count(op); i++) {
        if (op->in[i] == value) {
            op->in[i] = op->in[0];
            op->in[0] = value;
        }
    }
}

/* Whether the result of an operation will be read from memory, and gets no home but a slot. */
static bool needs_slot(const struct translator *translator, size_t index)
{
    uint32_t result = translator->plan->ops.at[index].result;
    const struct op *next = &translator->plan->ops.at[index + 1];
    if (stores_to_history(translator->plan, next) && next->in[0] == result)
        return false;

    for (size_t i = first_operand_in_memory(next); i < operand_count(next); i++)
        if (next->in[i] == result)
            return true;
    return translator->last_use[result] > index + 1;
}

static void release_operands(struct translator *translator, size_t index)
{
    const struct op *op = &translator->plan->ops.at[index];
    for (size_t i = 0; i < operand_count(op); i++)
        if (translator->last_use[op->in[i]] == index)
            nlfsr_homes_release(&translator->homes, op->in[i]);
}

static void translate_store(struct translator *translator, size_t index)
{
    const struct op *op = &translator->plan->ops.at[index];
    put(translator, DO_STORE, 0, &op->result, 1);
    nlfsr_homes_note_store(&translator->homes, op);
    release_operands(translator, index);
}

static void translate_gate(struct translator *translator, size_t index)
{
    const struct op *op = &translator->plan->ops.at[index];
    size_t first = first_operand_in_memory(op);
    put(translator, opcode_for(op), op->immediate, op->in + first, operand_count(op) - first);
    release_operands(translator, index);
    translator->accumulator = op->result;

    /* Every result is read, so this is not the last operation. */
    move_to_front(&translator->plan->ops.at[index + 1], op->result);
    if (needs_slot(translator, index)) {
        nlfsr_homes_give_slot(&translator->homes, op->result);
        put(translator, DO_STORE, 0, &op->result, 1);
    }
}

static void translate_op(struct translator *translator, size_t index)
{
    const struct op *op = &translator->plan->ops.at[index];
    if (op->bytes != translator->section_bytes)
        put_section(translator, op->bytes);

    if (reads_accumulator(op) && op->in[0] != translator->accumulator) {
        put(translator, DO_LOAD, 0, &op->in[0], 1);
        translator->accumulator = op->in[0];
    }

    if (op->kind == OP_STORE)
        translate_store(translator, index);
    else
        translate_gate(translator, index);
}

static bool translate_plan(struct translator *translator)
{
    const struct plan *plan = translator->plan;
    if (!ALLOCATE(translator->last_use, plan->homes.count, translator->error))
        return false;
    for (uint32_t index = 0; index < plan->ops.count; index++)
        for (size_t i = 0; i < operand_count(&plan->ops.at[index]); i++)
            translator->last_use[plan->ops.at[index].in[i]] = index;

    for (size_t index = 0; index < plan->ops.count; index++)
        translate_op(translator, index);
    put_section(translator, 0);
    return !translator->failed && !translator->homes.failed;
}

static void release_program(struct code *code)
{
    free(code->memory);
}

static bool make_program(struct code *code, const struct translator *translator)
{
    size_t size = translator->code.count * sizeof(struct bytecode);
    struct bytecode_program *program = nlfsr_allocate(1, sizeof *program + size, translator->error);
    if (!program)
        return false;

    program->history_advance = translator->plan->history_advance;
    program->input_advance = translator->plan->input_advance;
    memcpy(program->code, translator->code.at, size);
    *code = (struct code){
        .release = release_program, .memory = program, .frame_size = translator->homes.frame_size};
    return true;
}

bool nlfsr_bytecode_compile(struct code *code, struct plan *plan, nlfsr_error *error)
{
    struct translator translator = {.plan = plan, .accumulator = ABSENT, .error = error};
    nlfsr_homes_init(&translator.homes, plan, error);

    bool ok = translate_plan(&translator) && make_program(code, &translator);

    nlfsr_homes_free(&translator.homes);
    free(translator.last_use);
    free(translator.code.at);
    return ok;
}
