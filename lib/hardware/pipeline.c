/* The fewest levels come from a bisection, with every operation in the style that is quickest.
 *
 * The area comes from a local search. It changes the style of an operation, maps and schedules the
 * network anew, and keeps the change unless the loops no longer close or the cost rises. Nothing
 * tells it to shift terms. But a sum that is a chain, with its oldest taps first, shortens its line
 * by as many cells as it has flip-flops, so the search comes to the paper's Galois form by itself
 * wherever that is the cheaper. */
#include "hardware/pipeline.h"

#include "hardware/mapping.h"
#include "hardware/timing.h"

enum {
    /* With no pipeline, a cycle has room for any number of levels. LUTs of two inputs then make
     * each sum a tree of the least depth. */
    UNLIMITED_LEVELS = 1 << 30,
    PLAIN_INPUTS = 2,

    /* The search makes so many trials for each operation, as long as the gates and lines of all its
     * trials stay within the effort. */
    TRIALS_PER_OPERATION = 80,
    EFFORT = 2000000
};

struct search {
    struct mapper mapper;
    struct luts *luts;
    uint32_t *forecast; /* for each line, its stage with the quickest styles */
    struct style *best; /* for each operation */
    uint64_t best_cost;
    bool together; /* for nlfsr_schedule() */
    struct readings readings;
    uint64_t draws;
};

static bool search_init(struct search *search, struct luts *luts, const struct network *network,
                        nlfsr_error *error)
{
    *search = (struct search){.luts = luts};
    bool ok = nlfsr_mapper_init(&search->mapper, luts, network, error) &&
              ALLOCATE(search->forecast, network->lines.count, error) &&
              ALLOCATE(search->best, search->mapper.operations.list.count, error);
    luts->inputs = is_pipelined(network->request) ? network->request->lut_inputs : PLAIN_INPUTS;
    luts->levels = UNLIMITED_LEVELS;
    return ok;
}

static void search_free(struct search *search)
{
    nlfsr_mapper_free(&search->mapper);
    free(search->forecast);
    free(search->best);
    free(search->readings.signals.at);
    free(search->readings.last_cells.at);
}

/* Maps again and again, with the stages that the last mapping needed, to see if they settle. */
static bool try_levels(struct search *search, int64_t levels, bool *settles)
{
    struct luts *luts = search->luts;
    luts->levels = levels;
    for (size_t line = 0; line < luts->network->lines.count; line++)
        luts->lines[line].stage = 1;

    *settles = false;
    for (size_t round = 0; round < MAX_TIMING_ROUNDS && !*settles; round++) {
        if (!nlfsr_map_luts(&search->mapper))
            return false;
        *settles = !nlfsr_raise_stages(luts);
    }
    if (!*settles)
        return true;
    for (size_t line = 0; line < luts->network->lines.count; line++)
        search->forecast[line] = luts->lines[line].stage;
    *settles = nlfsr_schedule(luts, false);
    return true;
}

/* Follows the latest input of each LUT back from a line's result, and returns the leaf. */
static uint32_t latest_leaf(const struct luts *luts, size_t line)
{
    const struct cone *cone = &luts->list.at[luts->lines[line].result].cone;
    while (cone->input_count > 0) {
        uint32_t latest = cone->inputs[0];
        for (size_t i = 1; i < cone->input_count; i++)
            if (ready_level(luts, cone->inputs[i]) > ready_level(luts, latest))
                latest = cone->inputs[i];
        if (lut_of_signal(luts, latest) == ABSENT)
            return latest;
        cone = &luts->list.at[lut_of_signal(luts, latest)].cone;
    }
    return ZERO_GATE;
}

/* When the stages have not settled, the latest taps lead from the latest line into the loop that is
 * too long. This goes that way until it must be in the loop, and gives the loop's nearest tap. */
