/* The logic: what one clock of a model computes, as circuits. Batches and streams both start from
 * it, and it is all that an engine knows of a register. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_LOGIC_H
#define NLFSR_LIB_KERNEL_COMPILE_LOGIC_H

#include "circuit/circuit.h"
#include "kernel/compile/model.h"

/* Most ciphers use their inputs only while they are set up. So a register with inputs gets two
 * circuits, and the one for the keystream pays nothing for them. */
enum input_mode {
    IDLE,   /* All inputs are zero. */
    DRIVEN, /* The caller gives the inputs. */
    INPUT_MODES
};

/* This is what the user of an engine knows of its runs beforehand. All zero is nothing. */
struct usage {
    /* For each input, its leaf in the DRIVEN circuit: GATE_INPUT, or the constant that it will
     * always be there. If this is NULL, any input may vary. */
    const enum gate_kind *driven_inputs;
    bool discards_outputs; /* Nearly all of them, so that they should cost nothing then. */
    /* A history will be run again and again from position 0, for so many clocks. It would be best
     * if they left its first cells as they are. */
    size_t repeated_clocks;
};

/* In each circuit, a tap's source is a signal. The roots are the next value of each signal, and
 * then the outputs.
 *
 * Invariant: a tap's distance is from 1 to its signal's length. */
struct logic {
    size_t signal_count, input_count, output_count;
    uint32_t *lengths; /* For each signal, how many of its past values must be kept. */
    struct circuit circuits[INPUT_MODES];
    ARRAY(uint64_t) constants; /* The words of each GATE_CONSTANT in turn. Only a braid has any. */

    /* These two are as in struct usage. */
    bool discards_outputs;
    size_t repeated_clocks;
};

/* A register without inputs has no DRIVEN circuit. */
static inline bool logic_has_mode(const struct logic *logic, enum input_mode mode)
{
    return mode == IDLE || logic->input_count > 0;
}

/* Leaves only the signals, for a user who reads the history and so wants no output stored. */
static inline void logic_drop_outputs(struct logic *logic)
{
    logic->output_count = 0;
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++)
        if (logic_has_mode(logic, mode))
            logic->circuits[mode].root_count = logic->signal_count;
}

/* `ternary` is as in gates/request.h, and the first knows nothing of the usage. The logic must be
 * freed even on failure. */
bool nlfsr_logic_init(struct logic *logic, const struct model *model, enum ternary_gates ternary,
                      nlfsr_error *error);
bool nlfsr_logic_init_for(struct logic *logic, const struct model *model,
                          enum ternary_gates ternary, struct usage usage, nlfsr_error *error);
void nlfsr_logic_free(struct logic *logic);
void nlfsr_logic_verify(const struct logic *logic);

#endif
