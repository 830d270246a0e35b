/* Factoring by algebraic division, as logic synthesis does it.
 *
 * To divide f by a term t, take the terms of f that contain t, and strike t out of them. To divide
 * by a sum, divide by each of its terms, and keep what all those quotients have in common. The
 * quotient Q of f by D is then the largest sum for which every term of Q * D is a term of f.
 *
 * What remains is to guess a good divisor. Take f = a*c + a*d + b*c + b*d + e. Dividing by a most
 * frequent variable, d, leaves a + b. That sum may have other multipliers too, and dividing f by it
 * finds them all: c + d. So f = (c + d) * (a + b) + e, which takes four gates in place of eight. */
#include "circuit/divide.h"

#include "anf/sum.h"

enum {
    TOTAL_EFFORT = 1000000,
    /* Testing a term for a divisor takes about this fraction of the time that copying it does. */
    SCAN_DISCOUNT = 4
};

bool nlfsr_divider_init(struct divider *divider, size_t variable_count, nlfsr_error *error)
{
    *divider = (struct divider){.effort = TOTAL_EFFORT};
    return ALLOCATE(divider->counts, variable_count, error);
}

void nlfsr_divider_free(struct divider *divider)
{
    free(divider->counts);
}

static void spend(struct divider *divider, size_t words)
{
    divider->effort -= MIN(divider->effort, 1 + words);
}

/* Every new polynomial passes through here, to be paid for or to have its failure noted. */
static nlfsr_anf *made(struct divider *divider, nlfsr_anf *anf)
{
    if (anf)
        spend(divider, anf->length);
    else
        divider->failed = true;
    return anf;
}

static void replace(nlfsr_anf **anf, nlfsr_anf *next)
{
    nlfsr_anf_free(*anf);
    *anf = next;
}

/* Over GF(2), adding terms that a polynomial has takes them out. */
static void remove_terms(struct divider *divider, nlfsr_anf **anf, const nlfsr_anf *terms)
{
    replace(anf, made(divider, nlfsr_anf_add(*anf, terms, NULL)));
}

static nlfsr_anf *divide_by_term(struct divider *divider, const nlfsr_anf *anf, struct term divisor)
{
    if (!anf)
        return NULL;
    spend(divider, anf->length / SCAN_DISCOUNT);

    struct sum sum = {0};
    bool ok = nlfsr_sum_add_quotient(&sum, anf_terms(anf), divisor, &UNBOUNDED_WORK(NULL));
    return made(divider, nlfsr_sum_finish(&sum, ok, NULL));
}

static nlfsr_anf *divide_by_variable(struct divider *divider, const nlfsr_anf *anf,
                                     uint32_t variable)
{
    return divide_by_term(divider, anf, (struct term){.vars = &variable, .degree = 1});
}

static bool add_common_terms(struct sum *sum, const nlfsr_anf *a, const nlfsr_anf *b)
{
    FOR_EACH_TERM (term, anf_terms(a)) {
        if (nlfsr_anf_find(b, term) == NLFSR_NONE)
            continue;
        if (!nlfsr_sum_add(sum, term, &UNBOUNDED_WORK(NULL)))
            return false;
    }
    return true;
}

static nlfsr_anf *common_terms(struct divider *divider, const nlfsr_anf *a, const nlfsr_anf *b)
{
    if (!a || !b)
        return NULL;
    spend(divider, a->length);

    struct sum sum = {0};
    bool ok = add_common_terms(&sum, a, b);
    return made(divider, nlfsr_sum_finish(&sum, ok, NULL));
}

/* If the effort runs out on the way, the quotient is 0. That is never wrong, only of no use. */
static nlfsr_anf *divide_by_sum(struct divider *divider, const nlfsr_anf *anf,
                                const nlfsr_anf *divisor)
{
    if (!divisor)
        return NULL;

    nlfsr_anf *quotient = divide_by_term(divider, anf, anf_term(divisor, 0));
    for (size_t i = 1; i < divisor->count && nlfsr_anf_term_count(quotient) > 0; i++) {
        if (divider->effort == 0) {
            replace(&quotient, made(divider, nlfsr_anf_pack(NULL, 0, NULL)));
            break;
        }
        nlfsr_anf *part = divide_by_term(divider, anf, anf_term(divisor, i));
        replace(&quotient, common_terms(divider, quotient, part));
        nlfsr_anf_free(part);
    }
    return quotient;
}

