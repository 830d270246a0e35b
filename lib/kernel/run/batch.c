#include "kernel/run/batch.h"

#include "kernel/backend/table.h"
#include "kernel/run/transpose.h"

/* Each group runs this long before the next has its turn, so the caller's rows stay in cache. */
enum { TURN_CLOCKS = 1024, SLAB_BYTES = 1 << 20 };

static void release_engines(nlfsr_batch *batch)
{
    for (size_t i = 0; i < WIDTHS; i++)
        nlfsr_engine_free(&batch->engines[i]);
}

static bool build_engines(void *object, const struct backend *backend, nlfsr_error *error)
{
    nlfsr_batch *batch = object;
    const struct model *model = &batch->model;
    bool ternary = backend->batch_target->operations.ternary != TERNARY_NONE;
    struct logic logic;
    struct engine_job workload = {.logic = &logic, .stride = batch->words};
    bool ok = nlfsr_logic_init(&logic, model, ternary, error);

    size_t widths[WIDTHS];
    for (size_t i = 0; i < WIDTHS; i++)
        widths[i] = MAX(backend->batch_target->cell_bytes[i] / 8, 1);
    batch->group_count = 0;
    for (size_t i = 0, left = batch->words; ok && i < WIDTHS; left %= widths[i++]) {
        workload.width = widths[i];
        batch->group_count += left / widths[i];
        ok = left < widths[i] || nlfsr_engine_init(&batch->engines[i], &workload, backend,
                                                   backend->batch_target, error);
    }
    nlfsr_logic_free(&logic);
    if (!ok)
        release_engines(batch);
    return ok;
}

/* Whole cache lines, so that every history is aligned. */
static size_t group_words(const nlfsr_batch *batch, const struct engine *engine)
{
    return engine->history_words + round_up(batch->model.reg->bits.count * engine->width, 8);
}

static bool build_groups(nlfsr_batch *batch, nlfsr_error *error)
{
    if (!ALLOCATE(batch->groups, batch->group_count, error))
        return false;
    uint64_t words = 0;
    struct engine *engine = batch->engines;
    for (size_t g = 0, word = 0; g < batch->group_count; g++, word += engine->width) {
        while (engine->width == 0 || engine->width > batch->words - word)
            engine++;
        batch->groups[g] =
            (struct group){.engine = engine, .first_word = word, .rows_current = true};
        words += group_words(batch, engine);
    }
    if (!nlfsr_buffer_init(&batch->memory, (size_t)MIN(words, SIZE_MAX), error))
        return false;
    uint64_t *next = batch->memory.words;
    for (size_t g = 0; g < batch->group_count; g++) {
        struct group *group = &batch->groups[g];
        group->history.cells = next;
        group->rows = next + group->engine->history_words;
        next += group_words(batch, group->engine);
    }
    VERIFY_WITH(nlfsr_batch_verify(batch));
    return true;
}

static bool build_buffers(nlfsr_batch *batch, nlfsr_error *error)
{
    const nlfsr_register *reg = batch->model.reg;
    size_t clock_words = size_product(reg->outputs.count, batch->words);
    batch->slab_clocks = MAX(MIN(SLAB_BYTES / 8 / clock_words, TRANSPOSE_BITS) / 8 * 8, 8);
    VERIFY(batch->slab_clocks % 8 == 0 && batch->slab_clocks <= TRANSPOSE_BITS);
    return nlfsr_buffer_init(
               &batch->spare,
               batch->model.map ? reg->bits.count * batch->groups[0].engine->width : 0, error) &&
           nlfsr_buffer_init(&batch->slab, size_product(batch->slab_clocks, clock_words), error);
}

