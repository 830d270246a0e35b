/* This header gives the optimiser the one call that finds the best form in a placement's set. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_MINIMIZE_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_MINIMIZE_H

#include "transform/placement.h"

/* Runs the searches that the goal needs, until they have taken `effort` steps in all, and leaves
 * the best distances that they find in the placement. Gives the cost of those, and a lower bound
 * over the placement's whole set.
 *
 * Failures go to the meter's error. That is NLFSR_ERROR_FORM if no form in the set meets the
 * constraints, and NLFSR_ERROR_NOT_FOUND if the effort was too little to tell. The job can also be
 * cancelled, or run out of memory. */
bool nlfsr_minimize(struct placement *placement, const nlfsr_search *wanted, uint64_t effort,
                    struct meter *meter, nlfsr_optimum *optimum);

#endif
