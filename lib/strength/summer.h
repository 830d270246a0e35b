/* A "summer" sums the output over a cube, on the kernel and on threads. One call sums it for
 * several "trials", which differ in the value of one parameter, so that even a small cube keeps
 * every thread busy. Its memory does not depend on the size of the cube. */
#ifndef NLFSR_LIB_STRENGTH_SUMMER_H
#define NLFSR_LIB_STRENGTH_SUMMER_H

#include "base/meter.h"
#include "strength/chosen.h"

struct trials {
    size_t count;
    size_t parameter; /* the one that differs; NLFSR_NONE if none does */

    /* Gives a bit of that parameter in one trial. Any thread may call it. */
    unsigned (*bit)(size_t trial, size_t index);

    uint8_t *sums; /* a bit vector, which must start as zero */
};

struct summer;

/* The summer borrows its arguments. `most_trials` only decides how many threads are worth having.
 */
struct summer *nlfsr_summer_new(const nlfsr_register *reg, const struct chosen_bits *chosen,
                                size_t clocks, size_t most_trials, struct meter *meter);
void nlfsr_summer_free(struct summer *summer);

/* This is a phase of the job. It fails only if that is cancelled. */
bool nlfsr_summer_run(struct summer *summer, const struct trials *trials);

#endif
