/* Belady's rule: when the registers are full, drop the value that is wanted last. The whole plan is
 * tried before any code is made, so a value that would be dropped before its next use is never
 * loaded at all, and its register is known to be free to overwrite. */
#include "kernel/compile/retain.h"

struct resident {
    uint32_t value, next_use;
    bool *keep;  /* at its last use */
    bool costly; /* to drop: it would have to be stored, or it was cut from two vectors */
};

/* Invariant: each resident is wanted by a later operation than the one in hand. */
struct residents {
    struct resident at[32 + 4];
    size_t count;
};

static bool find_next_uses(const struct plan *plan, struct retention *retention, nlfsr_error *error)
{
    uint32_t *next = NULL;
    if (!ALLOCATE(next, plan->homes.count, error))
        return false;
    for (size_t v = 0; v < plan->homes.count; v++)
        next[v] = NEVER;
    for (size_t index = plan->ops.count; index-- > 0;) {
        const struct op *op = &plan->ops.at[index];
        retention[index].next_use[RESULT] = defines_value(op) ? next[op->result] : NEVER;
        for (size_t i = 0; i < operand_count(op); i++)
            retention[index].next_use[i] = next[op->in[i]];
        for (size_t i = 0; i < operand_count(op); i++)
            next[op->in[i]] = (uint32_t)index;
    }
    free(next);
    return true;
}

/* Takes a value out if it is there, which means that it was kept; tells whether it was costly. */
static bool claim(struct residents *residents, uint32_t value)
{
    for (size_t i = residents->count; i-- > 0;) {
        struct resident found = residents->at[i];
        if (found.value != value)
            continue;
        *found.keep = true;
        residents->at[i] = residents->at[--residents->count];
        return found.costly;
    }
    return false;
}

static void drop_one(struct residents *residents, size_t now)
{
    size_t worst = 0;
    uint64_t longest = 0;
    for (size_t i = 0; i < residents->count; i++) {
        VERIFY(residents->at[i].next_use > now);
        uint64_t wait =
            (uint64_t)(residents->at[i].next_use - now) * (residents->at[i].costly ? 1 : 4);
        worst = wait > longest ? i : worst;
        longest = MAX(longest, wait);
    }
    residents->at[worst] = residents->at[--residents->count];
}

static bool repeats_operand(const struct op *op, size_t i)
{
    return (i > 0 && op->in[i] == op->in[0]) || (i > 1 && op->in[i] == op->in[1]);
}

static void visit(const struct plan *plan, size_t index, struct retention *retention,
                  struct residents *residents)
{
    const struct op *op = &plan->ops.at[index];
    bool stored = op->kind == OP_STORE && plan->homes.at[op->result].base == BASE_HISTORY;
    for (size_t i = 0; i < operand_count(op); i++) {
        if (repeats_operand(op, i))
            continue;
        bool costly = claim(residents, op->in[i]) && !stored;
        if (retention->next_use[i] != NEVER)
            residents->at[residents->count++] =
                (struct resident){op->in[i], retention->next_use[i], &retention->keep[i], costly};
    }
    if (retention->next_use[RESULT] != NEVER)
        residents->at[residents->count++] = (struct resident){
            op->result, retention->next_use[RESULT], &retention->keep[RESULT], true};
}

struct retention *nlfsr_retain(const struct plan *plan, size_t general_bytes,
                               const size_t capacity[2], nlfsr_error *error)
{
    struct retention *retention = NULL;
    if (!ALLOCATE(retention, plan->ops.count, error) || !find_next_uses(plan, retention, error)) {
        free(retention);
        return NULL;
    }
    struct residents files[2] = {0};
    for (size_t index = 0; index < plan->ops.count; index++) {
        size_t file = plan->ops.at[index].bytes > general_bytes;
        visit(plan, index, &retention[index], &files[file]);
        while (files[file].count > capacity[file])
            drop_one(&files[file], index);
    }
    for (size_t index = 0; index < plan->ops.count; index++) {
        const struct op *op = &plan->ops.at[index];
        for (size_t i = 1; i < operand_count(op); i++)
            if (repeats_operand(op, i))
                retention[index].keep[i] = retention[index].keep[op->in[i] == op->in[0] ? 0 : 1];
    }
    return retention;
}
