/* Carrying out the decisions of retain.c: picking the registers, and saying when a value must be
 * loaded, copied or "spilled", which is to store it in a slot because it cannot stay. */
#include "kernel/compile/assign.h"

enum { NO_REGISTER = 0xff };

/* The retention leaves enough registers over, so there is always one. */
static uint8_t take_register(struct assigner *assigner)
{
    uint32_t *free_registers = &assigner->free_registers[assigner->file];
    VERIFY(*free_registers != 0);
    if (!assigner->takes_in_turn || (*free_registers & assigner->not_yet_taken) == 0)
        assigner->not_yet_taken = UINT32_MAX;

    uint8_t reg = (uint8_t)__builtin_ctz(*free_registers & assigner->not_yet_taken);
    *free_registers &= ~(1U << reg);
    assigner->not_yet_taken &= ~(1U << reg);
    return reg;
}

static void vacate_register(struct assigner *assigner, uint32_t value)
{
    uint8_t reg = assigner->registers[value];
    if (reg == NO_REGISTER)
        return;
    assigner->free_registers[assigner->file] |= 1U << reg;
    assigner->registers[value] = NO_REGISTER;
}

/* Spills a value if it is leaving its register, is wanted again, and is nowhere else. */
static void spill_if_needed(struct assigner *assigner, uint32_t value, struct fate fate)
{
    if (fate.stays || fate.next_use == NEVER || has_home(&assigner->homes, value))
        return;
    nlfsr_homes_give_slot(&assigner->homes, value);
    assigner->generator->store(assigner, home_of(&assigner->homes, value),
                               assigner->registers[value]);
}

static void release_operands(struct assigner *assigner)
{
    for (size_t i = 0; i < operand_count(&assigner->op); i++) {
        struct fate fate = assigner->retention.operands[i];
        if (!fate.stays)
            vacate_register(assigner, assigner->op.in[i]);
        if (fate.next_use == NEVER)
            nlfsr_homes_release(&assigner->homes, assigner->op.in[i]);
    }
}

struct location nlfsr_locate_operand(const struct assigner *assigner, size_t i)
{
    uint32_t value = assigner->op.in[i];
    if (assigner->registers[value] != NO_REGISTER)
        return (struct location){.reg = assigner->registers[value]};
    return (struct location){.in_memory = true, .address = home_of(&assigner->homes, value)};
}

static bool is_in_register(const struct assigner *assigner, size_t i)
{
    return assigner->registers[assigner->op.in[i]] != NO_REGISTER;
}

static uint8_t copy_operand(struct assigner *assigner, size_t i)
{
    uint8_t reg = take_register(assigner);
    assigner->generator->copy(assigner, reg, nlfsr_locate_operand(assigner, i));
    return reg;
}

uint8_t nlfsr_load_operand(struct assigner *assigner, size_t i)
{
    uint32_t value = assigner->op.in[i];
    if (!is_in_register(assigner, i))
        assigner->registers[value] = copy_operand(assigner, i);
    return assigner->registers[value];
}

/* The truth table that gives the same results once operands i and j have changed places. */
static uint8_t swap_in_table(unsigned table, size_t i, size_t j)
{
    /* Operand 0 has the weight 4 in the number of a row. */
    unsigned both = 4U >> i | 4U >> j;
    unsigned swapped = 0;
    for (unsigned row = 0; row < 8; row++) {
        bool are_equal = (row & both) == 0 || (row & both) == both;
        unsigned old_row = are_equal ? row : row ^ both;
        swapped |= (table >> old_row & 1) << row;
    }
    return (uint8_t)swapped;
}

void nlfsr_swap_operands(struct assigner *assigner, size_t i, size_t j)
{
    struct op *op = &assigner->op;
    if (!is_symmetric(op) && op->kind != OP_TERNARY)
        return;

    uint32_t value = op->in[i];
    op->in[i] = op->in[j];
    op->in[j] = value;

    struct fate *fates = assigner->retention.operands;
    struct fate fate = fates[i];
    fates[i] = fates[j];
    fates[j] = fate;

    if (op->kind == OP_TERNARY)
        op->immediate = swap_in_table(op->immediate, i, j);
}

uint8_t nlfsr_take_result_register(struct assigner *assigner)
{
    release_operands(assigner);
    uint8_t reg = take_register(assigner);
    assigner->registers[assigner->op.result] = reg;
    return reg;
}

