/* A transformation under way: from a source, stage by stage, to a result that is then proved. */
#ifndef NLFSR_LIB_TRANSFORM_ROUTE_H
#define NLFSR_LIB_TRANSFORM_ROUTE_H

#include "transform/stage.h"

#include <nlfsr/transform.h>

/* Invariant: the stages that have been crossed lead from `source` to `here`. */
struct route {
    const nlfsr_register *source;
    const nlfsr_register *here; /* the source, or `reached` */
    nlfsr_register *reached;
    nlfsr_map *map;
    struct work work; /* for each stage */
};

/* A register without a state, and the map that is proved to lead to it. All zero is none. */
struct proved_form {
    nlfsr_register *reg;
    nlfsr_map *map;
};

/* Fails, with the reason, unless the source is shiftable. The route must be ended either way. */
bool nlfsr_route_begin(struct route *route, const nlfsr_register *source, struct work work);

/* Crosses the stage that was last added to the map. */
bool nlfsr_route_cross(struct route *route);

bool nlfsr_route_to_fibonacci(struct route *route);

/* If `ok`, proves the register reached, and gives it as `form`. On failure that is all zero. */
bool nlfsr_route_end(struct route *route, bool ok, struct proved_form *form);

/* Leaves the form all zero. */
void nlfsr_proved_form_free(struct proved_form *form);

/* Turns a form into what the public calls return: the register, with the state that matches the
 * source's, and the map unless `map` is NULL. The form is used up, even on failure. */
nlfsr_register *nlfsr_proved_form_deliver(struct proved_form *form, const nlfsr_register *source,
                                          const struct work *work, nlfsr_map **map);

/* Ends a route and delivers its form. */
nlfsr_register *nlfsr_route_deliver(struct route *route, bool ok, nlfsr_map **map);

/* Gives the Fibonacci form, or none if the register is not shiftable or the work runs out. Those
 * are no failures. No state is mapped, which can take far longer than all the rest. */
bool nlfsr_try_fibonacci(const nlfsr_register *reg, struct work work, struct proved_form *form);

#endif
