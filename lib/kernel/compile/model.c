#include "kernel/compile/model.h"

#include "transform/form.h"
#include "transform/route.h"

enum {
    WORK_PER_OPERATION = 96, /* keeps the attempt at a Fibonacci form as quick as the planning */
    MAX_MAP_COST = 1 << 22   /* paid whenever states go in or out */
};

/* Roughly the operations in a clock. A head costs a store besides its logic. */
static size_t clock_cost(const nlfsr_register *reg)
{
    size_t cost = 0;
    for (size_t i = 0; i < function_count(reg); i++)
        if (i >= reg->bits.count || is_head(reg, i))
            cost += 1 + anf_factors(function_at(reg, i));
    return cost;
}

/* What makes a Galois form fast in hardware makes it slow here: many heads, close together. Its
 * Fibonacci form gives the same outputs, and is the cheaper unless they have to be rewritten. */
static bool choose_form(struct model *model, const nlfsr_register *reg, nlfsr_error *error)
{
    model->reg = nlfsr_register_with_state(reg, NULL, 0, error);
    if (!model->reg || nlfsr_is_fibonacci(reg) || !nlfsr_is_shiftable(reg))
        return model->reg != NULL;
    size_t cost = clock_cost(reg);
    size_t allowance = MIN(cost, NLFSR_MAX_WORK / WORK_PER_OPERATION) * WORK_PER_OPERATION;
    struct proved_form fibonacci;
    if (!nlfsr_try_fibonacci(reg, (struct work){allowance, error, NULL}, &fibonacci))
        return false;
    if (!fibonacci.reg || clock_cost(fibonacci.reg) > cost ||
        nlfsr_map_cost(fibonacci.map) > MAX_MAP_COST) {
        nlfsr_proved_form_free(&fibonacci);
        return true;
    }
    nlfsr_register_free(model->reg);
    model->reg = fibonacci.reg;
    model->map = fibonacci.map;
    return true;
}

bool nlfsr_model_init(struct model *model, const nlfsr_register *reg, nlfsr_error *error)
{
    size_t bits = reg->bits.count;
    *model = (struct model){0};
    if (!choose_form(model, reg, error) || !ALLOCATE(model->heads, bits, error) ||
        !ALLOCATE(model->lengths, bits, error) || !ALLOCATE(model->taps, bits, error))
        return false;
    for (size_t bit = bits; bit-- > 0;) {
        if (is_head(model->reg, bit))
            model->heads[model->signal_count++] = (uint32_t)bit;
        uint32_t signal = (uint32_t)model->signal_count - 1;
        model->taps[bit] = (struct tap){signal, ++model->lengths[signal]};
    }
    VERIFY_WITH(nlfsr_model_verify(model));
    return true;
}

void nlfsr_model_free(struct model *model)
{
    nlfsr_register_free(model->reg);
    nlfsr_map_free(model->map);
    free(model->heads);
    free(model->lengths);
    free(model->taps);
}
