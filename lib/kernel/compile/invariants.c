/* The invariants of what the kernel makes of a register, step by step, for the verifying build. */
#include "kernel/run/batch.h"

static bool is_power_of_two(size_t value)
{
    return value && (value & (value - 1)) == 0;
}

static void verify_access(const struct plan *plan, uint32_t value, size_t bytes)
{
    struct address home = plan->homes.at[value];
    VERIFY(home.base != BASE_FRAME ||
           (home.offset >= 0 && (size_t)home.offset + bytes <= plan->frame_size));
}

/* Values are numbered in the order of their definitions, so an operand is less than the result. */
void nlfsr_plan_verify(const struct plan *plan)
{
    for (size_t index = 0; index < plan->ops.count; index++) {
        const struct op *op = &plan->ops.at[index];
        if (op->kind == OP_EXIT)
            continue;
        VERIFY(op->result < plan->homes.count && op->bytes >= 8 && is_power_of_two(op->bytes));
        VERIFY(plan->homes.at[op->result].base != BASE_INPUTS);
        VERIFY(op->kind != OP_STORE || plan->homes.at[op->result].base != BASE_NONE);
        verify_access(plan, op->result, op->bytes);
        for (size_t i = 0; i < operand_count(op->kind); i++) {
            VERIFY(op->in[i] < op->result);
            verify_access(plan, op->in[i], op->bytes);
        }
    }
}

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
