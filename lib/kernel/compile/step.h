/* Choosing how many clocks a stream runs in each step: see window.h. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_STEP_H
#define NLFSR_LIB_KERNEL_COMPILE_STEP_H

#include "kernel/compile/target.h"
#include "kernel/compile/window.h"

/* A step has 64 clocks, or from 1 to 32. */
struct steps {
    size_t common;        /* It serves every input mode. */
    bool has_taps_within; /* Whether it is longer than the plain step: see precedence.h. */

    /* While a cipher is set up, its feedback may read taps that it otherwise does not. This is a
     * step for the IDLE circuit alone, if one is much quicker than the common step, or else 0. */
    size_t idle;
    double idle_saving; /* About how many instructions it saves in each clock. */

    struct precedence precedences[INPUT_MODES]; /* For each of the logic's circuits. */
};

/* These two give the widening for each step. It points into `steps`. */
static inline struct widening common_widening(const struct steps *steps)
{
    return (struct widening){.step = steps->common, .precedences = steps->precedences};
}

static inline struct widening idle_widening(const struct steps *steps)
{
    return (struct widening){
        .step = steps->idle, .drops_inputs = true, .precedences = steps->precedences};
}

/* The logic has not been widened. This fails only for want of memory. */
bool nlfsr_choose_steps(struct steps *steps, const struct logic *logic, nlfsr_error *error);

/* Whether a logic that has been widened so spends its time on funnels, and not in waiting. */
bool nlfsr_is_bound_by_funnels(const struct logic *wide, struct widening widening);

/* Makes a braid if that is quicker than those steps while the inputs are zero, and otherwise leaves
 * `braid` all zero. For a register with inputs, it takes the place of the idle step. It must be
 * freed even on failure, which is only for want of memory. */
bool nlfsr_choose_braid(struct logic *braid, struct steps *steps, const struct model *model,
                        const struct logic *logic, const struct target *target, nlfsr_error *error);

#endif
