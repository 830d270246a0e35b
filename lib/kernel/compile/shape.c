/* Choosing a shape.
 *
 * These loops are bound by the number of instructions that they run. So for each size of block that
 * the target's widths allow, we count the gates, loads and stores on each side of the split, price
 * them with the target's costs, and take the block with the least cost for a clock. The loop is
 * then unrolled as far as it stays quick. */
#include "kernel/compile/shape.h"

enum {
    /* A larger circuit runs a clock at a time, since a split repeats its near gates in the plan. */
    MAX_VECTORIZED_GATES = 1 << 17,
    /* A longer granule would leave more clocks over at the end of a run, and those run slowly. */
    MAX_GRANULE = 8,
    /* The most cache that the gaps between the signals of a history should take. */
    MAX_GAP_BYTES = 4096,
    /* Held cells are copied in and out around each run, which a few would not repay. */
    MIN_HELD_SIGNALS = 8
};

/* The costs are rough, so two loops must be this many times as quick as one. */
static const double least_separate_gain = 1.2;

/* Likewise, a clock mostly waits only if that takes this many times as long as its work. */
static const double least_wait = 1.3;

/* What the far or the near gates have to do, each time that they run. */
struct side {
    size_t gates, loads, stores;
    size_t unaligned_loads; /* The vectors among them that do not start where a block starts. */
};

struct sides {
    struct side far, near;
};

struct chooser {
    const struct circuit *circuit;
    const struct target *target;
    const struct workload *workload;
    const uint32_t *uses;      /* For each gate, how many read it. */
    uint32_t nearest_feedback; /* The distance of the nearest tap that any signal reads. */
    /* For each gate, the most gates on a path from it to a signal, with itself and the root. It is
     * 0 if no signal reads the gate. The array is NULL for a target without `gate_latency`. */
    uint32_t *paths;
};

static struct side *side_of(struct sides *sides, const struct shape *shape, const struct gate *gate)
{
    return is_far(gate, shape->split) ? &sides->far : &sides->near;
}

/* Gates are counted as if none were merged yet. A funnel is worth two shifts and an OR. */
static size_t gate_weight(const struct gate *gate)
{
    switch (gate->kind) {
    case GATE_TERNARY:
        return 2;
    case GATE_FUNNEL:
        return 3;
    default:
        return 1;
    }
}

static void count_gate(struct sides *sides, const struct circuit *circuit,
                       const struct shape *shape, const struct gate *gate)
{
    struct side *side = side_of(sides, shape, gate);
    if (is_leaf(gate)) {
        side->loads++;
        if (gate->kind == GATE_TAP && is_far(gate, shape->split) &&
            gate->distance % shape->block != 0)
            side->unaligned_loads++;
        return;
    }

    side->gates += gate_weight(gate);

    /* A near gate loads its far inputs from memory, where the far side must put those it makes. */
    for (size_t i = 0; i < gate_arity(gate); i++) {
        const struct gate *input = gate_at(circuit, gate->in[i]);
        if (side_of(sides, shape, input) == side)
            continue;
        side->loads++;
        if (!is_leaf(input))
            sides->far.stores++;
    }
}

static struct sides count_sides(const struct chooser *chooser, const struct shape *shape)
{
    const struct circuit *circuit = chooser->circuit;
    struct sides sides = {0};
    for (uint32_t index = 0; index < circuit->gates.count; index++)
        if (chooser->uses[index] > 0)
            count_gate(&sides, circuit, shape, gate_at(circuit, index));
    for (size_t root = 0; root < circuit->root_count; root++)
        side_of(&sides, shape, root_gate(circuit, root))->stores++;
    return sides;
}

static double side_cost(const struct target *target, const struct side *side, size_t bytes)
{
    const struct costs *costs = &target->costs;
    double loads =
        costs->load * (double)side->loads + costs->unaligned_load * (double)side->unaligned_loads;
    double cost = costs->gate * (double)side->gates + loads + costs->store * (double)side->stores;
    return cost * target_width(target, bytes)->cost;
}

/* The gates that a clock waits for, without a split. A block waits for the whole block in which a
 * tap's newest cell lies, and for one more gate if the tap must be cut from two. */
static double gates_waited_for(const struct chooser *chooser, size_t block)
{
    double most = 0;
    for (uint32_t index = 0; chooser->paths && index < chooser->circuit->gates.count; index++) {
        const struct gate *gate = gate_at(chooser->circuit, index);
        if (gate->kind != GATE_TAP || chooser->paths[index] == 0)
            continue;
        size_t into_block = gate->distance % block;
        size_t gates = chooser->paths[index] - (into_block == 0 ? 1 : 0);
        most = MAX(most, (double)gates / (double)(gate->distance - into_block));
    }
    return most;
}

