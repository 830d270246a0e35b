/* A whole interpreter, included once for each instruction set. The includer defines ATTRIBUTES, and
 * REGISTER_WORDS as the words in its widest register. */
#include "kernel/backend/interpreter/bytecode.h"

#define SECTION run_1
#define WORDS   1
#define UNIT    1
#include "kernel/backend/interpreter/section_template.h"

#define SECTION run_2
#define WORDS   2
#define UNIT    2
#include "kernel/backend/interpreter/section_template.h"

#define SECTION run_4
#define WORDS   4
#define UNIT    REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

#define SECTION run_8
#define WORDS   8
#define UNIT    REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

#define SECTION run_16
#define WORDS   16
#define UNIT    REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

ATTRIBUTES static inline const struct bytecode *run_section(const struct bytecode *at,
                                                            char *const *bases)
{
    switch (at->immediate) {
    case 1:
        return run_1(at, bases);
    case 2:
        return run_2(at, bases);
    case 4:
        return run_4(at, bases);
    case 8:
        return run_8(at, bases);
    default:
        return run_16(at, bases);
    }
}

ATTRIBUTES static void interpret(const struct code *code, struct frame *frame)
{
    const struct bytecode_program *program = code->memory;
    char *bases[] = {[BASE_HISTORY] = (char *)frame->history,
                     [BASE_INPUTS] = (char *)frame->inputs,
                     [BASE_OUTPUTS] = (char *)frame->outputs,
                     [BASE_FRAME] = (char *)frame};
    for (size_t left = frame->granules;;) {
        for (const struct bytecode *at = program->code; at->immediate;)
            at = run_section(at, bases);
        if (--left == 0)
            return;
        bases[BASE_HISTORY] += program->history_advance;
        bases[BASE_INPUTS] += program->input_advance;
        bases[BASE_OUTPUTS] += frame->output_advance;
    }
}

static bool compile_for_interpreter(struct code *code, struct plan *plan,
                                    const struct target *target, nlfsr_error *error)
{
    (void)target;
    if (!nlfsr_bytecode_compile(code, plan, error))
        return false;
    code->run = interpret;
    return true;
}
