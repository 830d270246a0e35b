/* A register as the kernel sees it: a few signals, each with its recent history.
 *
 * A signal is the sequence of values of one head, and the bits below the head are its earlier
 * values. A clock so computes one value for each signal, and shifts nothing. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_MODEL_H
#define NLFSR_LIB_KERNEL_COMPILE_MODEL_H

#include "transform/map.h"

/* Where a state bit is found: `distance` clocks before the signal's next value. */
struct tap {
    uint32_t signal, distance;
};

/* Invariants: the signals are the heads of `reg`, the highest first. Between them they cover each
 * bit once, and a bit's tap counts down from its head, which is at distance 1. */
struct model {
    nlfsr_register *reg; /* the form that is run: the caller's, or its Fibonacci form */
    nlfsr_map *map;      /* from the caller's states to that form's; NULL if they are the same */
    size_t signal_count;
    uint32_t *heads;   /* for each signal, its bit */
    uint32_t *lengths; /* for each signal, how many bits it covers */
    struct tap *taps;  /* for each bit */
};

/* The model must be freed even on failure. */
bool nlfsr_model_init(struct model *model, const nlfsr_register *reg, nlfsr_error *error);
void nlfsr_model_free(struct model *model);
void nlfsr_model_verify(const struct model *model);

#endif
