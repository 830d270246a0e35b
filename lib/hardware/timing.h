/* Giving LUTs their levels, and lines their stages, and finding what that costs. */
#ifndef NLFSR_LIB_HARDWARE_TIMING_H
#define NLFSR_LIB_HARDWARE_TIMING_H

#include "hardware/luts.h"

/* A line that finishes later makes its taps later, and so other lines too. If they have not settled
 * after this many rounds, a loop is taken to be too long for its taps. */
enum { MAX_TIMING_ROUNDS = 24 };

/* Raises each line's stage to that of its result. Returns whether any rose. */
bool nlfsr_raise_stages(struct luts *luts);

/* Finds stages that obey the rule in luts.h, and puts every LUT as late as those allow, since a tap
 * can be read later for nothing. With `together`, lines finish in the same stage where they can.
 * Returns false if there are no such stages. */
bool nlfsr_schedule(struct luts *luts, bool together);

/* How many LUTs read a signal, and in which stages. All is 0 if none does. */
struct reading {
    uint32_t count;
    uint32_t first, last;
};

/* The owner frees the two arrays. */
struct readings {
    ARRAY(struct reading) signals; /* for each gate of the logic */
    ARRAY(uint32_t) last_cells;    /* for each line, the last cell that is read */
};

/* Finds the readings of scheduled LUTs. It fails only for want of memory. */
bool nlfsr_find_readings(struct readings *readings, const struct luts *luts);

/* Returns a measure of the area, which serves for FPGAs and for standard cells alike. */
uint64_t nlfsr_schedule_cost(const struct luts *luts, const struct readings *readings);

#endif
