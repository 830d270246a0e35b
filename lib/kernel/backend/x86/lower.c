/* Assigns registers as the retention says, and fits each operation to an instruction's operands. */
#include "kernel/backend/x86/lower.h"

#include "kernel/backend/executable.h"
#include "kernel/compile/homes.h"
#include "kernel/compile/retain.h"

enum { NO_REGISTER = 0xff };

/* Invariant: a value that is wanted again is in a register or at its home, and a register that
 * holds one is not free. */
struct lowering {
    struct assembler *assembler;
    struct plan *plan;
    const struct x86_extensions *extensions;
    size_t general_bytes;
    uint32_t free_registers[2]; /* masks: general, then vector */
    uint8_t *registers;         /* for each value */
    struct homes homes;
    struct tally tally;
    /* The operation in hand, whose operands may be reordered. */
    struct op op;
    struct retention retention;
    bool vector;
};

static void put(struct lowering *lowering, enum x86_operation operation, uint8_t reg,
                uint8_t source, struct x86_operand rm)
{
    enum x86_file wide = lowering->extensions->vector_file;
    nlfsr_x86_encode(lowering->assembler,
                     (struct x86_instruction){operation, lowering->vector ? wide : FILE_GENERAL,
                                              lowering->op.bytes, lowering->op.immediate, reg,
                                              source, rm});
    struct tally *tally = &lowering->tally;
    tally->stores += operation == X86_STORE;
    tally->loads += operation != X86_STORE && rm.in_memory;
    *(lowering->vector ? &tally->vector_logic : &tally->general_logic) += operation > X86_STORE;
    tally->vector_bytes = MAX(tally->vector_bytes, lowering->vector ? lowering->op.bytes : 0);
}

static struct x86_operand in_register(uint8_t reg)
{
    return (struct x86_operand){false, reg, 0};
}

static struct x86_operand at_home(const struct lowering *lowering, uint32_t value)
{
    static const uint8_t bases[] = {[BASE_HISTORY] = HISTORY_REGISTER,
                                    [BASE_INPUTS] = INPUTS_REGISTER,
                                    [BASE_OUTPUTS] = OUTPUTS_REGISTER,
                                    [BASE_FRAME] = FRAME_REGISTER};
    struct address home = lowering->plan->homes.at[value];
    VERIFY(home.base != BASE_NONE);
    return (struct x86_operand){true, bases[home.base], home.offset};
}

static struct x86_operand operand(const struct lowering *lowering, size_t i)
{
    uint8_t reg = lowering->registers[lowering->op.in[i]];
    return reg == NO_REGISTER ? at_home(lowering, lowering->op.in[i]) : in_register(reg);
}

/* The retention leaves WORKING_REGISTERS spare, so there is always one. */
static uint8_t take_register(struct lowering *lowering)
{
    uint32_t *mask = &lowering->free_registers[lowering->vector];
    VERIFY(*mask != 0);
    uint8_t reg = (uint8_t)__builtin_ctz(*mask);
    *mask &= *mask - 1;
    return reg;
}

static void vacate(struct lowering *lowering, uint32_t value)
{
    if (lowering->registers[value] != NO_REGISTER)
        lowering->free_registers[lowering->vector] |= 1U << lowering->registers[value];
    lowering->registers[value] = NO_REGISTER;
}

static uint8_t copy_operand(struct lowering *lowering, size_t i)
{
    uint8_t reg = take_register(lowering);
    put(lowering, X86_MOVE, reg, 0, operand(lowering, i));
    return reg;
}

static uint8_t load_operand(struct lowering *lowering, size_t i)
{
    uint8_t *reg = &lowering->registers[lowering->op.in[i]];
    if (*reg == NO_REGISTER)
        *reg = copy_operand(lowering, i);
    return *reg;
}

/* Saves a value that is leaving its register, if it is wanted again and is nowhere else. */
static void spill(struct lowering *lowering, uint32_t value, size_t slot)
{
    if (lowering->retention.keep[slot] || lowering->retention.next_use[slot] == NEVER ||
        lowering->plan->homes.at[value].base != BASE_NONE)
        return;
    nlfsr_homes_give_slot(&lowering->homes, value);
    put(lowering, X86_STORE, lowering->registers[value], 0, at_home(lowering, value));
}

