/* The Walsh spectrum of a function f has a number W(a) for each "mask" a, which is a set of its
 * variables. It counts the points at which f agrees with the sum of those variables, less the
 * points at which it does not. The "weight" of a mask is the number of variables in it. */
#ifndef NLFSR_LIB_STRENGTH_WALSH_H
#define NLFSR_LIB_STRENGTH_WALSH_H

#include "base/meter.h"

#include <nlfsr/anf.h>

/* This is all that the criteria need of a spectrum. */
struct spectrum {
    uint32_t peak;    /* the greatest |W(a)| */
    bool is_balanced; /* whether W is 0 at the empty mask */
    int32_t lightest; /* the least weight of any other mask at which W is not 0 */
};

/* The polynomial must be compact (summands.h), with from 1 to NLFSR_MAX_WALSH_VARIABLES variables.
 * This is a phase of the job. */
bool nlfsr_walsh_spectrum(struct spectrum *spectrum, const nlfsr_anf *compact, struct meter *meter);

#endif
