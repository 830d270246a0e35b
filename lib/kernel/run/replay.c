/* This file keeps and flips the cells of a replay, and runs it. The terms are in replay.h. */
#include "kernel/run/replay.h"

/* Inputs past this would not stay in a cache, so they are worked out in every run instead. */
enum { MAX_KEPT_INPUT_BYTES = 1 << 19 };

static size_t input_count(const struct replay *replay)
{
    return replay->runner.room->recipe.input_count;
}

static size_t state_cells(const struct replay *replay)
{
    return replay->runner.room->recipe.bits;
}

/* A step that drives nothing runs without inputs. */
static size_t input_cells(const struct replay *replay, const struct setup_step *step)
{
    return step->drive_count > 0 ? size_product(step->clocks, input_count(replay)) : 0;
}

static uint64_t *kept_cell(const struct replay *replay, size_t index)
{
    return replay->kept.words + index * replay->runner.cell_words;
}

/* The output after N clocks is the one of clock N + 1, since it may read that clock's inputs. */
static bool list_steps(struct replay *replay, const struct setup *setup, size_t clocks,
                       nlfsr_error *error)
{
    size_t left = clocks + 1;
    for (size_t i = 0; left > 0; i++) {
        struct setup_step step = {.kind = STEP_CLOCK, .clocks = left};
        if (i < setup->steps.count)
            step = setup->steps.at[i];
        if (step.kind == STEP_CLOCK) {
            step.clocks = MIN(step.clocks, left);
            left -= step.clocks;
        }
        if (!PUSH(replay->steps, step, error))
            return false;
    }

    while (replay->steps.at[replay->opening].kind == STEP_LOAD)
        replay->opening++;
    return true;
}

static enum gate_kind leaf_in_step(const struct setup *setup, const struct setup_step *step,
                                   size_t input)
{
    for (size_t i = 0; i < step->drive_count; i++) {
        const struct drive *drive = &setup->drives.at[step->first_drive + i];
        enum string_kind kind = setup->strings.nodes.at[drive->string].kind;
        if (drive->input == input && kind != STRING_ZERO)
            return kind == STRING_ONE ? GATE_ONE : GATE_INPUT;
    }
    return GATE_ZERO;
}

/* An input such as `init` has one value in all the steps that drive any, and so needs no gates. */
static enum gate_kind leaf_when_driven(const struct replay *replay, const struct setup *setup,
                                       size_t input)
{
    enum gate_kind leaf = GATE_ZERO;
    bool is_first = true;
    for (size_t i = 0; i < replay->steps.count && leaf != GATE_INPUT; i++) {
        if (replay->steps.at[i].drive_count == 0)
            continue;
        enum gate_kind in_step = leaf_in_step(setup, &replay->steps.at[i], input);
        leaf = is_first || in_step == leaf ? in_step : GATE_INPUT;
        is_first = false;
    }
    return leaf;
}

static bool make_batch(struct replay *replay, const nlfsr_register *reg, size_t clocks,
                       unsigned backends, nlfsr_error *error)
{
    enum gate_kind *leaves = NULL;
    if (!ALLOCATE(leaves, reg->inputs.count, error))
        return false;
    for (size_t input = 0; input < reg->inputs.count; input++)
        leaves[input] = leaf_when_driven(replay, &reg->setup, input);

    struct usage usage = {
        .driven_inputs = leaves, .discards_outputs = true, .repeated_clocks = clocks + 1};
    replay->batch = nlfsr_batch_of_one_group(reg, usage, backends, error);
    free(leaves);
    return replay->batch != NULL;
}

/* A load may read the whole state, so no clock before one can be left out. */
static size_t count_needed_clocks(const struct replay *replay, size_t clocks)
{
    size_t since_load = 0;
    for (size_t i = replay->steps.count; i-- > 0 && replay->steps.at[i].kind == STEP_CLOCK;)
        since_load += replay->steps.at[i].clocks;
    return clocks + 1 - MIN(since_load, replay->runner.group->engine->output_distance);
}

/* The history must hold the loaded state bit for bit, and no later load may replace it. */
static bool can_run_in_place(const struct replay *replay, size_t clocks)
{
    for (size_t i = replay->opening; i < replay->steps.count; i++)
        if (replay->steps.at[i].kind == STEP_LOAD)
            return false;
    return clocks < replay->runner.group->engine->spared_clocks && !replay->batch->model.map &&
           !replay->runner.room->recipe.from_origin;
}

