/* This file runs the steps of a set-up on one group of a batch. */
#include "kernel/run/group_setup.h"

/* Where a string's bits go: bit i is the cell at `words + i * stride`. */
struct destination {
    const struct group_runner *runner;
    uint64_t *words;
    size_t stride;
};

/* This is the function of a run_visitor, whose context is a destination. */
static void xor_run(void *context, const struct run *run)
{
    const struct destination *destination = context;
    const struct group_runner *runner = destination->runner;
    size_t cell_words = runner->cell_words;
    uint64_t *to = destination->words + run->span.to * destination->stride;
    if (run->source == STRING_ONE) {
        for (size_t i = 0; i < run->span.count; i++)
            for (size_t w = 0; w < cell_words; w++)
                to[i * destination->stride + w] ^= UINT64_MAX;
        return;
    }

    const uint64_t *cells = runner->group->state;
    if (run->source == STRING_PARAMETER)
        cells = parameter_cell(runner, run->parameter, 0);
    for (size_t i = 0; i < run->span.count; i++) {
        const uint64_t *from = cells + (size_t)span_source(run->span, i) * cell_words;
        for (size_t w = 0; w < cell_words; w++)
            to[i * destination->stride + w] ^= from[w];
    }
}

static void xor_string(struct destination destination, uint32_t string, struct span span)
{
    struct run_visitor visitor = {.xor_run = xor_run, .context = &destination};
    nlfsr_string_visit(&destination.runner->setup->strings, string, span, &visitor);
}

static void map_state(const struct group_runner *runner, unsigned flags)
{
    const struct setup_recipe *recipe = &runner->room->recipe;
    if (recipe->from_origin)
        nlfsr_map_apply_sliced(recipe->from_origin, 64 * runner->cell_words, runner->group->state,
                               recipe->bits * runner->cell_words, flags);
}

/* At rest, the group's `state` is in the origin's form. */
static void start(void *self)
{
    const struct group_runner *runner = self;
    map_state(runner, 0);
    runner->group->state_is_current = true;
    runner->group->history_is_current = false;
}

static void stop(void *self)
{
    const struct group_runner *runner = self;
    nlfsr_group_update_state(runner->group, &runner->batch->model);
    map_state(runner, NLFSR_BACKWARD);
}

/* The string may read the chain itself, so it is worked out apart. */
static void load(void *self, const struct setup_step *step)
{
    const struct group_runner *runner = self;
    size_t length = (size_t)string_length(runner->setup, step->string);
    size_t size = 8 * length * runner->cell_words;
    struct destination loaded = {
        .runner = runner, .words = runner->room->loaded.words, .stride = runner->cell_words};
    memset(loaded.words, 0, size);
    xor_string(loaded, step->string, (struct span){.step = 1, .count = length});
    memcpy(runner->group->state + step->first_bit * runner->cell_words, loaded.words, size);
}

void nlfsr_group_make_inputs(const struct group_runner *runner, const struct setup_step *step,
                             size_t done, size_t clocks, uint64_t *rows)
{
    size_t row_words = runner->batch->words;
    size_t input_count = runner->room->recipe.input_count;
    for (size_t row = 0; row < clocks * input_count; row++)
        memset(rows + row * row_words, 0, 8 * runner->cell_words);

    for (size_t i = 0; i < step->drive_count; i++) {
        const struct drive *drive = &runner->setup->drives.at[step->first_drive + i];
        struct destination input = {.runner = runner,
                                    .words = rows + drive->input * row_words,
                                    .stride = input_count * row_words};
        xor_string(input, drive->string, drive_span(runner->setup, drive, done, clocks));
    }
}

static void run_clocks(void *self, const struct setup_step *step, size_t done, size_t clocks)
{
    const struct group_runner *runner = self;
    const uint64_t *inputs = NULL;
    if (step->drive_count > 0) {
        nlfsr_group_make_inputs(runner, step, done, clocks, runner->room->inputs.words);
        inputs = runner->room->inputs.words;
    }

    struct group *group = runner->group;
    nlfsr_group_update_history(group, &runner->batch->model, runner->batch->scratch.words);
    nlfsr_engine_run(group->engine, &group->history, clocks, inputs, NULL);
    group->state_is_current = false;
}

void nlfsr_group_runner_init(struct group_runner *runner, nlfsr_batch *batch, struct group *group)
{
    runner->batch = batch;
    runner->room = &batch->setup;
    runner->setup = &batch->setup.recipe.setup;
    runner->group = group;
    runner->cell_words = group->engine->cell_words;

    size_t cells = 0;
    for (size_t i = 0; i < runner->setup->parameters.count; i++) {
        runner->first_cell[i] = cells;
        cells += runner->setup->parameters.at[i].length;
    }
}

struct runner nlfsr_group_as_runner(struct group_runner *runner)
{
    return (struct runner){.self = runner,
                           .max_clocks = runner->room->max_clocks,
                           .start = start,
                           .stop = stop,
                           .load = load,
                           .clock = run_clocks};
}
