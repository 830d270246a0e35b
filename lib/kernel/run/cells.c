/* Copying cells, with the common widths as constants. The compiler then makes each copy a move or
 * two, in place of a call to memcpy(). */
#include "kernel/run/cells.h"

#include <string.h>

static inline void copy_each(uint64_t *to, size_t to_step, const uint64_t *from, size_t from_step,
                             size_t count, size_t cell_words)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * to_step, from + i * from_step, 8 * cell_words);
}

/* Stores are what bounds this, so each writes two words. */
static void gather_words(uint64_t *to, const uint64_t *from, size_t from_step, size_t count)
{
    typedef uint64_t pair __attribute__((vector_size(16)));
#pragma GCC unroll 4
    for (size_t i = 0; i < count / 2; i++) {
        pair both = {from[0], from[from_step]};
        memcpy(to + 2 * i, &both, sizeof both);
        from += 2 * from_step;
    }
    if (count % 2 != 0)
        to[count - 1] = *from;
}

void nlfsr_copy_cells(uint64_t *to, size_t to_step, const uint64_t *from, size_t from_step,
                      size_t count, size_t cell_words)
{
    if (cell_words == 1 && to_step == 1)
        gather_words(to, from, from_step, count);
    else if (cell_words == 1)
        copy_each(to, to_step, from, from_step, count, 1);
    else if (cell_words == 4)
        copy_each(to, to_step, from, from_step, count, 4);
    else
        copy_each(to, to_step, from, from_step, count, cell_words);
}
