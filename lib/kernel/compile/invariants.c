/* The invariants of what the kernel makes of a register, step by step, for the verifying build. */
#include "kernel/run/batch.h"

void nlfsr_engine_verify(const struct engine *engine)
{
    size_t cell = 8 * engine->width;
    size_t pass = MAX(engine->kernels[IDLE].shape.pass, engine->kernels[DRIVEN].shape.pass);
    size_t free_from = 0;
    for (size_t s = 0; s < engine->signal_count; s++) {
        VERIFY(engine->rows[s] % CACHE_LINE == 0);
        VERIFY(engine->rows[s] >= free_from + engine->lengths[s] * cell);
        VERIFY(engine->rows[s] + engine->chunk * cell <= 8 * engine->history_words);
        free_from = engine->rows[s] + pass * cell;
    }
    VERIFY(engine->chunk > 0 && engine->chunk % MAX_PASS_CLOCKS == 0);
}

void nlfsr_batch_verify(const nlfsr_batch *batch)
{
    size_t word = 0;
    for (size_t g = 0; g < batch->group_count; g++) {
        const struct group *group = &batch->groups[g];
        VERIFY(group->first_word == word);
        VERIFY(g == 0 || group->engine->width <= batch->groups[g - 1].engine->width);
        VERIFY(group->rows_current || group->history_current);
        word += group->engine->width;
    }
    VERIFY(word == batch->words);
}
