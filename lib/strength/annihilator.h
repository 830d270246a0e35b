/* The search for an annihilator (immunity.h) of low degree. */
#ifndef NLFSR_LIB_STRENGTH_ANNIHILATOR_H
#define NLFSR_LIB_STRENGTH_ANNIHILATOR_H

#include "base/meter.h"

#include <nlfsr/strength.h>

/* Bounds the least degree of an annihilator of f, or of f + 1 if `of_complement`, where any degree
 * above `ceiling` counts as that. The polynomial must be compact (summands.h), and not a constant.
 * This is a phase of the job. */
bool nlfsr_annihilator_degree(nlfsr_bounds *degree, const nlfsr_anf *f, bool of_complement,
                              int32_t ceiling, struct meter *meter);

#endif
