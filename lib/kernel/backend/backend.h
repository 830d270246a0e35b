/* The back ends: each turns a plan into something that runs. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_BACKEND_H
#define NLFSR_LIB_KERNEL_BACKEND_BACKEND_H

#include "base/job.h"
#include "kernel/compile/plan.h"

/* The instructions in one pass of a generated loop, from which the benchmark takes its limits.
 * Index 0 counts those on general registers, and 1 those on vector registers. */
struct tally {
    size_t loads, stores, logic[2];
    size_t vector_bytes;
};

struct code {
    void (*run)(const struct code *code, struct frame *frame);
    void (*release)(struct code *code);
    void *memory;
    size_t size;
    size_t frame_size;
    struct tally tally;
};

struct backend {
    unsigned flag;
    char name[12];
    struct target target;
    bool (*available)(void);
    /* NLFSR_ERROR_UNAVAILABLE makes the caller try the next back end. It may change the plan. */
    bool (*compile)(struct code *code, struct plan *plan, const struct target *target,
                    nlfsr_error *error);
};

/* On Windows, GCC can spill AVX registers to a stack that it has not aligned for them. */
#if (defined(__x86_64__) || defined(__i386__)) && !defined(_WIN32)
#define HAVE_X86 1
#endif

/* Calls `build` with each back end that the flags allow, the fastest first, until one works or
 * fails for another reason than being unavailable. */
typedef bool (*backend_user)(void *object, const struct backend *backend, nlfsr_error *error);
bool nlfsr_backend_try_each(unsigned flags, backend_user build, void *object, nlfsr_error *error);

bool nlfsr_portable_compile(struct code *code, struct plan *plan, const struct target *target,
                            nlfsr_error *error);
bool nlfsr_vector_compile(struct code *code, struct plan *plan, const struct target *target,
                          nlfsr_error *error);
bool nlfsr_jit_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error);

#endif
