/* This file splits a register into its parts, and moves states between a part and the whole.
 *
 * The parts are found by union-find (base/sets.h). Each bit starts in a set of its own, and is
 * joined with every bit that it reads. */
#include "analysis/parts.h"

#include "base/sets.h"
#include "transform/form.h"
#include "transform/route.h"

/* Mapping a state at this cost takes about a second. A map that cost more would hold up the answer
 * for a short cycle, so its part stays in the form that it has. */
enum { MAX_MAP_COST = 1 << 28 };

/* A term with an input is always zero here, so it reads nothing. */
static void join_bits_with_their_taps(const nlfsr_register *reg, uint32_t *links)
{
    start_sets(links, reg->bits.count);
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit))) {
            if (has_input(reg, term))
                continue;
            for (size_t i = 0; i < term.degree; i++)
                join_sets(links, bit, term.vars[i]);
        }
}

/* Gives each bit the index of its part, and returns the number of parts. The sets are dealt out to
 * the parts in turn. */
static size_t assign_parts(const nlfsr_register *reg, uint32_t *links, uint8_t *part_of_bit)
{
    size_t sets = 0;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++) {
        uint32_t leader = find_leader(links, bit);
        if (leader == bit) {
            part_of_bit[bit] = (uint8_t)(sets % MAX_PARTS);
            sets++;
        } else {
            part_of_bit[bit] = part_of_bit[leader];
        }
    }
    return MIN(sets, MAX_PARTS);
}

/* A part has no output to rewrite. So its Fibonacci form never has more terms, and it computes far
 * fewer bits at each clock. It is no failure if the part has no such form. */
static bool prefer_fibonacci_form(struct part *part, struct meter *meter)
{
    if (nlfsr_is_fibonacci(part->reg))
        return true;
    struct proved_form fibonacci;
    if (!nlfsr_try_fibonacci(part->reg, metered_work(meter, NLFSR_MAX_WORK), &fibonacci))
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

/* Makes the part of those bits of as_downward(reg) for which `part_of_bit` gives `index`. */
static bool make_part(struct part *part, const nlfsr_register *reg, const uint8_t *part_of_bit,
                      size_t index, struct meter *meter)
{
    uint8_t members[MAX_STATE_SIZE] = {0};
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (part_of_bit[bit] == index)
            set_bit(members, bit);
    part->reg = nlfsr_register_restrict(as_downward(reg), members, UNDECLARED_OUTPUT, meter->error);
    if (!part->reg || !ALLOCATE(part->bits, part->reg->bits.count, meter->error))
        return false;

    size_t count = 0;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        if (part_of_bit[bit] == index)
            part->bits[count++] = (uint32_t)from_downward(reg, bit);

    return prefer_fibonacci_form(part, meter) &&
           nlfsr_register_is_solvable(part->reg, &part->invertible, meter->error);
}

/* Orders parts by their size, and then by their first bit. */
static int compare_parts(const void *left, const void *right)
{
    const struct part *a = left;
    const struct part *b = right;
    if (a->reg->bits.count != b->reg->bits.count)
        return a->reg->bits.count < b->reg->bits.count ? -1 : 1;
    if (a->bits[0] != b->bits[0])
        return a->bits[0] < b->bits[0] ? -1 : 1;
    return 0;
}

static void verify_parts(const struct parts *parts, const nlfsr_register *reg)
{
    uint8_t seen[MAX_STATE_SIZE] = {0};
    size_t bits = 0;
    for (size_t p = 0; p < parts->count; p++) {
        const struct part *part = &parts->at[p];
        VERIFY(p == 0 || parts->at[p - 1].reg->bits.count <= part->reg->bits.count);
        for (size_t i = 0; i < part->reg->bits.count; i++) {
            VERIFY(part->bits[i] < reg->bits.count && !get_bit(seen, part->bits[i]));
            set_bit(seen, part->bits[i]);
        }
        bits += part->reg->bits.count;
    }
    VERIFY(bits == reg->bits.count);
}

/* `links` and `part_of_bit` are working memory, with an element for each bit. */
static bool split_register(struct parts *parts, const nlfsr_register *reg, uint32_t *links,
                           uint8_t *part_of_bit, struct meter *meter)
{
    const nlfsr_register *downward = as_downward(reg);
    join_bits_with_their_taps(downward, links);
    parts->count = assign_parts(downward, links, part_of_bit);
    for (size_t p = 0; p < parts->count; p++)
        if (!make_part(&parts->at[p], reg, part_of_bit, p, meter))
            return false;

    qsort(parts->at, parts->count, sizeof *parts->at, compare_parts);
    VERIFY_WITH(verify_parts(parts, reg));
    return true;
}

bool nlfsr_parts_init(struct parts *parts, const nlfsr_register *reg, struct meter *meter)
{
    *parts = (struct parts){0};
    uint32_t *links = NULL;
    uint8_t *part_of_bit = NULL;
    bool ok = ALLOCATE(links, reg->bits.count, meter->error) &&
              ALLOCATE(part_of_bit, reg->bits.count, meter->error) &&
              split_register(parts, reg, links, part_of_bit, meter);
    free(links);
    free(part_of_bit);
    return ok;
}

void nlfsr_parts_free(struct parts *parts)
{
    for (size_t p = 0; p < parts->count; p++) {
        nlfsr_register_free(parts->at[p].reg);
        nlfsr_map_free(parts->at[p].map);
        free(parts->at[p].bits);
    }
}

/* `flags` is 0 or NLFSR_BACKWARD. MAX_MAP_COST bounds the work, so it needs no allowance. */
static bool map_state(const struct part *part, uint8_t *state, unsigned flags, struct meter *meter)
{
    if (!part->map)
        return true;
    struct work work = metered_work(meter, SIZE_MAX);
    return nlfsr_map_state(part->map, state, flags, &work);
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
    for (size_t i = 0; i < part->reg->bits.count; i++) {
        unsigned change = get_bit(whole, part->bits[i]) ^ get_bit(own, i);
        xor_bit(whole, part->bits[i], change);
    }
    return true;
}
