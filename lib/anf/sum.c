/* This file adds, multiplies and substitutes into a running sum.
 *
 * Every operation comes down to adding one term. The term is built in the spare room at the end of
 * the sum's packed list, and is then looked up among the entries. If it is new, the list grows to
 * take it in. If an equal entry exists, that entry changes from live to dead or back, and the spare
 * room is used again. So no entry is ever removed or changes its offset.
 *
 * A small sum finds an entry by going through its list. A larger one has a hash table with linear
 * probing, which needs no way to delete. The hash has a secret key (base/hash.h), but the terms are
 * always read from the list, so no result depends on that key. They are sorted only once, when the
 * sum is turned into a polynomial. */
#include "anf/sum.h"

#include "base/hash.h"
#include "base/sort.h"

enum {
    /* Up to this many entries, going through the list is quicker than hashing. */
    SMALL_SUM = 32,
    /* The first table has room for several times that many, so that it need not grow at once. */
    FIRST_SLOT_COUNT = 128,
    /* Passing over a word of a list is much cheaper than forming a term. */
    WORDS_PER_UNIT_OF_WORK = 4
};

bool nlfsr_work_spend(struct work *work, size_t amount)
{
    if (amount > work->left)
        return FAIL(work->error, NLFSR_ERROR_LIMIT,
                    "expanding the products takes more than the limit of %d units of work",
                    NLFSR_MAX_WORK);
    work->left -= amount;
    return work_poll(work, amount);
}

/* An entry is known by the offset of its header in the sum's words. */
static struct term entry_at(const struct sum *sum, size_t at)
{
    return term_at(sum->words.at + at);
}

static size_t entry_after(const struct sum *sum, size_t at)
{
    return at + 1 + entry_at(sum, at).degree;
}

/* Returns what the slot of the entry at `at` holds. */
static struct sum_slot slot_for(const struct sum *sum, size_t at)
{
    struct term term = entry_at(sum, at);
    uint64_t hash = nlfsr_hash(sum->hash_key, term.vars, term.degree * sizeof *term.vars);
    return (struct sum_slot){.hash = (uint32_t)(hash >> 32), .vars_at = (uint32_t)at + 1};
}

/* Puts into a table the slot of an entry that is known not to be there. */
static void insert_slot(struct sum_slot *slots, size_t slot_count, struct sum_slot slot)
{
    size_t mask = slot_count - 1;
    size_t i = slot.hash & mask;
    while (!slot_is_free(slots[i]))
        i = (i + 1) & mask;
    slots[i] = slot;
}

/* A table grows when it is five eighths full, which keeps the runs of taken slots short. */
static bool needs_more_slots(const struct sum *sum)
{
    return sum->entries >= MAX(SMALL_SUM, sum->slot_count / 8 * 5);
}

/* Makes the sum's first table, or doubles the one that it has. */
static bool grow_slots(struct sum *sum, nlfsr_error *error)
{
    size_t slot_count = MAX(sum->slot_count * 2, FIRST_SLOT_COUNT);
    struct sum_slot *slots = NULL;
    if (!ALLOCATE(slots, slot_count, error))
        return false;

    if (sum->slots) {
        for (size_t i = 0; i < sum->slot_count; i++)
            if (!slot_is_free(sum->slots[i]))
                insert_slot(slots, slot_count, sum->slots[i]);
    } else {
        sum->hash_key = nlfsr_hash_key(slots);
        for (size_t at = 0; at < sum->words.count; at = entry_after(sum, at))
            insert_slot(slots, slot_count, slot_for(sum, at));
    }

    free(sum->slots);
    sum->slots = slots;
    sum->slot_count = slot_count;
    return true;
}

/* Returns the offset of the entry that equals the term in the spare room, which is at `spare`. If
 * there is none, the search ends at that term itself. */
static size_t find_in_list(const struct sum *sum, size_t spare)
{
    struct term term = entry_at(sum, spare);
    size_t at = 0;
    while (term_compare(entry_at(sum, at), term) != 0)
        at = entry_after(sum, at);
    return at;
}

/* Does the same for a sum that has slots, and gives the term a slot if it is new. */
static size_t find_or_insert_in_table(struct sum *sum, size_t spare)
{
    struct sum_slot wanted = slot_for(sum, spare);
    size_t mask = sum->slot_count - 1;
    size_t i = wanted.hash & mask;
    for (; !slot_is_free(sum->slots[i]); i = (i + 1) & mask) {
        if (sum->slots[i].hash != wanted.hash)
            continue;
        size_t at = sum->slots[i].vars_at - 1;
        if (term_compare(entry_at(sum, at), entry_at(sum, spare)) == 0)
            return at;
    }
    sum->slots[i] = wanted;
    return spare;
}

