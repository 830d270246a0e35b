/* Building an engine. This takes the logic through the rest of the compiler:
 *
 * 1. Each circuit gets a shape.
 * 2. The history is laid out. That needs the shapes, and fixes the addresses for the plans.
 * 3. engine_code.c has each circuit merged, planned, and compiled by the back end. */
#include "kernel/run/engine.h"
#include "kernel/run/engine_code.h"

enum {
    /* A chunk is in proportion to the state. A short register still gets this much, which leaves
     * most of a small first-level cache to the caller's buffers. */
    MIN_CHUNK_BYTES = 8192,
    /* Staged cells are few enough to be still in that cache when they are copied. */
    MAX_STAGED_CLOCKS = 128,
    /* Sparing a history's first cells pays only while all that it uses stays in that cache. */
    MAX_SPARING_BYTES = 28 << 10
};

static bool choose_shapes(struct engine *engine, const struct compiler *compiler)
{
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        if (!logic_has_mode(compiler->logic, mode))
            continue;
        struct workload workload = {.signal_count = engine->signal_count,
                                    .lengths = compiler->logic->lengths,
                                    .cell_bytes = cell_bytes(engine),
                                    .scattered_ports =
                                        scattered_ports(engine, inputs_read(engine, mode)) +
                                        scattered_ports(engine, engine->output_count),
                                    .has_other_groups = engine->stride > engine->cell_words,
                                    .has_inputs = mode == DRIVEN,
                                    .discards_outputs = compiler->logic->discards_outputs};
        struct routine *routine = &engine->routines[mode];
        if (!nlfsr_shapes_choose(&routine->shapes, &compiler->logic->circuits[mode],
                                 compiler->target, &workload))
            return false;
        routine->granule = MAX(routine->shapes.main.granule, routine->shapes.outputs.granule);
    }
    return true;
}

/* The other target may have no gates of three inputs, of which a logic with tables has some. */
static bool suits_target_for_waiting(const struct engine *engine, const struct compiler *compiler)
{
    if (!compiler->target->for_waiting || engine->cell_words > 1)
        return false;
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++)
        if (logic_has_mode(compiler->logic, mode) &&
            (!engine->routines[mode].shapes.mostly_waits ||
             count_gates_of_kind(&compiler->logic->circuits[mode], GATE_TERNARY) > 0))
            return false;
    return true;
}

static bool choose_target_and_shapes(struct engine *engine, struct compiler *compiler)
{
    if (!choose_shapes(engine, compiler))
        return false;
    if (!suits_target_for_waiting(engine, compiler))
        return true;
    compiler->target = compiler->target->for_waiting;
    return choose_shapes(engine, compiler);
}

static size_t gap_for(const struct shapes *shapes)
{
    return shapes->separates_outputs ? SEPARATE_CLOCKS : shapes->main.pass;
}

static size_t least_gap(const struct engine *engine)
{
    return MAX(gap_for(&engine->routines[IDLE].shapes), gap_for(&engine->routines[DRIVEN].shapes));
}

/* Returns the gap that would spare the first cells in a repeated run, or 0 if that is too large. */
static size_t sparing_gap(const struct engine *engine, const struct logic *logic)
{
    uint64_t cells = 0;
    for (size_t s = 0; s < engine->signal_count; s++)
        cells += (uint64_t)logic->lengths[s] + logic->repeated_clocks;
    return cells * cell_bytes(engine) <= MAX_SPARING_BYTES ? logic->repeated_clocks : 0;
}

static void verify_layout(const struct engine *engine)
{
    size_t cell = cell_bytes(engine);
    size_t first_free_byte = 0;
    for (size_t s = 0; s < engine->signal_count; s++) {
        VERIFY(engine->next_cells[s] % CACHE_LINE == 0);
        VERIFY(engine->next_cells[s] >= first_free_byte + engine->lengths[s] * cell);
        VERIFY(engine->next_cells[s] + engine->chunk * cell <= 8 * engine->history_words);
        first_free_byte = engine->next_cells[s] + least_gap(engine) * cell;
    }
    VERIFY(engine->chunk > 0 && engine->chunk % MAX_PASS_CLOCKS == 0);
}

/* A plan takes each address to hold one signal's cell throughout its pass. A gap of one pass
 * between the signals makes that true. Lengths and gaps are whole cache lines, so that blocks are
 * aligned. */
