/* The optimiser: which searches run for which goal, and what they prove. */
#include "transform/cost.h"
#include "transform/form.h"
#include "transform/search.h"

static bool check_search(const nlfsr_search *search, nlfsr_error *error)
{
    if (!check_pointers(search, error) ||
        !nlfsr_check_reserved(search->reserved, sizeof search->reserved, error))
        return false;
    if ((unsigned)search->goal > NLFSR_GOAL_VARIABLES)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no goal %d", (int)search->goal);
    if (search->lut_inputs && (search->lut_inputs < 3 || search->lut_inputs > 8))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a look-up table has from 3 to 8 inputs, not %u",
                    search->lut_inputs);
    if (search->lut_inputs && search->goal != NLFSR_GOAL_DEPTH)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "look-up tables are a cost model for the goal 'depth' only");
    return search->clocks_per_step <= 1 || search->goal != NLFSR_GOAL_FULLY_SHIFTED ||
           FAIL(error, NLFSR_ERROR_ARGUMENT,
                "keeping clocks a step needs the goal 'depth' or 'variables'");
}

static bool prepare(struct search *search, unsigned lut_inputs)
{
    struct placement *placement = &search->placement;
    size_t bits = placement->reg->bits.count;
    if (!ALLOCATE(search->weight, placement->item_count, search->error) ||
        !ALLOCATE(search->trial, placement->item_count, search->error) ||
        !ALLOCATE(search->load, bits, search->error) ||
        !ALLOCATE(search->blocked, bits, search->error))
        return false;
    for (size_t i = 0; i < placement->item_count; i++) {
        search->weight[i] = term_weight(placement->items[i].term.degree, lut_inputs);
        /* The constant costs nothing where it is, and would only make another head. */
        if (search->weight[i] == 0)
            placement->items[i].reach = placement->items[i].distance = 0;
    }
    return true;
}

/* The fully shifted form is a valid start, unless heads have to be kept apart. */
static bool find_start(struct search *search, struct packer *packer)
{
    struct placement *placement = &search->placement;
    if (placement->margin == 0)
        return true;
    bool fibonacci_fits = true;
    for (size_t i = 0; i < placement->item_count; i++) {
        placement->items[i].distance = 0;
        fibonacci_fits =
            fibonacci_fits && nlfsr_placement_range(placement, &placement->items[i]).least == 0;
    }
    enum outcome outcome = fibonacci_fits ? FOUND : nlfsr_pack(packer, UNLIMITED);
    if (outcome == FOUND || search->meter->cancelled)
        return !search->meter->cancelled;
    if (outcome == IMPOSSIBLE)
        return FAIL(search->error, NLFSR_ERROR_FORM,
                    "no form of this register allows %u clocks a step", placement->margin + 1);
    return FAIL(search->error, NLFSR_ERROR_NOT_FOUND,
                "no form that allows %u clocks a step was found within the effort",
                placement->margin + 1);
}

static uint32_t leaves_at_depth(size_t depth, unsigned base)
{
    uint64_t leaves = 1;
    while (depth--)
        leaves *= base;
    return (uint32_t)MIN(leaves, UNLIMITED);
}

/* Leaves the search's capacity at that of the depth reached, and returns the lower bound. */
static size_t minimize_depth(struct search *search, struct packer *packer, unsigned lut_inputs)
{
    unsigned base = tree_base(lut_inputs);
    if (search->placement.margin == 0)
        nlfsr_pack_greedily(packer);
    size_t depth = log_up(nlfsr_search_heaviest(search), base);
    size_t bound = 0;
    while (bound < depth && !nlfsr_pack_may_fit(packer, leaves_at_depth(bound, base)))
        bound++;
    while (bound < depth) {
        enum outcome outcome = nlfsr_pack(packer, leaves_at_depth(depth - 1, base));
        if (outcome == GAVE_UP)
            break;
        if (outcome == IMPOSSIBLE)
            bound = depth;
        depth = log_up(nlfsr_search_heaviest(search), base);
    }
    search->capacity = leaves_at_depth(depth, base);
    return bound;
}

