/* The interpreter for AVX2. Only its own functions are compiled for that. */
#include "kernel/backend/backend.h"

#ifdef HAVE_X86
#define TARGET __attribute__((target("avx2,bmi,bmi2")))
#define WIDEST 4
#include "kernel/backend/interpreter/run_template.h"

bool nlfsr_vector_compile(struct code *code, struct plan *plan, const struct target *target,
                          nlfsr_error *error)
{
    (void)target;
    bool ok = nlfsr_bytecode_compile(code, plan, error);
    code->run = interpret;
    return ok;
}
#endif
