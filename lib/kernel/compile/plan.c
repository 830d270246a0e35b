/* Making a plan, by repeating a circuit's schedule over the clocks of a pass.
 *
 * The far tasks run at the start of each block, on vectors of the whole block. The near tasks run
 * at each clock, on single cells. Whatever has been read from an address, or stored in the history,
 * is remembered. A later tap of the same cells is then the same value, which a back end can keep in
 * a register. */
#include "kernel/compile/plan.h"

#include "kernel/compile/echo.h"
#include "kernel/compile/leap.h"
#include "kernel/compile/middle.h"
#include "kernel/compile/rotate.h"
#include "kernel/compile/schedule.h"
#include "kernel/compile/skew.h"

/* The values that the plan has for what lies in memory, all of one size. An entry is for the value
 * that starts at one cell, and is ABSENT until that has been read or stored. */
struct known_values {
    uint32_t zeros, ones;
    uint32_t *constants;
    uint32_t *inputs;  /* For each input, an entry for each clock of the pass. */
    uint32_t *history; /* An entry for each cell that the pass can reach. */
};

struct planner {
    struct plan *plan;
    const struct circuit *circuit;
    const struct shape *shape;
    const struct geometry *geometry;
    const struct operations *operations;
    struct schedule schedule;
    uint32_t *values; /* For each gate, the value that it was last computed into, or read as. */
    struct known_values known_blocks, known_cells;
    struct leaper leaper; /* It stays all zero unless the shape holds signals. */
    struct echoes echoes; /* They stay all zero unless the shape can use them. */
    bool *is_middle; /* For each gate. It stays NULL unless the target and the shape allow any. */
    bool failed;     /* A failure to allocate sticks, and the plan is then thrown away. */
};

/* The clocks that a task is run for: a whole block for a far task, and one for a near task. */
struct span {
    size_t clock; /* The first of them, counted from the start of the pass. */
    uint8_t bytes;
    bool far;
    struct known_values *known; /* Those of this size. */
};

static const struct address no_home = {.base = BASE_NONE};

static uint32_t new_value(struct planner *planner, struct address home)
{
    if (planner->failed || !PUSH(planner->plan->homes, home, planner->circuit->error)) {
        planner->failed = true;
        return 0;
    }
    return (uint32_t)planner->plan->homes.count - 1;
}

static void add_op(struct planner *planner, struct op op)
{
    if (!PUSH(planner->plan->ops, op, planner->circuit->error))
        planner->failed = true;
}

/* Returns the value in `entry`. If there is none yet, it gets a new one whose home is `address`. */
static uint32_t read_memory(struct planner *planner, uint32_t *entry, struct address address)
{
    if (*entry == ABSENT)
        *entry = new_value(planner, address);
    return *entry;
}

static struct address frame_address(size_t offset)
{
    return (struct address){.base = BASE_FRAME, .offset = (int32_t)offset};
}

/* The clock is negative for a cell that an earlier pass wrote. */
static struct address history_address(const struct geometry *geometry, size_t signal,
                                      ptrdiff_t clock)
{
    ptrdiff_t offset =
        (ptrdiff_t)geometry->next_cells[signal] + clock * (ptrdiff_t)geometry->cell_bytes;
    return (struct address){.base = BASE_HISTORY, .offset = (int32_t)offset};
}

static struct address port_address(enum base base, struct strides strides, size_t port,
                                   size_t clock)
{
    uint64_t offset = (uint64_t)port * strides.per_port + (uint64_t)clock * strides.per_clock;
    VERIFY(offset <= INT32_MAX);
    return (struct address){.base = (uint8_t)base, .offset = (int32_t)offset};
}

/* How many of the circuit's roots are signals. */
static size_t signal_roots(const struct geometry *geometry)
{
    return geometry->has_only_outputs ? 0 : geometry->signal_count;
}

static struct address root_address(const struct geometry *geometry, size_t root, size_t clock)
{
    if (root < signal_roots(geometry))
        return history_address(geometry, root, (ptrdiff_t)clock);
    return port_address(BASE_OUTPUTS, geometry->outputs, root - signal_roots(geometry), clock);
}

static bool is_held(const struct planner *planner, size_t root)
{
    return planner->shape->holds_signals && root < planner->geometry->signal_count &&
           planner->geometry->held_cells[root] != ABSENT;
}

static struct address held_address(const struct planner *planner, size_t signal)
{
    return frame_address(planner->geometry->held_cells[signal]);
}

