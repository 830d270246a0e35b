/* Choosing a step by its cost for a clock.
 *
 * A longer step shares the gates among more clocks. But the taps within it take gates of their own,
 * for which the next step must wait, and a step of 64 turns every shift into a funnel. So where
 * there is a choice, the circuit is widened for each candidate, and its gates are counted. */
#include "kernel/compile/step.h"

#include "kernel/compile/braid.h"

/* Costs are in instructions. A wrong one gives a slower stream, but never wrong bits. */
enum {
    /* So many can run in each cycle that a chain of dependent gates takes. */
    INSTRUCTIONS_PER_CYCLE = 4,
    /* A step of one clock is compiled as a batch is, which divides its instructions by this. */
    ONE_CLOCK_SAVING = 2,
    /* Moving a step's bits from their word to the caller's string, which is quick if their number
     * is a power of two. */
    PACKING_COST = 12,
    QUICK_PACKING_COST = 2,
    /* A step with fewer funnels is over before its results are ready. */
    MANY_FUNNELS = 8
};

/* The costs are rough, so a step with more taps within it must be this many times as quick. */
static const double least_gain = 1.15;

/* Quick packing makes no step more than this many times as quick. */
static const double most_packing_gain = 1.4;

/* A second engine takes time to make and to change to, so it must be this many times as quick. */
static const double least_idle_gain = 1.5;

struct chooser {
    const struct logic *logic;
    const struct precedence *precedences;
    nlfsr_error *error;
};

struct choice {
    size_t step;
    double cost; /* For a clock. */
};

/* The instructions in a step, with a load for each leaf and a store for each root. */
static size_t count_instructions(const struct circuit *wide, const uint32_t *uses)
{
    size_t count = wide->root_count;
    for (uint32_t index = 0; index < wide->gates.count; index++)
        if (uses[index] > 0)
            count += gate_at(wide, index)->kind == GATE_FUNNEL ? FUNNEL_COST : 1;
    return count;
}

/* What differs between a step on words and a braid. */
struct prices {
    double instruction;
    uint32_t permute_cycles;
};

static uint32_t cycles_of(const struct gate *gate, struct prices prices)
{
    if (gate->kind == GATE_PERMUTE && gate->immediate != PERMUTE_NEIGHBOURS)
        return prices.permute_cycles;
    return gate->kind == GATE_FUNNEL ? FUNNEL_CYCLES : 1;
}

/* The cycles from one step's windows to the next one's. `ready` has a zero for each gate. */
static size_t count_cycles(const struct circuit *wide, size_t signal_count, struct prices prices,
                           uint32_t *ready)
{
    for (uint32_t index = 0; index < wide->gates.count; index++) {
        /* A gate that reads only older windows can run ahead. */
        const struct gate *gate = gate_at(wide, index);
        if (gate->distance > 1)
            continue;
        uint32_t own_cycles = cycles_of(gate, prices);
        for (size_t i = 0; i < gate_arity(gate); i++)
            ready[index] = MAX(ready[index], ready[gate->in[i]] + own_cycles);
    }

    size_t cycles = 0;
    for (size_t s = 0; s < signal_count; s++)
        cycles = MAX(cycles, ready[wide->roots[s]]);
    return cycles;
}

static bool price_logic(size_t *cost, const struct logic *logic, struct prices prices)
{
    const struct circuit *wide = &logic->circuits[IDLE];
    uint32_t *uses = nlfsr_circuit_count_uses(wide);
    uint32_t *ready = NULL;
    bool ok = uses && ALLOCATE(ready, wide->gates.count, wide->error);
    if (ok) {
        size_t instructions = (size_t)(prices.instruction * (double)count_instructions(wide, uses));
        size_t waiting =
            INSTRUCTIONS_PER_CYCLE * count_cycles(wide, logic->signal_count, prices, ready);
        *cost = MAX(instructions, waiting);
    }
    free(uses);
    free(ready);
    return ok;
}

/* A step is priced with the inputs zero, as they are for most of a cipher's clocks. */
static bool price_step(struct choice *choice, const struct chooser *chooser, size_t step)
{
    struct widening widening = {
        .step = step, .drops_inputs = true, .precedences = chooser->precedences};
    struct logic wide;
    size_t cost = 0;
    bool ok = nlfsr_logic_widen(&wide, chooser->logic, widening, chooser->error) &&
              price_logic(&cost, &wide, (struct prices){.instruction = 1});
    nlfsr_logic_free(&wide);

    if (step == 1)
        cost /= ONE_CLOCK_SAVING;
    cost += is_power_of_two(step) ? QUICK_PACKING_COST : PACKING_COST;
    *choice = (struct choice){.step = step, .cost = (double)cost / (double)step};
    return ok;
}

/* The longest step of at most so many clocks. */
static size_t round_to_step(size_t clocks)
{
    return clocks >= WINDOW_BITS ? WINDOW_BITS : MIN(clocks, WINDOW_BITS / 2);
}

/* Two steps that some circuits all allow, as in struct precedence. */
struct range {
    size_t plain, longest;
};

/* The range that serves every mode up to `last`. */
static struct range find_range(const struct chooser *chooser, enum input_mode last)
{
    struct range range = {.plain = WINDOW_BITS, .longest = WINDOW_BITS};
    for (enum input_mode mode = 0; mode <= last && logic_has_mode(chooser->logic, mode); mode++) {
        const struct precedence *precedence = &chooser->precedences[mode];
        range.plain = MIN(range.plain, round_to_step(precedence->plain_step));
        range.longest = MIN(range.longest, round_to_step(precedence->longest_step));
    }
    return range;
}

