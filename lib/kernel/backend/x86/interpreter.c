/* The interpreter, compiled for AVX2. It serves where no code may be generated. Only the functions
 * of this file use those instructions, so the library still runs on a processor without them. */
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS

#define ATTRIBUTES     __attribute__((target("avx2,bmi,bmi2")))
#define REGISTER_WORDS 4
#include "kernel/backend/interpreter/run_template.h"

const struct backend nlfsr_x86_interpreter_backend = {
    .is_available = has_avx2_and_bmi,
    .batch_target = &nlfsr_bytecode_batch_target,
    .stream_target = &nlfsr_bytecode_stream_target,
    .compile = compile_for_interpreter,
};

#endif
