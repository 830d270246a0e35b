#include "transform/stage.h"

/* The order in which bits are substituted, from 1 up: the deepest first when going upwards. */
static uint64_t turn_of(const nlfsr_register *reg, size_t bit, bool upwards)
{
    uint64_t depth = distance_to_top(reg, bit);
    return ((upwards ? NLFSR_MAX_BITS - depth : depth) * NLFSR_MAX_BITS + bit) + 1;
}

/* Of the function's bits that the stage may change, the first whose turn is after `turn`. */
static size_t next_bit(const nlfsr_register *reg, const struct stage *stage,
                       const struct sum *function, bool upwards, uint64_t *turn)
{
    size_t next = NLFSR_NONE;
    uint64_t after = *turn;
    FOR_EACH_TERM (term, sum_terms(function))
        for (size_t i = 0; i < term.degree && term.vars[i] < reg->bits.count; i++) {
            uint64_t own = turn_of(reg, term.vars[i], upwards);
            if (term.vars[i] >= stage->lowest.at[reg->bits.at[term.vars[i]].chain] && own > after &&
                (next == NLFSR_NONE || own < *turn)) {
                next = term.vars[i];
                *turn = own;
            }
        }
    return next;
}

/* y[bit] + x[bit], as a function of x. */
static bool add_correction(struct sum *sum, const struct stage *stage, size_t bit,
                           struct work *work)
{
    bool ok = nlfsr_work_spend(work, stage->moves.count / 4);
    for (size_t i = 0; ok && i < stage->moves.count; i++) {
        const struct move *move = &stage->moves.at[i];
        if (bit <= move->bit && move->bit - bit < move->distance)
            ok = nlfsr_sum_add_shifted(sum, move_term(stage, move),
                                       -(ptrdiff_t)(move->bit - bit + 1), work);
    }
    return ok;
}

/* Replacing bit by bit + correction is the same step in either direction; only the order differs.
 * Taking one bit at a time lets terms cancel before they are multiplied further. */
bool nlfsr_stage_rewrite(const struct stage *stage, const nlfsr_register *reg, bool upwards,
                         struct sum *function, struct work *work)
{
    uint64_t turn = 0;
    bool ok = true;
    while (ok && stage->moves.count) {
        size_t bit = next_bit(reg, stage, function, upwards, &turn);
        if (bit == NLFSR_NONE)
            break;
        uint32_t divisor = (uint32_t)bit;
        struct sum correction = {0};
        struct sum cofactor = {0};
        ok = nlfsr_work_spend(work, function->words.count / 2) &&
             add_correction(&correction, stage, bit, work) &&
             (correction.count == 0 || (nlfsr_sum_add_quotient(&cofactor, sum_terms(function),
                                                               (struct term){&divisor, 1}, work) &&
                                        nlfsr_sum_add_product(function, sum_terms(&cofactor),
                                                              sum_terms(&correction), work)));
        nlfsr_sum_clear(&correction);
        nlfsr_sum_clear(&cofactor);
    }
    return ok;
}

void nlfsr_stage_free_changes(struct sum *changes, size_t bits)
{
    for (size_t i = 0; changes && i < bits; i++)
        nlfsr_sum_clear(&changes[i]);
    free(changes);
}

struct sum *nlfsr_stage_changes(const struct stage *stage, size_t bits, const struct work *work)
{
    struct work copying = without_bound(work);
    struct sum *changes = NULL;
    bool ok = ALLOCATE(changes, bits, work->error);
    for (size_t i = 0; ok && i < stage->moves.count; i++) {
        const struct move *move = &stage->moves.at[i];
        ok = nlfsr_sum_add(&changes[move->bit], move_term(stage, move), &copying) &&
             nlfsr_sum_add_shifted(&changes[move->bit - move->distance], move_term(stage, move),
                                   -(ptrdiff_t)move->distance, &copying);
    }
    if (ok)
        return changes;
    nlfsr_stage_free_changes(changes, bits);
    return NULL;
}

static nlfsr_anf *rewrite_output(const struct stage *stage, const nlfsr_register *reg,
                                 const struct output *output, struct work *work)
{
    struct work copying = without_bound(work);
    struct sum sum = {0};
    bool ok = nlfsr_sum_add_all(&sum, anf_terms(output->function), &copying) &&
              nlfsr_stage_rewrite(stage, reg, stage->upwards, &sum, work);
    if (!ok && work->error && work->error->status == NLFSR_ERROR_LIMIT)
        nlfsr_error_set(work->error, NLFSR_ERROR_LIMIT,
                        "output %s has too many terms to rewrite: %.160s", output->name.text,
                        work->error->message);
    return nlfsr_sum_finish(&sum, ok, work->error);
}

nlfsr_register *nlfsr_stage_cross(const struct stage *stage, const nlfsr_register *reg,
                                  struct work *work)
{
    nlfsr_error *error = work->error;
    struct work copying = without_bound(work);
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    bool ok = draft && nlfsr_draft_set_state(draft, NULL, error);
    for (size_t i = 0; ok && i < reg->outputs.count; i++)
        ok = nlfsr_draft_set_function(draft, reg->bits.count + i,
                                      rewrite_output(stage, reg, &reg->outputs.at[i], work));

    struct sum *changes = ok ? nlfsr_stage_changes(stage, reg->bits.count, work) : NULL;
    ok = changes != NULL;
    for (size_t bit = 0; ok && bit < reg->bits.count; bit++)
        if (changes[bit].count) {
            ok = nlfsr_sum_add_all(&changes[bit], anf_terms(function_at(reg, bit)), &copying);
            ok = nlfsr_draft_set_function(draft, bit, nlfsr_sum_finish(&changes[bit], ok, error));
        }
    nlfsr_stage_free_changes(changes, reg->bits.count);
    return nlfsr_draft_seal(draft, ok, error);
}
