/* Running an engine. A run is cut into "pieces", each of which is one call of compiled code. A
 * piece must fit in what is left of the history's chunk, and in the staging buffers if it uses
 * them. It is either a whole number of granules, for the bulk code, or less than one, for the
 * single code. Separate outputs take a second call, unless the caller discards them. */
#include "kernel/run/cells.h"
#include "kernel/run/engine.h"

static void slide(const struct engine *engine, struct history *history)
{
    for (size_t s = 0; s < engine->signal_count; s++) {
        uint64_t *oldest = engine_cell(engine, history, s, engine->lengths[s]);
        memmove(oldest - history->position * engine->cell_words, oldest,
                8 * engine->cell_words * engine->lengths[s]);
    }
    history->position = 0;
}

static void stage_inputs(struct engine *engine, const struct routine *routine,
                         const uint64_t *inputs, size_t clocks)
{
    size_t clock_words = engine->input_count * engine->stride;
    for (size_t i = 0; i < engine->input_count; i++) {
        uint64_t *staged = engine->inputs.words + i * engine->staged_clocks * routine->staged_words;
        nlfsr_copy_cells(staged, routine->staged_words, inputs + i * engine->stride, clock_words,
                         clocks, engine->cell_words);
    }
}

static void deliver_staged_outputs(const struct engine *engine, const struct routine *routine,
                                   uint64_t *outputs, size_t clocks)
{
    size_t clock_words = engine->output_count * engine->stride;
    for (size_t o = 0; o < engine->output_count; o++) {
        const uint64_t *staged =
            engine->outputs.words + o * engine->staged_clocks * routine->staged_words;
        nlfsr_copy_cells(outputs + o * engine->stride, clock_words, staged, routine->staged_words,
                         clocks, engine->cell_words);
    }
}

/* Tells the code where its outputs go. Its pass has `pass` clocks. */
static void aim_outputs(struct frame *frame, const struct engine *engine,
                        const struct routine *routine, size_t pass, uint64_t *outputs)
{
    if (!outputs) {
        frame->outputs = engine->outputs.words;
        frame->output_advance = 0;
    } else if (routine->stages_outputs) {
        frame->outputs = engine->outputs.words;
        frame->output_advance = 8 * pass * routine->staged_words;
    } else {
        frame->outputs = outputs;
        frame->output_advance = 8 * pass * engine->output_count * engine->stride;
    }
}

static void fetch_held_cells(const struct engine *engine, const uint32_t *held_cells,
                             const struct history *history)
{
    for (size_t s = 0; s < engine->signal_count; s++)
        if (held_cells[s] != ABSENT)
            copy_cell(engine->frame.words + held_cells[s] / 8, engine_cell(engine, history, s, 1),
                      engine->cell_words);
}

static void return_held_cells(const struct engine *engine, const uint32_t *held_cells,
                              const struct history *history)
{
    for (size_t s = 0; s < engine->signal_count; s++)
        if (held_cells[s] != ABSENT)
            copy_cell(engine_cell(engine, history, s, 1), engine->frame.words + held_cells[s] / 8,
                      engine->cell_words);
}

static void run_granules(const struct engine *engine, const struct routine *routine,
                         const struct code *code, const struct shape *shape, size_t clocks,
                         uint64_t *outputs)
{
    /* This is a division by a power of two. A real one would show in the time of short runs. */
    VERIFY(clocks % shape->granule == 0);
    struct frame *frame = (struct frame *)engine->frame.words;
    frame->granules = clocks >> __builtin_ctzll(shape->granule);
    aim_outputs(frame, engine, routine, shape->pass, outputs);
    code->run(code, frame);
}

static void run_piece(struct engine *engine, const struct routine *routine, struct history *history,
                      size_t clocks, const uint64_t *inputs, uint64_t *outputs)
{
    VERIFY(clocks > 0 && history->position + clocks <= engine->chunk);

    struct frame *frame = (struct frame *)engine->frame.words;
    frame->history = history->cells + history->position * engine->cell_words;

    /* Code that reads no inputs still moves its pointer to them, which so must not be NULL. */
    frame->inputs = engine->inputs.words;
    if (routine->stages_inputs)
        stage_inputs(engine, routine, inputs, clocks);
    else if (inputs)
        frame->inputs = inputs;

    if (clocks < routine->granule) {
        frame->granules = clocks;
        aim_outputs(frame, engine, routine, 1, outputs);
        routine->single.run(&routine->single, frame);
    } else {
        const struct shapes *shapes = &routine->shapes;
        run_granules(engine, routine, &routine->bulk, &shapes->main, clocks, outputs);
        if (shapes->separates_outputs && outputs)
            run_granules(engine, routine, &routine->outputs, &shapes->outputs, clocks, outputs);
    }
    history->position += clocks;

    if (outputs && routine->stages_outputs)
        deliver_staged_outputs(engine, routine, outputs, clocks);
}

void nlfsr_engine_run(struct engine *engine, struct history *history, size_t clocks,
                      const uint64_t *inputs, uint64_t *outputs)
{
    if (engine->input_count == 0)
        inputs = NULL;
    const struct routine *routine = &engine->routines[inputs ? DRIVEN : IDLE];
    size_t granule = routine->granule;
    bool stages = routine->stages_inputs || (routine->stages_outputs && outputs);
    size_t longest_piece = stages ? engine->staged_clocks : engine->chunk;
    if (routine->shapes.separates_outputs && outputs && engine->signal_count > 1)
        longest_piece = MIN(longest_piece, SEPARATE_CLOCKS);

    /* Held signals stay in the frame from one piece of whole granules to the next. Only the last
     * piece can be shorter. */
    bool is_holding = routine->held_cells && clocks >= granule;
    if (is_holding)
        fetch_held_cells(engine, routine->held_cells, history);

    while (clocks > 0) {
        if (engine->chunk - history->position < MIN(clocks, granule))
            slide(engine, history);

        size_t piece = MIN(clocks, longest_piece);
        piece = MIN(piece, engine->chunk - history->position);
        if (piece >= granule)
            piece &= ~(granule - 1); /* This rounds down, as a granule is a power of two. */
        run_piece(engine, routine, history, piece, inputs, outputs);

        clocks -= piece;
        if (is_holding && clocks < granule) {
            return_held_cells(engine, routine->held_cells, history);
            is_holding = false;
        }
        if (inputs)
            inputs += piece * engine->input_count * engine->stride;
        if (outputs)
            outputs += piece * engine->output_count * engine->stride;
    }
}

void nlfsr_engine_skip(const struct engine *engine, struct history *history, size_t clocks)
{
    while (clocks > 0) {
        if (history->position == engine->chunk)
            slide(engine, history);
        size_t piece = MIN(clocks, engine->chunk - history->position);
        history->position += piece;
        clocks -= piece;
    }
}