static double cost_per_clock(const struct chooser *chooser, const struct shape *shape)
{
    const struct target *target = chooser->target;
    const struct costs *costs = &target->costs;
    size_t cell_bytes = chooser->workload->cell_bytes;
    struct sides sides = count_sides(chooser, shape);

    double cost = side_cost(target, &sides.far, cell_bytes * shape->block) / (double)shape->block;
    if (shape->block == 1)
        return cost;

    double copy = costs->copy_per_cell + costs->copy_per_word * (double)cell_bytes / 8;
    cost += (double)chooser->workload->scattered_ports * copy;
    if (shape->split != 0)
        return cost + side_cost(target, &sides.near, cell_bytes) + costs->split;

    /* However little there is to do, each value must wait for the nearest one that it reads. */
    cost = MAX(cost, costs->feedback_latency / chooser->nearest_feedback);
    return MAX(cost, costs->gate_latency * gates_waited_for(chooser, shape->block));
}

static struct shape shape_with_block(const struct chooser *chooser, uint32_t block)
{
    const struct costs *costs = &chooser->target->costs;
    struct shape shape = {.block = block};
    if (chooser->nearest_feedback < block)
        shape.split = MAX(costs->far_blocks * block, costs->far_clocks);
    return shape;
}

/* Chooses `block` and `split`. */
static struct shape choose_block(const struct chooser *chooser)
{
    struct shape best = {.block = 1};
    if (chooser->circuit->gates.count > MAX_VECTORIZED_GATES)
        return best;

    size_t cell_bytes = chooser->workload->cell_bytes;
    double least_cost = cost_per_clock(chooser, &best);
    for (uint32_t block = 2; block * cell_bytes <= MAX_VALUE_BYTES; block *= 2) {
        if (!target_width(chooser->target, block * cell_bytes))
            continue;
        struct shape shape = shape_with_block(chooser, block);
        double cost = cost_per_clock(chooser, &shape);
        if (cost < least_cost) {
            best = shape;
            least_cost = cost;
        }
    }
    return best;
}

static size_t side_size(const struct costs *costs, const struct side *side)
{
    size_t loads = (size_t)(costs->instructions_per_load * (double)side->loads);
    return side->gates + loads + side->stores;
}

static size_t gap_count(const struct workload *workload)
{
    return MAX(workload->signal_count, 1) - 1;
}

/* A longer pass keeps more taps in registers from one clock to the next. So it is doubled for as
 * long as the code and the history both stay small. */
static size_t choose_pass(const struct chooser *chooser, const struct sides *sides, size_t block)
{
    const struct costs *costs = &chooser->target->costs;
    const struct workload *workload = chooser->workload;

    /* Sizes are counted before merging, which leaves `costs->gate` instructions for each gate. */
    size_t most_size = (size_t)((double)costs->loop_instructions / costs->gate);
    /* A register with inputs is compiled twice, and making a batch must stay quick. One that
     * discards its outputs is for a long job. */
    if (workload->has_inputs && !workload->discards_outputs)
        most_size /= 2;

    /* The history has a gap of one pass between each signal and the next. */
    size_t gap_bytes_per_clock = MAX(workload->cell_bytes * gap_count(workload), 1);
    size_t most_clocks =
        MIN(MAX(MAX_GAP_BYTES / gap_bytes_per_clock, MAX_GRANULE), MAX_PASS_CLOCKS);

    size_t clocks = block;
    size_t size = side_size(costs, &sides->far) + side_size(costs, &sides->near) * block;
    while (2 * clocks <= most_clocks && 2 * size <= most_size) {
        clocks *= 2;
        size *= 2;
    }
    return clocks;
}

/* Cutting a tap from two vectors trades a load for logic. Where loads are what bounds the loop,
 * that pays for every tap. Otherwise it pays only for those whose loads would stall. */
static uint32_t choose_align_below(const struct costs *costs, const struct side *far, size_t block)
{
    if ((double)far->gates < costs->gates_per_load * (double)far->loads)
        return FAR_AWAY;
    return (uint32_t)(costs->stalling_blocks * block + 1);
}

static bool holds_most_signals(const struct chooser *chooser)
{
    const struct workload *workload = chooser->workload;
    size_t held = 0;
    for (size_t s = 0; s < workload->signal_count; s++)
        if (can_be_held(chooser->circuit, workload->lengths, s))
            held++;
    return held >= MIN_HELD_SIGNALS && 2 * held > workload->signal_count;
}

/* Held signals are loaded and stored once a pass, so a longer one is worth twice the code. */
static size_t choose_holding_pass(const struct costs *costs, const struct side *side)
{
    double most_gates = 2 * (double)costs->loop_instructions / costs->gate;
    size_t clocks = 1;
    while (2 * clocks <= costs->holding_clocks && (double)(2 * clocks * side->gates) <= most_gates)
        clocks *= 2;
    return clocks;
}

static struct shape choose_shape(const struct chooser *chooser)
{
    const struct operations *operations = &chooser->target->operations;
    const struct costs *costs = &chooser->target->costs;
    struct shape shape = choose_block(chooser);
    struct sides sides = count_sides(chooser, &shape);

