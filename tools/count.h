/* This header declares counts, which may be written as 1000, 10^18, 2^40 or 2^127-1. A count of
 * clocks to jump may be far larger than a word. */
#ifndef NLFSR_TOOLS_COUNT_H
#define NLFSR_TOOLS_COUNT_H

#include <nlfsr/nlfsr.h>

enum { COUNT_WORDS = NLFSR_MAX_BITS / 64 };

/* The least significant word comes first, as nlfsr_stream_jump() takes them. */
struct count {
    uint64_t words[COUNT_WORDS];
};

enum count_reading { COUNT_IS_READ, COUNT_IS_MALFORMED, COUNT_IS_TOO_LARGE };

/* This does not complain. */
enum count_reading parse_count(const char *text, struct count *count);

/* Reads plain digits, as in a list, and moves past them. It gives false, with no complaint, if
 * there are none or their value passes 32 bits. */
bool take_small_number(const char **text, uint32_t *number);

/* Tells whether the count is at most `most`, in which case its first word is all of it. */
bool count_is_at_most(const struct count *count, uint64_t most);

/* Takes `amount` from the count, or gives false if the count is smaller, and is then spoilt. */
bool subtract_from_count(struct count *count, uint64_t amount);

#endif
