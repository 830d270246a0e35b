/* The invariants of what the kernel makes of a register, step by step, for the verifying build. */
#include "kernel/run/batch.h"

static bool is_power_of_two(size_t value)
{
    return value && (value & (value - 1)) == 0;
}

void nlfsr_model_verify(const struct model *model)
{
    size_t end = model->reg->bits.count;
    for (size_t s = 0; s < model->signal_count; s++) {
        VERIFY(model->heads[s] + 1 == end && model->lengths[s] > 0 && model->lengths[s] <= end);
        for (size_t distance = 1; distance <= model->lengths[s]; distance++) {
            size_t bit = end - distance;
            VERIFY(is_head(model->reg, bit) == (distance == 1));
            VERIFY(model->taps[bit].signal == s && model->taps[bit].distance == distance);
        }
        end -= model->lengths[s];
    }
    VERIFY(end == 0);
}

void nlfsr_logic_verify(const struct logic *logic)
{
    const struct gate *gates = logic->gates.at;
    VERIFY(gates[ZERO_GATE].kind == GATE_ZERO && gates[ONE_GATE].kind == GATE_ONE);
    for (size_t g = 0; g < logic->gates.count; g++) {
        VERIFY(gates[g].kind <= GATE_FUNNEL);
        VERIFY(gates[g].kind != GATE_TAP || gates[g].source < logic->signal_count);
        for (size_t i = 0; i < arity(gates[g].kind); i++)
            VERIFY(gates[g].in[i] < g && gates[g].distance <= gates[gates[g].in[i]].distance);
    }
    for (size_t r = 0; r < logic->root_count; r++) {
        VERIFY(logic->roots[r] < logic->gates.count);
        VERIFY(r >= logic->signal_count || gates[logic->roots[r]].distance > 0);
    }
}

void nlfsr_shape_verify(const struct shape *shape, const struct logic *logic)
{
    VERIFY(is_power_of_two(shape->block) && shape->block <= shape->granule);
    VERIFY(is_power_of_two(shape->granule) && shape->granule <= shape->clocks);
    VERIFY(is_power_of_two(shape->clocks) && shape->clocks <= MAX_PLAN_CLOCKS);
    for (size_t s = 0; s < logic->signal_count; s++) {
        uint32_t distance = logic->gates.at[logic->roots[s]].distance;
        VERIFY(distance < shape->split || distance >= shape->block);
    }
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
        for (size_t i = 0; i < arity(op->kind); i++) {
            VERIFY(op->in[i] < op->result);
            verify_access(plan, op->in[i], op->bytes);
        }
    }
}

void nlfsr_engine_verify(const struct engine *engine)
{
    size_t cell = 8 * engine->width;
    size_t pass = MAX(engine->kernels[IDLE].shape.clocks, engine->kernels[DRIVEN].shape.clocks);
    size_t free_from = 0;
    for (size_t s = 0; s < engine->signal_count; s++) {
        VERIFY(engine->rows[s] % CACHE_LINE == 0);
        VERIFY(engine->rows[s] >= free_from + engine->lengths[s] * cell);
        VERIFY(engine->rows[s] + engine->chunk * cell <= 8 * engine->history_words);
        free_from = engine->rows[s] + pass * cell;
    }
    VERIFY(engine->chunk > 0 && engine->chunk % MAX_PLAN_CLOCKS == 0);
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
