/* From logic and a shape to a plan: order the gates, then repeat them over the clocks. */
#include "kernel/compile/plan.h"

_Static_assert(sizeof(struct frame) <= FRAME_SIZE, "scratch memory follows the frame");

/* One thing to do at each clock, or at each block of clocks. */
struct task {
    enum { COMPUTE, STORE_ROOT, HAND_OVER } action;
    uint32_t index; /* of a gate or a root */
};

struct tasks {
    ARRAY(struct task) list;
};

struct planner {
    struct plan *plan;
    const struct circuit *logic;
    const struct shape *shape;
    const struct geometry *geometry;
    struct tasks far, near;
    uint32_t *heights;   /* for each gate, the longest path to a leaf; 0 once it is ordered */
    uint32_t *handovers; /* for each far gate that a near one reads, its place in the frame */
    uint32_t *values;    /* for each gate, its value at the present clock */
    struct table cells;  /* from an address and a size to the value that is there */
    bool failed;
};

static bool runs_ahead(const struct planner *planner, uint32_t gate)
{
    return planner->logic->gates.at[gate].distance >= planner->shape->split;
}

static void add_task(struct planner *planner, bool far, struct task task)
{
    planner->failed = planner->failed || !PUSH((far ? &planner->far : &planner->near)->list, task,
                                               planner->logic->error);
}

/* The tallest input that is still to be ordered: taking it first keeps the fewest values alive. */
static uint32_t next_input(const struct planner *planner, const struct gate *gate)
{
    uint32_t next = ZERO_GATE;
    for (size_t i = 0; i < gate_arity(gate); i++)
        if (planner->heights[gate->in[i]] > planner->heights[next])
            next = gate->in[i];
    return next;
}

static void order_gate(struct planner *planner, uint32_t index)
{
    const struct gate *gate = &planner->logic->gates.at[index];
    for (size_t i = 0; !runs_ahead(planner, index) && i < gate_arity(gate); i++) {
        uint32_t input = gate->in[i];
        if (!runs_ahead(planner, input) || !gate_arity(&planner->logic->gates.at[input]) ||
            planner->handovers[input])
            continue;
        planner->handovers[input] = (uint32_t)planner->plan->frame_size;
        planner->plan->frame_size += planner->shape->block * planner->geometry->cell;
        add_task(planner, true, (struct task){HAND_OVER, input});
    }
    add_task(planner, runs_ahead(planner, index), (struct task){COMPUTE, index});
    planner->heights[index] = 0;
}

/* Depth first from each root. Signals come before outputs, which may so read their new values. */
static void order_gates(struct planner *planner)
{
    const struct circuit *logic = planner->logic;
    for (size_t g = 0; g < logic->gates.count; g++)
        if (gate_arity(&logic->gates.at[g]))
            planner->heights[g] = 1 + planner->heights[next_input(planner, &logic->gates.at[g])];
    uint32_t *stack = planner->values;
    for (uint32_t root = 0; root < logic->root_count; root++) {
        size_t depth = planner->heights[logic->roots[root]] != 0;
        stack[0] = logic->roots[root];
        while (depth) {
            uint32_t input = next_input(planner, &logic->gates.at[stack[depth - 1]]);
            if (input == ZERO_GATE)
                order_gate(planner, stack[--depth]);
            else
                stack[depth++] = input;
        }
        add_task(planner, runs_ahead(planner, logic->roots[root]), (struct task){STORE_ROOT, root});
    }
}

static uint32_t new_value(struct planner *planner, struct address home)
{
    planner->failed = planner->failed || !PUSH(planner->plan->homes, home, planner->logic->error);
    return planner->failed ? 0 : (uint32_t)planner->plan->homes.count - 1;
}

static void emit(struct planner *planner, struct op op)
{
    planner->failed = planner->failed || !PUSH(planner->plan->ops, op, planner->logic->error);
}

static uint64_t cell_key(struct address address, size_t bytes)
{
    return (uint64_t)(uint32_t)address.offset << 32 | bytes << 8 | address.base;
}

static uint32_t recall(const struct planner *planner, struct address address, size_t bytes)
{
    uint64_t key = cell_key(address, bytes);
    return nlfsr_table_get(&planner->cells, &key, sizeof key);
}

static uint32_t remember(struct planner *planner, struct address address, size_t bytes,
                         uint32_t value)
{
    uint64_t key = cell_key(address, bytes);
    planner->failed = planner->failed || !nlfsr_table_put(&planner->cells, &key, sizeof key, value,
                                                          planner->logic->error);
    return value;
}

static uint32_t read_memory(struct planner *planner, struct address address, size_t bytes)
{
    uint32_t value = recall(planner, address, bytes);
    return value != ABSENT ? value : remember(planner, address, bytes, new_value(planner, address));
}

