/* Which bits depend on which: the independent parts of a register, and the cone of its output. */
#include "analysis/parts.h"

#include "transform/form.h"
#include "transform/route.h"

/* About a second. A map that costs more would hold up the answer for a short cycle. */
enum { MAX_MAP_COST = 1 << 28 };

/* The lowest bit that is known to be in one part with this one. */
static uint32_t leader_of(uint32_t *leaders, uint32_t bit)
{
    while (leaders[bit] != bit) {
        leaders[bit] = leaders[leaders[bit]];
        bit = leaders[bit];
    }
    return bit;
}

static void join(uint32_t *leaders, uint32_t a, uint32_t b)
{
    a = leader_of(leaders, a);
    b = leader_of(leaders, b);
    leaders[MAX(a, b)] = MIN(a, b);
}

/* Gives each bit the index of its part, and returns the number of parts. */
static size_t assign_parts(const nlfsr_register *reg, uint32_t *leaders, uint8_t *indices)
{
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        leaders[bit] = bit;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            for (size_t i = 0; i < term.degree && !has_input(reg, term); i++)
                join(leaders, bit, term.vars[i]);
    size_t count = 0;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++) {
        uint32_t leader = leader_of(leaders, bit);
        indices[bit] = leader == bit ? (uint8_t)(count++ % MAX_PARTS) : indices[leader];
    }
    return MIN(count, MAX_PARTS);
}

/* With no output to rewrite, the Fibonacci form never has more terms, and has far fewer heads. */
static bool take_fibonacci_form(struct part *part, struct meter *meter)
{
    if (nlfsr_is_fibonacci(part->reg))
        return true;
    struct proved_form fibonacci;
    if (!nlfsr_try_fibonacci(part->reg, (struct work){NLFSR_MAX_WORK, meter->error, meter},
                             &fibonacci))
        return false;
    if (!fibonacci.reg || nlfsr_map_cost(fibonacci.map) > MAX_MAP_COST) {
        nlfsr_proved_form_free(&fibonacci);
        return true;
    }
    nlfsr_register_free(part->reg);
    part->reg = fibonacci.reg;
    part->map = fibonacci.map;
    return true;
}

static bool make_part(struct part *part, const nlfsr_register *reg, const uint8_t *indices,
                      size_t index, struct meter *meter)
{
    uint8_t marks[MAX_STATE_SIZE] = {0};
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (indices[bit] == index)
            set_bit(marks, bit);
    part->reg = nlfsr_register_restrict(reg, marks, false, meter->error);
    if (!part->reg || !ALLOCATE(part->bits, part->reg->bits.count, meter->error))
        return false;
    size_t count = 0;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        if (indices[bit] == index)
            part->bits[count++] = bit;
    return take_fibonacci_form(part, meter) &&
           nlfsr_register_is_solvable(part->reg, &part->invertible, meter->error);
}

static int compare_parts(const void *left, const void *right)
{
    const struct part *a = left;
    const struct part *b = right;
    if (a->reg->bits.count != b->reg->bits.count)
        return a->reg->bits.count < b->reg->bits.count ? -1 : 1;
    return (a->bits[0] > b->bits[0]) - (a->bits[0] < b->bits[0]);
}

static void verify_parts(const struct parts *parts, const nlfsr_register *reg)
{
    uint8_t seen[MAX_STATE_SIZE] = {0};
    size_t bits = 0;
    for (size_t p = 0; p < parts->count; p++) {
        const struct part *part = &parts->at[p];
        VERIFY(p == 0 || parts->at[p - 1].reg->bits.count <= part->reg->bits.count);
        for (size_t i = 0; i < part->reg->bits.count; i++, bits++) {
            VERIFY(part->bits[i] < reg->bits.count && !get_bit(seen, part->bits[i]));
            set_bit(seen, part->bits[i]);
        }
    }
    VERIFY(bits == reg->bits.count);
}

bool nlfsr_parts_init(struct parts *parts, const nlfsr_register *reg, struct meter *meter)
{
    *parts = (struct parts){0};
    uint32_t *leaders = NULL;
    uint8_t *indices = NULL;
    bool ok = ALLOCATE(leaders, reg->bits.count, meter->error) &&
              ALLOCATE(indices, reg->bits.count, meter->error);
    if (ok)
        parts->count = assign_parts(reg, leaders, indices);
    for (size_t p = 0; ok && p < parts->count; p++)
        ok = make_part(&parts->at[p], reg, indices, p, meter);
    free(leaders);
    free(indices);
    if (!ok)
        return false;
    qsort(parts->at, parts->count, sizeof *parts->at, compare_parts);
    VERIFY_WITH(verify_parts(parts, reg));
    return true;
}

void nlfsr_parts_free(struct parts *parts)
{
    for (size_t p = 0; p < parts->count; p++) {
        nlfsr_register_free(parts->at[p].reg);
        nlfsr_map_free(parts->at[p].map);
        free(parts->at[p].bits);
    }
}

static bool map_state(const struct part *part, uint8_t *state, unsigned flags, struct meter *meter)
{
    return !part->map ||
           nlfsr_map_state(part->map, state, flags, &(struct work){SIZE_MAX, meter->error, meter});
}

bool nlfsr_part_take_state(const struct part *part, const uint8_t *whole, uint8_t *own,
                           struct meter *meter)
{
    memset(own, 0, bytes_for(part->reg->bits.count));
    for (size_t i = 0; i < part->reg->bits.count; i++)
        xor_bit(own, i, get_bit(whole, part->bits[i]));
    return map_state(part, own, 0, meter);
}

bool nlfsr_part_put_state(const struct part *part, uint8_t *own, uint8_t *whole,
                          struct meter *meter)
{
    if (!map_state(part, own, NLFSR_BACKWARD, meter))
        return false;
    for (size_t i = 0; i < part->reg->bits.count; i++)
        xor_bit(whole, part->bits[i], get_bit(whole, part->bits[i]) ^ get_bit(own, i));
    return true;
}

/* Marks the bits that a function reads, and lists those that were not marked before. */
static void mark_reads(const nlfsr_register *reg, const nlfsr_anf *function, uint8_t *marks,
                       uint32_t *marked, size_t *count)
{
    FOR_EACH_TERM (term, anf_terms(function))
        for (size_t i = 0; i < term.degree && !has_input(reg, term); i++)
            if (!get_bit(marks, term.vars[i])) {
                set_bit(marks, term.vars[i]);
                marked[(*count)++] = term.vars[i];
            }
}

bool nlfsr_mark_output_cone(const nlfsr_register *reg, uint8_t *marks, size_t *count,
                            nlfsr_error *error)
{
    uint32_t *marked = NULL;
    if (!ALLOCATE(marked, reg->bits.count, error))
        return false;
    *count = 0;
    mark_reads(reg, reg->outputs.at[0].function, marks, marked, count);
    for (size_t next = 0; next < *count; next++)
        mark_reads(reg, function_at(reg, marked[next]), marks, marked, count);
    free(marked);
    return true;
}
