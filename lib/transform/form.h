/* The tests of form that the transformations rest on. */
#ifndef NLFSR_LIB_TRANSFORM_FORM_H
#define NLFSR_LIB_TRANSFORM_FORM_H

#include "register/names.h"

#include <nlfsr/form.h>

/* Counts reasons, and keeps as many as there is room for. */
struct reasons {
    nlfsr_reason *at;
    size_t capacity, count;
};

void nlfsr_reasons_add(struct reasons *reasons, const nlfsr_register *reg, nlfsr_cause cause,
                       size_t bit, size_t term, size_t variable);

void nlfsr_find_unshiftable(const nlfsr_register *reg, struct reasons *reasons);
void nlfsr_find_not_singular(const nlfsr_register *reg, bool tops_only, struct reasons *reasons);
void nlfsr_find_not_fibonacci(const nlfsr_register *reg, struct reasons *reasons);

/* Definition 7 as printed: the added terms above the terminal bit that read above it. */
void nlfsr_find_unbounded(const nlfsr_register *reg, struct reasons *reasons);

bool nlfsr_is_shiftable(const nlfsr_register *reg);
bool nlfsr_is_fibonacci(const nlfsr_register *reg);

/* Whether it is one shiftable chain that outputs bit 0. Its next n output bits are then the state
 * of its Fibonacci form. */
bool nlfsr_output_shows_state(const nlfsr_register *reg);

/* Fails with `context`, followed by the first reason. */
bool nlfsr_require_shiftable(const nlfsr_register *reg, const char *context, nlfsr_error *error);

/* Whether no output reads above a terminal bit, so that they are those of the Fibonacci form. */
bool nlfsr_outputs_are_plain(const nlfsr_register *reg);

#endif