/* In an FPGA the wires cost more than the tables, so within a depth the narrowest cone wins. */
static void minimize_weight(struct search *search, struct packer *packer)
{
    uint32_t heaviest = nlfsr_search_heaviest(search);
    for (uint32_t least = 1; least < heaviest;) {
        uint32_t middle = least + (heaviest - least) / 2;
        if (nlfsr_pack(packer, middle) == FOUND)
            heaviest = nlfsr_search_heaviest(search);
        else
            least = middle + 1;
    }
    search->capacity = heaviest;
}

static bool run_search(struct search *search, const nlfsr_search *wanted, size_t *lower_bound)
{
    struct packer *packer = prepare(search, wanted->lut_inputs) ? nlfsr_packer_new(search) : NULL;
    bool ok = packer && nlfsr_meter_begin(search->meter, search->effort, SHORT_STEPS_PER_REPORT) &&
              find_start(search, packer);
    search->capacity = UNLIMITED;
    if (ok && wanted->goal == NLFSR_GOAL_DEPTH)
        *lower_bound = minimize_depth(search, packer, wanted->lut_inputs);
    if (ok && wanted->lut_inputs)
        minimize_weight(search, packer);
    size_t variables_bound = 0;
    ok = ok && nlfsr_minimize_variables(search, &variables_bound) && !search->meter->cancelled;
    if (wanted->goal == NLFSR_GOAL_VARIABLES)
        *lower_bound = variables_bound;
    nlfsr_packer_free(packer);
    free(search->weight);
    free(search->trial);
    free(search->load);
    free(search->blocked);
    return ok;
}

static size_t cost_of(const nlfsr_register *reg, const nlfsr_search *search)
{
    if (search->goal == NLFSR_GOAL_DEPTH)
        return nlfsr_feedback_depth(reg, search->lut_inputs);
    return search->goal == NLFSR_GOAL_VARIABLES ? nlfsr_feedback_variables(reg) : 0;
}

static bool meets_constraints(const nlfsr_register *reg, const nlfsr_search *search)
{
    for (size_t c = 0; c < reg->chains.count; c++)
        if (nlfsr_register_terminal_bit(reg, c) <
            MIN(search->min_terminal, reg->chains.at[c].length - 1))
            return false;
    return nlfsr_clocks_per_step(reg, function_count(reg)) >= search->clocks_per_step;
}

/* The source may be a form that the search ran out of effort to find, or one outside its reach: a
 * Galois design whose outputs read above its terminal bits, and are the simpler for it. */
static bool source_is_better(const struct route *route, const nlfsr_search *search)
{
    const nlfsr_register *source = route->source;
    if (search->goal == NLFSR_GOAL_FULLY_SHIFTED || !meets_constraints(source, search))
        return false;
    bool wins_ties = !nlfsr_outputs_are_plain(source);
    return cost_of(source, search) < cost_of(route->here, search) + wins_ties;
}

nlfsr_register *nlfsr_register_optimize(const nlfsr_register *reg, const nlfsr_search *search,
                                        unsigned flags, const nlfsr_job *job, nlfsr_map **map,
                                        nlfsr_optimum *optimum, nlfsr_error *error)
{
    if (!check_search(search, error) || !check_flags(flags, NLFSR_REWRITE_OUTPUTS, error) ||
        !job_check(job, error))
        return NULL;
    struct meter meter = meter_for(job, error);
    struct work work = {NLFSR_MAX_WORK, error, &meter};
    struct search state = {.effort = search->effort ? search->effort : NLFSR_DEFAULT_EFFORT,
                           .meter = &meter,
                           .error = error};
    struct route route;
    size_t bound = 0;
    bool ok = nlfsr_route_begin(&route, reg, work) && nlfsr_route_to_fibonacci(&route) &&
              nlfsr_placement_init(&state.placement, route.here, search, flags, error) &&
              (search->goal == NLFSR_GOAL_FULLY_SHIFTED || run_search(&state, search, &bound)) &&
              nlfsr_placement_follow(&state.placement, &route);
    nlfsr_placement_free(&state.placement);
    if (ok && source_is_better(&route, search)) {
        nlfsr_route_deliver(&route, false, NULL);
        ok = nlfsr_route_begin(&route, reg, work);
    }
    nlfsr_register *result = nlfsr_route_deliver(&route, ok, map);
    if (result && optimum) {
        size_t cost = cost_of(result, search);
        *optimum = (nlfsr_optimum){.cost = cost, .lower_bound = MIN(bound, cost)};
    }
    return result;
}
