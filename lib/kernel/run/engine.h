/* An engine runs groups of lanes of one width: it owns their code, and slides their histories.
 *
 * A history has a row of cells for each signal. The rows move along its memory by a cell each
 * clock, and after a chunk of clocks they are moved back to the start. */
#ifndef NLFSR_LIB_KERNEL_RUN_ENGINE_H
#define NLFSR_LIB_KERNEL_RUN_ENGINE_H

#include "kernel/backend/backend.h"
#include "kernel/compile/logic.h"

/* Zeroed, aligned to a cache line, and wiped when freed. */
struct buffer {
    uint64_t *words;
    void *allocation;
    size_t size;
};

bool nlfsr_buffer_init(struct buffer *buffer, size_t words, nlfsr_error *error);
void nlfsr_buffer_free(struct buffer *buffer);

/* Invariant: `position` is at most the chunk of its engine. */
struct history {
    uint64_t *cells;
    size_t position; /* the clocks run since the last slide */
};

/* The code for one logic. */
struct kernel {
    struct shape shape;
    struct code bulk;                   /* whole granules */
    struct code single;                 /* one clock at a time, unless `bulk` does that */
    bool staged_inputs, staged_outputs; /* they pass through the engine's own buffers */
};

/* What an engine is to run. */
struct engine_job {
    const struct logic *logic;
    size_t width;  /* words in a cell */
    size_t stride; /* words in a row of the caller's inputs and outputs */
};

/* Invariants: each row starts on a cache line, and at least a pass of the loop after the row before
 * it ends. A history has room for the rows to move on by a chunk, which is whole passes. */
struct engine {
    size_t signal_count, input_count, output_count, width, stride;
    uint32_t *rows;    /* for each signal, the byte offset of its next cell at position 0 */
    uint32_t *lengths; /* for each signal, the cells that a slide keeps */
    size_t chunk;
    size_t history_words;
    struct kernel kernels[2];
    struct buffer frame, inputs, outputs;
};

/* The engine must be zero before, and be freed even on failure. */
bool nlfsr_engine_init(struct engine *engine, const struct engine_job *workload,
                       const struct backend *backend, const struct target *target,
                       nlfsr_error *error);
void nlfsr_engine_free(struct engine *engine);
void nlfsr_engine_verify(const struct engine *engine);

/* The cell `distance` clocks before a signal's next one. */
static inline uint64_t *engine_cell(const struct engine *engine, const struct history *history,
                                    size_t signal, size_t distance)
{
    return history->cells + (engine->rows[signal] / 8 + history->position * engine->width -
                             distance * engine->width);
}

/* Copies `count` cells of `width` words, which lie so many words apart. */
void nlfsr_copy_cells(uint64_t *to, size_t to_step, const uint64_t *from, size_t from_step,
                      size_t count, size_t width);

/* `inputs` and `outputs` point at the group's words in the first row, and either may be NULL. The
 * history is slid before cells are written, never after, so the last clock can be taken back. */
void nlfsr_engine_run(struct engine *engine, struct history *history, size_t clocks,
                      const uint64_t *inputs, uint64_t *outputs);

#endif
