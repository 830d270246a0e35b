/* These functions keep a set-up right through transformations, by way of its origin. That is the
 * form in whose states its loads are written: see register/origin.h. */
#ifndef NLFSR_LIB_TRANSFORM_ORIGIN_H
#define NLFSR_LIB_TRANSFORM_ORIGIN_H

#include "transform/map.h"

/* Sets `*map` to a new map from the origin's states to the register's own, which the caller frees,
 * or to NULL if the two forms are the same. */
bool nlfsr_origin_map(const nlfsr_register *reg, nlfsr_map **map, nlfsr_error *error);

/* Makes the form that a recorded origin describes, with the register's outputs and set-up. Its
 * loads are written in its own states. The caller frees it. */
nlfsr_register *nlfsr_origin_form(const nlfsr_register *reg, nlfsr_error *error);

/* Proves that a recorded origin is a form of the register, or fails with NLFSR_ERROR_FORM.
 * `culprit` then receives the bit whose function in the origin is at fault, or else NLFSR_NONE. */
bool nlfsr_origin_check(const nlfsr_register *reg, size_t *culprit, nlfsr_error *error);

#endif
