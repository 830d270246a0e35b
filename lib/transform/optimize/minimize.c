/* This file decides which searches run on a placement, and draws the lower bound from them.
 *
 * For the goal of variables there is one search, with bins of unlimited capacity. For the goal of
 * depth there are up to three, and each keeps what those before it have gained:
 *
 * 1. It finds the least depth, by packing the items into smaller and smaller bins.
 * 2. With look-up tables, it makes the heaviest function as light as it can.
 * 3. It spends the rest of the effort on reading fewer variables.
 *
 * Only a complete trial replaces the best placement, so a search that gives up does no harm. */
#include "transform/optimize/minimize.h"

#include "transform/cost.h"
#include "transform/optimize/greedy.h"
#include "transform/optimize/packing.h"
#include "transform/optimize/variables.h"

static bool all_items_may_stay_at_top(const struct placement *placement)
{
    for (size_t i = 0; i < placement->item_count; i++)
        if (nlfsr_placement_range(placement, &placement->items[i]).least > 0)
            return false;
    return true;
}

/* Finds a first placement that meets the constraints. Without a margin, the fully shifted form that
 * the placement starts as will do. With one, its heads may be too near each other. The Fibonacci
 * form is then tried, after that a greedy packing, and last the exact search. */
static bool find_start(struct search *search, struct packer *packer)
{
    struct placement *placement = search->placement;
    if (placement->margin == 0)
        return true;

    if (all_items_may_stay_at_top(placement)) {
        for (size_t i = 0; i < placement->item_count; i++)
            placement->items[i].distance = 0;
        return true;
    }
    if (nlfsr_pack_greedily(packer, UNLIMITED))
        return true;

    enum outcome outcome = nlfsr_pack(packer, UNLIMITED);
    if (search->meter->cancelled)
        return false;
    if (outcome == IMPOSSIBLE)
        return FAIL(search->meter->error, NLFSR_ERROR_FORM,
                    "no form of this register allows %u clocks a step", placement->margin + 1);
    if (outcome == GAVE_UP)
        return FAIL(search->meter->error, NLFSR_ERROR_NOT_FOUND,
                    "no form that allows %u clocks a step was found within the effort",
                    placement->margin + 1);
    return true;
}

/* Gives the greatest weight that a function of this depth can have. */
static uint32_t capacity_at_depth(size_t depth, unsigned lut_inputs)
{
    uint64_t leaves = 1;
    for (size_t level = 0; level < depth; level++)
        leaves *= tree_base(lut_inputs);
    return (uint32_t)MIN(leaves, UNLIMITED);
}

static size_t depth_of_best(struct search *search, unsigned lut_inputs)
{
    return depth_of_weight(nlfsr_search_heaviest(search), lut_inputs);
}

/* Lowers the depth of the best placement as far as it can, and gives a lower bound on it. The
 * search's capacity is left as that of the depth reached. */
static size_t minimize_depth(struct search *search, struct packer *packer, unsigned lut_inputs)
{
    nlfsr_pack_greedily(packer, nlfsr_search_heaviest(search));
    size_t depth = depth_of_best(search, lut_inputs);

    /* The first bound is the least depth that Hall's condition does not rule out. */
    size_t bound = 0;
    for (; bound < depth; bound++)
        if (nlfsr_pack_may_fit(packer, capacity_at_depth(bound, lut_inputs)))
            break;

    /* The exact search then tries for one level less, until the depth and the bound meet. */
    while (bound < depth) {
        enum outcome outcome = nlfsr_pack(packer, capacity_at_depth(depth - 1, lut_inputs));
        if (outcome == GAVE_UP)
            break;
        if (outcome == IMPOSSIBLE)
            bound = depth;
        depth = depth_of_best(search, lut_inputs);
    }
    search->capacity = capacity_at_depth(depth, lut_inputs);
    return bound;
}

/* In an FPGA the wires cost more than the tables, so of two forms with the same depth, the one
 * whose heaviest function is lighter wins. This is a binary search on that weight. The search's
 * capacity is left as the weight reached. */
static void minimize_weight(struct search *search, struct packer *packer)
{
    uint32_t least = 1;
    uint32_t heaviest = nlfsr_search_heaviest(search);
    while (least < heaviest) {
        uint32_t middle = least + (heaviest - least) / 2;
        if (nlfsr_pack(packer, middle) == FOUND)
            heaviest = nlfsr_search_heaviest(search);
        else
            least = middle + 1;
    }
    search->capacity = heaviest;
}

static bool search_for_depth(struct search *search, struct packer *packer, unsigned lut_inputs,
                             nlfsr_optimum *optimum)
{
    optimum->lower_bound = minimize_depth(search, packer, lut_inputs);
    if (lut_inputs)
        minimize_weight(search, packer);

    nlfsr_optimum variables;
    if (!nlfsr_minimize_variables(search, &variables))
        return false;
    optimum->cost = depth_of_best(search, lut_inputs);
    return true;
}

static bool search_for_goal(struct search *search, struct packer *packer,
                            const nlfsr_search *wanted, nlfsr_optimum *optimum)
{
    if (!nlfsr_meter_begin(search->meter, search->effort, SHORT_STEPS_PER_REPORT) ||
        !find_start(search, packer))
        return false;

    search->capacity = UNLIMITED;
    if (wanted->goal == NLFSR_GOAL_VARIABLES)
        return nlfsr_minimize_variables(search, optimum);
    return search_for_depth(search, packer, wanted->lut_inputs, optimum);
}

static bool run_searches(struct search *search, const nlfsr_search *wanted, nlfsr_optimum *optimum)
{
    struct packer packer;
    bool ok =
        nlfsr_packer_init(&packer, search) && search_for_goal(search, &packer, wanted, optimum);
    nlfsr_packer_free(&packer);

    /* A search that is cancelled only gives up, as it would at the end of its effort. */
    if (!ok || search->meter->cancelled)
        return false;
    VERIFY_WITH(nlfsr_search_verify(search));
    return true;
}

bool nlfsr_minimize(struct placement *placement, const nlfsr_search *wanted, uint64_t effort,
                    struct meter *meter, nlfsr_optimum *optimum)
{
    struct search search;
    bool ok = nlfsr_search_init(&search, placement, wanted->lut_inputs, effort, meter) &&
              run_searches(&search, wanted, optimum);
    nlfsr_search_free(&search);
    return ok;
}