/* Each gate that is handed over has one block of cells in the frame, which every block uses
 * anew. */
static struct address handover_address(const struct planner *planner, uint32_t gate, size_t clock)
{
    size_t block = planner->shape->block;
    size_t cell = planner->schedule.handovers[gate] * block + clock % block;
    return frame_address(FRAME_SCRATCH + cell * planner->geometry->cell_bytes);
}

static uint32_t *history_entry(const struct planner *planner, struct address address,
                               struct span span)
{
    VERIFY(address.offset >= 0);
    return &span.known->history[(size_t)address.offset / planner->geometry->cell_bytes];
}

static uint32_t read_history(struct planner *planner, size_t signal, ptrdiff_t clock,
                             struct span span)
{
    struct address address = history_address(planner->geometry, signal, clock);
    return read_memory(planner, history_entry(planner, address, span), address);
}

/* A load that lies across two recent stores stalls, and one that lies across two cache lines counts
 * twice. Cutting the same cells from the two blocks around them does neither. */
static uint32_t read_tap(struct planner *planner, const struct gate *tap, struct span span)
{
    const struct geometry *geometry = planner->geometry;
    ptrdiff_t block = (ptrdiff_t)planner->shape->block;
    ptrdiff_t first = (ptrdiff_t)span.clock - (ptrdiff_t)tap->distance;
    struct address address = history_address(geometry, tap->source, first);
    uint32_t *entry = history_entry(planner, address, span);
    if (is_held(planner, tap->source))
        return read_memory(planner, entry, held_address(planner, tap->source));

    /* This is right for a negative clock too, because the block is a power of two. */
    ptrdiff_t into_block = (ptrdiff_t)((size_t)first % (size_t)block);
    bool is_cut = span.far && into_block != 0 && tap->distance < planner->shape->align_below;
    if (!is_cut || *entry != ABSENT)
        return read_memory(planner, entry, address);

    uint32_t low = read_history(planner, tap->source, first - into_block, span);
    uint32_t high = read_history(planner, tap->source, first - into_block + block, span);
    *entry = new_value(planner, address);
    add_op(planner,
           (struct op){.kind = OP_ALIGN,
                       .immediate = (uint8_t)((size_t)into_block * geometry->cell_bytes / 8),
                       .bytes = span.bytes,
                       .result = *entry,
                       .in = {high, low}});
    return *entry;
}

static uint32_t read_middle_tap(struct planner *planner, const struct gate *tap, struct span span)
{
    ptrdiff_t first = (ptrdiff_t)span.clock - (ptrdiff_t)tap->distance;
    struct address address = history_address(planner->geometry, tap->source, first);
    uint32_t *entry = history_entry(planner, address, span);
    if (*entry != ABSENT)
        return *entry;

    uint32_t older = read_history(planner, tap->source, first - 1, span);
    uint32_t newer = read_history(planner, tap->source, first + 1, span);
    *entry = new_value(planner, address);
    add_op(planner,
           (struct op){
               .kind = OP_MIDDLE, .bytes = span.bytes, .result = *entry, .in = {newer, older}});
    return *entry;
}

static uint32_t read_input(struct planner *planner, size_t input, struct span span)
{
    uint32_t *entry = &span.known->inputs[input * planner->shape->pass + span.clock];
    return read_memory(planner, entry,
                       port_address(BASE_INPUTS, planner->geometry->inputs, input, span.clock));
}

/* The value of a leaf, or of a gate that has been computed, for the clocks of the span. */
static uint32_t value_of(struct planner *planner, uint32_t index, struct span span)
{
    const struct gate *gate = gate_at(planner->circuit, index);
    switch (gate->kind) {
    case GATE_ZERO:
        return read_memory(planner, &span.known->zeros,
                           frame_address(offsetof(struct frame, zeros)));
    case GATE_ONE:
        return read_memory(planner, &span.known->ones, frame_address(offsetof(struct frame, ones)));
    case GATE_CONSTANT:
        return read_memory(planner, &span.known->constants[gate->source],
                           frame_address(FRAME_SCRATCH + (size_t)gate->source * span.bytes));
    case GATE_INPUT:
        return read_input(planner, gate->source, span);
    case GATE_TAP:
        if (span.far && planner->is_middle && planner->is_middle[index])
            return read_middle_tap(planner, gate, span);
        return read_tap(planner, gate, span);
    default:
        break;
    }

    /* A handed-over cell is a new value each time, since the next block overwrites it. */
    if (!span.far && is_far(gate, planner->shape->split))
        return new_value(planner, handover_address(planner, index, span.clock));
    return planner->values[index];
}

