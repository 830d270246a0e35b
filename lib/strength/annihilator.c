/* An annihilator of f is a sum of monomials that is 0 wherever f is 1. So this file takes some
 * points at which f is 1, and writes each monomial as the vector of its values there. It puts the
 * vectors through Gaussian elimination, the lowest degrees first, until one depends on the others.
 *
 * While none does, there is no annihilator of that degree, however few points were taken. When one
 * does, the dependence is an annihilator if every point was taken. A function of many variables has
 * too many points for that, so they are drawn at random, and the dependence is only a candidate. It
 * is then multiplied by f, and counts if the product is 0. Neither bound rests on chance. */
#include "strength/annihilator.h"

#include "base/bits.h"
#include "linear/basis.h"
#include "strength/summands.h"

enum {
    /* The time grows with the cube of this. It covers degree 6 in 14 variables. */
    MAX_MONOMIALS = 8192,
    /* With at least as many variables as its degree, each degree doubles the monomials. */
    MAX_MONOMIAL_DEGREE = 13,
    /* Half as many points again as monomials make a dependence by chance unlikely. */
    SPARE_POINTS = 256,
    /* Where f is 1 at fewer than one point in so many, the search makes do with what it finds. */
    DRAWS_PER_POINT = 16
};

struct monomial {
    uint32_t vars[MAX_MONOMIAL_DEGREE];
    size_t degree;
};

struct search {
    const nlfsr_anf *f;
    bool of_complement;
    struct meter *meter;
    size_t variable_count;

    /* These are all the monomials below some degree, in the canonical order. */
    ARRAY(struct monomial) monomials;

    /* The points are bitsliced: each variable has a row of `row_words` words. */
    uint64_t *rows;
    size_t row_words, point_count;

    /* A vector's tag has a bit for each monomial. */
    struct basis basis;
};

static bool takes_every_point(const struct search *search)
{
    return search->variable_count <= NLFSR_MAX_IMMUNITY_VARIABLES;
}

/* Each monomial of the next degree is one of the last degree, times a later variable. */
static bool add_next_degree(struct search *search, size_t first_of_last_degree)
{
    size_t end = search->monomials.count;
    for (size_t m = first_of_last_degree; m < end; m++) {
        struct monomial next = search->monomials.at[m];
        size_t place = next.degree++;
        for (uint32_t v = place > 0 ? next.vars[place - 1] + 1 : 0; v < search->variable_count;
             v++) {
            next.vars[place] = v;
            if (!PUSH(search->monomials, next, search->meter->error))
                return false;
        }
    }
    return true;
}

/* Lists the monomials of as many degrees below the ceiling as fit. */
static bool list_monomials(struct search *search, size_t ceiling)
{
    if (!PUSH(search->monomials, (struct monomial){0}, search->meter->error))
        return false;

    size_t first = 0;
    for (size_t degree = 1; degree < ceiling; degree++) {
        size_t listed = search->monomials.count;
        size_t more = (listed - first) * (search->variable_count - degree + 1) / degree;
        if (listed + more > MAX_MONOMIALS)
            break;
        VERIFY(degree <= MAX_MONOMIAL_DEGREE);
        if (!add_next_degree(search, first))
            return false;
        first = listed;
    }
    return true;
}

/* Gives a variable's values at 64 points. Successive draws count through all the points, or are
 * pseudo-random. */
static uint64_t draw_variable(const struct search *search, size_t draw, size_t variable)
{
    if (!takes_every_point(search))
        return hash_mix(hash_mix(hash_mix(1, draw), variable), 0);
    return counting_word(variable, draw);
}

static uint64_t evaluate(const nlfsr_anf *f, const uint64_t *variables)
{
    uint64_t value = 0;
    FOR_EACH_TERM (term, anf_terms(f)) {
        uint64_t product = UINT64_MAX;
        for (size_t i = 0; i < term.degree; i++)
            product &= variables[term.vars[i]];
        value ^= product;
    }
    return value;
}

/* Appends to the rows those of 64 points that are `wanted`, while there is room. */
static void keep_points(struct search *search, const uint64_t *variables, uint64_t wanted)
{
    for (; wanted != 0 && search->point_count < 64 * search->row_words; wanted &= wanted - 1) {
        int lane = __builtin_ctzll(wanted);
        size_t point = search->point_count++;
        for (size_t v = 0; v < search->variable_count; v++)
            search->rows[v * search->row_words + point / 64] |= (variables[v] >> lane & 1)
                                                                << point % 64;
    }
}

