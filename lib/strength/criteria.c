/* This file works out the criteria of a function from those of its summands (summands.h).
 *
 * A mask of a direct sum is a mask for each summand, and W there is the product of theirs. So the
 * peak of the spectrum is the product of the peaks, and the nonlinearity is (2^n - peak) / 2. The
 * function is immune to correlation with m variables exactly if W is 0 at every mask of weight 1 to
 * m, as Xiao and Massey showed. For W not to be 0, each balanced summand must give a mask that is
 * not empty, and any other may give the empty one. */
#include "linear/natural.h"
#include "strength/immunity.h"
#include "strength/summands.h"
#include "strength/walsh.h"

/* This is what is known of the spectrum of the summands that have been taken so far. */
struct product {
    struct natural least_peak, most_peak;
    nlfsr_bounds needed;   /* the least weight of a mask at which W is not 0 */
    nlfsr_bounds lightest; /* the least of the summands' `lightest`, as walsh.h has it */
};

static void add_weights(struct product *product, nlfsr_bounds needed, nlfsr_bounds lightest)
{
    product->needed.least += needed.least;
    product->needed.most += needed.most;
    product->lightest.least = MIN(product->lightest.least, lightest.least);
    product->lightest.most = MIN(product->lightest.most, lightest.most);
}

static bool take_exactly(struct product *product, const nlfsr_anf *summand, struct meter *meter)
{
    struct spectrum spectrum;
    if (!nlfsr_walsh_spectrum(&spectrum, summand, meter))
        return false;

    struct natural peak;
    nlfsr_natural_set(&peak, spectrum.peak);
    nlfsr_natural_multiply(&product->least_peak, &peak);
    nlfsr_natural_multiply(&product->most_peak, &peak);
    nlfsr_bounds lightest = {.least = spectrum.lightest, .most = spectrum.lightest};
    add_weights(product, spectrum.is_balanced ? lightest : (nlfsr_bounds){0}, lightest);
    return true;
}

/* Three bounds hold for any function of n variables and degree d, where d is at least 2:
 * - The squares of the spectrum add up to 2^2n, so the peak is at least 2^(n/2).
 * - It differs from an affine function at 2^(n-d) points or more, as any of degree d does from 0.
 * - Its correlation immunity is at most n - d, and its resiliency is less, by Siegenthaler. */
static void take_bounds(struct product *product, const nlfsr_anf *summand)
{
    size_t n = compact_variable_count(summand);
    size_t d = nlfsr_anf_degree(summand);

    struct natural peak;
    nlfsr_natural_set_power_of_two(&peak, n / 2);
    nlfsr_natural_multiply(&product->least_peak, &peak);

    struct natural shortfall;
    nlfsr_natural_set_power_of_two(&peak, n);
    nlfsr_natural_set_power_of_two(&shortfall, n - d + 1);
    nlfsr_natural_subtract(&peak, &shortfall);
    nlfsr_natural_multiply(&product->most_peak, &peak);

    int32_t slack = (int32_t)(n - d);
    add_weights(product, (nlfsr_bounds){.least = 0, .most = slack},
                (nlfsr_bounds){.least = 1, .most = slack + 1});
}

static bool take_summands(struct product *product, const nlfsr_anf *compact, struct meter *meter)
{
    /* If no mask has a W but the empty one, the function is immune to all its variables. */
    int32_t beyond = (int32_t)compact_variable_count(compact) + 1;
    product->needed = (nlfsr_bounds){0};
    product->lightest = (nlfsr_bounds){.least = beyond, .most = beyond};
    nlfsr_natural_set(&product->least_peak, 1);
    nlfsr_natural_set(&product->most_peak, 1);

    struct summands summands;
    bool ok = nlfsr_summands_find(&summands, compact, meter->error);
    for (size_t i = 0; i < summands.count && ok; i++) {
        if (compact_variable_count(summands.at[i]) <= NLFSR_MAX_WALSH_VARIABLES)
            ok = take_exactly(product, summands.at[i], meter);
        else
            take_bounds(product, summands.at[i]);
    }
    nlfsr_summands_free(&summands);
    return ok;
}

/* Where no summand is balanced, the lightest mask but the empty one lies in a single summand.
 * Otherwise it is the needed one, which is no lighter. */
static nlfsr_bounds correlation_immunity(const struct product *product)
{
    return (nlfsr_bounds){.least = MAX(product->needed.least, product->lightest.least) - 1,
                          .most = MAX(product->needed.most, product->lightest.most) - 1};
}

static char *nonlinearity_text(size_t variable_count, const struct natural *peak,
                               nlfsr_error *error)
{
    struct natural distance;
    struct natural two;
    nlfsr_natural_set_power_of_two(&distance, variable_count);
    nlfsr_natural_subtract(&distance, peak);
    nlfsr_natural_set(&two, 2);
    if (!nlfsr_natural_divide_exactly(&distance, &two)) {
        (void)FAIL_INTERNALLY(error, "the peak of a Walsh spectrum is odd");
        return NULL;
    }
    return nlfsr_natural_text(&distance, error);
}

/* The caller sees the first field, whose strings are those of the others. */
struct owned_criteria {
    nlfsr_criteria shown;
    char *least_nonlinearity, *most_nonlinearity;
};

static bool find_criteria(struct owned_criteria *owned, const nlfsr_anf *compact,
                          struct meter *meter)
{
    struct product product;
    nlfsr_bounds algebraic_immunity;
    if (!take_summands(&product, compact, meter) ||
        !nlfsr_algebraic_immunity(&algebraic_immunity, compact, meter))
        return false;

    size_t variable_count = compact_variable_count(compact);
    owned->least_nonlinearity = nonlinearity_text(variable_count, &product.most_peak, meter->error);
    owned->most_nonlinearity = nonlinearity_text(variable_count, &product.least_peak, meter->error);
    owned->shown = (nlfsr_criteria){
        .variables = variable_count,
        .degree = nlfsr_anf_degree(compact),
        .least_nonlinearity = owned->least_nonlinearity,
        .most_nonlinearity = owned->most_nonlinearity,
        .correlation_immunity = correlation_immunity(&product),
        .resiliency = {.least = product.needed.least - 1, .most = product.needed.most - 1},
        .algebraic_immunity = algebraic_immunity};
    return owned->least_nonlinearity && owned->most_nonlinearity;
}

nlfsr_criteria *nlfsr_anf_criteria(const nlfsr_anf *anf, const nlfsr_job *job, nlfsr_error *error)
{
    if (!check_pointers(anf, error) || !job_check(job, error))
        return NULL;

    struct meter meter = meter_for(job, error);
    nlfsr_anf *compact = nlfsr_anf_compact(anf, error);
    struct owned_criteria *owned = NULL;
    bool ok = compact && ALLOCATE(owned, 1, error) && find_criteria(owned, compact, &meter);
    nlfsr_anf_free(compact);
    if (!ok) {
        nlfsr_criteria_free((nlfsr_criteria *)owned);
        return NULL;
    }
    return &owned->shown;
}

void nlfsr_criteria_free(nlfsr_criteria *criteria)
{
    struct owned_criteria *owned = (struct owned_criteria *)criteria;
    if (!owned)
        return;
    free(owned->least_nonlinearity);
    free(owned->most_nonlinearity);
    free(owned);
}