static struct address history_at(const struct planner *planner, size_t signal, ptrdiff_t clock)
{
    return (struct address){BASE_HISTORY, (int32_t)((ptrdiff_t)planner->geometry->rows[signal] +
                                                    clock * (ptrdiff_t)planner->geometry->cell)};
}

static struct address strided(enum base base, struct strides strides, size_t row, size_t clock)
{
    VERIFY((uint64_t)row * strides.row + (uint64_t)clock * strides.clock <= INT32_MAX);
    return (struct address){(uint8_t)base, (int32_t)(row * strides.row + clock * strides.clock)};
}

/* A load that straddles two recent stores stalls, and one that straddles two cache lines counts
 * twice. Shifting two aligned vectors together does neither. */
static uint32_t read_tap(struct planner *planner, const struct gate *tap, size_t clock,
                         size_t bytes)
{
    const struct shape *shape = planner->shape;
    ptrdiff_t when = (ptrdiff_t)clock - (ptrdiff_t)tap->distance;
    struct address address = history_at(planner, tap->source, when);
    size_t skew = (size_t)when % shape->block;
    if (bytes == planner->geometry->cell || skew == 0 || tap->distance >= shape->align_below ||
        recall(planner, address, bytes) != ABSENT)
        return read_memory(planner, address, bytes);
    uint32_t low =
        read_memory(planner, history_at(planner, tap->source, when - (ptrdiff_t)skew), bytes);
    uint32_t high = read_memory(
        planner, history_at(planner, tap->source, when + (ptrdiff_t)(shape->block - skew)), bytes);
    uint32_t value = new_value(planner, address);
    emit(planner, (struct op){OP_ALIGN,
                              (uint8_t)(skew * planner->geometry->cell / 8),
                              (uint8_t)bytes,
                              value,
                              {high, low}});
    return remember(planner, address, bytes, value);
}

/* A gate's value for the block that starts at `clock`, or for that clock alone. */
static uint32_t value_of(struct planner *planner, uint32_t index, size_t clock, bool far)
{
    const struct gate *gate = &planner->logic->gates.at[index];
    size_t cell = planner->geometry->cell;
    size_t bytes = far ? cell * planner->shape->block : cell;
    switch (gate->kind) {
    case GATE_ZERO:
        return read_memory(planner, (struct address){BASE_FRAME, offsetof(struct frame, zeros)},
                           bytes);
    case GATE_ONE:
        return read_memory(planner, (struct address){BASE_FRAME, offsetof(struct frame, ones)},
                           bytes);
    case GATE_INPUT:
        return read_memory(
            planner, strided(BASE_INPUTS, planner->geometry->inputs, gate->source, clock), bytes);
    case GATE_TAP:
        return read_tap(planner, gate, clock, bytes);
    default:
        if (far || !runs_ahead(planner, index))
            return planner->values[index];
        return new_value(
            planner, (struct address){BASE_FRAME, (int32_t)(planner->handovers[index] +
                                                            clock % planner->shape->block * cell)});
    }
}

static const uint8_t op_kinds[] = {
    [GATE_XOR] = OP_XOR,         [GATE_AND] = OP_AND,     [GATE_AND_NOT] = OP_AND_NOT,
    [GATE_TERNARY] = OP_TERNARY, [GATE_SHIFT] = OP_SHIFT, [GATE_FUNNEL] = OP_FUNNEL};

static void compute(struct planner *planner, uint32_t index, size_t clock, bool far, uint8_t bytes)
{
    const struct gate *gate = &planner->logic->gates.at[index];
    struct op op = {op_kinds[gate->kind], (uint8_t)gate->immediate, bytes, 0, {0}};
    for (size_t i = 0; i < gate_arity(gate); i++)
        op.in[i] = value_of(planner, gate->in[i], clock, far);
    /* Two signals can hold one value, and a two-address ~a & a would go wrong. */
    if (op.kind == OP_AND_NOT && op.in[0] == op.in[1])
        op.kind = OP_XOR;
    op.result = planner->values[index] = new_value(planner, (struct address){BASE_NONE, 0});
    emit(planner, op);
}

static void store(struct planner *planner, uint32_t value, struct address address, uint8_t bytes)
{
    emit(planner, (struct op){OP_STORE, 0, bytes, new_value(planner, address), {value}});
    if (address.base == BASE_HISTORY)
        remember(planner, address, bytes, value);
}

