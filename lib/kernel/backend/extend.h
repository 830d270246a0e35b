/* Extending a string of bytes by a linear recurrence, in which each is the XOR of some earlier
 * ones. Like a tile, this gains much from wide vectors, so a processor's folder may have its own.
 */
#ifndef NLFSR_LIB_KERNEL_BACKEND_EXTEND_H
#define NLFSR_LIB_KERNEL_BACKEND_EXTEND_H

#include "base/bits.h"

/* The bytes that are made at once. */
enum { STRETCH_BYTES = 64 };

/* Invariant: the lags are in bytes, and rise. */
struct lags {
    const size_t *at;
    size_t count;
    uint64_t constant; /* It is added too. It is all zeros or all ones, and may be secret. */
};

/* Whether the shortest lag is "carried" in registers, and not read from memory. */
static inline bool is_carried(size_t shortest_lag)
{
    return shortest_lag == STRETCH_BYTES || shortest_lag == 2 * (size_t)STRETCH_BYTES;
}

/* Writes `size` bytes, which is a multiple of STRETCH_BYTES, from those that lie before them. No
 * lag is less than STRETCH_BYTES. It is quickest if `bytes` starts a cache line. */
typedef void (*extend_function)(uint8_t *bytes, size_t size, struct lags lags);

struct extender {
    extend_function extend;
    /* It is so quick that a shorter lag than this waits for the stores that it reads, unless that
     * lag is carried. This is 0 if such waits cost little. */
    size_t unhurried_lag;
};

void nlfsr_portable_extend(uint8_t *bytes, size_t size, struct lags lags);

#endif
