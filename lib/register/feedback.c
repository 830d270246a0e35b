/* This file reverses a feedback, and makes a register of one. */
#include "register/feedback.h"

#include "register/register.h"

static bool comes_before(uint64_t a, uint64_t b)
{
    int degree_of_a = __builtin_popcountll(a);
    int degree_of_b = __builtin_popcountll(b);
    return degree_of_a != degree_of_b ? degree_of_a < degree_of_b : a < b;
}

void nlfsr_feedback_reverse(struct feedback *reversal, const struct feedback *feedback)
{
    reversal->bits = feedback->bits;
    reversal->count = feedback->count;
    for (size_t i = 0; i < feedback->count; i++) {
        /* Among bits + 1 places, bit i changes with bit `bits` - i. */
        uint64_t term = reverse_low_bits(feedback->terms[i], feedback->bits + 1);
        size_t place = i;
        for (; place > 0 && comes_before(term, reversal->terms[place - 1]); place--)
            reversal->terms[place] = reversal->terms[place - 1];
        reversal->terms[place] = term;
    }
}

static bool add_terms(struct sum *sum, const struct feedback *feedback, nlfsr_error *error)
{
    struct work work = UNBOUNDED_WORK(error);
    for (size_t i = 0; i < feedback->count; i++) {
        uint32_t vars[MAX_FEEDBACK_BITS];
        size_t degree = 0;
        for (uint64_t left = feedback->terms[i]; left; left &= left - 1)
            vars[degree++] = (uint32_t)__builtin_ctzll(left);
        if (!nlfsr_sum_add(sum, (struct term){.vars = vars, .degree = degree}, &work))
            return false;
    }
    return nlfsr_sum_add_variable(sum, 0, &work);
}

static bool fill_in_register(nlfsr_register *draft, const struct feedback *feedback,
                             nlfsr_error *error)
{
    if (!nlfsr_draft_add_chain(draft, &(struct name){.text = "x"}, feedback->bits, error))
        return false;

    struct sum sum = {0};
    bool ok = add_terms(&sum, feedback, error);
    return nlfsr_draft_set_function(draft, feedback->bits - 1, nlfsr_sum_finish(&sum, ok, error));
}

nlfsr_register *nlfsr_feedback_to_register(const struct feedback *feedback, nlfsr_error *error)
{
    nlfsr_register *draft = NULL;
    if (!ALLOCATE(draft, 1, error))
        return NULL;
    bool ok = fill_in_register(draft, feedback, error);
    return nlfsr_draft_seal(draft, ok, error);
}