uint32_t *nlfsr_sum_begin(struct sum *sum, size_t max_degree, struct work *work)
{
    if (!nlfsr_work_spend(work, WORK_PER_TERM + max_degree))
        return NULL;
    if (needs_more_slots(sum) && !grow_slots(sum, work->error))
        return NULL;

    size_t vars_at = sum->words.count + 1; /* The header comes first. */
    if (!RESERVE(sum->words, vars_at + max_degree, work->error))
        return NULL;
    return sum->words.at + vars_at;
}

bool nlfsr_sum_commit(struct sum *sum, size_t degree, struct work *work)
{
    /* A new entry starts dead, so that the same change below serves both it and an old one. */
    size_t spare = sum->words.count;
    sum->words.at[spare] = term_header(degree) | TERM_DEAD;
    size_t at = sum->slots ? find_or_insert_in_table(sum, spare) : find_in_list(sum, spare);
    if (at == spare) {
        sum->words.count += 1 + degree;
        sum->entries++;
    }

    sum->words.at[at] ^= TERM_DEAD;
    if (sum->words.at[at] & TERM_DEAD) {
        sum->count--;
        sum->factors -= degree;
    } else {
        sum->count++;
        sum->factors += degree;
    }

    if (sum->count > NLFSR_MAX_TERMS)
        return FAIL(work->error, NLFSR_ERROR_LIMIT,
                    "a polynomial has more than the limit of %d terms", NLFSR_MAX_TERMS);
    if (sum->factors > NLFSR_MAX_FACTORS)
        return FAIL(work->error, NLFSR_ERROR_LIMIT,
                    "a polynomial's terms have more than the limit of %d factors",
                    NLFSR_MAX_FACTORS);
    return true;
}

bool nlfsr_sum_add_shifted(struct sum *sum, struct term term, ptrdiff_t offset, struct work *work)
{
    uint32_t *vars = nlfsr_sum_begin(sum, term.degree, work);
    if (!vars)
        return false;
    /* Unsigned addition wraps round, so a negative offset lowers the index. */
    for (size_t i = 0; i < term.degree; i++)
        vars[i] = term.vars[i] + (uint32_t)offset;
    return nlfsr_sum_commit(sum, term.degree, work);
}

bool nlfsr_sum_add(struct sum *sum, struct term term, struct work *work)
{
    return nlfsr_sum_add_shifted(sum, term, 0, work);
}

bool nlfsr_sum_add_variable(struct sum *sum, size_t variable, struct work *work)
{
    uint32_t index = (uint32_t)variable;
    return nlfsr_sum_add(sum, (struct term){.vars = &index, .degree = 1}, work);
}

bool nlfsr_sum_add_all(struct sum *sum, struct terms terms, struct work *work)
{
    FOR_EACH_TERM (term, terms)
        if (!nlfsr_sum_add(sum, term, work))
            return false;
    return true;
}

bool nlfsr_sum_add_unsorted(struct sum *sum, const uint32_t *vars, size_t count, struct work *work)
{
    uint32_t *room = nlfsr_sum_begin(sum, count, work);
    if (!room)
        return false;
    for (size_t i = 0; i < count; i++)
        room[i] = vars[i];
    size_t degree = nlfsr_sort_unique(room, count);
    return nlfsr_sum_commit(sum, degree, work);
}

/* Writes the variables of a * b to `vars`, and returns their number. A variable that is in both
 * terms appears once, because x * x = x. */
static size_t multiply_terms(uint32_t *vars, struct term a, struct term b)
{
    size_t degree = 0;
    size_t i = 0;
    size_t j = 0;
    while (i < a.degree || j < b.degree) {
        /* UINT32_MAX is above every index, so it stands for a term that is used up. */
        uint32_t from_a = i < a.degree ? a.vars[i] : UINT32_MAX;
        uint32_t from_b = j < b.degree ? b.vars[j] : UINT32_MAX;
        vars[degree++] = MIN(from_a, from_b);
        if (from_a <= from_b)
            i++;
        if (from_b <= from_a)
            j++;
    }
    return degree;
}

bool nlfsr_sum_add_multiple(struct sum *sum, struct term factor, struct terms terms,
                            struct work *work)
{
    /* Passing over dead terms takes time too. If it were free, a text could use a long sum whose
     * terms have all cancelled again and again, and never reach the limit. */
    if (!nlfsr_work_spend(work, 1 + terms.length / WORDS_PER_UNIT_OF_WORK))
        return false;

    FOR_EACH_TERM (term, terms) {
        uint32_t *vars = nlfsr_sum_begin(sum, factor.degree + term.degree, work);
        if (!vars)
            return false;
        size_t degree = multiply_terms(vars, factor, term);
        if (!nlfsr_sum_commit(sum, degree, work))
            return false;
    }
    return true;
}

bool nlfsr_sum_add_product(struct sum *sum, struct terms a, struct terms b, struct work *work)
{
    FOR_EACH_TERM (term, a)
        if (!nlfsr_sum_add_multiple(sum, term, b, work))
            return false;
    return true;
}

