/* Building, composing and applying state maps. */
#include "transform/map.h"

nlfsr_map *nlfsr_map_new(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_map *map = NULL;
    if (!ALLOCATE(map, 1, error))
        return NULL;
    map->bits = reg->bits.count;
    bool ok = true;
    for (size_t c = 0; ok && c < reg->chains.count; c++)
        ok = PUSH(map->chain_lengths, reg->chains.at[c].length, error);
    if (ok)
        return map;
    nlfsr_map_free(map);
    return NULL;
}

void nlfsr_map_free(nlfsr_map *map)
{
    if (!map)
        return;
    for (size_t i = 0; i < map->stages.count; i++) {
        free(map->stages.at[i].moves.at);
        free(map->stages.at[i].vars.at);
        free(map->stages.at[i].lowest.at);
    }
    free(map->stages.at);
    free(map->chain_lengths.at);
    free(map);
}

struct stage *nlfsr_map_add_stage(nlfsr_map *map, bool upwards, nlfsr_error *error)
{
    struct stage stage = {.upwards = upwards};
    return PUSH(map->stages, stage, error) ? &map->stages.at[map->stages.count - 1] : NULL;
}

bool nlfsr_stage_add_move(struct stage *stage, const nlfsr_register *reg, size_t bit,
                          struct term term, size_t distance, nlfsr_error *error)
{
    if (distance == 0)
        return true;
    uint32_t raise = stage->upwards ? (uint32_t)distance : 0;
    struct move move = {(uint32_t)bit + raise, (uint32_t)distance_to_top(reg, bit + raise),
                        (uint32_t)distance, (uint32_t)stage->vars.count, (uint32_t)term.degree};
    while (stage->lowest.count < reg->chains.count)
        if (!PUSH(stage->lowest, UINT32_MAX, error))
            return false;
    if (!RESERVE(stage->vars, stage->vars.count + term.degree, error) ||
        !PUSH(stage->moves, move, error))
        return false;
    uint32_t *lowest = &stage->lowest.at[reg->bits.at[bit].chain];
    *lowest = MIN(*lowest, move.bit - move.distance + 1);
    for (size_t i = 0; i < term.degree; i++)
        stage->vars.at[stage->vars.count++] = term.vars[i] + raise;
    return true;
}

/* The farthest first. Ties keep the order of adding, so that every qsort gives the same result. */
static int compare_moves(const void *left, const void *right)
{
    const struct move *a = left;
    const struct move *b = right;
    if (a->distance != b->distance)
        return a->distance > b->distance ? -1 : 1;
    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    if (a->degree != b->degree)
        return a->degree < b->degree ? -1 : 1;
    return (a->bit > b->bit) - (a->bit < b->bit);
}

void nlfsr_stage_order(struct stage *stage)
{
    qsort(stage->moves.at, stage->moves.count, sizeof *stage->moves.at, compare_moves);
}

static bool append_stages(nlfsr_map *map, const nlfsr_map *other, bool inverted, nlfsr_error *error)
{
    for (size_t i = 0; i < other->stages.count; i++) {
        const struct stage *from = &other->stages.at[inverted ? other->stages.count - 1 - i : i];
        struct stage *to = nlfsr_map_add_stage(map, from->upwards != inverted, error);
        if (!to || !COPY_ARRAY(to->moves, from->moves, error) ||
            !COPY_ARRAY(to->vars, from->vars, error) ||
            !COPY_ARRAY(to->lowest, from->lowest, error))
            return false;
    }
    return true;
}

/* `first`, or its inverse, and then `second` if there is one. */
static nlfsr_map *join(const nlfsr_map *first, bool inverted, const nlfsr_map *second,
                       nlfsr_error *error)
{
    nlfsr_map *map = NULL;
    if (!ALLOCATE(map, 1, error))
        return NULL;
    map->bits = first->bits;
    if (COPY_ARRAY(map->chain_lengths, first->chain_lengths, error) &&
        append_stages(map, first, inverted, error) &&
        (!second || append_stages(map, second, false, error)))
        return map;
    nlfsr_map_free(map);
    return NULL;
}

nlfsr_map *nlfsr_map_compose(const nlfsr_map *first, const nlfsr_map *second, nlfsr_error *error)
{
    if (!check_pointers(first && second, error))
        return NULL;
    size_t count = first->chain_lengths.count;
    if (count == second->chain_lengths.count &&
        memcmp(first->chain_lengths.at, second->chain_lengths.at, count * sizeof(size_t)) == 0)
        return join(first, false, second, error);
    nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT,
                    "the two maps are for chains of different lengths");
    return NULL;
}

