/* To "unroll" a register is to take it through its set-up and its clocks with symbols in the place
 * of bits. This file moves the symbols: it shifts the chains, runs the loads, and drives the
 * inputs. What a symbol stands for, and how a function of some makes another, is up to its user:
 *
 *     for each clock:
 *         nlfsr_unrolling_begin_clock(unrolling);
 *         set each of `results` from its function and `variables`;
 *         nlfsr_unrolling_end_clock(unrolling);
 *
 * A set-up's loads are written for its origin (register/origin.h), so that is the form that is
 * unrolled. It has the same output as the register itself. */
#ifndef NLFSR_LIB_STRENGTH_UNROLLING_H
#define NLFSR_LIB_STRENGTH_UNROLLING_H

#include "setup/values.h"

#include "register/register.h"

enum { SYMBOL_ZERO = 0, SYMBOL_ONE = 1 };

/* This gives a symbol for the XOR of two or more different symbols, none of which is SYMBOL_ZERO.
 */
struct adder {
    bool (*add)(void *context, const uint32_t *symbols, size_t count, uint32_t *sum);
    void *context;
};

struct unrolling {
    const nlfsr_register *reg; /* the form that is unrolled */
    nlfsr_register *origin;    /* the same, if it had to be made; otherwise NULL */
    const struct setup *setup; /* an empty one, if the set-up is skipped */
    struct adder adder;
    nlfsr_error *error;

    /* These are the first output, and then the bits that do more than copy a variable. */
    ARRAY(size_t) functions;

    /* The three arrays lie end to end, and have `symbol_count` symbols in all. They start as
     * SYMBOL_ZERO, and the user gives the state or the parameters other symbols. */
    uint32_t *variables;  /* the state bits, then the inputs */
    uint32_t *results;    /* one for each of `functions` */
    uint32_t *parameters; /* the bits of each parameter, from `first_bit` on */
    size_t symbol_count;
    size_t first_bit[NLFSR_MAX_PARAMETERS];

    uint32_t *sources; /* for each bit, the place among all the symbols of its next one */
    uint32_t *scratch; /* room for a state; during a load, it has the new symbols so far */
    ARRAY(uint32_t) addends;

    size_t step, done; /* the next step of the set-up, and the clocks of it that have run */
};

enum starting_point { FROM_PARAMETERS, FROM_STATE };

/* The unrolling borrows `reg` and `error`, and must be freed even on failure. */
bool nlfsr_unrolling_init(struct unrolling *unrolling, const nlfsr_register *reg,
                          enum starting_point start, struct adder adder, nlfsr_error *error);
void nlfsr_unrolling_free(struct unrolling *unrolling);

/* Sets the bits of each parameter that has a value to that value. */
void nlfsr_unrolling_set_values(const struct unrolling *unrolling, const struct values *values);

/* Runs any loads that are due, and gives the inputs their symbols. After the set-up they are 0. */
bool nlfsr_unrolling_begin_clock(struct unrolling *unrolling);

/* Gives every bit its next symbol. */
void nlfsr_unrolling_end_clock(struct unrolling *unrolling);

#endif