struct frequency {
    uint32_t variable;
    size_t terms; /* How many terms contain it. */
};

/* Gives no terms at all if the effort that is left would not pay for a look. */
static struct frequency most_frequent_variable(struct divider *divider, const nlfsr_anf *anf)
{
    struct frequency most = {0};
    if (!anf || anf->length >= divider->effort)
        return most;

    FOR_EACH_TERM (term, anf_terms(anf)) {
        for (size_t i = 0; i < term.degree; i++) {
            uint32_t variable = term.vars[i];
            divider->counts[variable]++;
            if (divider->counts[variable] >= most.terms)
                most = (struct frequency){.variable = variable, .terms = divider->counts[variable]};
        }
    }

    FOR_EACH_TERM (term, anf_terms(anf))
        for (size_t i = 0; i < term.degree; i++)
            divider->counts[term.vars[i]] = 0;
    return most;
}

/* Divides again and again, until no two terms share a variable. A sum that is so small is the most
 * likely to occur with several multipliers. */
static void divide_out_repeated_variables(struct divider *divider, nlfsr_anf **anf)
{
    for (;;) {
        struct frequency most = most_frequent_variable(divider, *anf);
        if (most.terms < 2)
            return;
        replace(anf, divide_by_variable(divider, *anf, most.variable));
    }
}

/* Divides a sum by each variable that all of its terms contain. */
static void divide_out_common_variables(struct divider *divider, nlfsr_anf **anf)
{
    for (;;) {
        struct frequency most = most_frequent_variable(divider, *anf);
        if (most.terms < 2 || most.terms < nlfsr_anf_term_count(*anf))
            return;
        replace(anf, divide_by_variable(divider, *anf, most.variable));
    }
}

/* Looks for two factors that both have several terms, starting from the terms with `variable`. */
static bool find_product_of_sums(struct divider *divider, const nlfsr_anf *anf, uint32_t variable,
                                 struct factors *factors)
{
    nlfsr_anf *guess = divide_by_variable(divider, anf, variable);
    divide_out_repeated_variables(divider, &guess);
    nlfsr_anf *left = divide_by_sum(divider, anf, guess);
    nlfsr_anf_free(guess);

    /* Dividing back may give more than the guess, above all once the common variables are gone. */
    divide_out_common_variables(divider, &left);
    nlfsr_anf *right = NULL;
    if (nlfsr_anf_term_count(left) >= 2)
        right = divide_by_sum(divider, anf, left);

    if (nlfsr_anf_term_count(right) < 2) {
        nlfsr_anf_free(left);
        nlfsr_anf_free(right);
        return false;
    }
    *factors = (struct factors){.left = left, .right = right};
    return true;
}

bool nlfsr_take_product(struct divider *divider, nlfsr_anf **anf, struct factors *factors)
{
    struct frequency most = most_frequent_variable(divider, *anf);
    if (most.terms < 2)
        return false;

    if (!find_product_of_sums(divider, *anf, most.variable, factors)) {
        factors->left = made(divider, nlfsr_anf_variable(most.variable, NULL));
        factors->right = divide_by_variable(divider, *anf, most.variable);
    }

    nlfsr_anf *product = made(divider, nlfsr_anf_multiply(factors->left, factors->right, NULL));
    remove_terms(divider, anf, product);
    nlfsr_anf_free(product);
    return true;
}

nlfsr_anf *nlfsr_take_common_terms(struct divider *divider, nlfsr_anf **a, nlfsr_anf **b,
                                   size_t least_size)
{
    if (divider->effort == 0)
        return NULL;

    nlfsr_anf *common = common_terms(divider, *a, *b);
    if (!common || anf_factors(common) < least_size) {
        nlfsr_anf_free(common);
        return NULL;
    }
    remove_terms(divider, a, common);
    remove_terms(divider, b, common);
    return common;
}
