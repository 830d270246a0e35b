/* This is the search for the placement whose feedback reads the fewest state bits. */
#ifndef NLFSR_LIB_TRANSFORM_OPTIMIZE_VARIABLES_H
#define NLFSR_LIB_TRANSFORM_OPTIMIZE_VARIABLES_H

#include "transform/optimize/search.h"

/* Makes the best placement read as few variables as it can, using all the effort that is left. That
 * placement must be within the search's capacity, and stays so. Gives the number of variables, and
 * a lower bound on it at that capacity.
 *
 * This fails only for want of memory. A cancelled job only ends it early, so the caller must look
 * at the meter. */
bool nlfsr_minimize_variables(struct search *search, nlfsr_optimum *optimum);

#endif
