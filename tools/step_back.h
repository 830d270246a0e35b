/* This header declares how `run` steps a register back before it runs it forwards. */
#ifndef NLFSR_TOOLS_STEP_BACK_H
#define NLFSR_TOOLS_STEP_BACK_H

#include "options.h"

#include <nlfsr/nlfsr.h>

/* Takes the state back in place as --back and --back-input say, or complains and gives false.
 * Without --back it leaves the state as it is. */
bool step_back(const struct arguments *arguments, const nlfsr_register *reg, uint8_t *state);

#endif
