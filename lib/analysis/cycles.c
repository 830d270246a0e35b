/* The whole cycle structure, put together from those of the register's parts. */
#include "analysis/census.h"

/* Invariant: the classes are in rising order of length. */
struct nlfsr_cycles {
    struct cycle_list list;
    size_t bits;
};

/* Turns the states in a part's list into states of the whole, with every other part's bits zero. */
static bool place_states(struct cycle_list *list, const struct part *part, struct meter *meter)
{
    for (size_t i = 0; i < list->classes.count; i++) {
        uint8_t own[8];
        uint8_t whole[8] = {0};
        store_word(own, 8, list->classes.at[i].state);
        if (!nlfsr_part_put_state(part, own, whole, meter))
            return false;
        list->classes.at[i].state = load_word(whole, 8);
    }
    return true;
}

/* Independent cycles of a and b clocks make gcd(a, b) cycles of lcm(a, b) clocks between them. */
static bool multiply(struct cycle_list *list, const struct cycle_list *other, nlfsr_error *error)
{
    struct cycle_list product = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < list->classes.count; i++)
        for (size_t j = 0; ok && j < other->classes.count; j++) {
            struct cycle_class a = list->classes.at[i];
            struct cycle_class b = other->classes.at[j];
            uint64_t common = greatest_common_divisor(a.length, b.length);
            struct cycle_class both = {.length = a.length / common * b.length,
                                       .count = a.count * b.count * common,
                                       .state = a.state | b.state};
            ok = nlfsr_cycle_list_add(&product, both, error);
        }
    VERIFY(!ok || product.states == list->states * other->states);
    nlfsr_cycle_list_clear(list);
    *list = product;
    return ok;
}

static bool list_cycles(struct cycle_list *list, const nlfsr_register *reg, struct meter *meter)
{
    /* A register of no bits would have one state, which stays where it is. */
    const struct cycle_class nothing = {.length = 1, .count = 1};
    struct parts parts;
    bool ok =
        nlfsr_parts_init(&parts, reg, meter) && nlfsr_cycle_list_add(list, nothing, meter->error);
    for (size_t p = 0; ok && p < parts.count; p++) {
        struct cycle_list own = {0};
        ok = nlfsr_take_census(&own, &parts.at[p], meter) &&
             place_states(&own, &parts.at[p], meter) && multiply(list, &own, meter->error);
        nlfsr_cycle_list_clear(&own);
    }
    nlfsr_parts_free(&parts);
    return ok;
}

static int compare_classes(const void *a, const void *b)
{
    uint64_t left = ((const struct cycle_class *)a)->length;
    uint64_t right = ((const struct cycle_class *)b)->length;
    return (left > right) - (left < right);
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
    struct meter meter = meter_for(job, error);
    nlfsr_cycles *cycles = NULL;
    if (!ALLOCATE(cycles, 1, error) || !list_cycles(&cycles->list, reg, &meter)) {
        nlfsr_cycles_free(cycles);
        return NULL;
    }
    cycles->bits = reg->bits.count;
    /* The table is needed only for adding, and sorting would put it out of date. */
    nlfsr_table_clear(&cycles->list.by_length);
    qsort(cycles->list.classes.at, cycles->list.classes.count, sizeof(struct cycle_class),
          compare_classes);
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
    return cycles ? cycles->list.classes.count : 0;
}

nlfsr_status nlfsr_cycles_get(const nlfsr_cycles *cycles, size_t index, uint64_t *length,
                              uint64_t *count, uint8_t *state, size_t size)
{
    if (!cycles || index >= cycles->list.classes.count || !length || !count || !state ||
        size != bytes_for(cycles->bits))
        return NLFSR_ERROR_ARGUMENT;
    *length = cycles->list.classes.at[index].length;
    *count = cycles->list.classes.at[index].count;
    store_word(state, size, cycles->list.classes.at[index].state);
    return NLFSR_OK;
}

uint64_t nlfsr_cycles_tail_states(const nlfsr_cycles *cycles)
{
    return cycles ? ((uint64_t)1 << cycles->bits) - cycles->list.states : 0;
}
