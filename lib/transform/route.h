/* A transformation under way: from a source, stage by stage, to a result that is then proved. */
#ifndef NLFSR_LIB_TRANSFORM_ROUTE_H
#define NLFSR_LIB_TRANSFORM_ROUTE_H

#include "transform/stage.h"

#include <nlfsr/transform.h>

struct route {
    const nlfsr_register *source;
    const nlfsr_register *here; /* the source, or `reached` */
    nlfsr_register *reached;
    nlfsr_map *map;
    struct work work; /* for each stage */
};

/* Fails, with the reason, unless the source is shiftable. The route must be ended either way. */
bool nlfsr_route_begin(struct route *route, const nlfsr_register *source, struct work work);

/* Crosses the stage that was last added to the map. */
bool nlfsr_route_cross(struct route *route);

bool nlfsr_route_to_fibonacci(struct route *route);

/* If `ok`, proves and returns the result, and gives the map to `map` unless that is NULL. */
nlfsr_register *nlfsr_route_end(struct route *route, bool ok, nlfsr_map **map);

/* nlfsr_register_to_fibonacci(), within an allowance. */
nlfsr_register *nlfsr_fibonacci_within(const nlfsr_register *reg, struct work work,
                                       nlfsr_map **map);

#endif
