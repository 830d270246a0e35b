/* Adding, multiplying and substituting into a running sum. */
#include "anf/sum.h"

#include "base/hash.h"

/* Up to this many entries a scan beats hashing. */
enum { SMALL_SUM = 8 };

bool nlfsr_work_spend(struct work *work, size_t amount)
{
    if (amount > work->left)
        return FAIL(work->error, NLFSR_ERROR_LIMIT,
                    "expanding the products takes more than the limit of %d units of work",
                    NLFSR_MAX_WORK);
    work->left -= amount;
    return work_poll(work, amount);
}

static uint64_t hash_term(const struct sum *sum, struct term term)
{
    return nlfsr_hash(sum->hash_key, term.vars, term.degree * sizeof *term.vars) >> 32;
}

static void insert_slot(uint64_t *slots, size_t slot_count, uint64_t slot)
{
    size_t i = (size_t)(slot >> 32);
    while (slots[i & (slot_count - 1)])
        i++;
    slots[i & (slot_count - 1)] = slot;
}

static size_t entry_after(const struct sum *sum, size_t at)
{
    return at + 1 + term_at(sum->words.at + at).degree;
}

static bool grow_slots(struct sum *sum, nlfsr_error *error)
{
    size_t slot_count = MAX(sum->slot_count * 2, 64);
    uint64_t *slots = NULL;
    if (!ALLOCATE(slots, slot_count, error))
        return false;
    if (!sum->slots)
        sum->hash_key = nlfsr_hash_key(slots);
    for (size_t at = 0; !sum->slots && at < sum->words.count; at = entry_after(sum, at))
        insert_slot(slots, slot_count,
                    hash_term(sum, term_at(sum->words.at + at)) << 32 | (at + 1));
    for (size_t i = 0; sum->slots && i < sum->slot_count; i++)
        if (sum->slots[i])
            insert_slot(slots, slot_count, sum->slots[i]);
    free(sum->slots);
    sum->slots = slots;
    sum->slot_count = slot_count;
    return true;
}

/* The offset of the entry that equals the one at `fresh`: `fresh` itself if it is the first. */
static size_t intern(struct sum *sum, size_t fresh)
{
    struct term term = term_at(sum->words.at + fresh);
    if (!sum->slots) {
        size_t at = 0;
        while (term_compare(term_at(sum->words.at + at), term) != 0)
            at = entry_after(sum, at);
        return at;
    }
    uint64_t hash = hash_term(sum, term);
    for (size_t i = (size_t)hash;; i++) {
        uint64_t *slot = &sum->slots[i & (sum->slot_count - 1)];
        if (!*slot)
            *slot = hash << 32 | (fresh + 1);
        size_t at = (uint32_t)*slot - 1;
        if (*slot >> 32 == hash && term_compare(term_at(sum->words.at + at), term) == 0)
            return at;
    }
}

uint32_t *nlfsr_sum_begin(struct sum *sum, size_t most, struct work *work)
{
    if (!nlfsr_work_spend(work, WORK_PER_TERM + most))
        return NULL;
    if (sum->entries >= MAX(SMALL_SUM, sum->slot_count / 8 * 5) && !grow_slots(sum, work->error))
        return NULL;
    if (!RESERVE(sum->words, sum->words.count + 1 + most, work->error))
        return NULL;
    return sum->words.at + sum->words.count + 1;
}

bool nlfsr_sum_commit(struct sum *sum, size_t degree, struct work *work)
{
    size_t fresh = sum->words.count;
    sum->words.at[fresh] = (uint32_t)degree << TERM_DEGREE_SHIFT | TERM_DEAD;
    size_t at = intern(sum, fresh);
    if (at == fresh) {
        sum->words.count += 1 + degree;
        sum->entries++;
    }
    sum->words.at[at] ^= TERM_DEAD;
    bool dead = sum->words.at[at] & TERM_DEAD;
    sum->count = dead ? sum->count - 1 : sum->count + 1;
    sum->factors = dead ? sum->factors - degree : sum->factors + degree;
    if (sum->count > NLFSR_MAX_TERMS)
        return FAIL(work->error, NLFSR_ERROR_LIMIT,
                    "a polynomial has more than the limit of %d terms", NLFSR_MAX_TERMS);
    return sum->factors <= NLFSR_MAX_FACTORS ||
           FAIL(work->error, NLFSR_ERROR_LIMIT,
                "a polynomial's terms have more than the limit of %d factors", NLFSR_MAX_FACTORS);
}

