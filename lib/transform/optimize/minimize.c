/* Which searches run on a placement for which goal, and what they prove. */
#include "transform/cost.h"
#include "transform/optimize/search.h"

static bool prepare(struct search *search, unsigned lut_inputs)
{
    struct placement *placement = search->placement;
    size_t bits = placement->reg->bits.count;
    if (!ALLOCATE(search->weight, placement->item_count, search->error) ||
        !ALLOCATE(search->trial, placement->item_count, search->error) ||
        !ALLOCATE(search->load, bits, search->error) ||
        !ALLOCATE(search->blocked, bits, search->error))
        return false;
    for (size_t i = 0; i < placement->item_count; i++) {
        struct item *item = &placement->items[i];
        search->weight[i] = term_weight(item->term.degree, lut_inputs);
        /* The constant costs nothing where it is, and would only make another head. */
        if (search->weight[i] == 0)
            item->reach = item->distance = item->nearest;
    }
    return true;
}

/* The fully shifted form is a valid start, unless heads have to be kept apart. */
static bool find_start(struct search *search, struct packer *packer)
{
    struct placement *placement = search->placement;
    if (placement->margin == 0)
        return true;
    bool fibonacci_fits = true;
    for (size_t i = 0; i < placement->item_count; i++) {
        placement->items[i].distance = 0;
        if (nlfsr_placement_range(placement, &placement->items[i]).least > 0)
            fibonacci_fits = false;
    }
    if (fibonacci_fits || nlfsr_pack_greedily(packer, UNLIMITED))
        return true;
    enum outcome outcome = nlfsr_pack(packer, UNLIMITED);
    if (search->meter->cancelled)
        return false;
    if (outcome == IMPOSSIBLE)
        return FAIL(search->error, NLFSR_ERROR_FORM,
                    "no form of this register allows %u clocks a step", placement->margin + 1);
    if (outcome == GAVE_UP)
        return FAIL(search->error, NLFSR_ERROR_NOT_FOUND,
                    "no form that allows %u clocks a step was found within the effort",
                    placement->margin + 1);
    return true;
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
    nlfsr_pack_greedily(packer, nlfsr_search_heaviest(search));
    size_t depth = depth_of_weight(nlfsr_search_heaviest(search), lut_inputs);
    size_t bound = 0;
    while (bound < depth && !nlfsr_pack_may_fit(packer, leaves_at_depth(bound, base)))
        bound++;
    while (bound < depth) {
        enum outcome outcome = nlfsr_pack(packer, leaves_at_depth(depth - 1, base));
        if (outcome == GAVE_UP)
            break;
        if (outcome == IMPOSSIBLE)
            bound = depth;
        depth = depth_of_weight(nlfsr_search_heaviest(search), lut_inputs);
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

static bool run_searches(struct search *search, struct packer *packer, const nlfsr_search *wanted,
                         nlfsr_optimum *optimum)
{
    if (!nlfsr_meter_begin(search->meter, search->effort, SHORT_STEPS_PER_REPORT) ||
        !find_start(search, packer))
        return false;
    search->capacity = UNLIMITED;
    if (wanted->goal == NLFSR_GOAL_VARIABLES)
        return nlfsr_minimize_variables(search, optimum);

    optimum->lower_bound = minimize_depth(search, packer, wanted->lut_inputs);
    if (wanted->lut_inputs)
        minimize_weight(search, packer);
    nlfsr_optimum variables;
    if (!nlfsr_minimize_variables(search, &variables))
        return false;
    optimum->cost = depth_of_weight(nlfsr_search_heaviest(search), wanted->lut_inputs);
    return true;
}

bool nlfsr_minimize(struct placement *placement, const nlfsr_search *wanted, uint64_t effort,
                    struct meter *meter, nlfsr_optimum *optimum)
{
    struct search search = {.placement = placement,
                            .capacity = UNLIMITED,
                            .effort = effort,
                            .meter = meter,
                            .error = meter->error};
    struct packer *packer = prepare(&search, wanted->lut_inputs) ? nlfsr_packer_new(&search) : NULL;
    bool ok = packer && run_searches(&search, packer, wanted, optimum) && !meter->cancelled;
    if (ok)
        VERIFY_WITH(nlfsr_search_verify(&search));
    nlfsr_packer_free(packer);
    free(search.weight);
    free(search.trial);
    free(search.load);
    free(search.blocked);
    return ok;
}