nlfsr_map *nlfsr_map_invert(const nlfsr_map *map, nlfsr_error *error)
{
    return check_pointers(map, error) ? join(map, true, NULL, error) : NULL;
}

uint64_t nlfsr_map_cost(const nlfsr_map *map)
{
    uint64_t cost = 0;
    for (size_t s = 0; s < map->stages.count; s++) {
        const struct stage *stage = &map->stages.at[s];
        for (size_t m = 0; m < stage->moves.count; m++)
            cost += (uint64_t)stage->moves.at[m].distance * (1 + stage->moves.at[m].degree);
    }
    return cost;
}

/* One packed state if `width` is 0, or else rows of so many words. */
struct states {
    void *data;
    size_t width;
};

static void add_lowered_term(struct states states, size_t bit, struct term term, size_t lowering)
{
    if (states.width == 0) {
        unsigned product = 1;
        for (size_t i = 0; i < term.degree; i++)
            product &= get_bit(states.data, term.vars[i] - lowering);
        xor_bit(states.data, bit, product);
    }
    uint64_t *words = states.data;
    for (size_t w = 0; w < states.width; w++) {
        uint64_t product = ~(uint64_t)0;
        for (size_t i = 0; i < term.degree; i++)
            product &= words[(term.vars[i] - lowering) * states.width + w];
        words[bit * states.width + w] ^= product;
    }
}

/* Changes the bits that lie `below` bits under the moves' starts. Gives the operations done. */
static uint64_t apply_level(const struct stage *stage, size_t below, struct states states)
{
    uint64_t operations = 0;
    for (size_t m = 0; m < stage->moves.count && stage->moves.at[m].distance > below; m++) {
        const struct move *move = &stage->moves.at[m];
        add_lowered_term(states, move->bit - below, move_term(stage, move), below + 1);
        operations += 1 + move->degree;
    }
    return operations;
}

/* The terms read the upper form's bits. Going down, those are still there below the bit being
 * changed; going up, they have been recovered by then. */
static bool apply_stage(const struct stage *stage, bool upwards, struct states states,
                        const struct work *work)
{
    size_t farthest = stage->moves.at[0].distance;
    for (size_t step = 0; step < farthest; step++) {
        size_t below = upwards ? farthest - 1 - step : step;
        if (!work_poll(work, apply_level(stage, below, states)))
            return false;
    }
    return true;
}

static bool apply_map(const nlfsr_map *map, unsigned flags, struct states states,
                      const struct work *work)
{
    bool backward = flags & NLFSR_BACKWARD;
    for (size_t i = 0; i < map->stages.count; i++) {
        const struct stage *stage = &map->stages.at[backward ? map->stages.count - 1 - i : i];
        VERIFY(stage->moves.count > 0);
        if (!apply_stage(stage, stage->upwards != backward, states, work))
            return false;
    }
    return true;
}

bool nlfsr_map_state(const nlfsr_map *map, uint8_t *state, unsigned flags, const struct work *work)
{
    return map->stages.count == 0 || (work_begin_phase(work, nlfsr_map_cost(map)) &&
                                      apply_map(map, flags, (struct states){state, 0}, work));
}

nlfsr_status nlfsr_map_apply(const nlfsr_map *map, uint8_t *state, size_t size, unsigned flags)
{
    if (!map || !state || size != bytes_for(map->bits) || flags & ~NLFSR_BACKWARD)
        return NLFSR_ERROR_ARGUMENT;
    apply_map(map, flags, (struct states){state, 0}, &UNBOUNDED_WORK(NULL));
    copy_bits(state, state, map->bits);
    return NLFSR_OK;
}

nlfsr_status nlfsr_map_apply_sliced(const nlfsr_map *map, size_t lanes, uint64_t *words,
                                    size_t count, unsigned flags)
{
    if (!map || !words || !is_sliced_size(lanes, map->bits, count) || flags & ~NLFSR_BACKWARD)
        return NLFSR_ERROR_ARGUMENT;
    apply_map(map, flags, (struct states){words, lanes / 64}, &UNBOUNDED_WORK(NULL));
    return NLFSR_OK;
}
