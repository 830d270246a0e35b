/* The optimiser: which sets of forms are searched, and which of the forms found is the best.
 *
 * A search sees only the feedback, and what a form does to the outputs is known only once they are
 * rewritten. So several sets are searched, and their results are written out and compared:
 *
 * 1. the source itself;
 * 2. the forms that keep the outputs as the source has them, if those read above a terminal bit;
 * 3. the forms that keep the outputs as the Fibonacci form has them;
 * 4. all forms;
 * 5. the forms whose terminal bits fall no further than they must to match the best of all.
 *
 * The lower bound is over every form that nlfsr_register_shift() can reach. That is set 3 if the
 * outputs are plain and must stay so, and otherwise set 4. Allowing outputs to be rewritten only
 * adds searches at the end, so it can never give a worse result. */
#include "transform/cost.h"
#include "transform/form.h"
#include "transform/optimize/search.h"

static bool check_search(const nlfsr_search *search, nlfsr_error *error)
{
    if (!check_pointers(search, error) ||
        !nlfsr_check_reserved(search->reserved, sizeof search->reserved, error))
        return false;
    if ((unsigned)search->goal > NLFSR_GOAL_VARIABLES)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no goal %d", (int)search->goal);
    if (search->lut_inputs && (search->lut_inputs < 3 || search->lut_inputs > 8))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a look-up table has from 3 to 8 inputs, not %u",
                    search->lut_inputs);
    if (search->lut_inputs && search->goal != NLFSR_GOAL_DEPTH)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "look-up tables are a cost model for the goal 'depth' only");
    return search->clocks_per_step <= 1 || search->goal != NLFSR_GOAL_FULLY_SHIFTED ||
           FAIL(error, NLFSR_ERROR_ARGUMENT,
                "keeping clocks a step needs the goal 'depth' or 'variables'");
}

/* What forms are compared by. */
struct costs {
    size_t goal;
    size_t output_depth, output_gates;
    uint64_t widest_cone; /* 0 unless look-up tables are counted */
    size_t variables;
};

/* Invariant: `best`, once there is one, is proved and meets the constraints, and no form that has
 * been offered and meets them costs less. */
struct contest {
    const nlfsr_register *source;
    const nlfsr_register *fibonacci;
    const nlfsr_search *wanted;
    uint64_t effort;
    struct work work;
    struct proved_form best; /* none until a form meets the constraints */
    struct costs best_costs;
    bool best_is_design; /* it is a Galois source with outputs of its own, which wins a tie */
};

static struct costs costs_of(const nlfsr_register *reg, const nlfsr_search *wanted)
{
    uint64_t weight = nlfsr_feedback_weight(reg, wanted->lut_inputs);
    struct costs costs = {.output_depth = nlfsr_output_depth(reg),
                          .output_gates = nlfsr_output_gates(reg),
                          .widest_cone = wanted->lut_inputs ? weight : 0,
                          .variables = nlfsr_feedback_variables(reg)};
    costs.goal = wanted->goal == NLFSR_GOAL_DEPTH ? depth_of_weight(weight, wanted->lut_inputs)
                                                  : costs.variables;
    return costs;
}

static bool has_larger_outputs(struct costs a, struct costs b)
{
    return a.output_depth > b.output_depth || a.output_gates > b.output_gates;
}

static bool beats_best(const struct contest *contest, struct costs costs)
{
    struct costs best = contest->best_costs;
    if (!contest->best.reg)
        return true;
    if (costs.goal != best.goal)
        return costs.goal < best.goal;
    if (has_larger_outputs(costs, best))
        return false;
    if (has_larger_outputs(best, costs))
        return true;
    if (contest->best_is_design)
        return false;
    if (costs.widest_cone != best.widest_cone)
        return costs.widest_cone < best.widest_cone;
    return costs.variables < best.variables;
}

static bool meets_constraints(const nlfsr_register *reg, const nlfsr_search *search)
{
    for (size_t c = 0; c < reg->chains.count; c++)
        if (nlfsr_register_terminal_bit(reg, c) <
            MIN(search->min_terminal, reg->chains.at[c].length - 1))
            return false;
    return nlfsr_clocks_per_step(reg, function_count(reg)) >= search->clocks_per_step;
}

