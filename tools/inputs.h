/* What `run` feeds to a register's inputs: going forwards, and in the clocks that it undoes. */
#ifndef NLFSR_TOOLS_INPUTS_H
#define NLFSR_TOOLS_INPUTS_H

#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

/* Reads the NAME=BITS of each use of an option. Gives, for each input, its 0s and 1s or NULL, in an
 * array for the caller to free; or NULL after a complaint. */
const char **read_inputs(const struct arguments *arguments, const char *name,
                         const nlfsr_register *reg);

/* Takes the state back as --back and --back-input say. */
bool step_back(const struct arguments *arguments, const nlfsr_register *reg, uint8_t *state);

#endif