static bool draw_points(struct search *search, size_t draws, uint64_t *variables)
{
    for (size_t draw = 0; draw < draws && search->point_count < 64 * search->row_words; draw++) {
        for (size_t v = 0; v < search->variable_count; v++)
            variables[v] = draw_variable(search, draw, v);
        uint64_t value = evaluate(search->f, variables);
        keep_points(search, variables, search->of_complement ? ~value : value);
        if (!meter_advance(search->meter, search->f->length + 64 * search->variable_count))
            return false;
    }
    return true;
}

/* A function of under six variables gets each point several times, which does no harm. */
static bool find_points(struct search *search)
{
    size_t draws = 0;
    if (takes_every_point(search)) {
        search->row_words = divide_up((size_t)1 << search->variable_count, 64);
        draws = search->row_words;
    } else {
        search->row_words = divide_up(3 * search->monomials.count / 2 + SPARE_POINTS, 64);
        draws = DRAWS_PER_POINT * search->row_words;
    }

    nlfsr_error *error = search->meter->error;
    uint64_t *variables = NULL;
    bool ok = ALLOCATE(search->rows, search->variable_count * search->row_words, error) &&
              ALLOCATE(variables, search->variable_count, error) &&
              draw_points(search, draws, variables);
    free(variables);
    return ok;
}

/* Makes a monomial's vector the one in hand, and returns it. */
static uint64_t *begin_vector(struct search *search, size_t index)
{
    const struct monomial *monomial = &search->monomials.at[index];
    uint64_t *vector = nlfsr_basis_begin(&search->basis);
    for (size_t w = 0; w < search->basis.value_words; w++) {
        vector[w] = low_mask(search->point_count - 64 * w);
        for (size_t i = 0; i < monomial->degree; i++)
            vector[w] &= search->rows[monomial->vars[i] * search->row_words + w];
    }
    tag_of(&search->basis, vector)[index / 64] = (uint64_t)1 << index % 64;
    return vector;
}

/* Multiplies f, or f + 1, by the sum of the tagged monomials. A product that is too large to work
 * out proves nothing, and is no failure. */
static bool check_candidate(const struct search *search, const uint64_t *tag, bool *annihilates)
{
    nlfsr_error error = {0};
    struct work work = {.left = NLFSR_MAX_WORK, .error = &error, .meter = search->meter};
    struct sum product = {0};
    bool ok = true;
    for (size_t m = 0; m < search->monomials.count && ok; m++) {
        const struct monomial *monomial = &search->monomials.at[m];
        struct term term = {.vars = monomial->vars, .degree = monomial->degree};
        if (has_power(tag, m))
            ok = nlfsr_sum_add_multiple(&product, term, anf_terms(search->f), &work) &&
                 (!search->of_complement || nlfsr_sum_add(&product, term, &work));
    }
    *annihilates = ok && product.count == 0;
    nlfsr_sum_clear(&product);
    return ok || error.status == NLFSR_ERROR_LIMIT ||
           FAIL(search->meter->error, error.status, "%s", error.message);
}

static bool eliminate(struct search *search, nlfsr_bounds *degree)
{
    size_t count = search->monomials.count;
    if (!nlfsr_basis_init(&search->basis, search->point_count, count, count, search->meter->error))
        return false;

    for (size_t m = 0; m < count; m++) {
        degree->least = (int32_t)search->monomials.at[m].degree;
        uint64_t *vector = begin_vector(search, m);
        if (!nlfsr_basis_insert(&search->basis)) {
            bool annihilates = takes_every_point(search);
            if (!annihilates &&
                !check_candidate(search, tag_of(&search->basis, vector), &annihilates))
                return false;
            if (annihilates)
                degree->most = degree->least;
            return true;
        }
        if (!meter_advance(search->meter, reduction_cost(&search->basis)))
            return false;
    }
    degree->least++;
    return true;
}

bool nlfsr_annihilator_degree(nlfsr_bounds *degree, const nlfsr_anf *f, bool of_complement,
                              int32_t ceiling, struct meter *meter)
{
    struct search search = {.f = f,
                            .of_complement = of_complement,
                            .meter = meter,
                            .variable_count = compact_variable_count(f)};
    *degree = (nlfsr_bounds){.most = ceiling};
    bool ok = nlfsr_meter_begin(meter, 0, SHORT_STEPS_PER_REPORT) &&
              list_monomials(&search, (size_t)ceiling) && find_points(&search) &&
              eliminate(&search, degree);

    /* Only a constant has an annihilator of degree 0, though no point may have shown that. */
    degree->least = MAX(degree->least, 1);
    VERIFY(degree->least <= degree->most);

    nlfsr_basis_free(&search.basis);
    free(search.rows);
    free(search.monomials.at);
    return ok;
}