nlfsr_batch *nlfsr_batch_new(const nlfsr_register *reg, size_t lanes, unsigned flags,
                             nlfsr_error *error)
{
    nlfsr_batch *batch = NULL;
    bool ok =
        check_pointers(reg, error) && check_flags(flags, BACKEND_FLAGS, error) &&
        ((lanes && lanes % 64 == 0) ||
         FAIL(error, NLFSR_ERROR_ARGUMENT, "lanes must be a positive multiple of 64, not %zu",
              lanes)) &&
        (lanes <= NLFSR_MAX_LANES ||
         FAIL(error, NLFSR_ERROR_LIMIT, "more than the limit of %d lanes", NLFSR_MAX_LANES)) &&
        ALLOCATE(batch, 1, error);
    if (!ok)
        return NULL;
    batch->words = lanes / 64;
    if (nlfsr_model_init(&batch->model, reg, error) &&
        (batch->backend = nlfsr_backend_try_each(flags, build_engines, batch, error)) &&
        build_groups(batch, error) && build_buffers(batch, error))
        return batch;
    nlfsr_batch_free(batch);
    return NULL;
}

void nlfsr_batch_free(nlfsr_batch *batch)
{
    if (!batch)
        return;
    release_engines(batch);
    nlfsr_model_free(&batch->model);
    nlfsr_buffer_free(&batch->memory);
    nlfsr_buffer_free(&batch->spare);
    nlfsr_buffer_free(&batch->slab);
    free(batch->groups);
    free(batch);
}

unsigned nlfsr_batch_backend(const nlfsr_batch *batch)
{
    return batch ? batch->backend : 0;
}

/* A signal's cells are its bits, in order, so each signal is one copy. */
static void copy_state(const struct model *model, struct group *group, uint64_t *rows,
                       bool into_history)
{
    size_t width = group->engine->width;
    for (size_t s = 0; s < model->signals.count; s++) {
        uint64_t *cells =
            engine_cell(group->engine, &group->history, s, model->signals.at[s].length);
        uint64_t *bits =
            rows + (signal_head(&model->signals.at[s]) + 1 - model->signals.at[s].length) * width;
        memcpy(into_history ? cells : bits, into_history ? bits : cells,
               8 * width * model->signals.at[s].length);
    }
}

static void update_rows(const nlfsr_batch *batch, struct group *group)
{
    const struct model *model = &batch->model;
    size_t width = group->engine->width;
    if (group->rows_current)
        return;
    VERIFY(group->history_current);
    copy_state(model, group, group->rows, false);
    if (model->map)
        nlfsr_map_apply_sliced(model->map, 64 * width, group->rows, model->reg->bits.count * width,
                               NLFSR_BACKWARD);
    group->rows_current = true;
}

static void update_history(nlfsr_batch *batch, struct group *group)
{
    const struct model *model = &batch->model;
    size_t count = model->reg->bits.count * group->engine->width;
    if (group->history_current)
        return;
    VERIFY(group->rows_current);
    if (model->map) {
        memcpy(batch->spare.words, group->rows, 8 * count);
        nlfsr_map_apply_sliced(model->map, 64 * group->engine->width, batch->spare.words, count, 0);
    }
    group->history.position = 0;
    copy_state(model, group, model->map ? batch->spare.words : group->rows, true);
    group->history_current = true;
}

/* The lane's group, with its rows up to date; NULL if an argument is wrong. */
static struct group *open_lane(nlfsr_batch *batch, size_t lane, const uint8_t *state, size_t size)
{
    if (!batch || lane / 64 >= batch->words || !check_state(batch->model.reg, state, size, NULL))
        return NULL;
    size_t g = MIN(lane / 64 / batch->groups[0].engine->width, batch->group_count - 1);
    while (batch->groups[g].first_word + batch->groups[g].engine->width <= lane / 64)
        g++;
    update_rows(batch, &batch->groups[g]);
    return &batch->groups[g];
}

nlfsr_status nlfsr_batch_set_state(nlfsr_batch *batch, size_t lane, const uint8_t *state,
                                   size_t size)
{
    struct group *group = open_lane(batch, lane, state, size);
    if (!group)
        return NLFSR_ERROR_ARGUMENT;
    uint64_t *word = group->rows + (lane / 64 - group->first_word);
    uint64_t mask = (uint64_t)1 << lane % 64;
    for (size_t bit = 0, bits = batch->model.reg->bits.count, width = group->engine->width;
         bit < bits; bit++)
        word[bit * width] = (word[bit * width] & ~mask) | (uint64_t)get_bit(state, bit)
                                                              << lane % 64;
    group->history_current = false;
    return NLFSR_OK;
}

