/* Lemma 1: every bit's value, in terms of earlier values of the vertex that survives. */
#include "graph/graph.h"

/* A bit's value at time t, as a polynomial in the survivor's values. Its variable v stands for
 * s(t + v - n - lag), so that a bit which mostly passes another on can take over its terms.
 *
 * Invariant: once it is `done`, the sum is kept for as long as it has readers. */
struct history {
    struct sum sum;
    size_t lag;
    size_t readers; /* the occurrences of the bit that are still to be expanded */
    bool done;
    bool follows;
};

struct expansion {
    const nlfsr_register *reg;
    size_t survivor;
    struct history *bits;
    struct work work;
};

/* Adds the value of `bit` one clock earlier, in the variables of a history with the given lag. */
static bool add_earlier(struct expansion *expansion, struct sum *sum, size_t lag, size_t bit)
{
    const struct history *from = &expansion->bits[bit];
    if (bit == expansion->survivor)
        return nlfsr_sum_add_variable(sum, expansion->reg->bits.count + lag - 1, &expansion->work);
    VERIFY(from->done && from->readers > 0);
    FOR_EACH_TERM (term, sum_terms(&from->sum))
        if (!nlfsr_sum_add_shifted(sum, term, (ptrdiff_t)lag - (ptrdiff_t)from->lag - 1,
                                   &expansion->work))
            return false;
    return true;
}

static bool add_term(struct expansion *expansion, struct history *history, struct term term)
{
    struct sum product = {0};
    bool ok = nlfsr_sum_add(&product, CONSTANT_TERM, &expansion->work);
    for (size_t i = 0; ok && i < term.degree; i++) {
        struct sum factor = {0};
        ok = add_earlier(expansion, &factor, history->lag, term.vars[i]) &&
             nlfsr_sum_multiply(&product, sum_terms(&factor), &expansion->work);
        expansion->bits[term.vars[i]].readers--;
        nlfsr_sum_clear(&factor);
    }
    ok = ok && nlfsr_sum_add_all(&history->sum, sum_terms(&product), &expansion->work);
    nlfsr_sum_clear(&product);
    return ok;
}

/* The largest history that this function adds as it is, and that nothing else will read. */
static size_t choose_donor(const struct expansion *expansion, const nlfsr_anf *function)
{
    size_t donor = NLFSR_NONE;
    FOR_EACH_TERM (term, anf_terms(function)) {
        if (term.degree != 1 || term.vars[0] == expansion->survivor ||
            expansion->bits[term.vars[0]].readers != 1)
            continue;
        if (donor == NLFSR_NONE ||
            expansion->bits[term.vars[0]].sum.count > expansion->bits[donor].sum.count)
            donor = term.vars[0];
    }
    return donor;
}

/* Every bit that this one reads is done, or is the survivor. */
static bool expand(struct expansion *expansion, size_t bit)
{
    const nlfsr_anf *function = function_at(expansion->reg, bit);
    struct history *history = &expansion->bits[bit];
    size_t donor = choose_donor(expansion, function);
    if (donor != NLFSR_NONE) {
        history->sum = expansion->bits[donor].sum;
        history->lag = expansion->bits[donor].lag + 1;
        expansion->bits[donor].sum = (struct sum){0};
    }
    FOR_EACH_TERM (term, anf_terms(function))
        if (!term_is_variable(term, donor) && !add_term(expansion, history, term))
            return false;
    history->done = true;
    history->follows = history->sum.count == 1 && history->sum.factors == 1;
    return true;
}

/* Depth first from `start`, on a stack of our own: a path may be as long as the register. */
static bool expand_from(struct expansion *expansion, const nlfsr_graph *graph, size_t start,
                        uint32_t *stack, uint32_t *next_edge)
{
    size_t depth = 0;
    stack[depth++] = (uint32_t)start;
    while (depth) {
        uint32_t bit = stack[depth - 1];
        if (next_edge[bit] < graph->vertices[bit].in_degree) {
            uint32_t origin = origins_of(graph, bit)[next_edge[bit]++];
            if (origin != expansion->survivor && !expansion->bits[origin].done)
                stack[depth++] = origin;
        } else if (!expand(expansion, stack[--depth])) {
            return false;
        }
    }
    return true;
}

static bool expand_all(struct expansion *expansion, const nlfsr_graph *graph)
{
    const nlfsr_register *reg = expansion->reg;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            for (size_t i = 0; i < term.degree; i++) {
                expansion->bits[term.vars[i]].readers++;
                /* Multiplying a term out once is no growth, and so is not held against it. */
                expansion->work.left += (size_t)4 * WORK_PER_TERM + MIN(term.degree, 64);
            }
    uint32_t *scratch = NULL;
    bool ok =
        ALLOCATE(scratch, 2 * reg->bits.count, expansion->work.error) &&
        expand_from(expansion, graph, expansion->survivor, scratch, scratch + reg->bits.count);
    free(scratch);
    return ok;
}

