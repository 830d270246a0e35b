/* Which values stay in registers between their uses. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_RETAIN_H
#define NLFSR_LIB_KERNEL_COMPILE_RETAIN_H

#include "kernel/compile/plan.h"

enum { RESULT = 3, NEVER = INT32_MAX };

/* For an operation's three operands and its result. */
struct retention {
    uint32_t next_use[4]; /* the index of the next operation to read the value, or NEVER */
    bool keep[4];         /* whether it is to wait in its register until then */
};

/* An operation needs this many registers beyond those that hold values for later. */
enum { WORKING_REGISTERS = 2 };

/* Values of more than `general_bytes` go in vector registers. `capacity` is how many values the
 * general and the vector registers can hold, each at most 32. Gives an entry for each operation. */
struct retention *nlfsr_retain(const struct plan *plan, size_t general_bytes,
                               const size_t capacity[2], nlfsr_error *error);

#endif
