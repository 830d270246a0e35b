/* The algebraic immunity of a function f: the least degree of an "annihilator" of f or of f + 1. An
 * annihilator of f is a function other than 0 whose product with f is 0. */
#ifndef NLFSR_LIB_STRENGTH_IMMUNITY_H
#define NLFSR_LIB_STRENGTH_IMMUNITY_H

#include "base/meter.h"

#include <nlfsr/strength.h>

/* The polynomial must be compact (summands.h). */
bool nlfsr_algebraic_immunity(nlfsr_bounds *immunity, const nlfsr_anf *compact,
                              struct meter *meter);

#endif