/* Takes the form, if there is one, as the best so far, or else frees it. */
static void offer(struct contest *contest, struct proved_form *form)
{
    if (form->reg && meets_constraints(form->reg, contest->wanted)) {
        struct costs costs = costs_of(form->reg, contest->wanted);
        if (beats_best(contest, costs)) {
            nlfsr_proved_form_free(&contest->best);
            contest->best = *form;
            contest->best_costs = costs;
            contest->best_is_design = false;
            *form = (struct proved_form){0};
        }
    }
    nlfsr_proved_form_free(form);
}

/* What came of searching one set of forms. */
struct attempt {
    nlfsr_status status;   /* NLFSR_ERROR_LIMIT if the best was found, but is too large to write */
    nlfsr_optimum optimum; /* over the set; all zero if nothing was found */
    struct proved_form form; /* none if it was not written, or could not have won */
};

/* These rule out one set of forms, and leave the others to be tried. */
static bool is_refusal(nlfsr_status status)
{
    return status == NLFSR_ERROR_FORM || status == NLFSR_ERROR_NOT_FOUND ||
           status == NLFSR_ERROR_LIMIT;
}

static bool write_out(const struct contest *contest, const struct placement *placement,
                      struct attempt *attempt)
{
    if (contest->best.reg && attempt->optimum.cost > contest->best_costs.goal)
        return true;
    struct route route;
    bool ok = nlfsr_route_begin(&route, contest->source, contest->work) &&
              nlfsr_route_to_fibonacci(&route) && nlfsr_placement_follow(placement, &route);
    if (!nlfsr_route_end(&route, ok, &attempt->form))
        return false;
    size_t cost = costs_of(attempt->form.reg, contest->wanted).goal;
    if (cost == attempt->optimum.cost)
        return true;
    nlfsr_proved_form_free(&attempt->form);
    return FAIL_INTERNALLY(contest->work.error, "the search gave a cost of %zu to a form of %zu",
                           attempt->optimum.cost, cost);
}

/* `ready` says whether the placement was set up. It is freed either way. */
static bool search_placement(const struct contest *contest, struct placement *placement, bool ready,
                             uint64_t effort, struct attempt *attempt)
{
    *attempt = (struct attempt){0};
    bool ok = ready &&
              nlfsr_minimize(placement, contest->wanted, effort, contest->work.meter,
                             &attempt->optimum) &&
              write_out(contest, placement, attempt);
    nlfsr_placement_free(placement);
    attempt->status = status_of(ok, contest->work.error);
    return ok || is_refusal(attempt->status);
}

static bool search_with_fall(const struct contest *contest, uint32_t fall, uint64_t effort,
                             struct attempt *attempt)
{
    struct placement placement;
    bool ready =
        nlfsr_placement_init(&placement, contest->fibonacci, contest->wanted, fall, &contest->work);
    return search_placement(contest, &placement, ready, effort, attempt);
}

static bool offer_source(struct contest *contest)
{
    struct route route;
    struct proved_form form;
    bool ok = nlfsr_route_begin(&route, contest->source, contest->work);
    if (!nlfsr_route_end(&route, ok, &form))
        return false;
    offer(contest, &form);
    contest->best_is_design = !nlfsr_outputs_are_plain(contest->source);
    return true;
}

static bool offer_forms_between_outputs(struct contest *contest)
{
    struct placement placement;
    struct attempt attempt;
    bool ready = nlfsr_placement_init_between_outputs(&placement, contest->source, contest->wanted,
                                                      &contest->work);
    if (!search_placement(contest, &placement, ready, contest->effort, &attempt))
        return false;
    offer(contest, &attempt.form);
    return true;
}

/* The further the terminal bits fall, the more the outputs grow. Halving finds the least fall that
 * reaches the cost, or else the greatest whose outputs can be written. */
static bool offer_least_rewritten(struct contest *contest, size_t cost)
{
    uint32_t too_little = 0;
    uint32_t enough = (uint32_t)contest->source->bits.count;
    uint64_t effort = contest->effort / MAX(log_up(enough, 2), 1);
    while (enough - too_little > 1) {
        uint32_t fall = too_little + (enough - too_little) / 2;
        struct attempt attempt;
        if (!search_with_fall(contest, fall, effort, &attempt))
            return false;
        offer(contest, &attempt.form);
        if (attempt.optimum.cost <= cost || attempt.status == NLFSR_ERROR_LIMIT)
            enough = fall;
        else
            too_little = fall;
    }
    return true;
}

