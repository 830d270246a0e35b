/* Deciding which values stay in registers between their uses, before any code is made. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_RETAIN_H
#define NLFSR_LIB_KERNEL_COMPILE_RETAIN_H

#include "kernel/compile/plan.h"

/* The two kinds of register. A value never moves from one to the other except through memory. */
enum register_file { GENERAL_FILE, VECTOR_FILE, REGISTER_FILES };

enum { MAX_REGISTERS = 32 }; /* In one file. */

static inline enum register_file file_of(const struct registers *registers, const struct op *op)
{
    return op->bytes > registers->general_bytes ? VECTOR_FILE : GENERAL_FILE;
}

#define NEVER UINT32_MAX

/* What becomes of a value after an operation has read or defined it. */
struct fate {
    uint32_t next_use; /* The index of the next operation that reads it, or NEVER. */
    bool stays;        /* Whether it waits in its register until then. */
};

struct retention {
    struct fate operands[MAX_ARITY];
    struct fate result;
};

/* Returns an entry for each operation, which the caller frees, or NULL on failure. In each file,
 * the working registers are always left over for the operands and the result of the operation in
 * hand. */
struct retention *nlfsr_retain(const struct plan *plan, const struct registers *registers,
                               nlfsr_error *error);

#endif