static void choose_kept_steps(struct replay *replay)
{
    size_t room = MAX_KEPT_INPUT_BYTES / (8 * replay->runner.cell_words);
    replay->kept_cells = state_cells(replay);
    for (; replay->kept_steps < replay->steps.count; replay->kept_steps++) {
        size_t cells = input_cells(replay, &replay->steps.at[replay->kept_steps]);
        if (cells > room)
            return;
        room -= cells;
        replay->kept_cells += cells;
    }
}

bool nlfsr_replay_init(struct replay *replay, const nlfsr_register *reg, size_t clocks,
                       unsigned backends, nlfsr_error *error)
{
    VERIFY(has_setup(&reg->setup));
    *replay = (struct replay){0};
    if (!list_steps(replay, &reg->setup, clocks, error) ||
        !make_batch(replay, reg, clocks, backends, error))
        return false;

    nlfsr_group_runner_init(&replay->runner, replay->batch, replay->batch->groups);
    replay->needed_clocks = count_needed_clocks(replay, clocks);
    replay->runs_in_place = can_run_in_place(replay, clocks);
    choose_kept_steps(replay);
    size_t cell_words = replay->runner.cell_words;
    return nlfsr_buffer_init(&replay->kept, replay->kept_cells * cell_words, error) &&
           nlfsr_buffer_init(&replay->outputs, reg->outputs.count * cell_words, error);
}

void nlfsr_replay_free(struct replay *replay)
{
    nlfsr_batch_free(replay->batch);
    nlfsr_buffer_free(&replay->kept);
    nlfsr_buffer_free(&replay->outputs);
    free(replay->steps.at);
    free(replay->flipped.at);
}

/* Where the loads are written for the register's own form, the kept state needs no copy but the one
 * into the history. */
static void start_from_kept_state(struct replay *replay)
{
    struct runner runner = nlfsr_group_as_runner(&replay->runner);
    struct group *group = replay->runner.group;
    uint64_t *own_state = group->state;
    if (replay->runner.room->recipe.from_origin)
        memcpy(own_state, replay->kept.words, 8 * state_cells(replay) * replay->runner.cell_words);
    else
        group->state = replay->kept.words;

    runner.start(runner.self);
    nlfsr_group_update_history(group, &replay->batch->model, replay->batch->scratch.words);
    group->state = own_state;
    group->state_is_current = false;
}

void nlfsr_replay_refresh(struct replay *replay)
{
    struct runner runner = nlfsr_group_as_runner(&replay->runner);
    uint64_t *state = replay->runner.group->state;
    size_t state_size = 8 * state_cells(replay) * replay->runner.cell_words;
    memset(state, 0, state_size);
    for (size_t i = 0; i < replay->opening; i++)
        runner.load(runner.self, &replay->steps.at[i]);
    memcpy(replay->kept.words, state, state_size);
    if (replay->runs_in_place)
        start_from_kept_state(replay);

    size_t cell = state_cells(replay);
    for (size_t i = replay->opening; i < replay->kept_steps; i++) {
        const struct setup_step *step = &replay->steps.at[i];
        if (step->drive_count > 0)
            nlfsr_group_make_inputs(&replay->runner, step, 0, step->clocks,
                                    kept_cell(replay, cell));
        cell += input_cells(replay, step);
    }
}

/* Returns the copy of a kept cell that a run starts from. The history is at position 0. */
static struct flipped_cell cell_to_flip(const struct replay *replay, size_t index)
{
    if (!replay->runs_in_place || index >= state_cells(replay))
        return (struct flipped_cell){kept_cell(replay, index)};
    const struct group *group = replay->runner.group;
    struct tap tap = nlfsr_model_tap(&replay->batch->model, index);
    return (struct flipped_cell){
        engine_cell(group->engine, &group->history, tap.signal, tap.distance)};
}

/* Bit i is set in lane i alone, and the last lane has no bit set. So a cell depends on bit i
 * exactly if those two lanes differ in it. */