/* Tells whether `term` has every variable of `divisor`. Both rise, so one pass is enough. */
static bool divides(struct term divisor, struct term term)
{
    size_t found = 0;
    for (size_t i = 0; i < term.degree && found < divisor.degree; i++)
        if (term.vars[i] == divisor.vars[found])
            found++;
    return found == divisor.degree;
}

/* Writes the variables of `term` that `divisor` lacks to `vars`, and returns their number. The
 * divisor must divide the term. */
static size_t divide_term(uint32_t *vars, struct term term, struct term divisor)
{
    size_t degree = 0;
    size_t found = 0;
    for (size_t i = 0; i < term.degree; i++) {
        if (found < divisor.degree && term.vars[i] == divisor.vars[found])
            found++;
        else
            vars[degree++] = term.vars[i];
    }
    return degree;
}

bool nlfsr_sum_add_quotient(struct sum *sum, struct terms terms, struct term divisor,
                            struct work *work)
{
    FOR_EACH_TERM (term, terms) {
        if (!divides(divisor, term))
            continue;
        uint32_t *vars = nlfsr_sum_begin(sum, term.degree, work);
        if (!vars)
            return false;
        size_t degree = divide_term(vars, term, divisor);
        if (!nlfsr_sum_commit(sum, degree, work))
            return false;
    }
    return true;
}

bool nlfsr_sum_multiply(struct sum *sum, struct terms factor, struct work *work)
{
    struct sum product = {0};
    bool ok = nlfsr_sum_add_product(&product, sum_terms(sum), factor, work);
    nlfsr_sum_clear(sum);
    *sum = product;
    return ok;
}

/* Makes the empty sum `product` equal to `term` after the substitution. It starts as the one term
 * of the `kept` variables that stay, and is then multiplied by what replaces each of the others. */
static bool expand_term(struct sum *product, struct term term, size_t kept, substitution lookup,
                        const void *context, struct work *work)
{
    uint32_t *vars = nlfsr_sum_begin(product, kept, work);
    if (!vars)
        return false;
    size_t degree = 0;
    for (size_t i = 0; i < term.degree; i++)
        if (!lookup(context, term.vars[i]))
            vars[degree++] = term.vars[i];
    if (!nlfsr_sum_commit(product, degree, work))
        return false;

    for (size_t i = 0; i < term.degree; i++) {
        const nlfsr_anf *value = lookup(context, term.vars[i]);
        if (value && !nlfsr_sum_multiply(product, anf_terms(value), work))
            return false;
    }
    return true;
}

static bool add_substituted_term(struct sum *sum, struct term term, substitution lookup,
                                 const void *context, struct work *work)
{
    size_t kept = 0;
    for (size_t i = 0; i < term.degree; i++)
        if (!lookup(context, term.vars[i]))
            kept++;
    if (kept == term.degree)
        return nlfsr_sum_add(sum, term, work);

    struct sum product = {0};
    bool ok = expand_term(&product, term, kept, lookup, context, work) &&
              nlfsr_sum_add_all(sum, sum_terms(&product), work);
    nlfsr_sum_clear(&product);
    return ok;
}

bool nlfsr_sum_add_substituted(struct sum *sum, struct terms terms, substitution lookup,
                               const void *context, struct work *work)
{
    FOR_EACH_TERM (term, terms)
        if (!add_substituted_term(sum, term, lookup, context, work))
            return false;
    return true;
}

void nlfsr_sum_clear(struct sum *sum)
{
    /* A transformation has a sum for each bit, and most of those are never used. */
    if (!sum->words.at && !sum->slots)
        return;
    free(sum->words.at);
    free(sum->slots);
    *sum = (struct sum){0};
}

static int compare_terms(const void *a, const void *b)
{
    return term_compare(*(const struct term *)a, *(const struct term *)b);
}

/* Copies the live terms into a new polynomial, in the canonical order. */
static nlfsr_anf *sort_and_pack(const struct sum *sum, nlfsr_error *error)
{
    VERIFY_WITH(nlfsr_sum_verify(sum));
    struct term *terms = NULL;
    if (!ALLOCATE(terms, sum->count, error))
        return NULL;

    /* Terms often arrive in order, as they do from a text that the library has printed. */
    size_t count = 0;
    bool sorted = true;
    FOR_EACH_TERM (term, sum_terms(sum)) {
        if (sorted && count > 0)
            sorted = term_compare(terms[count - 1], term) < 0;
        terms[count++] = term;
    }
    if (!sorted)
        qsort(terms, count, sizeof *terms, compare_terms);

    nlfsr_anf *anf = nlfsr_anf_pack(terms, count, error);
    free(terms);
    return anf;
}

nlfsr_anf *nlfsr_sum_finish(struct sum *sum, bool ok, nlfsr_error *error)
{
    nlfsr_anf *anf = ok ? sort_and_pack(sum, error) : NULL;
    nlfsr_sum_clear(sum);
    return anf;
}
