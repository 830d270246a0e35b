/* A network cut into LUTs, and given to the stages of a pipeline.
 *
 * Time is counted in "levels" of LUTs, from 1. A cycle has room for D of them, so levels 1 to D are
 * "stage" 1, and so on. Stage s works on word T in cycle T + s - 1. A value that one stage makes
 * and a later one reads waits in a flip-flop for each stage between them.
 *
 * A line whose value is finished in stage S puts it in cell S, since by then the word is S - 1
 * cycles old. Stage s finds the value of k words ago in cell k + s - 1. So a tap can be read only
 * if k + s - 1 >= S, and that one rule is all that limits a pipeline. */
#ifndef NLFSR_LIB_HARDWARE_LUTS_H
#define NLFSR_LIB_HARDWARE_LUTS_H

#include "hardware/network.h"

/* A "cone" is logic that may yet become part of a LUT. It is a tree of gates, which reads
 * "signals": leaves of the network, and LUTs. */
struct cone {
    uint32_t gate;
    uint32_t inputs[MAX_LUT_INPUTS]; /* its different signals */
    uint16_t input_count;
    uint16_t gates, depth;
    bool reads_port; /* whether an input of the register is somewhere beneath it */
    uint32_t due;    /* the last stage in which all the taps beneath it are still in the state */
    int64_t level;   /* the earliest at which it can be a LUT */
};

enum lut_role {
    LUT_INNER,
    LUT_RESULT,  /* It finishes the value of a line. */
    LUT_LEADING, /* It begins the value of a line, in stage 1: see `struct line_plan`. */
    LUT_OUTPUT,  /* This and the next read one signal, just after a flip-flop. */
    LUT_LOAD
};

struct lut {
    struct cone cone;
    enum lut_role role;
    uint32_t line;    /* the one whose plan names it, or ABSENT */
    bool serves_line; /* whether some line's value depends on it; set by scheduling */
    int64_t level;
};

/* After a parallel load, a line of S stages has no new value for S - 1 cycles. Its first cells hold
 * loaded bits meanwhile, and pass them on to cell S. That cell can take them in two ways.
 * - The result is XORed into it, and is "masked" to 0 until it is of use. Cell 1 can then begin the
 *   sum, as a bit of a Galois form does. This takes the fewest LUTs.
 * - It chooses between the result and a LUT that has the loaded bits. That needs a cycle of two
 *   levels, but leaves more inputs for the taps that are late. */
struct line_plan {
    uint32_t stage;   /* S */
    uint32_t result;  /* a LUT, or ABSENT if the line is not wanted */
    uint32_t leading; /* a LUT, or ABSENT if the line is not masked */
    uint32_t masked;  /* the LUT that is ANDed with the mask, or ABSENT likewise */
};

/* `logic` has the network's gates, and after them those of the cones. Other cones read a LUT
 * through a "cut", which is an OR with 0 whose `source` is the LUT's index.
 *
 * Invariant: a LUT comes after those that it reads. */
struct luts {
    const struct network *network;
    unsigned inputs; /* K */
    int64_t levels;  /* D */
    struct circuit logic;
    ARRAY(struct lut) list;
    struct line_plan *lines;
    size_t first_output; /* The list ends with a LUT for each output, and then for each load. */

    /* These are the stages that read the ports, the outputs and the loads. */
    uint32_t port_stage, output_stage, load_stage;
};

/* Returns the index of the LUT that a signal is, or ABSENT if it is a leaf. */
static inline uint32_t lut_of_signal(const struct luts *luts, uint32_t signal)
{
    return is_leaf(gate_at(&luts->logic, signal)) ? ABSENT : gate_at(&luts->logic, signal)->source;
}

static inline uint32_t stage_of_level(const struct luts *luts, int64_t level)
{
    return (uint32_t)((level + luts->levels - 1) / luts->levels);
}

static inline uint32_t last_line_stage(const struct luts *luts)
{
    uint32_t last = 1;
    for (size_t line = 0; line < luts->network->lines.count; line++)
        last = MAX(last, luts->lines[line].stage);
    return last;
}

/* Tells whether cell S of a line can choose, rather than be masked. */
static inline bool can_choose(const struct luts *luts)
{
    return luts->levels > 1 && luts->inputs >= LOADING_INPUTS;
}

/* Returns the level after which a signal can be read. */
static inline int64_t ready_level(const struct luts *luts, uint32_t signal)
{
    const struct gate *gate = gate_at(&luts->logic, signal);
    if (!is_leaf(gate))
        return luts->list.at[gate->source].level;
    if (gate->kind != GATE_TAP)
        return 0;
    int64_t stages = (int64_t)luts->lines[gate->source].stage - gate->distance;
    return MAX(stages, 0) * luts->levels;
}

static inline int64_t earliest_level(const struct luts *luts, const struct cone *cone)
{
    int64_t ready = 0;
    for (size_t i = 0; i < cone->input_count; i++) {
        int64_t level = ready_level(luts, cone->inputs[i]);
        ready = MAX(ready, level);
    }
    return ready + 1;
}

#endif
