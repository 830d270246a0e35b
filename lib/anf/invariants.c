/* This file checks the invariants of polynomials and of running sums, which are stated in anf.h and
 * sum.h. Only the verifying build runs it. */
#include "anf/sum.h"

static void verify_term(struct term term)
{
    for (size_t i = 1; i < term.degree; i++)
        VERIFY(term.vars[i - 1] < term.vars[i]);
}

void nlfsr_anf_verify(const nlfsr_anf *anf)
{
    const uint32_t *offsets = anf->words + anf->length;
    size_t at = 0;
    for (size_t i = 0; i < anf->count; i++) {
        VERIFY(offsets[i] == at);
        VERIFY(!(anf->words[at] & TERM_DEAD));
        verify_term(anf_term(anf, i));
        VERIFY(i == 0 || term_compare(anf_term(anf, i - 1), anf_term(anf, i)) < 0);
        at += 1 + anf_term(anf, i).degree;
    }
    VERIFY(at == anf->length);
}

void nlfsr_sum_verify(const struct sum *sum)
{
    size_t count = 0;
    size_t factors = 0;
    FOR_EACH_TERM (term, sum_terms(sum)) {
        verify_term(term);
        count++;
        factors += term.degree;
    }
    VERIFY(count == sum->count && factors == sum->factors);
    VERIFY(count <= sum->entries);

    size_t taken = 0;
    for (size_t i = 0; i < sum->slot_count; i++)
        if (!slot_is_free(sum->slots[i]))
            taken++;
    VERIFY(!sum->slots || (taken == sum->entries && taken < sum->slot_count));
}
