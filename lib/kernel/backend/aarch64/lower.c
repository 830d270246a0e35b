/* Choosing an AArch64 instruction for each operation of a plan. compile/assign.c picks the
 * registers. Every operand must be in one, and the result goes to a register of its own. */
#include "kernel/backend/aarch64/lower.h"

#include "kernel/backend/aarch64/loop.h"
#include "kernel/backend/executable.h"
#include "kernel/compile/assign.h"

/* The assigner's context. */
struct lowering {
    struct a64_loop loop;
    struct tally tally;
};

static struct counts *counts_in_hand(const struct assigner *assigner)
{
    struct lowering *lowering = assigner->context;
    return counts_for(&lowering->tally, assigner->file == VECTOR_FILE, assigner->op.bytes);
}

/* Appends an instruction, on the registers of the operation in hand. */
static void put(const struct assigner *assigner, struct a64_instruction instruction)
{
    struct lowering *lowering = assigner->context;
    instruction.on_vectors = assigner->file == VECTOR_FILE;
    nlfsr_a64_put(&lowering->loop, instruction);
}

/* Appends a load or a store. It becomes `indexed` if its offset does not fit. */
static void put_access(const struct assigner *assigner, struct a64_instruction access,
                       enum a64_operation indexed, struct address address)
{
    static const uint8_t pointers[] = {[BASE_HISTORY] = A64_HISTORY,
                                       [BASE_INPUTS] = A64_INPUTS,
                                       [BASE_OUTPUTS] = A64_OUTPUTS,
                                       [BASE_FRAME] = A64_FRAME};
    VERIFY(address.offset >= 0);
    int32_t size = assigner->op.bytes;
    access.n = pointers[address.base];
    access.immediate = address.offset;
    if (address.base == BASE_HISTORY && address.offset % size != 0) {
        access.n = A64_ODD_HISTORY;
        access.immediate -= 8;
    }

    if (access.immediate % size != 0 || access.immediate / size >= A64_SMALL_NUMBERS) {
        struct lowering *lowering = assigner->context;
        nlfsr_a64_set_offset(&lowering->loop, (uint32_t)access.immediate);
        access.operation = indexed;
        access.m = A64_OFFSET;
    }
    put(assigner, access);
}

/* No instruction here overwrites an operand, so no value is ever copied between registers. */
static void generate_load(const struct assigner *assigner, uint8_t to, struct location from)
{
    VERIFY(from.in_memory);
    counts_in_hand(assigner)->loads++;
    put_access(assigner, (struct a64_instruction){.operation = A64_LOAD, .d = to}, A64_LOAD_INDEXED,
               from.address);
}

static void generate_store(const struct assigner *assigner, struct address to, uint8_t from)
{
    counts_in_hand(assigner)->stores++;
    put_access(assigner, (struct a64_instruction){.operation = A64_STORE, .d = from},
               A64_STORE_INDEXED, to);
}

/* `first` and `second` are the registers of the plan's operands. The plan rotates or negates the
 * first operand of a gate, where the processor does that to the second. */
static struct a64_instruction choose_instruction(const struct op *op, uint8_t first, uint8_t second)
{
    static const enum a64_operation operations[] = {[OP_XOR] = A64_XOR,
                                                    [OP_AND] = A64_AND,
                                                    [OP_AND_NOT] = A64_AND_NOT,
                                                    [OP_OR] = A64_OR,
                                                    [OP_SHIFT] = A64_EXTRACT,
                                                    [OP_FUNNEL] = A64_EXTRACT,
                                                    [OP_SHIFT_DOWN] = A64_SHIFT_DOWN,
                                                    [OP_SHIFT_UP] = A64_SHIFT_UP,
                                                    [OP_ALIGN] = A64_EXTRACT};
    struct a64_instruction instruction = {
        .operation = operations[op->kind], .n = second, .m = first, .immediate = op->immediate};
    if (op->kind == OP_FUNNEL) {
        instruction.n = first;
        instruction.m = second;
    }
    if (op->kind == OP_ALIGN)
        instruction.immediate *= 64;
    return instruction;
}

/* An operation with one operand has it in both places, which makes A64_EXTRACT a rotation. */
static void generate_computation(struct assigner *assigner)
{
    uint8_t first = nlfsr_load_operand(assigner, 0);
    uint8_t second = nlfsr_load_operand(assigner, operand_count(&assigner->op) - 1);
    struct a64_instruction instruction = choose_instruction(&assigner->op, first, second);
    instruction.d = nlfsr_take_result_register(assigner);
    put(assigner, instruction);
    counts_in_hand(assigner)->logic++;
}

static void generate_end_of_granule(const struct assigner *assigner)
{
    struct lowering *lowering = assigner->context;
    nlfsr_a64_loop_end_granule(&lowering->loop);
}

static const struct generator generator = {
    .copy = generate_load,
    .store = generate_store,
    .compute = generate_computation,
    .end_granule = generate_end_of_granule,
};

static bool finish_code(struct code *code, struct lowering *lowering, const struct plan *plan)
{
    struct a64_loop *loop = &lowering->loop;
    nlfsr_a64_loop_end(loop, plan);
    if (loop->failed)
        return false;

    code->tally = lowering->tally;
    return nlfsr_install_code(code, (const uint8_t *)loop->code.at,
                              A64_INSTRUCTION_BYTES * loop->code.count, loop->error);
}

bool nlfsr_a64_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error)
{
    struct lowering lowering = {0};
    nlfsr_a64_loop_begin(&lowering.loop, error);
    bool ok =
        nlfsr_assign_registers(plan, target, &generator, &lowering, &code->frame_size, error) &&
        finish_code(code, &lowering, plan);
    nlfsr_a64_loop_free(&lowering.loop);
    return ok;
}
