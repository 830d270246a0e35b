/* An engine: the compiled code for one logic and one width of group, and all that it takes to run
 * it. engine_init.c and engine_code.c build one, and engine_run.c runs it.
 *
 * A "group" is the lanes that run together, one cell wide. Each group has its own "history", which
 * holds the recent cells of every signal, the oldest first:
 *
 *     | signal 0 | gap | signal 1 | gap | signal 2 |        room for a chunk of clocks        |
 *                ^ next cell of 0 ^ of 1           ^ of 2
 *
 * A clock writes each signal's next cell, and the whole picture moves one cell to the right. So a
 * signal's new cells take the place of the following signal's dead ones, which are still in the
 * cache. After a "chunk" of clocks the room is used up, and the signals "slide" back to the
 * start. */
#ifndef NLFSR_LIB_KERNEL_RUN_ENGINE_H
#define NLFSR_LIB_KERNEL_RUN_ENGINE_H

#include "kernel/backend/backend.h"
#include "kernel/compile/logic.h"
#include "kernel/run/buffer.h"

/* The engine's user owns the cells, which are `history_words` words and start on a cache line.
 *
 * Invariant: `position` is at most the engine's chunk. */
struct history {
    uint64_t *cells;
    size_t position; /* The clocks that have been run since the last slide. */
};

/* The code for one of the logic's circuits. */
struct routine {
    struct shapes shapes;
    size_t granule;      /* The longer of those in the shapes. */
    struct code bulk;    /* It runs whole granules. */
    struct code outputs; /* It follows the bulk code, if the outputs are separate. */
    struct code single;  /* It runs any clocks that are left. There is none if a granule is 1. */

    /* For each signal, the offset in the frame at which the bulk code holds it, or ABSENT. This is
     * NULL if it holds none. */
    uint32_t *held_cells;

    /* Cells are "staged" when the code cannot use the caller's buffer as it is. They then pass
     * through a buffer of the engine's, in which each input's or output's cells lie side by
     * side. */
    bool stages_inputs, stages_outputs;
    size_t staged_words; /* From one staged cell to the next. Bundled code needs room between. */
};

/* The caller's inputs are "rows" of `stride` words, with a bit for every lane of every group. There
 * is a row for each input at the first clock, then for each at the second, and so on. The outputs
 * are the same. A group's cell is `cell_words` words of such a row.
 *
 * A braid has no inputs, and its stride is 1. Only the first word of each output is stored. */
struct row_layout {
    size_t cell_words, stride;
};

/* Invariants: in a history at position 0, each signal's next cell starts a cache line, and lies at
 * least a pass before the following signal's oldest cell, or SEPARATE_CLOCKS if any outputs are
 * separate. The chunk is a whole number of passes. */
struct engine {
    size_t signal_count, input_count, output_count;
    size_t cell_words, stride; /* As in struct row_layout. */

    uint32_t *next_cells; /* For each signal, the byte offset of its next cell at position 0. */
    uint32_t *lengths;    /* For each signal, the cells that a slide keeps. */
    size_t chunk;
    size_t history_words;
    size_t spared_clocks; /* So many from position 0 overwrite none of the cells that were there. */

    /* The first output reads no cell that is newer than this many clocks. It may be FAR_AWAY. */
    uint32_t output_distance;

    struct routine routines[INPUT_MODES];
    struct buffer frame;

    /* The staged inputs and outputs, with room for `staged_clocks` cells of each. The second buffer
     * also takes the outputs that the caller discards. */
    struct buffer inputs, outputs;
    size_t staged_clocks;
};

/* `target` is one of the back end's own, perhaps with other costs, and has the width among its cell
 * sizes. The engine keeps no pointer to it or to the logic. It must be freed even on failure, and
 * freeing leaves it all zero. */
bool nlfsr_engine_init(struct engine *engine, const struct logic *logic, struct row_layout layout,
                       const struct backend *backend, const struct target *target,
                       nlfsr_error *error);
void nlfsr_engine_free(struct engine *engine);

/* The cell `distance` clocks before a signal's next one. */
static inline uint64_t *engine_cell(const struct engine *engine, const struct history *history,
                                    size_t signal, size_t distance)
{
    size_t next = engine->next_cells[signal] / 8 + history->position * engine->cell_words;
    return history->cells + (next - distance * engine->cell_words);
}

/* Runs one group for any number of clocks. `inputs` and `outputs` point at the group's cell in the
 * first row. NULL means that the inputs are zero, or that the outputs are discarded.
 *
 * A history slides before cells are written, and never after. So the caller can take back the last
 * clock by subtracting 1 from `position`. */
void nlfsr_engine_run(struct engine *engine, struct history *history, size_t clocks,
                      const uint64_t *inputs, uint64_t *outputs);

/* Moves a history on as if so many clocks had run, but leaves their cells arbitrary. If they are
 * fewer than `output_distance`, the first output of the next clock is still right. */
void nlfsr_engine_skip(const struct engine *engine, struct history *history, size_t clocks);

#endif
