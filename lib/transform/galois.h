/* These functions write out the Galois form that a placement describes. */
#ifndef NLFSR_LIB_TRANSFORM_GALOIS_H
#define NLFSR_LIB_TRANSFORM_GALOIS_H

#include "transform/placement.h"
#include "transform/route.h"

/* Takes a route that is at the Fibonacci form down to the placement's form, in one stage. If the
 * placement was made from the route's own register, it can only be freed after this. */
bool nlfsr_route_to_placement(struct route *route, const struct placement *placement);

/* Does what nlfsr_register_to_galois() does, but also keeps to the `min_terminal` of `wanted`. */
nlfsr_register *nlfsr_shift_fully(const nlfsr_register *reg, const nlfsr_search *wanted,
                                  unsigned flags, struct work work, nlfsr_map **map);

#endif
