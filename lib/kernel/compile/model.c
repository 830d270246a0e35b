/* Choosing the form of a register that the kernel runs, and finding its signals.
 *
 * What makes a Galois form fast in hardware makes it slow here. It has many heads, each of which
 * costs a store, and they read values that are only a clock or two old. Its Fibonacci form gives
 * the same outputs, and is the cheaper unless those outputs have to be rewritten. */
#include "kernel/compile/model.h"

#include "transform/cost.h"
#include "transform/form.h"
#include "transform/route.h"

enum {
    /* The algebra that the Fibonacci form may take, for each operation of a clock multiplied out.
     * This keeps the attempt about as quick as the rest of the compilation. */
    WORK_PER_OPERATION = 96,
    /* The map runs whenever a state goes in or out, so a dearer one is not worth having. */
    MAX_MAP_COST = 1 << 22
};

/* Counts what nlfsr_factors_per_clock() does, but in the written forms. A table takes about as many
 * gates as half its bits. */
static size_t written_factors_per_clock(const nlfsr_register *reg)
{
    size_t factors = 0;
    for (size_t i = 0; i < function_count(reg); i++)
        if (is_computed(reg, i))
            factors += anf_factors(written_at(reg, i));

    for (size_t k = 0; k < reg->layers.count; k++) {
        const struct layer *layer = &reg->layers.at[k];
        factors += layer->table ? table_bits(layer) / 2 : 0;
        for (size_t i = 0; i < layer->operands.count; i++)
            factors += anf_factors(layer->operands.at[i]);
    }
    return factors;
}

static size_t stores_per_clock(const nlfsr_register *reg)
{
    size_t stores = 0;
    for (size_t i = 0; i < function_count(reg); i++)
        if (is_computed(reg, i))
            stores++;
    return stores;
}

/* Roughly the operations in a clock: one for each factor, and a store for each function. */
static size_t clock_cost(const nlfsr_register *reg)
{
    return MIN(nlfsr_factors_per_clock(reg), written_factors_per_clock(reg)) +
           stores_per_clock(reg);
}

size_t nlfsr_model_clock_cost(const struct model *model)
{
    return clock_cost(model->reg);
}

/* Leaves `fibonacci` all zero if there is no such form, or if it costs more. */
static bool find_cheaper_form(const nlfsr_register *reg, struct proved_form *fibonacci,
                              nlfsr_error *error)
{
    *fibonacci = (struct proved_form){0};
    if (nlfsr_is_fibonacci(reg) || !nlfsr_is_shiftable(reg))
        return true;

    size_t cost = clock_cost(as_downward(reg));
    size_t algebra = nlfsr_factors_per_clock(reg) + stores_per_clock(as_downward(reg));
    size_t allowance = MIN(algebra, NLFSR_MAX_WORK / WORK_PER_OPERATION) * WORK_PER_OPERATION;
    if (!nlfsr_try_fibonacci(reg, (struct work){.left = allowance, .error = error}, fibonacci))
        return false;
    if (!fibonacci->reg)
        return true;

    if (clock_cost(fibonacci->reg) > cost || nlfsr_map_cost(fibonacci->map) > MAX_MAP_COST)
        nlfsr_proved_form_free(fibonacci);
    return true;
}

static bool choose_form(struct model *model, const nlfsr_register *reg, nlfsr_error *error)
{
    struct proved_form fibonacci;
    if (!find_cheaper_form(reg, &fibonacci, error))
        return false;

    if (fibonacci.reg) {
        model->reg = fibonacci.reg;
        model->map = fibonacci.map;
        return true;
    }

    if (reg->twin) {
        model->map = nlfsr_map_to_downward(reg, error);
        if (!model->map)
            return false;
    }
    model->reg = nlfsr_register_with_state(as_downward(reg), NULL, 0, error);
    return model->reg != NULL;
}

static bool find_signals(struct model *model, nlfsr_error *error)
{
    size_t end = model->reg->bits.count;
    while (end > 0) {
        size_t lowest = end - 1;
        while (lowest > 0 && !is_head(model->reg, lowest - 1))
            lowest--;

        struct signal signal = {.lowest_bit = (uint32_t)lowest, .length = (uint32_t)(end - lowest)};
        if (!PUSH(model->signals, signal, error))
            return false;
        end = lowest;
    }
    return true;
}

static void verify_model(const struct model *model)
{
    size_t end = model->reg->bits.count;
    for (size_t s = 0; s < model->signals.count; s++) {
        const struct signal *signal = &model->signals.at[s];
        VERIFY(signal->length > 0 && signal_head(signal) + 1 == end);
        for (size_t bit = signal->lowest_bit; bit < end; bit++)
            VERIFY(is_head(model->reg, bit) == (bit == signal_head(signal)));
        end = signal->lowest_bit;
    }
    VERIFY(end == 0);
}

bool nlfsr_model_init(struct model *model, const nlfsr_register *reg, nlfsr_error *error)
{
    *model = (struct model){0};
    if (!choose_form(model, reg, error) || !find_signals(model, error))
        return false;
    VERIFY_WITH(verify_model(model));
    return true;
}

void nlfsr_model_free(struct model *model)
{
    nlfsr_register_free(model->reg);
    nlfsr_map_free(model->map);
    free(model->signals.at);
}

struct tap nlfsr_model_tap(const struct model *model, size_t bit)
{
    uint32_t signal = 0;
    while (model->signals.at[signal].lowest_bit > bit)
        signal++;
    size_t distance = signal_head(&model->signals.at[signal]) + 1 - bit;
    return (struct tap){.signal = signal, .distance = (uint32_t)distance};
}