/* Unless `may_grow`, a form is taken only if its outputs are no larger than the source's. */
static bool offer_all_forms(struct contest *contest, bool may_grow, struct attempt *all)
{
    if (!search_with_fall(contest, ANY_FALL, contest->effort, all))
        return false;
    const nlfsr_search *wanted = contest->wanted;
    bool no_larger = all->form.reg && !has_larger_outputs(costs_of(all->form.reg, wanted),
                                                          costs_of(contest->source, wanted));
    bool gains = !contest->best.reg || all->optimum.cost < contest->best_costs.goal;
    if (no_larger || may_grow)
        offer(contest, &all->form);
    nlfsr_proved_form_free(&all->form);
    if (may_grow && gains && !no_larger)
        return offer_least_rewritten(contest, all->optimum.cost);
    return true;
}

/* Gives, as `widest`, the attempt at the set that the lower bound is over. */
static bool offer_shiftings(struct contest *contest, unsigned flags, struct attempt *widest)
{
    bool plain = nlfsr_outputs_are_plain(contest->source);
    bool keeps_steps = contest->wanted->clocks_per_step > 1;
    bool may_grow = flags & NLFSR_REWRITE_OUTPUTS && !keeps_steps;
    if (!plain && !keeps_steps && !offer_forms_between_outputs(contest))
        return false;
    if (!search_with_fall(contest, 0, contest->effort, widest))
        return false;
    offer(contest, &widest->form);
    return (plain && !may_grow) || offer_all_forms(contest, may_grow, widest);
}

/* Leaves the best form in the contest. */
static bool run_contest(struct contest *contest, unsigned flags, size_t *lower_bound)
{
    nlfsr_error *error = contest->work.error;
    if (!offer_source(contest))
        return false;
    struct route up;
    struct attempt widest = {0};
    bool ok =
        nlfsr_route_begin(&up, contest->source, contest->work) && nlfsr_route_to_fibonacci(&up);
    contest->fibonacci = up.here;
    ok = ok && offer_shiftings(contest, flags, &widest);
    struct proved_form none;
    nlfsr_route_end(&up, false, &none);

    /* If the Fibonacci form is too large to write, the source is all that there is. */
    if (!ok)
        return error->status == NLFSR_ERROR_LIMIT && contest->best.reg;
    if (!contest->best.reg && widest.status != NLFSR_OK)
        return false;
    if (!contest->best.reg)
        return FAIL(error, NLFSR_ERROR_NOT_FOUND,
                    "no form was found whose outputs too allow %u clocks a step",
                    contest->wanted->clocks_per_step);
    *lower_bound = widest.optimum.lower_bound;
    if (widest.status == NLFSR_ERROR_FORM)
        return FAIL_INTERNALLY(error, "a form meets constraints that were shown to allow none");
    if (*lower_bound > contest->best_costs.goal)
        return FAIL_INTERNALLY(error, "a form costs %zu, which is below the lower bound of %zu",
                               contest->best_costs.goal, *lower_bound);
    return true;
}

static nlfsr_register *find_best(const nlfsr_register *reg, const nlfsr_search *search,
                                 unsigned flags, struct work work, nlfsr_map **map,
                                 nlfsr_optimum *optimum)
{
    struct contest contest = {.source = reg,
                              .wanted = search,
                              .effort = search->effort ? search->effort : NLFSR_DEFAULT_EFFORT,
                              .work = work};
    if (!run_contest(&contest, flags, &optimum->lower_bound)) {
        nlfsr_proved_form_free(&contest.best);
        return NULL;
    }
    VERIFY(meets_constraints(contest.best.reg, search));
    optimum->cost = contest.best_costs.goal;
    return nlfsr_proved_form_deliver(&contest.best, reg, &work, map);
}

nlfsr_register *nlfsr_register_optimize(const nlfsr_register *reg, const nlfsr_search *search,
                                        unsigned flags, const nlfsr_job *job, nlfsr_map **map,
                                        nlfsr_optimum *optimum, nlfsr_error *error)
{
    if (!check_search(search, error) || !check_flags(flags, NLFSR_REWRITE_OUTPUTS, error) ||
        !job_check(job, error))
        return NULL;
    /* A refusal along the way must not be left in the caller's error if the call succeeds. */
    nlfsr_error failure = {0};
    struct meter meter = meter_for(job, &failure);
    struct work work = {NLFSR_MAX_WORK, &failure, &meter};
    nlfsr_optimum found = {0};
    nlfsr_register *result = search->goal == NLFSR_GOAL_FULLY_SHIFTED
                                 ? nlfsr_shift_fully(reg, search, flags, work, map)
                                 : find_best(reg, search, flags, work, map, &found);
    if (result && optimum)
        *optimum = found;
    if (!result && error)
        *error = failure;
    return result;
}