nlfsr_status nlfsr_batch_get_state(nlfsr_batch *batch, size_t lane, uint8_t *state, size_t size)
{
    const struct group *group = open_lane(batch, lane, state, size);
    if (!group)
        return NLFSR_ERROR_ARGUMENT;
    const uint64_t *word = group->rows + (lane / 64 - group->first_word);
    memset(state, 0, size);
    for (size_t bit = 0, bits = batch->model.reg->bits.count, width = group->engine->width;
         bit < bits; bit++)
        xor_bit(state, bit, word[bit * width] >> lane % 64 & 1);
    return NLFSR_OK;
}

static bool is_whole_state(const nlfsr_batch *batch, const uint64_t *words, size_t count)
{
    return batch && words && is_sliced_size(64 * batch->words, batch->model.reg->bits.count, count);
}

nlfsr_status nlfsr_batch_set_sliced(nlfsr_batch *batch, const uint64_t *words, size_t count)
{
    if (!is_whole_state(batch, words, count))
        return NLFSR_ERROR_ARGUMENT;
    for (size_t g = 0; g < batch->group_count; g++) {
        struct group *group = &batch->groups[g];
        nlfsr_copy_cells(group->rows, group->engine->width, words + group->first_word, batch->words,
                         batch->model.reg->bits.count, group->engine->width);
        group->rows_current = true;
        group->history_current = false;
    }
    return NLFSR_OK;
}

nlfsr_status nlfsr_batch_get_sliced(nlfsr_batch *batch, uint64_t *words, size_t count)
{
    if (!is_whole_state(batch, words, count))
        return NLFSR_ERROR_ARGUMENT;
    for (size_t g = 0; g < batch->group_count; g++) {
        struct group *group = &batch->groups[g];
        update_rows(batch, group);
        nlfsr_copy_cells(words + group->first_word, batch->words, group->rows, group->engine->width,
                         batch->model.reg->bits.count, group->engine->width);
    }
    return NLFSR_OK;
}

nlfsr_status nlfsr_batch_run(nlfsr_batch *batch, size_t clocks, const uint64_t *inputs,
                             uint64_t *outputs)
{
    if (!batch)
        return NLFSR_ERROR_ARGUMENT;
    size_t input_words = inputs ? batch->model.reg->inputs.count * batch->words : 0;
    size_t output_words = outputs ? batch->model.reg->outputs.count * batch->words : 0;
    if (size_product(clocks, MAX(input_words, output_words)) > PTRDIFF_MAX / 8)
        return NLFSR_ERROR_ARGUMENT;
    for (size_t done = 0; done < clocks;) {
        size_t turn = MIN(clocks - done, TURN_CLOCKS);
        for (size_t g = 0; g < batch->group_count; g++) {
            struct group *group = &batch->groups[g];
            update_history(batch, group);
            nlfsr_engine_run(group->engine, &group->history, turn,
                             input_words ? inputs + done * input_words + group->first_word : NULL,
                             outputs ? outputs + done * output_words + group->first_word : NULL);
            group->rows_current = false;
        }
        done += turn;
    }
    return NLFSR_OK;
}

nlfsr_status nlfsr_batch_read(nlfsr_batch *batch, uint8_t *out, size_t size, unsigned flags)
{
    if (!batch || (!out && size) || size % (64 * batch->words) || flags & ~NLFSR_MSB_FIRST)
        return NLFSR_ERROR_ARGUMENT;
    size_t length = size / (64 * batch->words);
    struct rows rows = {batch->slab.words, batch->words,
                        batch->words * batch->model.reg->outputs.count};
    struct tile scratch;
    for (size_t done = 0; done < length; done += batch->slab_clocks / 8) {
        size_t clocks = 8 * MIN(length - done, batch->slab_clocks / 8);
        nlfsr_batch_run(batch, clocks, NULL, batch->slab.words);
        nlfsr_rows_to_strings(rows, clocks, out + done, length, flags & NLFSR_MSB_FIRST, &scratch);
    }
    nlfsr_wipe(&scratch, sizeof scratch);
    return NLFSR_OK;
}
