/* Runs a batch or a stream beside the plain step, in random pieces, and reports the first thing
 * that differs, or NULL. It needs no test framework, so that the fuzzer can share it. */
#ifndef NLFSR_TESTS_DIFFERENTIAL_H
#define NLFSR_TESTS_DIFFERENTIAL_H

#include <nlfsr/nlfsr.h>

struct differential {
    const nlfsr_register *reg;
    unsigned flags;
    size_t clocks;
    uint64_t seed;
};

const char *compare_batch(struct differential test, size_t lanes);
const char *compare_stream(struct differential test);

#endif
