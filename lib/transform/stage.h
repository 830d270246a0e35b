/* What a stage of a map does to polynomials and to registers. */
#ifndef NLFSR_LIB_TRANSFORM_STAGE_H
#define NLFSR_LIB_TRANSFORM_STAGE_H

#include "transform/map.h"

/* Rewrites a function of one form's state as the same function of the other's: of the upper
 * form's if `upwards`. */
bool nlfsr_stage_rewrite(const struct stage *stage, const nlfsr_register *reg, bool upwards,
                         struct sum *function, struct work *work);

/* One sum for each bit: the terms that the stage takes from it or gives to it. */
struct sum *nlfsr_stage_changes(const struct stage *stage, size_t bits, const struct work *work);
void nlfsr_stage_free_changes(struct sum *changes, size_t bits);

/* The register on the far side of the stage, without a state, and not yet proved. */
nlfsr_register *nlfsr_stage_cross(const struct stage *stage, const nlfsr_register *reg,
                                  struct work *work);

/* nlfsr_map_prove(), within an allowance. */
bool nlfsr_map_prove_within(const nlfsr_map *map, const nlfsr_register *from,
                            const nlfsr_register *to, struct work *work);

#endif
