/* Listing each term of a model once, with all the roots that add it. */
#include "kernel/compile/braid_terms.h"

static bool root_adds(const struct model *model, size_t root, struct term term)
{
    return nlfsr_anf_find(model_root(model, root), term) != NLFSR_NONE;
}

static size_t first_root_that_adds(const struct model *model, struct term term)
{
    size_t root = 0;
    while (!root_adds(model, root, term))
        root++;
    return root;
}

static struct braid_term describe_term(const struct model *model, struct term term)
{
    struct braid_term described = {.term = term};
    if (term.degree > 0)
        described.home = nlfsr_model_tap(model, term.vars[0]).signal;

    size_t signals = model->signals.count;
    for (size_t root = 0; root < model_root_count(model); root++) {
        size_t bit = root < signals ? (root + signals - described.home) % signals : root;
        if (root_adds(model, root, term))
            described.route |= (uint32_t)1 << bit;
    }
    return described;
}

/* Terms of one degree keep the canonical order, in which neighbours read taps of a like age. */
static int compare_terms(const void *left, const void *right)
{
    const struct braid_term *a = left;
    const struct braid_term *b = right;
    if (a->route != b->route)
        return a->route < b->route ? -1 : 1;
    if (a->term.degree != b->term.degree)
        return a->term.degree > b->term.degree ? -1 : 1;
    return term_compare(a->term, b->term);
}

bool nlfsr_braid_terms_list(struct braid_terms *terms, const struct model *model,
                            nlfsr_error *error)
{
    VERIFY(model_root_count(model) <= MAX_ROUTE_BITS);
    *terms = (struct braid_terms){0};
    for (size_t root = 0; root < model_root_count(model); root++) {
        const nlfsr_anf *function = model_root(model, root);
        for (size_t i = 0; i < function->count; i++) {
            struct term term = anf_term(function, i);
            if (reads_input(model, term) || first_root_that_adds(model, term) != root)
                continue;
            if (!PUSH(terms->list, describe_term(model, term), error))
                return false;
        }
    }
    if (terms->list.count > 1)
        qsort(terms->list.at, terms->list.count, sizeof *terms->list.at, compare_terms);
    return true;
}
