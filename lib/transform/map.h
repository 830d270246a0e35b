/* The inside of a state map: a list of triangular stages, each held as the terms that it shifts.
 *
 * A stage relates an upper form, with state x, to a lower form, with state y. Moving a term p down
 * k bits from bit a adds p(x), its indices lowered by j, to y[a - j + 1], for j = 1 to k. Every bit
 * so read lies deeper below the top of its chain than the bit changed, which makes the stage a
 * bijection that is undone bit by bit. Its inverse is never written out. */
#ifndef NLFSR_LIB_TRANSFORM_MAP_H
#define NLFSR_LIB_TRANSFORM_MAP_H

#include "register/register.h"

#include <nlfsr/map.h>

struct move {
    uint32_t bit;           /* a: where the term stands in the upper form */
    uint32_t depth;         /* how far that is below the top of its chain */
    uint32_t distance;      /* k, at least 1 */
    uint32_t first, degree; /* the term as it stands there, within the stage's `vars` */
};

/* Invariants, once it is ordered, which the proof checks in every build:
 * - Every move has the same depth, and reads no bit that is higher.
 * - No move reads an input, or takes its bit or a variable off the bottom of a chain.
 * - The moves are in order of falling distance, so those that reach a bit are always the first. */
struct stage {
    bool upwards; /* the map crosses it from the lower form to the upper */
    ARRAY(struct move) moves;
    ARRAY(uint32_t) vars;
    ARRAY(uint32_t) lowest; /* for each chain, the lowest bit that a move changes */
};

/* Invariant: the chains' lengths add up to `bits`, and every stage is ordered and has a move. */
struct nlfsr_map {
    size_t bits;
    ARRAY(size_t) chain_lengths;
    ARRAY(struct stage) stages;
};

static inline size_t distance_to_top(const nlfsr_register *reg, size_t bit)
{
    return chain_top(chain_of(reg, bit)) - bit;
}

static inline size_t index_in_chain(const nlfsr_register *reg, size_t bit)
{
    return bit - chain_of(reg, bit)->start;
}

static inline struct term move_term(const struct stage *stage, const struct move *move)
{
    return (struct term){move->degree ? stage->vars.at + move->first : NULL, move->degree};
}

/* The identity on a register's states. */
nlfsr_map *nlfsr_map_new(const nlfsr_register *reg, nlfsr_error *error);

/* Adds an empty stage at the end. The pointer lasts until the next one is added. */
struct stage *nlfsr_map_add_stage(nlfsr_map *map, bool upwards, nlfsr_error *error);

/* Records that `term` of `bit` goes `distance` bits in the stage's direction. */
bool nlfsr_stage_add_move(struct stage *stage, const nlfsr_register *reg, size_t bit,
                          struct term term, size_t distance, nlfsr_error *error);

/* Puts the moves in order, after the last has been added. */
void nlfsr_stage_order(struct stage *stage);

/* The operations that one application takes: each term's size times how far it went. */
uint64_t nlfsr_map_cost(const nlfsr_map *map);

/* nlfsr_map_apply(), as a phase of a job. Fails only if that is cancelled, and spoils the state. */
bool nlfsr_map_state(const nlfsr_map *map, uint8_t *state, unsigned flags, const struct work *work);

#endif