static bool is_echo(const struct planner *planner, uint32_t index)
{
    return planner->echoes.list.count > 0 && planner->echoes.is_echo[index];
}

/* Gives each echo the value that its original has now, ready for the next clock. */
static void pass_on_echoes(struct planner *planner)
{
    for (size_t i = 0; i < planner->echoes.list.count; i++) {
        struct echo echo = planner->echoes.list.at[i];
        planner->values[echo.gate] = planner->values[echo.original];
    }
}

/* Returns the value that the operation defines. */
static uint32_t add_computation(struct planner *planner, struct op op)
{
    op.result = new_value(planner, no_home);
    add_op(planner, op);
    return op.result;
}

/* Adds the two shifts that a funnel is made of, and returns the operation that joins them. */
static struct op add_halves_of_funnel(struct planner *planner, struct op funnel)
{
    struct op down = {.kind = OP_SHIFT_DOWN,
                      .immediate = funnel.immediate,
                      .bytes = funnel.bytes,
                      .in = {funnel.in[0]}};
    struct op up = {.kind = OP_SHIFT_UP,
                    .immediate = (uint8_t)(64 - funnel.immediate),
                    .bytes = funnel.bytes,
                    .in = {funnel.in[1]}};
    struct op join = {.kind = OP_OR, .bytes = funnel.bytes};
    join.in[0] = add_computation(planner, down);
    join.in[1] = add_computation(planner, up);
    return join;
}

static void compute_gate(struct planner *planner, uint32_t index, struct span span)
{
    static const uint8_t op_kinds[] = {[GATE_XOR] = OP_XOR,
                                       [GATE_AND] = OP_AND,
                                       [GATE_AND_NOT] = OP_AND_NOT,
                                       [GATE_OR] = OP_OR,
                                       [GATE_TERNARY] = OP_TERNARY,
                                       [GATE_SHIFT] = OP_SHIFT,
                                       [GATE_FUNNEL] = OP_FUNNEL,
                                       [GATE_PERMUTE] = OP_PERMUTE,
                                       [GATE_INSERT] = OP_INSERT,
                                       [GATE_ALIGN] = OP_ALIGN,
                                       [GATE_SHIFT_DOWN] = OP_SHIFT_DOWN,
                                       [GATE_SHIFT_UP] = OP_SHIFT_UP,
                                       [GATE_SHIFT_EACH_DOWN] = OP_SHIFT_EACH_DOWN,
                                       [GATE_SHIFT_EACH_UP] = OP_SHIFT_EACH_UP};

    const struct gate *gate = gate_at(planner->circuit, index);
    struct op op = {
        .kind = op_kinds[gate->kind], .immediate = (uint8_t)gate->immediate, .bytes = span.bytes};
    for (size_t i = 0; i < gate_arity(gate); i++) {
        op.in[i] = value_of(planner, gate->in[i], span);
        if (is_leaf(gate_at(planner->circuit, gate->in[i])))
            planner->values[gate->in[i]] = op.in[i];
    }

    /* Two taps can turn out to be one value. Code that negates a register and then multiplies it by
     * itself would get ~a & a wrong, so it gets the equal a ^ a. */
    if (op.kind == OP_AND_NOT && op.in[0] == op.in[1])
        op.kind = OP_XOR;

    if (op.kind == OP_FUNNEL && op.bytes > planner->operations->funnel_bytes)
        op = add_halves_of_funnel(planner, op);
    planner->values[index] = add_computation(planner, op);
}

static void store_value(struct planner *planner, uint32_t value, struct address address,
                        struct span span)
{
    struct op store = {.kind = OP_STORE, .bytes = span.bytes, .in = {value}};
    store.result = new_value(planner, address);
    if (address.base == BASE_OUTPUTS && planner->geometry->has_word_outputs)
        store.immediate = FIRST_WORD_ONLY;
    add_op(planner, store);
    if (address.base == BASE_HISTORY)
        *history_entry(planner, address, span) = value;
}

static uint32_t value_of_root(struct planner *planner, size_t root, struct span span)
{
    if (is_held(planner, root) && span.clock % 2 == 1 && signal_leaps(&planner->leaper, root))
        return nlfsr_leaper_add(&planner->leaper, root, planner->values);
    return value_of(planner, planner->circuit->roots[root], span);
}