bool nlfsr_replay_trace(struct replay *replay, size_t parameter, const size_t *bits, size_t count,
                        nlfsr_error *error)
{
    VERIFY(count <= MAX_FLIPPED_BITS);
    for (size_t i = 0; i < count; i++) {
        replay->flippable[i] = parameter_cell(&replay->runner, parameter, bits[i]);
        replay->flippable[i][0] = (uint64_t)1 << i;
    }
    nlfsr_replay_refresh(replay);

    for (size_t i = 0; i < count; i++) {
        for (size_t cell = 0; cell < replay->kept_cells; cell++) {
            uint64_t lanes = kept_cell(replay, cell)[0];
            if (((lanes >> i ^ lanes >> MAX_FLIPPED_BITS) & 1) &&
                !PUSH(replay->flipped, cell_to_flip(replay, cell), error))
                return false;
        }
        replay->starts[i + 1] = replay->flipped.count;
    }
    return true;
}

static void invert_cell(uint64_t *cell, size_t cell_words)
{
    for (size_t w = 0; w < cell_words; w++)
        cell[w] = ~cell[w];
}

void nlfsr_replay_flip(const struct replay *replay, size_t index)
{
    invert_cell(replay->flippable[index], replay->runner.cell_words);
    for (size_t i = replay->starts[index]; i < replay->starts[index + 1]; i++)
        invert_cell(replay->flipped.at[i].words, replay->runner.cell_words);
}

/* `inputs` is NULL if they are zero. Only the replay's very last clock has its outputs stored. */
static void run_clocks(struct replay *replay, size_t clocks, const uint64_t *inputs, bool are_last)
{
    struct group *group = replay->runner.group;
    nlfsr_group_update_history(group, &replay->batch->model, replay->batch->scratch.words);
    group->state_is_current = false;

    size_t silent = are_last ? clocks - 1 : clocks;

    /* A whole granule is quicker than a part of one. */
    size_t granule = group->engine->routines[inputs ? DRIVEN : IDLE].granule;
    size_t run = MIN(silent, round_up(replay->clocks_left, granule));
    replay->clocks_left -= MIN(run, replay->clocks_left);
    nlfsr_engine_run(group->engine, &group->history, run, inputs, NULL);
    nlfsr_engine_skip(group->engine, &group->history, silent - run);
    if (!are_last)
        return;
    if (inputs)
        inputs += silent * input_count(replay) * replay->runner.cell_words;
    nlfsr_engine_run(group->engine, &group->history, 1, inputs, replay->outputs.words);
}

static void run_step_anew(struct replay *replay, const struct setup_step *step, bool is_last)
{
    const struct setup_room *room = replay->runner.room;
    for (size_t done = 0; done < step->clocks; done += room->max_clocks) {
        size_t clocks = MIN(step->clocks - done, room->max_clocks);
        nlfsr_group_make_inputs(&replay->runner, step, done, clocks, room->inputs.words);
        run_clocks(replay, clocks, room->inputs.words, is_last && done + clocks == step->clocks);
    }
}

/* The steps end with clocks, so this ends running, as nlfsr_run_setup() would. */
const uint64_t *nlfsr_replay_run(struct replay *replay)
{
    struct runner runner = nlfsr_group_as_runner(&replay->runner);
    if (replay->runs_in_place)
        replay->runner.group->history.position = 0;
    else
        start_from_kept_state(replay);
    replay->clocks_left = replay->needed_clocks;

    size_t cell = state_cells(replay);
    for (size_t i = replay->opening; i < replay->steps.count; i++) {
        const struct setup_step *step = &replay->steps.at[i];
        bool is_last = i + 1 == replay->steps.count;
        if (step->kind == STEP_LOAD) {
            if (step[-1].kind == STEP_CLOCK)
                runner.stop(runner.self);
            runner.load(runner.self, step);
            if (step[1].kind == STEP_CLOCK)
                runner.start(runner.self);
        } else if (step->drive_count == 0) {
            run_clocks(replay, step->clocks, NULL, is_last);
        } else if (i < replay->kept_steps) {
            run_clocks(replay, step->clocks, kept_cell(replay, cell), is_last);
            cell += input_cells(replay, step);
        } else {
            run_step_anew(replay, step, is_last);
        }
    }
    return replay->outputs.words;
}
