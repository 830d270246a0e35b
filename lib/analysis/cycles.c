/* This file holds the public calls that list every cycle of a register. It puts the list together
 * from those of the register's parts.
 *
 * Take a cycle of a clocks in one part, and a cycle of b clocks in another. Each of their a * b
 * pairs of states comes back after lcm(a, b) clocks, so between them they make gcd(a, b) cycles of
 * that length. Doing this for every two cycles gives the "product" of the two lists. */
#include "analysis/part_cycles.h"

#include <nlfsr/period.h>

/* Invariant: the list is in rising order of length. */
struct nlfsr_cycles {
    struct cycle_list list;
    size_t bits; /* of the register */
};

/* Turns the states in a part's list into states of the whole, with every other part's bits zero. */
static bool place_states(struct cycle_list *list, const struct part *part, struct meter *meter)
{
    for (size_t i = 0; i < list->groups.count; i++) {
        struct cycle_group *group = &list->groups.at[i];
        uint8_t own[8];
        uint8_t whole[8] = {0};
        store_word(own, sizeof own, group->state);
        if (!nlfsr_part_put_state(part, own, whole, meter))
            return false;
        group->state = load_word(whole, sizeof whole);
    }
    return true;
}

/* The two groups are for different bits, and each one's state is zero in the bits of the other. */
static struct cycle_group multiply_groups(struct cycle_group a, struct cycle_group b)
{
    uint64_t common = greatest_common_divisor(a.length, b.length);
    return (struct cycle_group){.length = a.length / common * b.length,
                                .count = a.count * b.count * common,
                                .state = a.state | b.state};
}

/* `product` must be empty before. */
static bool multiply_lists(struct cycle_list *product, const struct cycle_list *a,
                           const struct cycle_list *b, nlfsr_error *error)
{
    for (size_t i = 0; i < a->groups.count; i++)
        for (size_t j = 0; j < b->groups.count; j++) {
            struct cycle_group both = multiply_groups(a->groups.at[i], b->groups.at[j]);
            if (!nlfsr_cycle_list_add(product, both, error))
                return false;
        }
    VERIFY(product->states == a->states * b->states);
    return true;
}

/* Replaces the list by its product with the cycles of one more part. */
static bool include_part(struct cycle_list *list, const struct part *part, struct meter *meter)
{
    struct cycle_list own = {0};
    struct cycle_list product = {0};
    bool ok = nlfsr_list_part_cycles(&own, part, meter) && place_states(&own, part, meter) &&
              multiply_lists(&product, list, &own, meter->error);
    nlfsr_cycle_list_clear(&own);
    nlfsr_cycle_list_clear(list);
    *list = product;
    return ok;
}

static bool combine_parts(struct cycle_list *list, const struct parts *parts, struct meter *meter)
{
    /* Start from a register of no bits. It would have one state, which stays where it is. */
    const struct cycle_group fixed_point = {.length = 1, .count = 1};
    if (!nlfsr_cycle_list_add(list, fixed_point, meter->error))
        return false;

    for (size_t p = 0; p < parts->count; p++)
        if (!include_part(list, &parts->at[p], meter))
            return false;
    nlfsr_cycle_list_sort(list);
    return true;
}

/* The list must be empty before, and be cleared even on failure. */
static bool list_cycles(struct cycle_list *list, const nlfsr_register *reg, struct meter *meter)
{
    struct parts parts;
    bool ok = nlfsr_parts_init(&parts, reg, meter) && combine_parts(list, &parts, meter);
    nlfsr_parts_free(&parts);
    return ok;
}

nlfsr_cycles *nlfsr_register_cycles(const nlfsr_register *reg, const nlfsr_job *job,
                                    nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !job_check(job, error))
        return NULL;
    if (reg->bits.count > NLFSR_MAX_CYCLES_BITS) {
        nlfsr_error_set(
            error, NLFSR_ERROR_LIMIT,
            "cycles can be listed up to the limit of %d bits, and this register has %zu",
            NLFSR_MAX_CYCLES_BITS, reg->bits.count);
        return NULL;
    }

    nlfsr_cycles *cycles = NULL;
    if (!ALLOCATE(cycles, 1, error))
        return NULL;
    cycles->bits = reg->bits.count;

    struct meter meter = meter_for(job, error);
    if (!list_cycles(&cycles->list, reg, &meter)) {
        nlfsr_cycles_free(cycles);
        return NULL;
    }
    return cycles;
}

void nlfsr_cycles_free(nlfsr_cycles *cycles)
{
    if (cycles)
        nlfsr_cycle_list_clear(&cycles->list);
    free(cycles);
}

size_t nlfsr_cycles_length_count(const nlfsr_cycles *cycles)
{
    return cycles ? cycles->list.groups.count : 0;
}

nlfsr_status nlfsr_cycles_get(const nlfsr_cycles *cycles, size_t index, uint64_t *length,
                              uint64_t *count, uint8_t *state, size_t size)
{
    if (!cycles || !length || !count || !state)
        return NLFSR_ERROR_ARGUMENT;
    if (index >= cycles->list.groups.count || size != bytes_for(cycles->bits))
        return NLFSR_ERROR_ARGUMENT;

    const struct cycle_group *group = &cycles->list.groups.at[index];
    *length = group->length;
    *count = group->count;
    store_word(state, size, group->state);
    return NLFSR_OK;
}

uint64_t nlfsr_cycles_tail_states(const nlfsr_cycles *cycles)
{
    if (!cycles)
        return 0;
    return ((uint64_t)1 << cycles->bits) - cycles->list.states;
}