/* A held signal's value is remembered as if it were in the history, but only the last is stored. */
static void store_root(struct planner *planner, size_t root, struct span span)
{
    uint32_t value = value_of_root(planner, root, span);
    struct address address = root_address(planner->geometry, root, span.clock);
    if (!is_held(planner, root))
        store_value(planner, value, address, span);
    else if (span.clock + 1 < planner->shape->pass)
        *history_entry(planner, address, span) = value;
    else
        store_value(planner, value, held_address(planner, root), span);
}

static void add_tasks(struct planner *planner, const struct task_list *list, struct span span)
{
    for (size_t i = 0; i < list->tasks.count && !planner->failed; i++) {
        uint32_t index = list->tasks.at[i].index;
        switch (list->tasks.at[i].kind) {
        case COMPUTE_GATE:
            if (span.clock == 0 || !is_echo(planner, index))
                compute_gate(planner, index, span);
            break;
        case HAND_OVER_GATE:
            store_value(planner, value_of(planner, index, span),
                        handover_address(planner, index, span.clock), span);
            break;
        case STORE_ROOT:
            store_root(planner, index, span);
            break;
        }
    }
}

/* Prefetches the cell that a root will be stored in a few clocks from now. Its cells lie `stride`
 * bytes apart, and one prefetch for each cache line of them is enough. */
static void prefetch_root(struct planner *planner, size_t root, size_t clock, size_t stride)
{
    if (clock * stride / CACHE_LINE == (clock + 1) * stride / CACHE_LINE)
        return;
    struct address ahead =
        root_address(planner->geometry, root, clock + planner->shape->prefetch_clocks);
    add_op(planner,
           (struct op){.kind = OP_PREFETCH, .bytes = 8, .result = new_value(planner, ahead)});
}

/* Stores retire in order, so one that misses the cache holds up all the rest. Only the outputs and
 * the last signal run into new memory. Every other signal follows in the tracks of the next. */
static void add_prefetches(struct planner *planner, size_t clock)
{
    const struct geometry *geometry = planner->geometry;
    if (!geometry->has_only_outputs)
        prefetch_root(planner, geometry->signal_count - 1, clock, geometry->cell_bytes);
    for (size_t root = signal_roots(geometry); root < planner->circuit->root_count; root++)
        prefetch_root(planner, root, clock, geometry->outputs.per_clock);
}

static void add_clock(struct planner *planner, size_t clock)
{
    const struct shape *shape = planner->shape;
    size_t cell_bytes = planner->geometry->cell_bytes;

    if (clock > 0 && clock % shape->granule == 0)
        add_op(planner, (struct op){.kind = OP_EXIT});

    if (clock % shape->block == 0) {
        struct span block = {.clock = clock,
                             .bytes = (uint8_t)(shape->block * cell_bytes),
                             .far = true,
                             .known = &planner->known_blocks};
        add_tasks(planner, &planner->schedule.far, block);
    }

    struct span one_clock = {
        .clock = clock, .bytes = (uint8_t)cell_bytes, .far = false, .known = &planner->known_cells};
    add_tasks(planner, &planner->schedule.near, one_clock);

    if (shape->prefetch_clocks > 0)
        add_prefetches(planner, clock);
    if (shape->holds_signals && clock % 2 == 0)
        nlfsr_leaper_remember(&planner->leaper, planner->values);
    pass_on_echoes(planner);
}

static void verify_access(const struct plan *plan, uint32_t value, size_t bytes)
{
    struct address home = plan->homes.at[value];
    if (home.base == BASE_FRAME)
        VERIFY(home.offset >= 0 && (size_t)home.offset + bytes <= plan->frame_size);
}

static void verify_plan(const struct plan *plan)
{
    for (size_t index = 0; index < plan->ops.count; index++) {
        const struct op *op = &plan->ops.at[index];
        if (op->kind == OP_EXIT)
            continue;
        VERIFY(op->result < plan->homes.count && op->bytes >= 8 && is_power_of_two(op->bytes));
        VERIFY(plan->homes.at[op->result].base != BASE_INPUTS);
        VERIFY(op->kind != OP_STORE || plan->homes.at[op->result].base != BASE_NONE);
        verify_access(plan, op->result, op->bytes);

        /* Values are numbered in the order of their definitions. */
        for (size_t i = 0; i < operand_count(op); i++) {
            VERIFY(op->in[i] < op->result);
            verify_access(plan, op->in[i], op->bytes);
        }
    }
}

static uint32_t *new_entries(size_t count, nlfsr_error *error)
{
    uint32_t *entries = NULL;
    if (!ALLOCATE(entries, count, error))
        return NULL;
    for (size_t i = 0; i < count; i++)
        entries[i] = ABSENT;
    return entries;
}

