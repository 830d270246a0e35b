/* This file matches the values that a caller gives to a set-up's parameters. */
#ifndef NLFSR_LIB_SETUP_VALUES_H
#define NLFSR_LIB_SETUP_VALUES_H

#include "base/bits.h"
#include "register/setup.h"

#include <nlfsr/setup.h>

/* The values by the index of their parameters. They stay in the caller's memory. */
struct values {
    const uint8_t *bytes[NLFSR_MAX_PARAMETERS]; /* NULL if none was given */
    bool is_per_lane[NLFSR_MAX_PARAMETERS];     /* whether there is one for each lane */
};

/* What a public call was given. */
struct given_values {
    const nlfsr_parameter *parameters;
    size_t count;
    size_t lanes; /* 1, except for a batch */
};

/* Returns a bit of a parameter that has a single value. */
static inline unsigned value_bit(const struct values *values, const struct setup *setup,
                                 size_t parameter, size_t bit)
{
    bool msb_first = is_msb_first(setup, &setup->parameters.at[parameter]);
    return get_bit(values->bytes[parameter], place_in_order(bit, msb_first));
}

/* Finds the index of a parameter, or fails with the names that there are. */
bool nlfsr_require_parameter(const struct setup *setup, const char *name, size_t *index,
                             nlfsr_error *error);

/* Checks each value that is given, and puts it in its place. Some may be left without. */
bool nlfsr_match_values(struct values *values, const struct setup *setup, struct given_values given,
                        nlfsr_error *error);

/* Fails unless a parameter has a value. */
bool nlfsr_check_has_value(const struct values *values, const struct setup *setup, size_t parameter,
                           nlfsr_error *error);

/* Does all that running the set-up needs: there must be one, and every parameter must have a value.
 */
bool nlfsr_match_all_values(struct values *values, const struct setup *setup,
                            struct given_values given, nlfsr_error *error);

#endif