/* Returns 0 for a step of 1. */
static size_t power_of_two_below(size_t step)
{
    size_t power = WINDOW_BITS / 2;
    while (power >= step)
        power /= 2;
    return power;
}

/* A longer step does not take fewer instructions, so its gain is at most that in clocks. */
static bool may_gain(size_t step, size_t other_step, double gain)
{
    return (double)step >= gain * (double)other_step;
}

/* A step that is only a little longer than a power of two may lose more in packing than it
 * gains. */
static bool may_lose_by_packing(size_t step)
{
    return !is_power_of_two(step) && !may_gain(step, power_of_two_below(step), most_packing_gain);
}

static bool price_plain_step(struct choice *best, const struct chooser *chooser, size_t step)
{
    if (!price_step(best, chooser, step))
        return false;
    if (!may_lose_by_packing(step))
        return true;

    struct choice shorter;
    if (!price_step(&shorter, chooser, power_of_two_below(step)))
        return false;
    if (shorter.cost < best->cost)
        *best = shorter;
    return true;
}

/* The candidates are the ends of the range, and the last power of two below each. */
static bool find_cheapest(struct choice *best, const struct chooser *chooser, struct range range)
{
    if (!price_plain_step(best, chooser, range.plain))
        return false;

    const size_t longer_steps[] = {power_of_two_below(range.longest), range.longest};
    for (size_t i = 0; i < COUNT_OF(longer_steps); i++) {
        if (!may_gain(longer_steps[i], range.plain, least_gain))
            continue;
        struct choice choice;
        if (!price_step(&choice, chooser, longer_steps[i]))
            return false;
        if (least_gain * choice.cost <= best->cost)
            *best = choice;
    }
    return true;
}

bool nlfsr_choose_steps(struct steps *steps, const struct logic *logic, nlfsr_error *error)
{
    *steps = (struct steps){0};
    for (enum input_mode mode = 0; mode < INPUT_MODES && logic_has_mode(logic, mode); mode++)
        if (!nlfsr_find_precedence(&steps->precedences[mode], &logic->circuits[mode],
                                   logic->signal_count))
            return false;

    struct chooser chooser = {.logic = logic, .precedences = steps->precedences, .error = error};
    struct range for_all = find_range(&chooser, DRIVEN);
    struct range for_idle = find_range(&chooser, IDLE);

    /* Most registers have nothing to choose between, and are spared the pricing. */
    steps->common = for_all.plain;
    bool idle_may_gain = may_gain(for_idle.longest, for_all.longest, least_idle_gain);
    if (!may_gain(for_all.longest, for_all.plain, least_gain) && !idle_may_gain &&
        !may_lose_by_packing(for_all.plain))
        return true;

    struct choice common;
    if (!find_cheapest(&common, &chooser, for_all))
        return false;
    steps->common = common.step;
    steps->has_taps_within = common.step > for_all.plain;
    if (!idle_may_gain)
        return true;

    struct choice idle;
    if (!find_cheapest(&idle, &chooser, for_idle))
        return false;
    if (common.cost >= least_idle_gain * idle.cost) {
        steps->idle = idle.step;
        steps->idle_saving = common.cost - idle.cost;
    }
    return true;
}

bool nlfsr_is_bound_by_funnels(const struct logic *wide, struct widening widening)
{
    /* A shorter step has few funnels, and the taps within a step are waited for. */
    if (widening.step < WINDOW_BITS || widening.precedences[IDLE].plain_step < WINDOW_BITS)
        return false;
    return count_gates_of_kind(&wide->circuits[IDLE], GATE_FUNNEL) >= MANY_FUNNELS;
}

/* Where all the feedback is so old, a vector holds the words of as many steps as a braid has terms,
 * and none has to be moved. */
static bool has_far_feedback(const struct logic *logic)
{
    return nearest_tap(&logic->circuits[IDLE], logic->signal_count) >= BRAID_WORDS * WINDOW_BITS;
}

bool nlfsr_choose_braid(struct logic *braid, struct steps *steps, const struct model *model,
                        const struct logic *logic, const struct target *target, nlfsr_error *error)
{
    *braid = (struct logic){0};
    if (!target->operations.braid || !nlfsr_can_braid(model) || has_far_feedback(logic))
        return true;

    struct chooser chooser = {.logic = logic, .precedences = steps->precedences, .error = error};
    struct prices prices = {.instruction = target->costs.braid_gate,
                            .permute_cycles = target->costs.permute_cycles};
    struct choice common;
    struct choice best;
    size_t step_cost = 0;
    if (!price_step(&common, &chooser, steps->common) ||
        !price_step(&best, &chooser, steps->idle != 0 ? steps->idle : steps->common) ||
        !nlfsr_braid(braid, model, error) || !price_logic(&step_cost, braid, prices))
        return false;

    double cost = (double)(step_cost + QUICK_PACKING_COST) / WINDOW_BITS;
    bool has_inputs = logic->input_count > 0;
    if (least_gain * cost > best.cost || (has_inputs && least_idle_gain * cost > common.cost)) {
        nlfsr_logic_free(braid);
        *braid = (struct logic){0};
    } else if (has_inputs) {
        steps->idle = WINDOW_BITS;
        steps->idle_saving = common.cost - cost;
    }
    return true;
}
