/* This header declares how `run` reads the bits that the user feeds to a register's inputs.
 *
 * An input's "string" is the BITS of an option's NAME=BITS: a 0 or 1 for each clock, the earliest
 * first. The input is zero in the clocks after its string ends, and throughout if it has none. */
#ifndef NLFSR_TOOLS_INPUTS_H
#define NLFSR_TOOLS_INPUTS_H

#include "bits.h"
#include "options.h"

#include <nlfsr/nlfsr.h>

/* Reads every use of the named option. It gives an array with each input's string, or NULL for an
 * input that has none. The caller frees the array, but the strings belong to argv. On failure this
 * complains and gives NULL. */
const char **read_input_strings(const struct arguments *arguments, const char *option,
                                const nlfsr_register *reg);

/* Packs the first so many clocks of a string into bytes_for(clocks) bytes, which must be zero
 * beforehand. It gives the rest of the string. */
const char *pack_input_string(const char *string, size_t clocks, enum bit_order order,
                              uint8_t *bytes);

#endif
