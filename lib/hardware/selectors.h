/* The hardware of a core's selectors: trees of multiplexers over the bits of its parameters. */
#ifndef NLFSR_LIB_HARDWARE_SELECTORS_H
#define NLFSR_LIB_HARDWARE_SELECTORS_H

#include "hardware/controller.h"
#include "hardware/feeds.h"

/* Each level of a tree picks one of eight, by a "ring" of flip-flops of which one is high. All
 * selectors share the rings. The last may be shorter, so that they all come round in one period. */
enum { RING_BITS = 3, RING_LENGTH = 1 << RING_BITS, MAX_RINGS = 6 };

_Static_assert(1 << (RING_BITS * MAX_RINGS) >= 65536, "the rings must reach every parameter bit");

struct selectors {
    struct controller *controller;
    size_t period;
    size_t pairs; /* how many bits one LUT can pick from */
    size_t ring_count;

    /* These are for each ring: its newest copy, how many multiplexers read that, and the signal
     * that moves it on. */
    uint32_t rings[MAX_RINGS][RING_LENGTH];
    size_t readers[MAX_RINGS];
    uint32_t advances[MAX_RINGS];
};

/* Returns the first cycle in which any selector of this period can give a bit. `inputs` is K, or 0
 * if there is no pipeline. */
uint32_t nlfsr_selectors_first_cycle(size_t period, size_t inputs);

/* A failure to allocate is the machine's, here and below. */
void nlfsr_selectors_init(struct selectors *selectors, struct controller *controller, size_t period,
                          size_t inputs);

/* Returns a flip-flop that holds the selector's bit for word T in cycle T + `offset`. */
uint32_t nlfsr_selector_gate(struct selectors *selectors, const struct selector *selector,
                             uint32_t offset);

#endif
