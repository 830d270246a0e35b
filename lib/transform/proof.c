/* The proof that a map makes two registers equivalent.
 *
 * For one stage, let F and G be the next-state maps of the upper and lower forms, and let the stage
 * be y[i] = x[i] + M_i(x). We need G_i(y) = F_i(x) + M_i(F(x)) for every bit i. Written out, M has
 * a term for each bit that each move passes, so the identity is first telescoped:
 *
 *     M_i(F(x)) = M_{i+1}(x) + C_i(x) + R_i(x)
 *
 * C_i is the terms whose moves start or end at bit i, and M_{i+1} is 0 at the top of a chain. R_i
 * is what F does to M_i beyond raising its indices by one: nothing, if M_i reads only bits that
 * shift. Below the top, y[i+1] = x[i+1] + M_{i+1}(x), which leaves
 *
 *     (G_i + y[i+1])(y) + (F_i + x[i+1])(x) + C_i(x) + R_i(x) = 0,
 *
 * an identity whose size is that of the two registers. */
#include "register/names.h"
#include "transform/stage.h"

static bool check_shape(const nlfsr_map *map, const nlfsr_register *from, const nlfsr_register *to,
                        nlfsr_error *error)
{
    if (!nlfsr_register_same_shape(from, to))
        return FAIL(error, NLFSR_ERROR_PROOF,
                    "the registers differ in their chains' lengths, or in their numbers of inputs "
                    "or outputs");
    bool fits = map->chain_lengths.count == from->chains.count;
    for (size_t c = 0; fits && c < from->chains.count; c++)
        fits = map->chain_lengths.at[c] == from->chains.at[c].length;
    return fits || FAIL(error, NLFSR_ERROR_PROOF, "the map is for chains of other lengths");
}

static bool check_triangular(const struct stage *stage, const nlfsr_register *reg,
                             nlfsr_error *error)
{
    for (size_t m = 0; m < stage->moves.count; m++) {
        const struct move *move = &stage->moves.at[m];
        struct term term = move_term(stage, move);
        const struct move *before = m ? move - 1 : move;
        bool in_order = move->depth == before->depth && move->distance <= before->distance;
        bool ok = in_order && move->depth == distance_to_top(reg, move->bit) &&
                  move->distance <= index_in_chain(reg, move->bit) && !has_input(reg, term);
        for (size_t i = 0; ok && i < term.degree; i++)
            ok = distance_to_top(reg, term.vars[i]) >= move->depth &&
                 move->distance <= index_in_chain(reg, term.vars[i]);
        if (!ok)
            return FAIL(error, NLFSR_ERROR_PROOF,
                        "the map is not triangular at %s, so it may be no bijection",
                        nlfsr_variable_label(reg, move->bit).text);
    }
    return true;
}

static const nlfsr_anf *next_value(const void *reg, uint32_t variable)
{
    return function_at(reg, variable);
}

/* Adds one move's part of every R_i. */
static bool add_remainders(struct sum *identities, const nlfsr_register *upper, struct term term,
                           const struct move *move, struct work *work)
{
    bool reads_heads = false;
    for (size_t i = 0; i < term.degree; i++)
        reads_heads = reads_heads || term.vars[i] > chain_of(upper, term.vars[i])->terminal;
    bool ok = true;
    for (size_t j = 1; ok && reads_heads && j <= move->distance; j++) {
        struct sum *identity = &identities[move->bit - j + 1];
        struct sum lowered = {0};
        ok = nlfsr_sum_add_shifted(&lowered, term, -(ptrdiff_t)j, work) &&
             nlfsr_sum_add_substituted(identity, sum_terms(&lowered), next_value, upper, work) &&
             nlfsr_sum_add_shifted(identity, term, 1 - (ptrdiff_t)j, work);
        nlfsr_sum_clear(&lowered);
    }
    return ok;
}

