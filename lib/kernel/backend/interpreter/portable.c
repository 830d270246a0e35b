/* The interpreter for any processor. It works on pairs of words, which the C compiler maps to
 * whatever vectors every processor of the kind has, or else to plain words. */
#include "kernel/backend/interpreter/portable.h"

#define ATTRIBUTES
#define REGISTER_WORDS 2
#include "kernel/backend/interpreter/run_template.h"

const struct backend nlfsr_portable_backend = {
    .batch_target = &nlfsr_bytecode_batch_target,
    .stream_target = &nlfsr_bytecode_stream_target,
    .compile = compile_for_interpreter,
};