static bool init_known_values(struct known_values *known, const struct planner *planner)
{
    const struct geometry *geometry = planner->geometry;
    size_t pass = planner->shape->pass;
    size_t cells = geometry->next_cells[geometry->signal_count - 1] / geometry->cell_bytes + pass;

    known->zeros = ABSENT;
    known->ones = ABSENT;
    known->inputs = new_entries(geometry->input_count * pass, planner->circuit->error);
    known->history = new_entries(cells, planner->circuit->error);
    known->constants = new_entries(geometry->constant_count, planner->circuit->error);
    return known->inputs && known->history && known->constants;
}

static void free_known_values(struct known_values *known)
{
    free(known->constants);
    free(known->inputs);
    free(known->history);
}

/* An echo lags by one clock, which must be a whole block. Held signals have no taps to pair. */
static bool find_echoes(struct planner *planner)
{
    const struct shape *shape = planner->shape;
    if (shape->block > 1 || shape->pass == 1 || shape->holds_signals)
        return true;
    if (!nlfsr_echoes_find(&planner->echoes, planner->circuit))
        return false;
    planner->circuit = &planner->echoes.circuit;
    return true;
}

static bool find_middle_taps(struct planner *planner)
{
    if (!planner->operations->middle || planner->geometry->cell_bytes != 8 ||
        planner->shape->block != 4)
        return true;
    planner->is_middle =
        nlfsr_find_middle_taps(planner->circuit, planner->shape, planner->geometry);
    return planner->is_middle != NULL;
}

static bool plan_pass(struct planner *planner)
{
    const struct circuit *circuit = planner->circuit;
    const struct shape *shape = planner->shape;
    if (!nlfsr_schedule_make(&planner->schedule, circuit, shape->split) ||
        !ALLOCATE(planner->values, circuit->gates.count, circuit->error) ||
        !init_known_values(&planner->known_blocks, planner))
        return false;
    /* Without a split there is no near task, and nothing is read a cell at a time. */
    if (shape->split != 0 && !init_known_values(&planner->known_cells, planner))
        return false;

    size_t block_bytes = shape->block * planner->geometry->cell_bytes;
    size_t constants = planner->geometry->constant_count;
    VERIFY(constants == 0 || (shape->block == 1 && shape->split == 0 && !shape->holds_signals));
    planner->plan->frame_size =
        FRAME_SCRATCH + (planner->schedule.handover_count + constants) * block_bytes;
    if (shape->holds_signals) {
        size_t signal_count = planner->geometry->signal_count;
        planner->plan->frame_size = held_cell_offset(signal_count, block_bytes);
        if (!nlfsr_leaper_init(&planner->leaper, planner->plan, circuit, signal_count, block_bytes))
            return false;
    }

    for (size_t clock = 0; clock < shape->pass; clock++) {
        add_clock(planner, clock);
        if (planner->failed || planner->leaper.failed)
            return false;
    }
    if (shape->holds_signals && !nlfsr_plan_skew(planner->plan, circuit->error))
        return false;
    VERIFY_WITH(verify_plan(planner->plan));
    return !planner->operations->rotated_operands ||
           nlfsr_plan_fold_rotations(planner->plan, circuit->error);
}

bool nlfsr_plan_make(struct plan *plan, const struct circuit *circuit, const struct shape *shape,
                     const struct geometry *geometry, const struct operations *operations)
{
    VERIFY_WITH(nlfsr_circuit_verify(circuit));
    VERIFY_WITH(nlfsr_shape_verify(shape, circuit, signal_roots(geometry)));

    *plan = (struct plan){.history_advance = shape->pass * geometry->cell_bytes,
                          .input_advance = shape->pass * geometry->inputs.per_clock};
    struct planner planner = {.plan = plan,
                              .circuit = circuit,
                              .shape = shape,
                              .geometry = geometry,
                              .operations = operations};
    bool ok = find_echoes(&planner) && find_middle_taps(&planner) && plan_pass(&planner);

    nlfsr_schedule_free(&planner.schedule);
    free(planner.values);
    free(planner.is_middle);
    nlfsr_leaper_free(&planner.leaper);
    nlfsr_echoes_free(&planner.echoes);
    free_known_values(&planner.known_blocks);
    free_known_values(&planner.known_cells);
    return ok;
}

void nlfsr_plan_free(struct plan *plan)
{
    free(plan->ops.at);
    free(plan->homes.at);
}
