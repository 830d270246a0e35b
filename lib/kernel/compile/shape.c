/* Choosing how many clocks go in a vector, and which gates must run clock by clock.
 *
 * A vector of k clocks needs every tap of the feedback at least k clocks old. Where some are
 * nearer, the gates under them can run singly after the rest. Each choice gets a rough cost in
 * micro-operations a clock, which is what bounds these loops, and the cheapest is taken. */
#include "kernel/compile/plan.h"

enum {
    MAX_VECTORISED_GATES = 1 << 17, /* a split plan repeats its near gates for each clock */
    LOOP_GATES = 448,               /* about what the cache of decoded instructions holds */
    MAX_GRANULE = 8,
    GAP_BYTES = 4096,
    ALWAYS_ALIGNED_BLOCKS = 4, /* a load this soon after its stores would stall */
    LOOKAHEAD = 3              /* clocks; odd, so that it seldom lies a multiple of 4 KiB away */
};

static const double load_cost = 0.5;
static const double store_cost = 1.5;
static const double ternary_share = 0.6; /* of the gates that are left after merging */
static const double split_cost = 3;      /* of the stalls between the two parts */
static const double align_latency = 12;  /* in micro-operations that could have run meanwhile */
static const double stall_latency = 40;

/* The gates on one side of a split. */
struct side {
    size_t gates, taps, skewed_taps, stores;
};

struct survey {
    const struct circuit *logic;
    const struct target *target;
    const struct traffic *traffic;
    uint32_t *uses;
    uint32_t nearest; /* tap of the feedback */
    struct side far, near;
};

static struct side *side_of(struct survey *survey, const struct shape *shape, uint32_t gate)
{
    return survey->logic->gates.at[gate].distance >= shape->split ? &survey->far : &survey->near;
}

static void count_sides(struct survey *survey, const struct shape *shape)
{
    const struct circuit *logic = survey->logic;
    survey->far = survey->near = (struct side){0};
    for (uint32_t g = 0; g < logic->gates.count; g++) {
        const struct gate *gate = &logic->gates.at[g];
        struct side *side = side_of(survey, shape, g);
        if (!survey->uses[g])
            continue;
        side->gates += gate_arity(gate) > 0;
        side->taps += gate_arity(gate) == 0;
        side->skewed_taps += gate->kind == GATE_TAP && gate->distance % shape->block;
        for (size_t i = 0; i < gate_arity(gate); i++)
            if (side_of(survey, shape, gate->in[i]) != side) {
                side->taps++;
                survey->far.stores += gate_arity(&logic->gates.at[gate->in[i]]) > 0;
            }
    }
    for (size_t r = 0; r < logic->root_count; r++)
        side_of(survey, shape, logic->roots[r])->stores++;
}

static double side_cost(const struct target *target, const struct side *side, size_t bytes,
                        size_t skewed_taps)
{
    double gates = (double)side->gates * (target->merging == TERNARY_NONE ? 1 : ternary_share);
    if (target->interpreted) /* an instruction's dispatch costs as much as 128 bytes of its work */
        return (gates + 2 * (double)side->stores) * (4 + (double)bytes / 32);
    double cost =
        gates + load_cost * (double)(side->taps + skewed_taps) + store_cost * (double)side->stores;
    return bytes == 64 ? 1.25 * cost : cost; /* the widest vectors have fewer ports */
}

static double cost_of(struct survey *survey, const struct shape *shape)
{
    const struct target *target = survey->target;
    size_t cell = survey->traffic->cell;
    count_sides(survey, shape);
    double cost = side_cost(target, &survey->far, cell * shape->block, survey->far.skewed_taps) /
                  (double)shape->block;
    if (shape->block == 1)
        return cost;
    cost += (double)survey->traffic->scattered_rows * (2 + (double)cell / 8);
    if (shape->split)
        return cost + side_cost(target, &survey->near, cell, 0) + split_cost;
    double latency =
        (target->merging == TERNARY_ANY ? align_latency : stall_latency) / survey->nearest;
    return MAX(cost, latency);
}

static void choose_vectors(struct survey *survey, struct shape *best)
{
    const struct target *target = survey->target;
    size_t widest = survey->logic->gates.count <= MAX_VECTORISED_GATES
                        ? target->vector_bytes / survey->traffic->cell
                        : 1;
    double least = cost_of(survey, best);
    for (uint32_t block = 2; block <= widest; block *= 2) {
        /* AVX2 code has general registers and whole vectors, and nothing between. */
        if (target->merging == TERNARY_NONE && block < widest)
            continue;
        /* Far taps must be old enough for the single stores to have reached the cache. */
        uint32_t split = target->interpreted ? block : MAX(2 * block, 8);
        struct shape shape = {.block = block, .split = survey->nearest >= block ? 0 : split};
        double cost = cost_of(survey, &shape);
        *best = cost < least ? shape : *best;
        least = MIN(cost, least);
    }
    count_sides(survey, best);
}

/* A longer loop keeps more taps in registers from one clock to the next. */
static void choose_loop(const struct survey *survey, struct shape *shape)
{
    const struct side *far = &survey->far;
    const struct side *near = &survey->near;
    size_t size = far->gates + far->taps / 2 + far->stores +
                  (near->gates + near->taps / 2 + near->stores) * shape->block;
    size_t room =
        survey->target->merging == TERNARY_NONE ? LOOP_GATES : (size_t)(LOOP_GATES / ternary_share);
    /* A register with inputs is compiled twice, and making a batch must stay quick. */
    room /= survey->traffic->driven ? 2 : 1;
    /* Each pass of the loop is also a gap between the rows of the history, which takes cache. */
    size_t gaps = survey->traffic->cell * (survey->traffic->signal_count - 1);
    size_t most = MIN(MAX_PLAN_CLOCKS, MAX(MAX_GRANULE, GAP_BYTES / MAX(gaps, 1)));
    for (size *= 2; 2 * shape->clocks <= most && size <= room; size *= 2)
        shape->clocks *= 2;
    shape->granule = MAX(shape->block, MIN(shape->clocks, MAX_GRANULE));

    /* Cutting a tap from two vectors trades a load for logic, which pays where loads are the more.
     */
    if (survey->target->merging == TERNARY_ANY && shape->split == 0)
        shape->align_below = 3 * far->taps > 2 * far->gates
                                 ? FAR_AWAY
                                 : (uint32_t)(ALWAYS_ALIGNED_BLOCKS * shape->block + 1);
    shape->lookahead = survey->traffic->strided && shape->block == 1 ? LOOKAHEAD : 0;
}

bool nlfsr_shape_choose(struct shape *shape, const struct circuit *logic,
                        const struct target *target, const struct traffic *traffic)
{
    struct survey survey = {.logic = logic,
                            .target = target,
                            .traffic = traffic,
                            .uses = nlfsr_circuit_count_uses(logic),
                            .nearest = FAR_AWAY};
    if (!survey.uses)
        return false;
    for (size_t s = 0; s < traffic->signal_count; s++)
        survey.nearest = MIN(survey.nearest, logic->gates.at[logic->roots[s]].distance);
    *shape = (struct shape){.block = 1};
    choose_vectors(&survey, shape);
    shape->granule = shape->clocks = shape->block;
    if (!target->interpreted)
        choose_loop(&survey, shape);
    free(survey.uses);
    return true;
}