/* Adds the lower form's function, as a function of x, and the upper form's. */
static bool add_both_sides(struct sum *identity, const struct stage *stage,
                           const nlfsr_register *upper, const nlfsr_register *lower, size_t index,
                           struct work *work)
{
    struct work copying = without_bound(work);
    bool linked = index < upper->bits.count && !is_top(upper, index);
    if (linked && upper->bits.at[index].shifts && lower->bits.at[index].shifts)
        return true;
    struct sum side = {0};
    bool ok = nlfsr_sum_add_all(&side, anf_terms(function_at(lower, index)), &copying) &&
              (!linked || nlfsr_sum_add_variable(&side, index + 1, &copying)) &&
              nlfsr_stage_rewrite(stage, upper, true, &side, work) &&
              nlfsr_sum_add_all(identity, anf_terms(function_at(upper, index)), &copying) &&
              (!linked || nlfsr_sum_add_variable(identity, index + 1, &copying)) &&
              nlfsr_sum_add_all(identity, sum_terms(&side), &copying);
    nlfsr_sum_clear(&side);
    return ok;
}

static bool check_zero(const struct sum *identity, const nlfsr_register *reg, size_t index,
                       nlfsr_error *error)
{
    struct term term = {NULL, 0};
    if (!terms_next(sum_terms(identity), &term))
        return true;
    if (index < reg->bits.count)
        return FAIL(
            error, NLFSR_ERROR_PROOF,
            "the map does not commute with the clock: the next values of %s differ in the term %s",
            nlfsr_variable_label(reg, index).text, nlfsr_term_label(reg, term).text);
    return FAIL(error, NLFSR_ERROR_PROOF,
                "the map does not keep output %zu: its values differ in the term %s",
                index - reg->bits.count, nlfsr_term_label(reg, term).text);
}

static bool prove_stage(const struct stage *stage, const nlfsr_register *from,
                        const nlfsr_register *to, struct work *work)
{
    const nlfsr_register *upper = stage->upwards ? to : from;
    const nlfsr_register *lower = stage->upwards ? from : to;
    struct sum *identities = nlfsr_stage_changes(stage, function_count(upper), work);
    bool ok = identities != NULL;
    for (size_t m = 0; ok && m < stage->moves.count; m++)
        ok = add_remainders(identities, upper, move_term(stage, &stage->moves.at[m]),
                            &stage->moves.at[m], work);
    for (size_t i = 0; ok && i < function_count(upper); i++)
        ok = add_both_sides(&identities[i], stage, upper, lower, i, work) &&
             check_zero(&identities[i], upper, i, work->error);
    nlfsr_stage_free_changes(identities, function_count(upper));
    return ok;
}

/* The registers between the stages are derived here. They need no trust: each is proved too. */
bool nlfsr_map_prove_within(const nlfsr_map *map, const nlfsr_register *from,
                            const nlfsr_register *to, struct work *work)
{
    if (!check_shape(map, from, to, work->error))
        return false;
    if (map->stages.count == 0)
        return prove_stage(&(struct stage){0}, from, to, work);
    nlfsr_register *between = NULL;
    bool ok = true;
    for (size_t i = 0; ok && i < map->stages.count; i++) {
        const struct stage *stage = &map->stages.at[i];
        const nlfsr_register *near = between ? between : from;
        bool last = i + 1 == map->stages.count;
        struct work deriving = *work;
        struct work proving = *work;
        ok = check_triangular(stage, from, work->error);
        nlfsr_register *far = ok && !last ? nlfsr_stage_cross(stage, near, &deriving) : NULL;
        ok = ok && (last || far) && prove_stage(stage, near, last ? to : far, &proving);
        nlfsr_register_free(between);
        between = far;
    }
    nlfsr_register_free(between);
    return ok;
}

nlfsr_status nlfsr_map_prove(const nlfsr_map *map, const nlfsr_register *from,
                             const nlfsr_register *to, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(check_pointers(map && from && to, error) &&
                         nlfsr_map_prove_within(map, from, to, &FULL_WORK(error)),
                     error);
}
