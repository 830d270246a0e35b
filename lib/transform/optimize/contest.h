/* A "contest" keeps the best of the finished forms that are offered to it. This is the one place
 * that says which of two forms is the better, and whether a form meets the user's constraints. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_CONTEST_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_CONTEST_H

#include "transform/route.h"

/* Forms are compared by these costs, in this order. */
struct costs {
    size_t goal; /* the feedback's depth or its variables, whichever is to be minimised */
    size_t output_depth, output_gates;
    uint64_t weight; /* of the heaviest next-state function; 0 unless look-up tables are counted */
    size_t variables;
};

/* A contest starts with only `wanted` set, and its owner frees `best`.
 *
 * Invariant: `best`, once there is one, is proved and meets the constraints, and no form that has
 * been offered and meets them has a lower `goal`. */
struct contest {
    const nlfsr_search *wanted;
    struct proved_form best; /* there is none until a form meets the constraints */
    struct costs best_costs;
    bool best_wins_ties; /* only the goal or the outputs, not the later costs, can displace it */
};

struct costs nlfsr_costs_of(const nlfsr_register *reg, const nlfsr_search *wanted);

/* Tells whether the outputs of `a` are deeper than those of `b`, or have more gates. */
static inline bool has_larger_outputs(struct costs a, struct costs b)
{
    return a.output_depth > b.output_depth || a.output_gates > b.output_gates;
}

/* Tells whether the register has the terminal bits and the clocks a step that are wanted. */
bool nlfsr_meets_constraints(const nlfsr_register *reg, const nlfsr_search *wanted);

/* Takes the form as the best so far, if it meets the constraints and beats the best, and otherwise
 * frees it. Either way the caller is left with no form. It is harmless to offer none. */
void nlfsr_contest_offer(struct contest *contest, struct proved_form *form);

#endif