/* An operand that is leaving its register costs nothing to overwrite. One in memory had to be read
 * anyway. One that stays has to be copied. */
enum { COST_IF_LEAVING = 0, COST_IF_IN_MEMORY = 1, COST_IF_STAYING = 2 };

static unsigned cost_to_overwrite(const struct assigner *assigner, size_t i)
{
    if (assigner->retention.operands[i].stays)
        return COST_IF_STAYING;
    return is_in_register(assigner, i) ? COST_IF_LEAVING : COST_IF_IN_MEMORY;
}

uint8_t nlfsr_prepare_to_overwrite(struct assigner *assigner)
{
    for (size_t i = 1; i < operand_count(&assigner->op); i++)
        if (cost_to_overwrite(assigner, i) < cost_to_overwrite(assigner, 0))
            nlfsr_swap_operands(assigner, 0, i);

    if (cost_to_overwrite(assigner, 0) == COST_IF_LEAVING)
        return assigner->registers[assigner->op.in[0]];
    return copy_operand(assigner, 0);
}

void nlfsr_leave_result_in(struct assigner *assigner, uint8_t reg)
{
    release_operands(assigner);
    assigner->free_registers[assigner->file] &= ~(1U << reg);
    assigner->registers[assigner->op.result] = reg;
}

static void assign_store(struct assigner *assigner)
{
    const struct op *op = &assigner->op;
    uint8_t reg = nlfsr_load_operand(assigner, 0);
    struct address place = home_of(&assigner->homes, op->result);
    if (op->immediate == FIRST_WORD_ONLY)
        assigner->generator->store_first_word(assigner, place, reg);
    else
        assigner->generator->store(assigner, place, reg);

    nlfsr_homes_note_store(&assigner->homes, op);
    spill_if_needed(assigner, op->in[0], assigner->retention.operands[0]);
    release_operands(assigner);
}

static void assign_computation(struct assigner *assigner)
{
    const struct op *op = &assigner->op;

    /* The spills come first, because the instruction may overwrite an operand that is leaving. */
    for (size_t i = 0; i < operand_count(op); i++) {
        spill_if_needed(assigner, op->in[i], assigner->retention.operands[i]);
        if (assigner->retention.operands[i].stays)
            nlfsr_load_operand(assigner, i);
    }

    assigner->generator->compute(assigner);
    VERIFY(assigner->registers[op->result] != NO_REGISTER);

    spill_if_needed(assigner, op->result, assigner->retention.result);
    if (!assigner->retention.result.stays)
        vacate_register(assigner, op->result);
}

static void assign_op(struct assigner *assigner)
{
    switch (assigner->op.kind) {
    case OP_EXIT:
        assigner->generator->end_granule(assigner);
        break;
    case OP_PREFETCH:
        assigner->generator->prefetch(assigner, home_of(&assigner->homes, assigner->op.result));
        break;
    case OP_STORE:
        assign_store(assigner);
        break;
    default:
        assign_computation(assigner);
        break;
    }
}

bool nlfsr_assign_registers(struct plan *plan, const struct target *target,
                            const struct generator *generator, void *context, size_t *frame_size,
                            nlfsr_error *error)
{
    struct registers usable = target->registers;
    if (plan->input_advance != 0)
        usable.general &= ~usable.input_pointer;

    struct assigner assigner = {
        .context = context,
        .generator = generator,
        .takes_in_turn = usable.are_taken_in_turn,
        .free_registers = {[GENERAL_FILE] = usable.general, [VECTOR_FILE] = usable.vector}};
    struct retention *retentions = nlfsr_retain(plan, &usable, error);
    if (!retentions || !ALLOCATE(assigner.registers, plan->homes.count, error)) {
        free(retentions);
        return false;
    }
    memset(assigner.registers, NO_REGISTER, plan->homes.count);
    nlfsr_homes_init(&assigner.homes, plan, error);

    for (size_t index = 0; index < plan->ops.count; index++) {
        assigner.op = plan->ops.at[index];
        assigner.retention = retentions[index];
        assigner.file = file_of(&usable, &assigner.op);
        assign_op(&assigner);
    }
    *frame_size = assigner.homes.frame_size;

    nlfsr_homes_free(&assigner.homes);
    free(assigner.registers);
    free(retentions);
    return !assigner.homes.failed;
}