static uint32_t find_obstacle(const struct luts *luts)
{
    size_t count = luts->network->lines.count;
    size_t line = 0;
    for (size_t i = 0; i < count; i++)
        if (luts->lines[i].stage > luts->lines[line].stage)
            line = i;

    uint32_t nearest = ABSENT;
    size_t steps = MIN(count, MAX_TIMING_ROUNDS);
    for (size_t step = 0; step < 2 * steps && luts->lines[line].result != ABSENT; step++) {
        uint32_t leaf = latest_leaf(luts, line);
        const struct gate *tap = gate_at(&luts->logic, leaf);
        if (tap->kind != GATE_TAP)
            break;
        if (step <= steps || tap->distance < gate_at(&luts->logic, nearest)->distance)
            nearest = leaf;
        line = tap->source;
    }
    return nearest;
}

/* Any loop closes if a cycle has as many levels as the whole network. */
static bool find_fewest_levels(struct search *search, size_t *fewest, uint32_t *obstacle)
{
    struct luts *luts = search->luts;
    if (!nlfsr_map_luts(&search->mapper))
        return false;
    int64_t too_few = 0;
    int64_t enough = 1;
    for (size_t i = 0; i < luts->first_output; i++)
        enough = MAX(enough, luts->list.at[i].level);

    bool settles = false;
    while (too_few + 1 < enough) {
        int64_t levels = too_few == 0 ? 1 : (too_few + enough) / 2;
        if (!try_levels(search, levels, &settles))
            return false;
        if (settles) {
            enough = levels;
        } else {
            too_few = levels;
            *obstacle = find_obstacle(luts);
        }
    }
    *fewest = (size_t)enough;
    return true;
}

/* Maps and schedules with the present styles. The cost is UINT64_MAX if the loops do not close. */
static bool evaluate(struct search *search, uint64_t *cost)
{
    struct luts *luts = search->luts;
    for (size_t line = 0; line < luts->network->lines.count; line++)
        luts->lines[line].stage = search->forecast[line];
    *cost = UINT64_MAX;
    if (!nlfsr_map_luts(&search->mapper))
        return false;
    if (!nlfsr_schedule(luts, search->together))
        return true;
    if (!nlfsr_find_readings(&search->readings, luts))
        return false;
    *cost = nlfsr_schedule_cost(luts, &search->readings);
    return true;
}

/* Keeps the present styles if they are no worse than the best, and otherwise goes back to those. */
static bool try_styles(struct search *search, bool together)
{
    bool was_together = search->together;
    search->together = together;
    uint64_t cost = 0;
    if (!evaluate(search, &cost))
        return false;

    size_t size = search->mapper.operations.list.count * sizeof *search->best;
    if (cost <= search->best_cost) {
        search->best_cost = cost;
        memcpy(search->best, search->mapper.styles, size);
    } else {
        search->together = was_together;
        memcpy(search->mapper.styles, search->best, size);
    }
    return true;
}

static bool try_uniform_styles(struct search *search)
{
    static const struct style styles[] = {
        {0},
        {.closes_shared = true},
        {.masks = true},
        {.stops_early = true, .fills_luts = true},
        {.stops_early = true, .fills_luts = true, .closes_shared = true},
        {.stops_early = true, .closes_shared = true, .by_due = true, .breadth = 2},
        {.stops_early = true,
         .closes_shared = true,
         .by_due = true,
         .breadth = 1,
         .ports_last = true},
    };
    search->best_cost = UINT64_MAX;
    for (size_t i = 0; i < 2 * COUNT_OF(styles); i++) {
        for (size_t k = 0; k < search->mapper.operations.list.count; k++)
            search->mapper.styles[k] = styles[i / 2];
        if (!try_styles(search, i % 2 == 1))
            return false;
    }
    return true;
}

static size_t draw(struct search *search, size_t bound)
{
    return (size_t)((hash_mix(hash_mix(0, ++search->draws), 0) >> 16) % bound);
}

