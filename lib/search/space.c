/* This file checks the form of a search, counts its feedbacks, and finds one from its index. */
#include "search/space.h"

#include "base/arithmetic.h"

#include <inttypes.h>
#include <nlfsr/finder.h>

_Static_assert(NLFSR_MAX_FINDER_TERMS <= MAX_FEEDBACK_TERMS, "a feedback has room for its terms");

static bool check_bits(size_t bits, nlfsr_error *error)
{
    if (bits < 2)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a search needs at least 2 bits, not %zu", bits);
    if (bits > MAX_FEEDBACK_BITS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "%zu bits are past a search's limit of %d", bits,
                    MAX_FEEDBACK_BITS);
    return true;
}

static bool check_terms(const struct space *space, const size_t *terms, size_t count,
                        nlfsr_error *error)
{
    if (count == 0 || terms[0] == 0)
        return FAIL(error, NLFSR_ERROR_FORM,
                    "a full period needs x0, so there must be at least one linear term");
    if (terms[0] > space->bits)
        return FAIL(error, NLFSR_ERROR_FORM, "%zu bits give only %zu linear terms, not %zu",
                    space->bits, space->bits, terms[0]);

    uint64_t total = terms[0];
    for (size_t degree = 2; degree <= count; degree++) {
        uint64_t available = nlfsr_binomial(&space->binomials, space->bits - 1, degree);
        if (terms[degree - 1] > available)
            return FAIL(error, NLFSR_ERROR_FORM,
                        "%zu bits give only %" PRIu64 " terms of degree %zu without x0, not %zu",
                        space->bits, available, degree, terms[degree - 1]);
        total += terms[degree - 1];
    }

    if (total > NLFSR_MAX_FINDER_TERMS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "%" PRIu64 " terms are past a search's limit of %d",
                    total, NLFSR_MAX_FINDER_TERMS);
    if (total % 2 != 0)
        return FAIL(error, NLFSR_ERROR_FORM,
                    "a full period needs an even number of terms, x0 included: with %" PRIu64
                    ", the state of all ones never changes",
                    total);
    return true;
}

/* Counts the choices that are their own reversals. Such a choice has some terms that are their own
 * reversals, and takes the others in pairs. */
static uint64_t count_symmetric_choices(const struct space *space, size_t degree)
{
    /* The bits pair off too, but for the middle one of an even register. */
    const struct binomials *binomials = &space->binomials;
    uint64_t single_terms = 0;
    if (degree % 2 == 0 || space->bits % 2 == 0)
        single_terms = nlfsr_binomial(binomials, (space->bits - 1) / 2, degree / 2);
    uint64_t term_pairs = (space->degrees[degree].available - single_terms) / 2;

    size_t chosen = space->degrees[degree].chosen;
    uint64_t count = 0;
    for (size_t pairs = 0; 2 * pairs <= chosen; pairs++)
        count += nlfsr_binomial(binomials, term_pairs, pairs) *
                 nlfsr_binomial(binomials, single_terms, chosen - 2 * pairs);
    return count;
}

static void count_feedbacks(struct space *space)
{
    space->size = 1;
    uint64_t symmetric = 1;
    for (size_t degree = 1; degree <= space->top_degree; degree++) {
        uint64_t choices = space->degrees[degree].choices;
        if (choices > MAX_SPACE_SIZE / space->size) {
            space->is_vast = true;
            space->size = MAX_SPACE_SIZE;
            return;
        }
        space->size *= choices;
        symmetric *= count_symmetric_choices(space, degree);
    }
    space->candidates = (space->size + symmetric) / 2;
}

bool nlfsr_space_init(struct space *space, size_t bits, const size_t *terms, size_t count,
                      nlfsr_error *error)
{
    while (count > 0 && terms[count - 1] == 0)
        count--;
    *space = (struct space){.bits = bits, .top_degree = count};
    nlfsr_binomials_init(&space->binomials);
    if (!check_bits(bits, error) || !check_terms(space, terms, count, error))
        return false;

    for (size_t degree = 1; degree <= count; degree++) {
        struct degree *of_degree = &space->degrees[degree];
        of_degree->chosen = degree == 1 ? terms[0] - 1 : terms[degree - 1];
        of_degree->available = nlfsr_binomial(&space->binomials, bits - 1, degree);
        of_degree->choices =
            nlfsr_binomial(&space->binomials, of_degree->available, of_degree->chosen);
    }
    count_feedbacks(space);
    return true;
}

void nlfsr_space_append(const struct space *space, size_t degree, const uint64_t *ranks,
                        struct feedback *feedback)
{
    for (size_t i = 0; i < space->degrees[degree].chosen; i++) {
        uint64_t members[MAX_FEEDBACK_BITS];
        nlfsr_subset_of_rank(members, degree, space->bits - 1, ranks[i], &space->binomials);

        /* Member 0 stands for x1. */
        uint64_t term = 0;
        for (size_t m = 0; m < degree; m++)
            term |= UINT64_C(2) << members[m];
        feedback->terms[feedback->count++] = term;
    }
}

void nlfsr_space_get(const struct space *space, uint64_t index, struct feedback *feedback)
{
    VERIFY(!space->is_vast && index < space->size);
    feedback->bits = space->bits;
    feedback->count = 0;
    for (size_t degree = 1; degree <= space->top_degree; degree++) {
        const struct degree *of_degree = &space->degrees[degree];
        uint64_t ranks[MAX_FEEDBACK_TERMS];
        nlfsr_subset_of_rank(ranks, of_degree->chosen, of_degree->available,
                             index % of_degree->choices, &space->binomials);
        nlfsr_space_append(space, degree, ranks, feedback);
        index /= of_degree->choices;
    }
}

bool nlfsr_is_candidate(const struct feedback *feedback, const struct feedback *reversal)
{
    for (size_t i = feedback->count; i-- > 0;)
        if (feedback->terms[i] != reversal->terms[i])
            return feedback->terms[i] < reversal->terms[i];
    return true;
}
