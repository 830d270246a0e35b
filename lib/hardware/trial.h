/* A "trial" is a run of a design, cycle by cycle: what its input ports are given, and what its
 * output ports must then show. The library's check simulates it, and a test bench is written from
 * it.
 *
 * It runs 64 cases at once, which share their control signals, and have their own keys, states and
 * inputs. Those are a fixed pseudo-random pattern. The register's own state is never used, since it
 * may be a key. The expected values come from running the caller's register in software. */
#ifndef NLFSR_LIB_HARDWARE_TRIAL_H
#define NLFSR_LIB_HARDWARE_TRIAL_H

#include "hardware/design.h"

/* Each bit of a port has a word, with a bit for each case. */
struct cycle {
    uint64_t *inputs, *outputs;
    /* For each port, whether it has a value in this cycle. If not, an input may be anything, and so
     * may an output. */
    bool *is_known;
};

/* This is called for each cycle in turn. If it gives false, the trial ends and fails, and the error
 * is the visitor's to fill. */
typedef bool (*cycle_visitor)(void *context, const struct cycle *cycle);

bool nlfsr_run_trial(const struct design *design, cycle_visitor visit, void *context,
                     nlfsr_error *error);

#endif