static size_t copied_bit(const nlfsr_register *reg, size_t bit)
{
    const nlfsr_anf *function = function_at(reg, bit);
    return function->count == 1 && anf_factors(function) == 1 ? anf_term(function, 0).vars[0]
                                                              : NLFSR_NONE;
}

/* Besides the bits that are delays of s: those of which s is a delay, and all that copy any. */
static void list_followers(struct expansion *expansion, uint8_t *followers)
{
    size_t bits = expansion->reg->bits.count;
    size_t bit = expansion->survivor;
    for (size_t i = 0; i < bits && bit != NLFSR_NONE; i++, bit = copied_bit(expansion->reg, bit))
        expansion->bits[bit].follows = true;
    for (bool found = true; found;) {
        found = false;
        for (bit = bits; bit-- > 0;) {
            size_t copied = copied_bit(expansion->reg, bit);
            if (copied != NLFSR_NONE && expansion->bits[copied].follows &&
                !expansion->bits[bit].follows)
                found = expansion->bits[bit].follows = true;
        }
    }
    memset(followers, 0, bytes_for(bits));
    for (bit = 0; bit < bits; bit++)
        xor_bit(followers, bit, expansion->bits[bit].follows);
}

static bool find_survivor(const nlfsr_register *reg, size_t *survivor, nlfsr_error *error)
{
    nlfsr_graph *graph = nlfsr_graph_new(reg, error);
    bool ok = graph && nlfsr_graph_reduce(graph, error) == NLFSR_OK;
    size_t count = nlfsr_graph_vertex_count(graph);
    size_t named = 0;
    nlfsr_error list = {0};
    nlfsr_error_set(&list, NLFSR_ERROR_FORM,
                    "the feedback graph does not reduce to one vertex; %zu remain:", count);
    for (size_t bit = 0; ok && bit < reg->bits.count; bit++) {
        if (!remains(graph, bit) || strlen(list.message) > 160)
            continue;
        *survivor = bit;
        named++;
        nlfsr_error_set(&list, NLFSR_ERROR_FORM, "%s %s", list.message,
                        nlfsr_variable_label(reg, bit).text);
    }
    nlfsr_graph_free(graph);
    return ok && (count == 1 ||
                  FAIL(error, NLFSR_ERROR_FORM, "%s%s", list.message, named < count ? " ..." : ""));
}

static nlfsr_anf *finish(struct expansion *expansion, bool ok)
{
    struct sum sum = {0};
    struct work work = UNBOUNDED_WORK(expansion->work.error);
    if (ok) {
        const struct history *history = &expansion->bits[expansion->survivor];
        FOR_EACH_TERM (term, sum_terms(&history->sum))
            ok = ok && nlfsr_sum_add_shifted(&sum, term, -(ptrdiff_t)history->lag, &work);
    }
    return nlfsr_sum_finish(&sum, ok, work.error);
}

nlfsr_anf *nlfsr_register_recurrence(const nlfsr_register *reg, size_t *bit, uint8_t *followers,
                                     size_t size, nlfsr_error *error)
{

    struct expansion expansion = {.reg = reg, .work = FULL_WORK(error)};
    if (!(followers || size ? check_state(reg, followers, size, error)
                            : check_pointers(reg, error)) ||
        !find_survivor(reg, &expansion.survivor, error))
        return NULL;
    if (reg->inputs.count) {
        nlfsr_error_set(error, NLFSR_ERROR_FORM,
                        "a recurrence has no inputs; replace %s by a constant",
                        reg->inputs.at[0].text);
        return NULL;
    }
    nlfsr_graph *graph = nlfsr_graph_new(reg, error);
    bool ok =
        graph && ALLOCATE(expansion.bits, reg->bits.count, error) && expand_all(&expansion, graph);
    nlfsr_anf *recurrence = finish(&expansion, ok);
    if (ok && recurrence && followers)
        list_followers(&expansion, followers);
    if (recurrence && bit)
        *bit = expansion.survivor;
    for (size_t i = 0; expansion.bits && i < reg->bits.count; i++)
        nlfsr_sum_clear(&expansion.bits[i].sum);
    free(expansion.bits);
    nlfsr_graph_free(graph);
    return recurrence;
}

static void write_delay(struct writer *out, const void *order, size_t variable)
{
    nlfsr_writef(out, "s(t-%zu)", *(const size_t *)order - variable);
}

char *nlfsr_anf_print_recurrence(const nlfsr_anf *anf, size_t order, nlfsr_error *error)
{
    if (!check_pointers(anf, error))
        return NULL;
    if (nlfsr_anf_degree(anf) && nlfsr_anf_max_index(anf) >= order) {
        nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT, "the order, %zu, must exceed every index",
                        order);
        return NULL;
    }
    struct writer out = {0};
    nlfsr_write(&out, "s(t) = ");
    nlfsr_write_anf(&out, anf, write_delay, &order);
    return nlfsr_writer_finish(&out, error);
}
