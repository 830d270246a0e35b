/* A target: all that the kernel's compiler knows about the thing that will run its plans, which is
 * a processor or an interpreter. Each back end fills in its own. backend/x86/targets.c has
 * examples.
 *
 * The comments below state the few rules that a target must keep, and the verifying build checks
 * them. Within those, a wrong cost gives slow code, but never wrong bits. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_TARGET_H
#define NLFSR_LIB_KERNEL_COMPILE_TARGET_H

#include "circuit/merge.h"

enum {
    CACHE_LINE = 64, /* The bytes to which all of the kernel's memory is aligned. */
    MAX_VALUE_BYTES = 128,
    MAX_WIDTHS = 5, /* The powers of two from 8 bytes to MAX_VALUE_BYTES. */
    MAX_CELL_SIZES = 3
};

/* A size of value that one operation can work on. */
struct width {
    size_t bytes;
    double cost; /* Every cost of the logic is multiplied by this, for values of this size. */
};

/* The registers that may hold values, as masks with a bit for each register's number. The ones that
 * the generated code keeps for its pointers and its count are left out. An interpreter leaves all
 * this zero. */
struct registers {
    uint32_t general, vector;
    /* A mask of the one among `general` that points at the inputs, and so holds values only in a
     * plan that reads no input. It is 0 if that register is left out of `general`. */
    uint32_t input_pointer;
    /* The most registers that one operation needs for operands that are not in one yet, and for its
     * result, which may reuse an operand's. That is 2, or 3 if a three-input instruction can have
     * no operand in memory. Each mask that is used must have more than this, besides
     * `input_pointer`. */
    size_t working;
    /* Values of up to this size go in general registers, and larger ones in vector registers. */
    size_t general_bytes;
    /* Whether an instruction may wait for the old value of the register that it writes. Registers
     * are then taken in turn, so that this value is long since ready. */
    bool are_taken_in_turn;
};

/* The operations that a plan may use. Every target has XOR, AND, AND_NOT, OR and STORE, and one for
 * streams has SHIFT, SHIFT_DOWN and SHIFT_UP as well. ops.h says what each does. */
struct operations {
    enum ternary_gates ternary;
    /* FUNNEL on values of up to this size. Any other is planned as two shifts and an OR. */
    size_t funnel_bytes;
    /* On single words, a gate of two inputs can rotate the first, and SHIFT is a rotation. */
    bool rotated_operands;
    bool align;  /* Only for vectors of up to 64 bytes. */
    bool middle; /* On vectors of 32 bytes. A target should have it only if that spares time. */
    bool prefetch;
    /* PERMUTE on vectors of 32 bytes, and INSERT too unless there is ALIGN. The target must not
     * have TERNARY_SUMS. */
    bool permute;
    /* All that a braid needs, on vectors of 32 bytes: PERMUTE, INSERT, the two kinds of SHIFT_EACH,
     * and a STORE of the first word. That size must be among the cell sizes. */
    bool braid;
};

/* What shape.c weighs. The unit is the time of one simple instruction, when many run at once. */
struct costs {
    /* A two-input gate, on average. It is above 0, and less than 1 where gates merge. */
    double gate;
    double load, store;
    /* What a vector's load costs on top of that, if it does not start where a block starts. */
    double unaligned_load;

    /* Copying an input's or output's cell between the caller's buffer and the engine's own. */
    double copy_per_cell, copy_per_word;

    /* The wait until a vector that has just been computed can be read as a tap that starts in the
     * middle of it. */
    double feedback_latency;
    /* The wait for a two-input gate's result, on average. It may be 0 where that is one cycle,
     * since other costs then decide. */
    double gate_latency;

    /* What a split adds to each clock, through the stalls between its two parts. */
    double split;
    /* A far tap is at least this many blocks old, and this many clocks. By then the near part's
     * narrow stores can be read as one vector without a stall. `far_blocks` is at least 1. */
    uint32_t far_blocks, far_clocks;

    /* The instructions that a loop can have and still run at full speed. With 0, no loop is
     * unrolled. */
    size_t loop_instructions;
    /* The instructions that a load adds to a loop, on average. It is less than 1 where an
     * instruction can have an operand in memory. */
    double instructions_per_load;

    /* The most clocks in a pass that holds signals, which is at most 64. Those take registers for
     * each clock, so a longer pass would spill more than it saves in loads and stores. With less
     * than 2, no signal is held. */
    size_t holding_clocks;

    /* These two are for a target with `align`. An unaligned load stalls if it reads what was stored
     * within `stalling_blocks`. Loads bound a loop that has fewer than `gates_per_load` two-input
     * gates for each. */
    uint32_t stalling_blocks;
    double gates_per_load;

    /* A slide copies the whole state, so a chunk has this many clocks for each cell of that. More
     * of them make slides rarer, but the history then takes more of the cache. */
    size_t chunk_per_cell;

    /* For a target with `prefetch`, how many clocks ahead to fetch. */
    size_t prefetch_clocks;

    /* For a target with `braid`, what a gate on vectors costs, and the cycles until the result of a
     * PERMUTE is ready. */
    double braid_gate;
    uint32_t permute_cycles;
};

/* Both lists hold powers of two, have the widest first, and end with 8 bytes. The entries after
 * that are zero. */
struct target {
    struct width widths[MAX_WIDTHS];
    /* The sizes of the groups that a batch cuts its lanes into, at a bit for each lane. Each is one
     * of the widths. Every size that a batch uses is compiled separately, so they should be few. */
    size_t cell_bytes[MAX_CELL_SIZES];

    struct registers registers;
    struct operations operations;
    struct costs costs;

    /* For a target with `gate_latency`, another whose gates on single words are ready sooner, or
     * NULL. It takes over cells of 8 bytes where each clock would mostly wait. */
    const struct target *for_waiting;

    /* Anything else that the back end wants to be told when it compiles for this target. */
    const void *instruction_set;
};

void nlfsr_target_verify(const struct target *target);

/* Returns NULL if the target has no values of this size. */
static inline const struct width *target_width(const struct target *target, size_t bytes)
{
    for (size_t i = 0; i < MAX_WIDTHS; i++)
        if (target->widths[i].bytes == bytes)
            return &target->widths[i];
    return NULL;
}

#endif
