/* A whole interpreter. C has no other way to compile the same functions for several instruction
 * sets, so each interpreter's file includes this one, having defined:
 *
 *     ATTRIBUTES       what allows a function to use that instruction set, or nothing;
 *     REGISTER_WORDS   the words in one of its vector registers, which is 2 or 4.
 *
 * It gets compile_for_interpreter(), to serve as its back end's `compile`. */
#include "kernel/backend/interpreter/bytecode.h"

/* There is a function for each width of section. */

#define SECTION    run_section_of_1
#define WORDS      1
#define UNIT_WORDS 1
#include "kernel/backend/interpreter/section_template.h"

#define SECTION    run_section_of_2
#define WORDS      2
#define UNIT_WORDS 2
#include "kernel/backend/interpreter/section_template.h"

#define SECTION    run_section_of_4
#define WORDS      4
#define UNIT_WORDS REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

#define SECTION    run_section_of_8
#define WORDS      8
#define UNIT_WORDS REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

#define SECTION    run_section_of_16
#define WORDS      16
#define UNIT_WORDS REGISTER_WORDS
#include "kernel/backend/interpreter/section_template.h"

ATTRIBUTES static inline const struct bytecode *run_section(const struct bytecode *at,
                                                            char *const *bases)
{
    switch (at->immediate) {
    case 1:
        return run_section_of_1(at, bases);
    case 2:
        return run_section_of_2(at, bases);
    case 4:
        return run_section_of_4(at, bases);
    case 8:
        return run_section_of_8(at, bases);
    default:
        return run_section_of_16(at, bases);
    }
}

/* This is the loop that frame.h describes. */
ATTRIBUTES static void interpret(const struct code *code, struct frame *frame)
{
    const struct bytecode_program *program = code->memory;
    char *bases[] = {[BASE_HISTORY] = (char *)frame->history,
                     [BASE_INPUTS] = (char *)frame->inputs,
                     [BASE_OUTPUTS] = (char *)frame->outputs,
                     [BASE_FRAME] = (char *)frame};
    size_t granules = frame->granules;
    for (;;) {
        const struct bytecode *at = program->code;
        while (at->immediate != 0)
            at = run_section(at, bases);

        if (--granules == 0)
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
