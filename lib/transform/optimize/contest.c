/* This file ranks the forms that the optimiser finds, by measuring them as they are written out. */
#include "transform/optimize/contest.h"

#include "transform/cost.h"

#include <nlfsr/form.h>

struct costs nlfsr_costs_of(const nlfsr_register *reg, const nlfsr_search *wanted)
{
    uint64_t weight = nlfsr_feedback_weight(reg, wanted->lut_inputs);
    struct costs costs = {.output_depth = nlfsr_output_depth(reg),
                          .output_gates = nlfsr_output_gates(reg),
                          .weight = wanted->lut_inputs ? weight : 0,
                          .variables = nlfsr_feedback_variables(reg)};
    if (wanted->goal == NLFSR_GOAL_DEPTH)
        costs.goal = depth_of_weight(weight, wanted->lut_inputs);
    else
        costs.goal = costs.variables;
    return costs;
}

/* Where the costs do not decide, the form that came first stays. That includes the case in which
 * one form has the deeper outputs and the other has the more output gates. */
static bool beats_best(const struct contest *contest, struct costs costs)
{
    if (!contest->best.reg)
        return true;

    struct costs best = contest->best_costs;
    if (costs.goal != best.goal)
        return costs.goal < best.goal;
    if (has_larger_outputs(costs, best))
        return false;
    if (has_larger_outputs(best, costs))
        return true;
    if (contest->best_wins_ties)
        return false;
    if (costs.weight != best.weight)
        return costs.weight < best.weight;
    return costs.variables < best.variables;
}

bool nlfsr_meets_constraints(const nlfsr_register *reg, const nlfsr_search *wanted)
{
    for (size_t c = 0; c < reg->chains.count; c++) {
        size_t least_terminal = MIN(wanted->min_terminal, reg->chains.at[c].length - 1);
        if (nlfsr_register_terminal_bit(reg, c) < least_terminal)
            return false;
    }
    return nlfsr_clocks_per_step(reg, function_count(reg)) >= wanted->clocks_per_step;
}

void nlfsr_contest_offer(struct contest *contest, struct proved_form *form)
{
    if (!form->reg || !nlfsr_meets_constraints(form->reg, contest->wanted)) {
        nlfsr_proved_form_free(form);
        return;
    }
    struct costs costs = nlfsr_costs_of(form->reg, contest->wanted);
    if (!beats_best(contest, costs)) {
        nlfsr_proved_form_free(form);
        return;
    }

    nlfsr_proved_form_free(&contest->best);
    contest->best = *form;
    contest->best_costs = costs;
    contest->best_wins_ties = false;
    *form = (struct proved_form){0};
}