bool nlfsr_sum_add_shifted(struct sum *sum, struct term term, ptrdiff_t offset, struct work *work)
{
    uint32_t *vars = nlfsr_sum_begin(sum, term.degree, work);
    if (!vars)
        return false;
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
    return nlfsr_sum_add(sum, (struct term){&index, 1}, work);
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
    return nlfsr_sum_commit(sum, nlfsr_sort_unique(room, count), work);
}

static size_t merge_terms(uint32_t *vars, struct term a, struct term b)
{
    size_t degree = 0;
    for (size_t i = 0, j = 0; i < a.degree || j < b.degree; degree++) {
        uint32_t left = i < a.degree ? a.vars[i] : UINT32_MAX;
        uint32_t right = j < b.degree ? b.vars[j] : UINT32_MAX;
        vars[degree] = MIN(left, right);
        i += left <= right;
        j += right <= left;
    }
    return degree;
}

bool nlfsr_sum_add_multiple(struct sum *sum, struct term factor, struct terms terms,
                            struct work *work)
{
    /* Passing over dead terms is work too, or a sum that has cancelled would be free to reuse. */
    if (!nlfsr_work_spend(work, 1 + terms.length / 4))
        return false;
    FOR_EACH_TERM (term, terms) {
        uint32_t *vars = nlfsr_sum_begin(sum, factor.degree + term.degree, work);
        if (!vars || !nlfsr_sum_commit(sum, merge_terms(vars, factor, term), work))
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

static bool divides(struct term divisor, struct term term)
{
    size_t found = 0;
    for (size_t i = 0; i < term.degree && found < divisor.degree; i++)
        found += term.vars[i] == divisor.vars[found];
    return found == divisor.degree;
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
        size_t degree = 0;
        for (size_t i = 0; i < term.degree; i++)
            if (i - degree == divisor.degree || term.vars[i] != divisor.vars[i - degree])
                vars[degree++] = term.vars[i];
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

static bool add_substituted_term(struct sum *sum, struct term term, substitution lookup,
                                 const void *context, struct work *work)
{
    size_t kept = 0;
    for (size_t i = 0; i < term.degree; i++)
        kept += !lookup(context, term.vars[i]);
    if (kept == term.degree)
        return nlfsr_sum_add(sum, term, work);

    struct sum product = {0};
    uint32_t *vars = nlfsr_sum_begin(&product, kept, work);
    for (size_t i = 0, used = 0; vars && i < term.degree; i++)
        if (!lookup(context, term.vars[i]))
            vars[used++] = term.vars[i];
    bool ok = vars && nlfsr_sum_commit(&product, kept, work);
    for (size_t i = 0; ok && i < term.degree; i++) {
        const nlfsr_anf *value = lookup(context, term.vars[i]);
        ok = !value || nlfsr_sum_multiply(&product, anf_terms(value), work);
    }
    ok = ok && nlfsr_sum_add_all(sum, sum_terms(&product), work);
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
    free(sum->words.at);
    free(sum->slots);
    *sum = (struct sum){0};
}

static int compare_terms(const void *a, const void *b)
{
    return term_compare(*(const struct term *)a, *(const struct term *)b);
}

nlfsr_anf *nlfsr_sum_finish(struct sum *sum, bool ok, nlfsr_error *error)
{
    struct term *terms = NULL;
    nlfsr_anf *anf = NULL;
    if (ok && ALLOCATE(terms, sum->count, error)) {
        VERIFY_WITH(nlfsr_sum_verify(sum));
        size_t count = 0;
        bool sorted = true;
        FOR_EACH_TERM (term, sum_terms(sum)) {
            sorted = sorted && (count == 0 || term_compare(terms[count - 1], term) < 0);
            terms[count++] = term;
        }
        if (!sorted)
            qsort(terms, count, sizeof *terms, compare_terms);
        anf = nlfsr_anf_pack(terms, count, error);
    }
    free(terms);
    nlfsr_sum_clear(sum);
    return anf;
}
