/* A geometry: where a plan finds its cells. The engine decides this. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_GEOMETRY_H
#define NLFSR_LIB_KERNEL_COMPILE_GEOMETRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The cell of port p at clock t lies `p * per_port + t * per_clock` bytes along. */
struct strides {
    size_t per_clock, per_port;
};

struct geometry {
    size_t cell_bytes;
    size_t signal_count, input_count, constant_count;
    /* For each signal, the offset in the history of the cell that the pass's first clock writes.
     * Its earlier cells lie before that one, and its later ones after. The signals lie in order. */
    const uint32_t *next_cells;
    struct strides inputs, outputs;
    bool has_word_outputs; /* Whether only the first word of an output's cell is stored. */
    /* For each signal, the offset of its cell in the frame, or ABSENT if it is not held. Only a
     * shape that holds signals reads this. */
    const uint32_t *held_cells;
    /* Whether the circuit's roots start with the outputs, and not the signals. */
    bool has_only_outputs;
};

#endif
