/* Converting between a group's state and its history. A signal's cells, from the oldest on, are the
 * state bits that it covers, from the lowest on. So each signal takes a single copy. */
#include "kernel/run/group.h"

static uint64_t *oldest_cell(const struct group *group, const struct model *model, size_t signal)
{
    return engine_cell(group->engine, &group->history, signal, model->signals.at[signal].length);
}

void nlfsr_group_update_state(struct group *group, const struct model *model)
{
    if (group->state_is_current)
        return;
    VERIFY(group->history_is_current);

    size_t cell_words = group->engine->cell_words;
    for (size_t s = 0; s < model->signals.count; s++) {
        const struct signal *signal = &model->signals.at[s];
        memcpy(group->state + signal->lowest_bit * cell_words, oldest_cell(group, model, s),
               8 * cell_words * signal->length);
    }

    if (model->map)
        nlfsr_map_apply_sliced(model->map, 64 * cell_words, group->state,
                               model->reg->bits.count * cell_words, NLFSR_BACKWARD);
    group->state_is_current = true;
}

void nlfsr_group_update_history(struct group *group, const struct model *model, uint64_t *scratch)
{
    if (group->history_is_current)
        return;
    VERIFY(group->state_is_current);

    size_t cell_words = group->engine->cell_words;
    const uint64_t *state = group->state;
    if (model->map) {
        size_t words = model->reg->bits.count * cell_words;
        memcpy(scratch, group->state, 8 * words);
        nlfsr_map_apply_sliced(model->map, 64 * cell_words, scratch, words, 0);
        state = scratch;
    }

    group->history.position = 0;
    for (size_t s = 0; s < model->signals.count; s++) {
        const struct signal *signal = &model->signals.at[s];
        memcpy(oldest_cell(group, model, s), state + signal->lowest_bit * cell_words,
               8 * cell_words * signal->length);
    }
    group->history_is_current = true;
}
