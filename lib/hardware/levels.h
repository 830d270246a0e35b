/* Finding the fewest levels that a cycle of a pipelined design needs. */
#ifndef NLFSR_LIB_HARDWARE_LEVELS_H
#define NLFSR_LIB_HARDWARE_LEVELS_H

#include "hardware/request.h"

struct levels {
    size_t count;        /* D, as luts.h has it */
    size_t limiting_tap; /* the bit of the register that rules out fewer, or NLFSR_NONE */
};

/* Gives the request the near taps with which it needs the fewest. It must have none yet. */
bool nlfsr_find_levels(struct levels *levels, struct hardware_request *request, nlfsr_error *error);

/* Finds the greatest width below the request's that needs at most so many, or 0 if none does. If
 * `max_levels` is 0, it need only be within the limits on size. */
bool nlfsr_find_greatest_width(size_t *width, const struct hardware_request *request,
                               size_t max_levels, nlfsr_error *error);

#endif
