/* Belady's rule: when the registers are full, drop the value that is wanted furthest in the future.
 *
 * We go through the whole plan as if every value stayed in a register, and drop one whenever there
 * are too many. If a value is still there when it is next read, its previous use is marked `stays`.
 * So the code generator knows in advance what will be dropped. It never loads such a value merely
 * to keep it, and it may overwrite its register at once. */
#include "kernel/compile/retain.h"

/* If a value can simply be loaded again, its wait is multiplied by this, so it is dropped
 * sooner. */
enum { RELOAD_PREFERENCE = 4 };

/* A value that is in a register, for now. */
struct resident {
    uint32_t value;
    struct fate *fate; /* At its latest use so far. */
    /* Dropping it would cost more than a plain load: it would first have to be stored, or it was
     * cut from two vectors to avoid a slow load. */
    bool costly;
};

/* Invariant: each is wanted by a later operation than the one in hand. */
struct residents {
    struct resident at[MAX_REGISTERS + MAX_ARITY + 1];
    size_t count, capacity;
};

static bool find_next_uses(const struct plan *plan, struct retention *retentions,
                           nlfsr_error *error)
{
    uint32_t *next_use = NULL; /* For each value, as seen from the operation in hand. */
    if (!ALLOCATE(next_use, plan->homes.count, error))
        return false;
    for (size_t value = 0; value < plan->homes.count; value++)
        next_use[value] = NEVER;

    for (size_t index = plan->ops.count; index-- > 0;) {
        const struct op *op = &plan->ops.at[index];
        struct retention *retention = &retentions[index];
        retention->result.next_use = defines_value(op) ? next_use[op->result] : NEVER;

        /* These are two loops because the same value may be several of the operands. */
        for (size_t i = 0; i < operand_count(op); i++)
            retention->operands[i].next_use = next_use[op->in[i]];
        for (size_t i = 0; i < operand_count(op); i++)
            next_use[op->in[i]] = (uint32_t)index;
    }
    free(next_use);
    return true;
}

static void admit(struct residents *residents, struct resident resident)
{
    if (resident.fate->next_use != NEVER)
        residents->at[residents->count++] = resident;
}

static void remove_resident(struct residents *residents, size_t i)
{
    residents->at[i] = residents->at[--residents->count];
}

/* Returns NULL if the value is in no register. */
static struct resident *find_resident(struct residents *residents, uint32_t value)
{
    for (size_t i = residents->count; i-- > 0;)
        if (residents->at[i].value == value)
            return &residents->at[i];
    return NULL;
}

static void drop_one(struct residents *residents, size_t now)
{
    size_t dropped = 0;
    uint64_t longest_wait = 0;
    for (size_t i = 0; i < residents->count; i++) {
        const struct resident *resident = &residents->at[i];
        VERIFY(resident->fate->next_use > now);
        uint64_t wait = resident->fate->next_use - now;
        if (!resident->costly)
            wait *= RELOAD_PREFERENCE;
        if (wait > longest_wait) {
            dropped = i;
            longest_wait = wait;
        }
    }
    remove_resident(residents, dropped);
}

/* The first place among the operands at which operand i stands. */
static size_t first_place(const struct op *op, size_t i)
{
    size_t first = 0;
    while (op->in[first] != op->in[i])
        first++;
    return first;
}

static void visit_operand(struct residents *residents, uint32_t value, struct fate *fate,
                          bool is_stored)
{
    struct resident next = {.value = value, .fate = fate};
    struct resident *present = find_resident(residents, value);
    if (present) {
        present->fate->stays = true;
        next.costly = present->costly && !is_stored;
        remove_resident(residents, (size_t)(present - residents->at));
    }
    admit(residents, next);
}

static void visit_op(struct residents *residents, const struct plan *plan, size_t index,
                     struct retention *retention)
{
    const struct op *op = &plan->ops.at[index];
    for (size_t i = 0; i < operand_count(op); i++)
        if (first_place(op, i) == i)
            visit_operand(residents, op->in[i], &retention->operands[i],
                          stores_to_history(plan, op));
    admit(residents,
          (struct resident){.value = op->result, .fate = &retention->result, .costly = true});

    while (residents->count > residents->capacity)
        drop_one(residents, index);
}

static size_t capacity_of(uint32_t register_mask, size_t working)
{
    if (register_mask == 0)
        return 0;
    size_t count = (size_t)__builtin_popcount(register_mask);
    VERIFY(working >= 2 && count > working);
    return count - working;
}

struct retention *nlfsr_retain(const struct plan *plan, const struct registers *registers,
                               nlfsr_error *error)
{
    struct retention *retentions = NULL;
    if (!ALLOCATE(retentions, plan->ops.count, error) || !find_next_uses(plan, retentions, error)) {
        free(retentions);
        return NULL;
    }

    struct residents files[REGISTER_FILES] = {
        [GENERAL_FILE] = {.capacity = capacity_of(registers->general, registers->working)},
        [VECTOR_FILE] = {.capacity = capacity_of(registers->vector, registers->working)}};
    for (size_t index = 0; index < plan->ops.count; index++)
        visit_op(&files[file_of(registers, &plan->ops.at[index])], plan, index, &retentions[index]);

    /* A value that stands twice among the operands was visited only in its first place. */
    for (size_t index = 0; index < plan->ops.count; index++) {
        const struct op *op = &plan->ops.at[index];
        struct fate *fates = retentions[index].operands;
        for (size_t i = 1; i < operand_count(op); i++)
            fates[i] = fates[first_place(op, i)];
    }
    return retentions;
}
