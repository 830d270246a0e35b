/* This file keeps a "mark" for every state of a register: one bit, which is set once the state has
 * been visited. States here are numbers.
 *
 * The marks are packed into words of 32 bits. Several threads set them at once, and some processors
 * can change no wider word atomically without a library's help. */
#ifndef NLFSR_LIB_ANALYSIS_MARKS_H
#define NLFSR_LIB_ANALYSIS_MARKS_H

#include "base/error.h"

enum { MARKS_PER_WORD = 32 };

/* Returns clear marks for this many states, which the caller frees, or NULL on failure. */
uint32_t *nlfsr_marks_new(uint64_t states, nlfsr_error *error);

static inline bool is_marked(const uint32_t *marks, uint64_t state)
{
    return marks[state / MARKS_PER_WORD] >> state % MARKS_PER_WORD & 1;
}

/* No other thread may be using the marks. */
static inline void mark_state(uint32_t *marks, uint64_t state)
{
    marks[state / MARKS_PER_WORD] |= (uint32_t)1 << state % MARKS_PER_WORD;
}

/* Other threads may be setting marks too. None reads them until all have been joined. */
static inline void mark_state_atomically(uint32_t *marks, uint64_t state)
{
    uint32_t *word = &marks[state / MARKS_PER_WORD];
    __atomic_fetch_or(word, (uint32_t)1 << state % MARKS_PER_WORD, __ATOMIC_RELAXED);
}

/* Asks the processor to fetch a mark that will soon be set. */
static inline void prefetch_mark(const uint32_t *marks, uint64_t state)
{
    enum { FOR_WRITING = 1 };
    __builtin_prefetch(&marks[state / MARKS_PER_WORD], FOR_WRITING);
}

#endif
