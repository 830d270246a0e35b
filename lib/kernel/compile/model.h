/* The model: a register as the kernel sees it, which is a few signals with their recent values.
 *
 * Most bits of a register only take the value of the bit above. The others are its "heads": see
 * register.h. A "signal" is the sequence of the values that one head takes, clock after clock. The
 * bits below a head, down to the next head, hold that signal's earlier values. So a clock need only
 * append one value to each signal, and nothing has to be shifted. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_MODEL_H
#define NLFSR_LIB_KERNEL_COMPILE_MODEL_H

#include "transform/map.h"

/* A signal covers the state bits from `lowest_bit` up to its head. The head holds the value at
 * distance 1, which the last clock computed, and the lowest bit holds that at distance `length`. */
struct signal {
    uint32_t lowest_bit;
    uint32_t length;
};

static inline size_t signal_head(const struct signal *signal)
{
    return (size_t)signal->lowest_bit + signal->length - 1;
}

/* Invariant: there is one signal for each head of `reg`, the highest first, and between them they
 * cover each bit once. */
struct model {
    /* This is the form that is run: as_downward() of the caller's, or the Fibonacci form of that.
     */
    nlfsr_register *reg;
    nlfsr_map *map; /* From the caller's states to that form's; NULL if they are the same. */
    ARRAY(struct signal) signals;
};

/* The "roots" are the functions that a clock computes: the signals' next values, and then the
 * outputs. */
static inline size_t model_root_count(const struct model *model)
{
    return model->signals.count + model->reg->outputs.count;
}

static inline const nlfsr_anf *model_root(const struct model *model, size_t root)
{
    if (root < model->signals.count)
        return function_at(model->reg, signal_head(&model->signals.at[root]));
    return model->reg->outputs.at[root - model->signals.count].function;
}

/* The inputs are numbered after the state bits, so one would be a term's last variable. */
static inline bool reads_input(const struct model *model, struct term term)
{
    return term.degree > 0 && term.vars[term.degree - 1] >= model->reg->bits.count;
}

/* A bit of the state, as the value that a signal had so many clocks ago. */
struct tap {
    uint32_t signal, distance;
};

struct tap nlfsr_model_tap(const struct model *model, size_t bit);

/* Gives roughly the operations in one clock. */
size_t nlfsr_model_clock_cost(const struct model *model);

/* The model keeps no pointer to `reg`. It must be freed even on failure. */
bool nlfsr_model_init(struct model *model, const nlfsr_register *reg, nlfsr_error *error);
void nlfsr_model_free(struct model *model);

#endif
