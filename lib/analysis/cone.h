/* The "cone" of an output is the set of bits on which it depends at any clock: the bits that it
 * reads, the bits that they read, and so on. Inputs are zero throughout.
 *
 * The cone reads no bit outside itself, so it runs as a register of its own. Unlike a part, it may
 * be read from outside. */
#ifndef NLFSR_LIB_ANALYSIS_CONE_H
#define NLFSR_LIB_ANALYSIS_CONE_H

#include "register/register.h"

struct cone {
    uint8_t members[MAX_STATE_SIZE]; /* packed as a state is, with a 1 for each bit of the cone */
    size_t count;                    /* of those bits; 0 if the output is constant */
};

/* Finds the cone of the first output. It fails only if memory runs out. */
bool nlfsr_find_output_cone(struct cone *cone, const nlfsr_register *reg, nlfsr_error *error);

#endif
