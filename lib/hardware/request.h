/* What a caller asks of a hardware design, and the words that this folder uses throughout.
 *
 * A design does W of the register's clocks at once. Those W clocks are a "word", and each has a
 * "position" in it, from 0. One period of the design's own clock is a "cycle". A "LUT" is any
 * function of K inputs, which is what one look-up table of an FPGA computes.
 *
 * docs/pipelining.md explains the whole method, from a worked example. */
#ifndef NLFSR_LIB_HARDWARE_REQUEST_H
#define NLFSR_LIB_HARDWARE_REQUEST_H

#include "register/register.h"

enum {
    MAX_LUT_INPUTS = 8,
    MAX_NEAR_TAPS = 4,
    MAX_NETWORK_SIZE = 1 << 20, /* gates; likewise the signals of a word */
    /* A bit that loads in parallel reads the signal to load, its new value, the bit above it and
     * the result of a stage. The controller's functions are as large. */
    LOADING_INPUTS = 4
};

struct hardware_request {
    const nlfsr_register *reg; /* For a core, it has a set-up, and no recorded origin. */
    size_t width;              /* W */
    unsigned lut_inputs;       /* K, or 0 for no pipeline */
    bool is_core;
    bool is_serial;
    bool can_stall;  /* Only a core has this. */
    bool has_inputs; /* Whether the register's inputs have ports, as they do unless it is a core. */

    /* These bits of as_downward(reg) are not the caller's to choose: see near_taps.h. */
    size_t near_taps[MAX_NEAR_TAPS];
    size_t near_tap_count;
};

static inline bool is_pipelined(const struct hardware_request *request)
{
    return request->lut_inputs > 0;
}

/* Serial loading shifts every chain for as many clocks as the longest needs. */
static inline size_t longest_chain(const nlfsr_register *reg)
{
    size_t longest = 0;
    for (size_t c = 0; c < reg->chains.count; c++)
        longest = MAX(longest, reg->chains.at[c].length);
    return longest;
}

#endif