static bool lay_out_history(struct engine *engine, const struct compiler *compiler)
{
    if (!ALLOCATE(engine->next_cells, engine->signal_count, compiler->error) ||
        !ALLOCATE(engine->lengths, engine->signal_count, compiler->error))
        return false;

    size_t cells_per_line = divide_up(CACHE_LINE, cell_bytes(engine));
    engine->spared_clocks = sparing_gap(engine, compiler->logic);
    size_t gap = round_up(MAX(least_gap(engine), engine->spared_clocks), cells_per_line);
    size_t cells = 0;
    for (size_t s = 0; s < engine->signal_count; s++) {
        if (s > 0)
            cells += gap;
        engine->lengths[s] = (uint32_t)round_up(compiler->logic->lengths[s], cells_per_line);
        cells += engine->lengths[s];
        engine->next_cells[s] = (uint32_t)(cells * cell_bytes(engine));
    }

    size_t chunk =
        MAX(compiler->target->costs.chunk_per_cell * cells, MIN_CHUNK_BYTES / cell_bytes(engine));
    engine->chunk = round_up(MAX(chunk, engine->spared_clocks), MAX_PASS_CLOCKS);
    engine->history_words = (cells + engine->chunk) * engine->cell_words;
    engine->staged_clocks = MIN(engine->chunk, MAX_STAGED_CLOCKS);
    VERIFY_WITH(verify_layout(engine));
    return true;
}

/* Outputs that are not staged come here only to be discarded, one pass at a time. */
static size_t own_output_words(const struct engine *engine, const struct routine *routine)
{
    if (routine->stages_outputs)
        return engine->output_count * engine->staged_clocks * routine->staged_words;
    return engine->output_count * routine->shapes.main.pass * engine->stride;
}

static bool allocate_buffers(struct engine *engine, const struct logic *logic, nlfsr_error *error)
{
    size_t frame_size = 0;
    size_t input_words = 0;
    size_t output_words = 0;
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        const struct routine *routine = &engine->routines[mode];
        frame_size = MAX(frame_size, routine->bulk.frame_size);
        frame_size = MAX(frame_size, routine->outputs.frame_size);
        frame_size = MAX(frame_size, routine->single.frame_size);
        if (routine->stages_inputs)
            input_words = engine->input_count * engine->staged_clocks * routine->staged_words;
        output_words = MAX(output_words, own_output_words(engine, routine));
    }

    if (!nlfsr_buffer_init(&engine->frame, frame_size / 8, error) ||
        !nlfsr_buffer_init(&engine->inputs, input_words, error) ||
        !nlfsr_buffer_init(&engine->outputs, output_words, error))
        return false;

    struct frame *frame = (struct frame *)engine->frame.words;
    memset(frame->ones, 0xff, sizeof frame->ones);
    for (size_t i = 0; i < logic->constants.count; i++)
        engine->frame.words[FRAME_SCRATCH / 8 + i] = logic->constants.at[i];
    return true;
}

static uint32_t distance_of_first_output(const struct logic *logic)
{
    uint32_t distance = FAR_AWAY;
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++)
        if (logic_has_mode(logic, mode) && logic->output_count > 0)
            distance =
                MIN(distance, root_gate(&logic->circuits[mode], logic->signal_count)->distance);
    return distance;
}

bool nlfsr_engine_init(struct engine *engine, const struct logic *logic, struct row_layout layout,
                       const struct backend *backend, const struct target *target,
                       nlfsr_error *error)
{
    VERIFY_WITH(nlfsr_logic_verify(logic));
    VERIFY_WITH(nlfsr_target_verify(target));
    *engine = (struct engine){.signal_count = logic->signal_count,
                              .input_count = logic->input_count,
                              .output_count = logic->output_count,
                              .cell_words = layout.cell_words,
                              .stride = layout.stride,
                              .output_distance = distance_of_first_output(logic)};
    struct compiler compiler = {
        .logic = logic, .backend = backend, .target = target, .error = error};

    if (!choose_target_and_shapes(engine, &compiler) || !lay_out_history(engine, &compiler))
        return false;
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++)
        if (logic_has_mode(logic, mode) && !nlfsr_compile_routine(engine, mode, &compiler))
            return false;
    return allocate_buffers(engine, logic, error);
}

static void release_code(struct code *code)
{
    if (code->release)
        code->release(code);
}

void nlfsr_engine_free(struct engine *engine)
{
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        release_code(&engine->routines[mode].bulk);
        release_code(&engine->routines[mode].outputs);
        release_code(&engine->routines[mode].single);
        free(engine->routines[mode].held_cells);
    }
    free(engine->next_cells);
    free(engine->lengths);
    nlfsr_buffer_free(&engine->frame);
    nlfsr_buffer_free(&engine->inputs);
    nlfsr_buffer_free(&engine->outputs);
    *engine = (struct engine){0};
}
