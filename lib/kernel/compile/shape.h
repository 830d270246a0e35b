/* The shape of a plan: how it covers time. docs/kernel.md has a picture.
 *
 * A "cell" is the value of one signal, input or output at one clock, with a bit for each lane of a
 * group. If a cell is narrower than the target's vectors, then a vector can hold the cells of
 * several successive clocks. Those clocks are a "block".
 *
 * A gate can be computed for a whole block at once only if none of its taps lies within the block.
 * Where the feedback has such taps, the circuit is "split" at some distance. Its far gates run once
 * for each block, as vectors, and then its near gates run once for each clock of the block.
 *
 * The plan is the body of a loop, and may cover several blocks. One time round is a "pass". The
 * loop can be left at the end of any "granule", so a run need not be a whole number of passes.
 *
 * A signal of length 1, such as a bit of a chain with an enable, gains nothing from a history. A
 * plan can "hold" it in one cell of the frame instead, and store only its last value of the pass.
 */
#ifndef NLFSR_LIB_KERNEL_COMPILE_SHAPE_H
#define NLFSR_LIB_KERNEL_COMPILE_SHAPE_H

#include "kernel/compile/target.h"

enum { MAX_PASS_CLOCKS = 64 };

/* Invariants: `block`, `granule` and `pass` are powers of two, each is at most the next, and the
 * last is at most MAX_PASS_CLOCKS. No signal whose root is far has a tap nearer than a block. In a
 * shape that holds signals, a block is one clock and a pass is one granule. */
struct shape {
    size_t block, granule, pass; /* In clocks. */
    uint32_t split;              /* As for is_far(). With 0, every gate runs on whole blocks. */

    /* A tap that does not start where a block starts can be loaded as it lies, or be cut from the
     * two blocks around it by OP_ALIGN. The taps that are nearer than this distance are cut. */
    uint32_t align_below;

    size_t prefetch_clocks; /* How far ahead memory is prefetched, or 0 for not at all. */
    bool holds_signals;     /* Whether it holds all those that can be held. */
};

/* What the choice of a shape depends on, besides the circuit and the target. */
struct workload {
    size_t signal_count;
    const uint32_t *lengths; /* Of each signal. */
    size_t cell_bytes;
    /* A "port" is an input or an output. These are the ports whose successive cells do not lie side
     * by side in the caller's buffers. For blocks of several clocks, each of them has to be
     * copied. */
    size_t scattered_ports;
    bool has_other_groups; /* Whether other groups' cells lie between this one's. */
    bool has_inputs;
    bool discards_outputs; /* Whether a second loop for the outputs would seldom run. */
};

/* A signal that only copies a leaf is left out. Its new value may lie in another's cell, and such
 * copies can go round in a circle. */
static inline bool can_be_held(const struct circuit *circuit, const uint32_t *lengths,
                               size_t signal)
{
    return lengths[signal] == 1 && !is_leaf(root_gate(circuit, signal));
}

/* No output feeds back. So outputs that read recent taps, and would be near, can instead be left to
 * a second loop, which reads the history that the first has written, and in which all is far. */
struct shapes {
    struct shape main; /* For the signals, and for the outputs unless those are separate. */
    bool separates_outputs;
    struct shape outputs;
    /* Whether the main shape runs a clock at a time, and waits much longer than it works. */
    bool mostly_waits;
};

/* The second loop needs every cell that the first has written, so each signal must have a gap of as
 * many clocks as the two run in turn. That is this many, or any number if there is only one. */
enum { SEPARATE_CLOCKS = MAX_PASS_CLOCKS };

/* These two give a view of some of a circuit's roots. It is not freed, and takes no new gates. */
static inline struct circuit signals_alone(const struct circuit *circuit, size_t signal_count)
{
    struct circuit view = *circuit;
    view.root_count = signal_count;
    return view;
}

static inline struct circuit outputs_alone(const struct circuit *circuit, size_t signal_count)
{
    struct circuit view = *circuit;
    view.roots += signal_count;
    view.root_count -= signal_count;
    return view;
}

/* Fails only for want of memory, into the circuit's error. */
bool nlfsr_shapes_choose(struct shapes *shapes, const struct circuit *circuit,
                         const struct target *target, const struct workload *workload);

void nlfsr_shape_verify(const struct shape *shape, const struct circuit *circuit,
                        size_t signal_count);

#endif