static void change_style(struct search *search, struct style *style)
{
    bool *const switches[] = {&style->by_due,     &style->ports_last,    &style->stops_early,
                              &style->fills_luts, &style->closes_shared, &style->masks};
    switch (draw(search, 8)) {
    case 0:
        style->breadth = (uint8_t)draw(search, 4);
        break;
    case 1:
        style->spare = (uint8_t)draw(search, search->luts->inputs - 1);
        style->trails = (uint8_t)(draw(search, 4) / 3);
        break;
    case 2:
    case 3:
        style->jitter = (uint8_t)((1U << draw(search, 8)) - 1);
        style->seed = (uint16_t)draw(search, UINT16_MAX);
        break;
    default: {
        bool *chosen = switches[draw(search, COUNT_OF(switches))];
        *chosen = !*chosen;
    }
    }
}

/* The copies of an operation at the other positions usually want the same change. They are known by
 * their shape. */
static void spread_style(struct search *search, size_t index)
{
    const struct operations *operations = &search->mapper.operations;
    const struct operation *model = &operations->list.at[index];
    for (size_t i = 0; i < operations->list.count; i++) {
        const struct operation *other = &operations->list.at[i];
        if (other->kind == model->kind && other->count == model->count &&
            other->is_shared == model->is_shared && other->is_line == model->is_line)
            search->mapper.styles[i] = search->mapper.styles[index];
    }
}

/* Those with many operands have more to gain, and so are drawn more often. */
static size_t draw_operation(struct search *search)
{
    const struct operations *operations = &search->mapper.operations;
    size_t best = draw(search, operations->list.count);
    for (size_t others = draw(search, 8); others > 0; others--) {
        size_t other = draw(search, operations->list.count);
        if (operations->list.at[other].count > operations->list.at[best].count)
            best = other;
    }
    return best;
}

static bool find_small_area(struct search *search, size_t levels)
{
    bool settles = false;
    if (!try_levels(search, (int64_t)levels, &settles))
        return false;
    if (!settles)
        return FAIL_INTERNALLY(search->luts->logic.error, "a loop no longer fits in its levels");

    const struct network *network = search->luts->network;
    size_t size = network->circuit.gates.count + network->lines.count + network->loads.count;
    size_t trials = MIN(EFFORT / size, search->mapper.operations.list.count * TRIALS_PER_OPERATION);
    if (!try_uniform_styles(search))
        return false;

    for (size_t trial = 0; trial < trials; trial++) {
        for (size_t changes = 1 + draw(search, 2); changes > 0; changes--) {
            size_t index = draw_operation(search);
            change_style(search, &search->mapper.styles[index]);
            if (draw(search, 2) == 0)
                spread_style(search, index);
        }
        if (!try_styles(search, search->together != (draw(search, 16) == 0)))
            return false;
    }

    uint64_t cost = 0;
    if (!evaluate(search, &cost))
        return false;
    return (cost == search->best_cost && cost != UINT64_MAX) ||
           FAIL_INTERNALLY(search->luts->logic.error, "the best pipeline cannot be made again");
}

/* Without a pipeline, a shared gate is always made once. */
static bool map_plainly(struct search *search)
{
    for (size_t i = 0; i < search->mapper.operations.list.count; i++)
        search->mapper.styles[i].closes_shared = true;
    return nlfsr_map_luts(&search->mapper);
}

bool nlfsr_fewest_levels(size_t *levels, uint32_t *obstacle, const struct network *network,
                         nlfsr_error *error)
{
    *obstacle = ABSENT;
    struct luts luts;
    struct search search;
    bool ok = search_init(&search, &luts, network, error) &&
              find_fewest_levels(&search, levels, obstacle);
    search_free(&search);
    nlfsr_luts_free(&luts);
    return ok;
}

bool nlfsr_find_pipeline(struct luts *luts, const struct network *network, size_t levels,
                         nlfsr_error *error)
{
    struct search search;
    bool ok =
        search_init(&search, luts, network, error) &&
        (is_pipelined(network->request) ? find_small_area(&search, levels) : map_plainly(&search));
    search_free(&search);
    return ok;
}
