/* The top bits of an OP_SHIFT are arbitrary, so a rotation can serve for it. And rotating both
 * operands of a gate is the same as rotating its result:
 *
 *     (a rotated by i) & (b rotated by j)  =  ((a rotated by i - j) & b) rotated by j
 *
 * So a gate makes up the difference between its operands, and passes on the rest as a rotation that
 * is still "owed". It is paid only where a value goes to something other than such a gate. */
#include "kernel/compile/rotate.h"

/* A value of the old plan is the value `base` of the new one, rotated down by `owed` bits. */
struct rotated {
    uint32_t base;
    uint8_t owed;
};

struct folder {
    struct plan *plan;
    struct plan folded; /* Only its operations are used. */
    struct rotated *values;
    nlfsr_error *error;
};

static bool can_rotate_an_operand(const struct op *op)
{
    bool is_gate =
        op->kind == OP_XOR || op->kind == OP_AND || op->kind == OP_AND_NOT || op->kind == OP_OR;
    return is_gate && op->bytes == 8;
}

/* Afterwards the value owes nothing, for this reader or any later one. */
static bool pay_rotation(struct folder *folder, uint32_t value)
{
    struct rotated *rotated = &folder->values[value];
    if (rotated->owed == 0)
        return true;

    struct op rotation = {.kind = OP_SHIFT,
                          .immediate = rotated->owed,
                          .bytes = 8,
                          .result = (uint32_t)folder->plan->homes.count,
                          .in = {rotated->base}};
    *rotated = (struct rotated){.base = rotation.result};
    return PUSH(folder->plan->homes, (struct address){.base = BASE_NONE}, folder->error) &&
           PUSH(folder->folded.ops, rotation, folder->error);
}

/* The result owes what the second operand does, so one that owes nothing is best put there. */
static bool fold_gate(struct folder *folder, struct op op)
{
    struct rotated first = folder->values[op.in[0]];
    struct rotated second = folder->values[op.in[1]];
    if (first.owed == 0 && is_symmetric(&op)) {
        first = second;
        second = folder->values[op.in[0]];
    }

    op.in[0] = first.base;
    op.in[1] = second.base;
    op.immediate = (uint8_t)((64U + first.owed - second.owed) % 64);
    folder->values[op.result].owed = second.owed;
    return PUSH(folder->folded.ops, op, folder->error);
}

static bool fold_op(struct folder *folder, struct op op)
{
    if (op.kind == OP_SHIFT && op.bytes == 8) {
        struct rotated shifted = folder->values[op.in[0]];
        shifted.owed = (uint8_t)((shifted.owed + op.immediate) % 64);
        folder->values[op.result] = shifted;
        return true;
    }
    if (can_rotate_an_operand(&op))
        return fold_gate(folder, op);

    for (size_t i = 0; i < operand_count(&op); i++) {
        if (!pay_rotation(folder, op.in[i]))
            return false;
        op.in[i] = folder->values[op.in[i]].base;
    }
    return PUSH(folder->folded.ops, op, folder->error);
}

bool nlfsr_plan_fold_rotations(struct plan *plan, nlfsr_error *error)
{
    struct folder folder = {.plan = plan, .error = error};
    if (!ALLOCATE(folder.values, plan->homes.count, error))
        return false;
    for (uint32_t value = 0; value < plan->homes.count; value++)
        folder.values[value].base = value;

    bool ok = true;
    for (size_t index = 0; ok && index < plan->ops.count; index++)
        ok = fold_op(&folder, plan->ops.at[index]);

    free(folder.values);
    free(plan->ops.at);
    plan->ops = folder.folded.ops;
    return ok;
}