    size_t holding_pass = choose_holding_pass(costs, &sides.far);
    if (shape.block == 1 && holding_pass > 1 && holds_most_signals(chooser))
        return (struct shape){
            .block = 1, .granule = holding_pass, .pass = holding_pass, .holds_signals = true};

    shape.pass = choose_pass(chooser, &sides, shape.block);
    shape.granule = MAX(shape.block, MIN(shape.pass, MAX_GRANULE));
    if (operations->align && shape.split == 0)
        shape.align_below = choose_align_below(costs, &sides.far, shape.block);

    /* The processor foresees stores that follow one another, but not those that skip over other
     * groups' cells. Blocks go to the engine's own buffers, where they skip nothing. */
    if (operations->prefetch && chooser->workload->has_other_groups && shape.block == 1)
        shape.prefetch_clocks = costs->prefetch_clocks;
    return shape;
}

/* A shape, and what a clock costs in it. */
struct choice {
    struct shape shape;
    double cost;
    bool mostly_waits; /* As in struct shapes. */
};

static bool measure_paths(struct chooser *chooser)
{
    const struct circuit *circuit = chooser->circuit;
    if (!ALLOCATE(chooser->paths, circuit->gates.count, circuit->error))
        return false;

    uint32_t *paths = chooser->paths;
    for (size_t s = 0; s < chooser->workload->signal_count; s++)
        paths[circuit->roots[s]] = 1;
    for (uint32_t index = (uint32_t)circuit->gates.count; index-- > 0;) {
        const struct gate *gate = gate_at(circuit, index);
        for (size_t i = 0; paths[index] > 0 && i < gate_arity(gate); i++)
            paths[gate->in[i]] = MAX(paths[gate->in[i]], paths[index] + 1);
    }
    return true;
}

static bool choose(struct choice *choice, const struct circuit *circuit,
                   const struct target *target, const struct workload *workload)
{
    uint32_t *uses = nlfsr_circuit_count_uses(circuit);
    if (!uses)
        return false;

    struct chooser chooser = {.circuit = circuit,
                              .target = target,
                              .workload = workload,
                              .uses = uses,
                              .nearest_feedback = nearest_tap(circuit, workload->signal_count)};

    bool ok = target->costs.gate_latency == 0 || measure_paths(&chooser);
    if (ok) {
        choice->shape = choose_shape(&chooser);
        choice->cost = cost_per_clock(&chooser, &choice->shape);
        double wait = target->costs.gate_latency * gates_waited_for(&chooser, 1);
        choice->mostly_waits = choice->shape.block == 1 && wait > least_wait * choice->cost;
    }
    free(uses);
    free(chooser.paths);
    return ok;
}

static bool may_separate_outputs(const struct shape *together, const struct target *target,
                                 const struct workload *workload)
{
    bool fills_vectors = together->block * workload->cell_bytes == target->widths[0].bytes;
    bool cannot_gain = fills_vectors && together->split == 0 && !workload->discards_outputs;
    if (together->holds_signals || cannot_gain)
        return false;
    return gap_count(workload) * workload->cell_bytes * SEPARATE_CLOCKS <= MAX_GAP_BYTES;
}

bool nlfsr_shapes_choose(struct shapes *shapes, const struct circuit *circuit,
                         const struct target *target, const struct workload *workload)
{
    struct choice together;
    if (!choose(&together, circuit, target, workload))
        return false;
    *shapes = (struct shapes){.main = together.shape, .mostly_waits = together.mostly_waits};
    if (!may_separate_outputs(&together.shape, target, workload))
        return true;

    struct circuit signals = signals_alone(circuit, workload->signal_count);
    struct circuit outputs = outputs_alone(circuit, workload->signal_count);
    struct workload first_loop = *workload;
    first_loop.scattered_ports = 0;
    struct workload second_loop = *workload;
    second_loop.signal_count = 0;

    struct choice first;
    struct choice second;
    if (!choose(&first, &signals, target, &first_loop) ||
        !choose(&second, &outputs, target, &second_loop))
        return false;
    bool pays = workload->discards_outputs ||
                least_separate_gain * (first.cost + second.cost) <= together.cost;
    if (!first.shape.holds_signals && pays)
        *shapes = (struct shapes){
            .main = first.shape, .separates_outputs = true, .outputs = second.shape};
    return true;
}

void nlfsr_shape_verify(const struct shape *shape, const struct circuit *circuit,
                        size_t signal_count)
{
    VERIFY(is_power_of_two(shape->block) && shape->block <= shape->granule);
    VERIFY(is_power_of_two(shape->granule) && shape->granule <= shape->pass);
    VERIFY(is_power_of_two(shape->pass) && shape->pass <= MAX_PASS_CLOCKS);
    VERIFY(!shape->holds_signals || (shape->block == 1 && shape->granule == shape->pass));
    for (size_t s = 0; s < signal_count; s++) {
        const struct gate *root = root_gate(circuit, s);
        VERIFY(!is_far(root, shape->split) || root->distance >= shape->block);
    }
}