static void release_operands(struct lowering *lowering)
{
    for (size_t i = 0; i < operand_count(&lowering->op); i++) {
        if (!lowering->retention.keep[i])
            vacate(lowering, lowering->op.in[i]);
        if (lowering->retention.next_use[i] != NEVER)
            continue;
        nlfsr_homes_release(&lowering->homes, lowering->op.in[i]);
    }
}

static uint8_t swap_in_table(unsigned table, size_t i, size_t j)
{
    unsigned both = 4U >> i | 4U >> j;
    unsigned swapped = 0;
    for (unsigned row = 0; row < 8; row++) {
        bool differ = (row & both) != 0 && (row & both) != both;
        swapped |= (table >> (differ ? row ^ both : row) & 1) << row;
    }
    return (uint8_t)swapped;
}

/* Does nothing if the operation's operands have a fixed order. */
static void swap_operands(struct lowering *lowering, size_t i, size_t j)
{
    struct op *op = &lowering->op;
    if (op->kind != OP_XOR && op->kind != OP_AND && op->kind != OP_TERNARY)
        return;
    struct op old_op = *op;
    struct retention old = lowering->retention;
    for (size_t side = 0; side < 2; side++) {
        size_t to = side ? i : j;
        size_t from = side ? j : i;
        op->in[to] = old_op.in[from];
        lowering->retention.keep[to] = old.keep[from];
        lowering->retention.next_use[to] = old.next_use[from];
    }
    if (op->kind == OP_TERNARY)
        op->immediate = swap_in_table(op->immediate, i, j);
}

/* An operand that is overwritten had best be dying in a register; next best, it is loaded anyway.
 */
static unsigned overwrite_cost(const struct lowering *lowering, size_t i)
{
    return lowering->retention.keep[i] ? 2 : operand(lowering, i).in_memory;
}

static uint8_t lower_in_place(struct lowering *lowering, enum x86_operation operation)
{
    size_t last = operand_count(&lowering->op) - 1;
    for (size_t i = 1; i <= last; i++)
        if (overwrite_cost(lowering, i) < overwrite_cost(lowering, 0))
            swap_operands(lowering, 0, i);
    if (last == 2 && operand(lowering, 1).in_memory)
        swap_operands(lowering, 1, 2);
    uint8_t reg =
        overwrite_cost(lowering, 0) == 0 ? operand(lowering, 0).reg : copy_operand(lowering, 0);

    if (operation == X86_AND_NOT)
        put(lowering, X86_NOT, 0, 0, in_register(reg));
    if (operation == X86_SHIFT) {
        put(lowering, operation, 0, 0, in_register(reg));
    } else if (operation == X86_FUNNEL) {
        put(lowering, operation, load_operand(lowering, 1), 0, in_register(reg));
    } else {
        uint8_t source = last == 2 ? load_operand(lowering, 1) : 0;
        put(lowering, operation == X86_AND_NOT ? X86_AND : operation, reg, source,
            operand(lowering, last));
    }
    release_operands(lowering);
    lowering->free_registers[lowering->vector] &= ~(1U << reg);
    return reg;
}

static uint8_t lower_to_new_register(struct lowering *lowering, enum x86_operation operation)
{
    size_t last = operand_count(&lowering->op) - 1;
    if (last && operand(lowering, 0).in_memory)
        swap_operands(lowering, 0, 1);
    uint8_t source = last ? load_operand(lowering, 0) : 0;
    struct x86_operand rm = operand(lowering, last);
    release_operands(lowering);
    uint8_t reg = take_register(lowering);
    put(lowering, operation, reg, source, rm);
    return reg;
}

