/* Making the code of an engine's routine: deciding where it finds its cells, and then having each
 * of its loops planned and compiled. */
#include "kernel/run/engine_code.h"

#include "kernel/compile/bundle.h"

/* The greatest offset that a plan may need, which is well within its 32 bits. */
enum { MAX_OFFSET = 1 << 30 };

static bool needs_staging(const struct engine *engine, const struct shape *shape, size_t ports)
{
    /* A block is one vector, so its cells must lie side by side. */
    if (shape->block > 1 && scattered_ports(engine, ports) > 0)
        return true;
    uint64_t clocks_reached = shape->pass + shape->prefetch_clocks;
    return clocks_reached * ports * engine->stride * 8 > MAX_OFFSET;
}

static struct strides callers_strides(const struct engine *engine, size_t ports)
{
    return (struct strides){.per_clock = 8 * engine->stride * ports,
                            .per_port = 8 * engine->stride};
}

static struct strides staged_strides(const struct engine *engine, const struct routine *routine)
{
    return (struct strides){.per_clock = 8 * routine->staged_words,
                            .per_port = 8 * routine->staged_words * engine->staged_clocks};
}

static const struct shape *output_shape(const struct shapes *shapes)
{
    return shapes->separates_outputs ? &shapes->outputs : &shapes->main;
}

/* Decides what a routine stages, and so where its plans find their cells. */
static struct geometry choose_geometry(struct engine *engine, enum input_mode mode, bool is_bundled,
                                       const struct compiler *compiler)
{
    struct routine *routine = &engine->routines[mode];
    struct geometry geometry = {.cell_bytes = cell_bytes(engine),
                                .signal_count = engine->signal_count,
                                .input_count = inputs_read(engine, mode),
                                .constant_count =
                                    compiler->logic->constants.count / engine->cell_words,
                                .has_word_outputs = engine->stride < engine->cell_words,
                                .next_cells = engine->next_cells,
                                .held_cells = routine->held_cells,
                                .inputs = callers_strides(engine, inputs_read(engine, mode)),
                                .outputs = callers_strides(engine, engine->output_count)};

    const struct shapes *shapes = &routine->shapes;
    routine->staged_words = is_bundled ? BUNDLE_WORDS : engine->cell_words;
    routine->stages_inputs = (is_bundled && geometry.input_count > 0) ||
                             needs_staging(engine, &shapes->main, geometry.input_count) ||
                             needs_staging(engine, output_shape(shapes), geometry.input_count);
    if (routine->stages_inputs)
        geometry.inputs = staged_strides(engine, routine);

    routine->stages_outputs =
        is_bundled || needs_staging(engine, output_shape(shapes), engine->output_count);
    if (routine->stages_outputs)
        geometry.outputs = staged_strides(engine, routine);
    return geometry;
}

static bool plan_and_compile(struct code *code, const struct circuit *circuit,
                             const struct shape *shape, const struct geometry *geometry,
                             const struct compiler *compiler)
{
    struct plan plan;
    bool ok = nlfsr_plan_make(&plan, circuit, shape, geometry, &compiler->target->operations) &&
              compiler->backend->compile(code, &plan, compiler->target, compiler->error);
    nlfsr_plan_free(&plan);
    return ok;
}

static bool compile_separate_outputs(struct routine *routine, const struct circuit *circuit,
                                     struct geometry geometry, const struct compiler *compiler)
{
    struct circuit outputs = outputs_alone(circuit, geometry.signal_count);
    geometry.has_only_outputs = true;

    struct circuit merged;
    bool ok =
        nlfsr_circuit_merge(&merged, &outputs, compiler->target->operations.ternary, 0) &&
        plan_and_compile(&routine->outputs, &merged, &routine->shapes.outputs, &geometry, compiler);
    nlfsr_circuit_free(&merged);
    return ok;
}

