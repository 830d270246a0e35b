/* What a back end is: a way to turn a plan into something that runs. Each lies in a folder of its
 * own, and table.c lists them. docs/kernel.md says how to add one. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_BACKEND_H
#define NLFSR_LIB_KERNEL_BACKEND_BACKEND_H

#include "kernel/compile/plan.h"
#include "kernel/compile/target.h"

/* An instruction that computes on an operand in memory counts as a load too. */
struct counts {
    size_t loads, stores, logic;
};

/* The instructions in one pass of a generated loop, for the tests and the benchmark's limits. */
struct tally {
    struct counts general;
    struct counts vectors[MAX_WIDTHS]; /* For values of 8 bytes, of 16, and so on. */
};

static inline struct counts *counts_for(struct tally *tally, bool is_vector, size_t bytes)
{
    return is_vector ? &tally->vectors[__builtin_ctzll(bytes / 8)] : &tally->general;
}

/* Adds up the counts for vectors of `least_bytes` and more. */
static inline struct counts vector_counts(const struct tally *tally, size_t least_bytes)
{
    struct counts sum = {0};
    for (size_t i = (size_t)__builtin_ctzll(least_bytes / 8); i < MAX_WIDTHS; i++) {
        sum.loads += tally->vectors[i].loads;
        sum.stores += tally->vectors[i].stores;
        sum.logic += tally->vectors[i].logic;
    }
    return sum;
}

static inline struct counts all_counts(const struct tally *tally)
{
    struct counts sum = vector_counts(tally, 8);
    sum.loads += tally->general.loads;
    sum.stores += tally->general.stores;
    sum.logic += tally->general.logic;
    return sum;
}

/* A compiled plan. All zero is no code. */
struct code {
    /* Runs the plan as a loop, in the way that frame.h describes. It must not allocate, and neither
     * its branches nor its addresses may depend on the values that it computes. */
    void (*run)(const struct code *code, struct frame *frame);
    void (*release)(struct code *code);
    void *memory; /* The machine code or the bytecode, for those two functions. */
    size_t size;
    size_t frame_size;  /* The bytes that the frame needs, with the code's own temporaries. */
    struct tally tally; /* It may be left zero. */
};

/* Processors that run the same instructions can differ much in their costs. A back end is then a
 * list of these structs, which are its "tunings". They differ only in their targets. */
struct backend {
    bool (*is_available)(void); /* Whether this processor can run it. NULL means always. */
    bool generates_code;        /* Whether NLFSR_NO_JIT rules it out. */

    /* The second is for plans on single words, with shifts: see the rules in target.h. */
    const struct target *batch_target, *stream_target;
    /* Gives a target that is quicker for steps of 64 clocks with many funnels. It returns NULL if
     * this processor lacks the instructions, and may itself be NULL. */
    const struct target *(*funnel_target)(void);

    /* Compiles a plan that was made for one of those targets. It may change the plan as it goes. If
     * it fails with NLFSR_ERROR_UNAVAILABLE, the next back end is tried. */
    bool (*compile)(struct code *code, struct plan *plan, const struct target *target,
                    nlfsr_error *error);

    /* A back end with only one tuning leaves these NULL. The last one's `is_suited` is NULL too. */
    const char *tuning;
    bool (*is_suited)(void); /* Whether the costs are those of this processor. */
    const struct backend *next_tuning;
};

#endif
