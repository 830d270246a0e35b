/* A braid: a stream with 64 clocks a step, in which one vector computes four terms at once.
 *
 * With so long a step every tap is a funnel, and those take most of the time. But some processors
 * can shift each word of a vector by a count of its own. Two such shifts and an OR then cut four
 * different taps, and one AND is a gate in four different products.
 *
 * The windows of all the signals lie in one vector, which is the braid's only signal. Word w holds
 * the window of signal w modulo their number. So a single signal fills all four words, and two have
 * two words each. Three signals leave the last word unused. docs/kernel.md has an example. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_BRAID_H
#define NLFSR_LIB_KERNEL_COMPILE_BRAID_H

#include "kernel/compile/logic.h"

enum { BRAID_WORDS = 4 };

/* The words that hold windows are the first so many. */
static inline size_t braid_words_used(size_t signal_count)
{
    VERIFY(signal_count > 0);
    return BRAID_WORDS - BRAID_WORDS % signal_count;
}

/* Whether the signals fit in a vector, and all their feedback is at least 64 clocks old while the
 * inputs are zero. */
bool nlfsr_can_braid(const struct model *model);

/* Makes a widened logic as window.h does, but of vectors, and without the inputs. Each output has
 * its values in word 0. This fails only for want of memory, and `braid` must be freed even then. */
bool nlfsr_braid(struct logic *braid, const struct model *model, nlfsr_error *error);

#endif