static void run_tasks(struct planner *planner, size_t clock, bool far)
{
    const struct circuit *logic = planner->logic;
    const struct tasks *tasks = far ? &planner->far : &planner->near;
    uint8_t bytes = (uint8_t)(planner->geometry->cell * (far ? planner->shape->block : 1));
    for (size_t i = 0; i < tasks->list.count && !planner->failed; i++) {
        uint32_t index = tasks->list.at[i].index;
        switch (tasks->list.at[i].action) {
        case COMPUTE:
            compute(planner, index, clock, far, bytes);
            break;
        case HAND_OVER:
            store(planner, planner->values[index],
                  (struct address){BASE_FRAME, (int32_t)planner->handovers[index]}, bytes);
            break;
        case STORE_ROOT:
            store(planner, value_of(planner, logic->roots[index], clock, far),
                  index < planner->geometry->signal_count
                      ? history_at(planner, index, (ptrdiff_t)clock)
                      : strided(BASE_OUTPUTS, planner->geometry->outputs,
                                index - planner->geometry->signal_count, clock),
                  bytes);
            break;
        }
    }
}

/* Once for each cache line that a row of cells runs into. */
static void prefetch(struct planner *planner, struct address address, size_t clock, size_t stride)
{
    if (clock * stride / CACHE_LINE != (clock + 1) * stride / CACHE_LINE)
        emit(planner,
             (struct op){.kind = OP_PREFETCH, .bytes = 8, .result = new_value(planner, address)});
}

/* Stores retire in order, so one that misses the cache holds up all the rest. Only the outputs and
 * the last row of the history run into new memory. */
static void prefetch_ahead(struct planner *planner, size_t clock)
{
    const struct geometry *geometry = planner->geometry;
    const struct circuit *logic = planner->logic;
    size_t ahead = clock + planner->shape->prefetch_clocks;
    prefetch(planner, history_at(planner, planner->geometry->signal_count - 1, (ptrdiff_t)ahead),
             clock, geometry->cell);
    for (size_t o = 0; o < logic->root_count - planner->geometry->signal_count; o++)
        prefetch(planner, strided(BASE_OUTPUTS, geometry->outputs, o, ahead), clock,
                 geometry->outputs.clock);
}

bool nlfsr_plan_make(struct plan *plan, const struct circuit *logic, const struct shape *shape,
                     const struct geometry *geometry)
{
    VERIFY_WITH(nlfsr_circuit_verify(logic));
    VERIFY_WITH(nlfsr_shape_verify(shape, logic, geometry->signal_count));
    *plan = (struct plan){.frame_size = FRAME_SIZE,
                          .history_advance = shape->pass * geometry->cell,
                          .input_advance = shape->pass * geometry->inputs.clock};
    struct planner planner = {.plan = plan, .logic = logic, .shape = shape, .geometry = geometry};
    size_t gates = logic->gates.count;
    planner.failed = !ALLOCATE(planner.heights, gates, logic->error) ||
                     !ALLOCATE(planner.handovers, gates, logic->error) ||
                     !ALLOCATE(planner.values, gates, logic->error);
    if (!planner.failed)
        order_gates(&planner);
    for (size_t clock = 0; clock < shape->pass && !planner.failed; clock++) {
        if (clock && clock % shape->granule == 0)
            emit(&planner, (struct op){.kind = OP_EXIT});
        if (clock % shape->block == 0)
            run_tasks(&planner, clock, true);
        run_tasks(&planner, clock, false);
        if (shape->prefetch_clocks)
            prefetch_ahead(&planner, clock);
    }
    if (!planner.failed)
        VERIFY_WITH(nlfsr_plan_verify(plan));
    free(planner.far.list.at);
    free(planner.near.list.at);
    free(planner.heights);
    free(planner.handovers);
    free(planner.values);
    nlfsr_table_clear(&planner.cells);
    return !planner.failed;
}

void nlfsr_plan_free(struct plan *plan)
{
    free(plan->ops.at);
    free(plan->homes.at);
}

void nlfsr_slots_init(struct slots *slots, const struct plan *plan)
{
    *slots = (struct slots){.frame_size = round_up(plan->frame_size, 64), .slot_size = 8};
    for (size_t i = 0; i < plan->ops.count; i++)
        slots->slot_size = MAX(slots->slot_size, plan->ops.at[i].bytes);
}

struct address nlfsr_slots_take(struct slots *slots)
{
    if (slots->unused.count)
        return (struct address){BASE_FRAME, slots->unused.at[--slots->unused.count]};
    slots->frame_size += slots->slot_size;
    return (struct address){BASE_FRAME, (int32_t)(slots->frame_size - slots->slot_size)};
}

bool nlfsr_slots_release(struct slots *slots, const struct plan *plan, struct address home,
                         nlfsr_error *error)
{
    VERIFY(home.base != BASE_FRAME || (size_t)home.offset < slots->frame_size);
    return home.base != BASE_FRAME || (size_t)home.offset < plan->frame_size ||
           PUSH(slots->unused, home.offset, error);
}
