/* The interpreter for any processor. The compiler maps pairs of words to whatever it has. */
#define TARGET
#define WIDEST 2
#include "kernel/backend/interpreter/run_template.h"

bool nlfsr_portable_compile(struct code *code, struct plan *plan, const struct target *target,
                            nlfsr_error *error)
{
    (void)target;
    bool ok = nlfsr_bytecode_compile(code, plan, error);
    code->run = interpret;
    return ok;
}