static uint8_t lower_gate(struct lowering *lowering)
{
    bool bmi = lowering->extensions->bmi;
    switch (lowering->op.kind) {
    case OP_XOR:
    case OP_AND: {
        enum x86_operation operation = lowering->op.kind == OP_XOR ? X86_XOR : X86_AND;
        return lowering->vector ? lower_to_new_register(lowering, operation)
                                : lower_in_place(lowering, operation);
    }
    case OP_AND_NOT:
        return bmi ? lower_to_new_register(lowering, X86_AND_NOT)
                   : lower_in_place(lowering, X86_AND_NOT);
    case OP_SHIFT:
        return bmi ? lower_to_new_register(lowering, X86_ROTATE)
                   : lower_in_place(lowering, X86_SHIFT);
    case OP_TERNARY:
        return lower_in_place(lowering, X86_TERNARY);
    case OP_FUNNEL:
        return lower_in_place(lowering, X86_FUNNEL);
    default:
        return lower_to_new_register(lowering, X86_ALIGN);
    }
}

static void lower_store(struct lowering *lowering)
{
    struct address *homes = lowering->plan->homes.at;
    const struct op *op = &lowering->op;
    put(lowering, X86_STORE, load_operand(lowering, 0), 0, at_home(lowering, op->result));
    if (homes[op->in[0]].base == BASE_NONE && homes[op->result].base == BASE_HISTORY)
        homes[op->in[0]] = homes[op->result];
    spill(lowering, op->in[0], 0);
    release_operands(lowering);
}

static void lower_op(struct lowering *lowering)
{
    const struct op *op = &lowering->op;
    lowering->vector = op->bytes > lowering->general_bytes;
    if (op->kind == OP_EXIT) {
        nlfsr_x86_exit_point(lowering->assembler);
        return;
    }
    if (op->kind == OP_PREFETCH) {
        nlfsr_x86_encode(lowering->assembler,
                         (struct x86_instruction){.operation = X86_PREFETCH,
                                                  .rm = at_home(lowering, op->result)});
        return;
    }
    if (op->kind == OP_STORE) {
        lower_store(lowering);
        return;
    }
    for (size_t i = 0; i < operand_count(op); i++) {
        spill(lowering, op->in[i], i);
        if (lowering->retention.keep[i])
            load_operand(lowering, i);
    }
    lowering->registers[op->result] = lower_gate(lowering);
    spill(lowering, op->result, RESULT);
    if (!lowering->retention.keep[RESULT])
        vacate(lowering, op->result);
}

static bool lower(struct assembler *assembler, struct code *code, struct plan *plan,
                  const struct target *target)
{
    const struct registers *registers = &target->registers;
    uint32_t reserved = plan->input_advance ? registers->input_pointer : 0;
    struct lowering lowering = {
        .assembler = assembler,
        .plan = plan,
        .extensions = target->instruction_set,
        .general_bytes = registers->general_bytes,
        .free_registers = {registers->general & ~reserved, registers->vector}};
    size_t capacity[2];
    for (size_t file = 0; file < 2; file++)
        capacity[file] =
            (size_t)__builtin_popcount(lowering.free_registers[file]) - WORKING_REGISTERS;
    struct retention *retention =
        nlfsr_retain(plan, lowering.general_bytes, capacity, assembler->error);
    if (!retention || !ALLOCATE(lowering.registers, plan->homes.count, assembler->error)) {
        free(retention);
        return false;
    }
    memset(lowering.registers, NO_REGISTER, plan->homes.count);
    nlfsr_homes_init(&lowering.homes, plan, assembler->error);

    nlfsr_x86_begin(assembler);
    for (size_t index = 0; index < plan->ops.count; index++) {
        lowering.op = plan->ops.at[index];
        lowering.retention = retention[index];
        lower_op(&lowering);
    }
    nlfsr_x86_end(assembler, plan, lowering.tally.vector_bytes > 0);
    code->frame_size = lowering.homes.frame_size;
    code->tally = lowering.tally;
    free(retention);
    free(lowering.registers);
    nlfsr_homes_free(&lowering.homes);
    return !assembler->failed && !lowering.homes.failed;
}

bool nlfsr_x86_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error)
{
    struct assembler assembler = {.error = error};
    bool ok = lower(&assembler, code, plan, target) &&
              nlfsr_install_code(code, assembler.code.at, assembler.code.count, error);
    free(assembler.code.at);
    free(assembler.exits.at);
    return ok;
}