/* Bundles are signals of their own, all held. Their history is only a numbering for the planner. */
static bool compile_bundled(struct routine *routine, const struct bundling *bundling,
                            struct geometry geometry, const struct compiler *compiler)
{
    size_t count = bundling->bundle_count;
    uint32_t *next_cells = NULL;
    uint32_t *held_cells = NULL;
    bool ok = ALLOCATE(next_cells, count, compiler->error) &&
              ALLOCATE(held_cells, count, compiler->error);
    for (size_t bundle = 0; ok && bundle < count; bundle++) {
        next_cells[bundle] =
            (uint32_t)((bundle * (routine->shapes.main.pass + 1) + 1) * BUNDLE_BYTES);
        held_cells[bundle] = (uint32_t)held_cell_offset(bundle, BUNDLE_BYTES);
    }

    geometry.cell_bytes = BUNDLE_BYTES;
    geometry.signal_count = count;
    geometry.next_cells = next_cells;
    geometry.held_cells = held_cells;
    ok = ok && plan_and_compile(&routine->bulk, &bundling->circuit, &routine->shapes.main,
                                &geometry, compiler);
    free(next_cells);
    free(held_cells);
    return ok;
}

static bool compile_bulk_and_single(struct routine *routine, const struct circuit *circuit,
                                    const struct bundling *bundling,
                                    const struct geometry *geometry,
                                    const struct compiler *compiler)
{
    static const struct shape one_clock = {.block = 1, .granule = 1, .pass = 1};

    if (routine->granule > 1 &&
        !plan_and_compile(&routine->single, circuit, &one_clock, geometry, compiler))
        return false;
    if (bundling->bundle_count > 0)
        return compile_bundled(routine, bundling, *geometry, compiler);

    struct circuit signals = signals_alone(circuit, geometry->signal_count);
    const struct circuit *bulk = routine->shapes.separates_outputs ? &signals : circuit;
    return plan_and_compile(&routine->bulk, bulk, &routine->shapes.main, geometry, compiler);
}

/* Decides where the held signals lie in the frame. `bundling` stays all zero unless that pays. */
static bool place_held_signals(const struct engine *engine, struct routine *routine,
                               const struct circuit *circuit, struct bundling *bundling,
                               const struct compiler *compiler)
{
    const struct logic *logic = compiler->logic;
    if (!ALLOCATE(routine->held_cells, logic->signal_count, compiler->error))
        return false;

    bool holds_all = true;
    for (size_t s = 0; s < logic->signal_count; s++) {
        bool is_held = can_be_held(circuit, logic->lengths, s);
        routine->held_cells[s] =
            is_held ? (uint32_t)held_cell_offset(s, cell_bytes(engine)) : ABSENT;
        holds_all = holds_all && is_held;
    }
    if (!holds_all || engine->cell_words > 1 || !compiler->target->operations.permute)
        return true;

    if (!nlfsr_bundle(bundling, circuit, logic->signal_count, &compiler->target->operations))
        return false;
    for (size_t s = 0; bundling->bundle_count > 0 && s < logic->signal_count; s++)
        routine->held_cells[s] = (uint32_t)held_cell_offset(bundling->words[s], 8);
    return true;
}

bool nlfsr_compile_routine(struct engine *engine, enum input_mode mode,
                           const struct compiler *compiler)
{
    struct routine *routine = &engine->routines[mode];
    const struct shapes *shapes = &routine->shapes;
    const struct circuit *circuit = &compiler->logic->circuits[mode];
    struct circuit merged;
    struct bundling bundling = {0};
    bool ok = nlfsr_circuit_merge(&merged, circuit, compiler->target->operations.ternary,
                                  shapes->main.split) &&
              (!shapes->main.holds_signals ||
               place_held_signals(engine, routine, &merged, &bundling, compiler));
    if (ok) {
        struct geometry geometry =
            choose_geometry(engine, mode, bundling.bundle_count > 0, compiler);
        ok = compile_bulk_and_single(routine, &merged, &bundling, &geometry, compiler) &&
             (!shapes->separates_outputs ||
              compile_separate_outputs(routine, circuit, geometry, compiler));
    }
    nlfsr_circuit_free(&merged);
    nlfsr_bundling_free(&bundling);
    return ok;
}
