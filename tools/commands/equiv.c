#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static int print_witness(const char *path, const nlfsr_register *reg, const uint8_t *witness)
{
    nlfsr_error error;
    char *text = nlfsr_register_print_state(reg, witness, nlfsr_register_state_size(reg), &error);
    if (!text)
        return report(path, &error);
    printf("state %s of %s has no match in the other\n", text, display_name(path));
    nlfsr_text_free(text);
    return EXIT_NO;
}

static int compare(const struct arguments *arguments, nlfsr_register *const *regs)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_equivalence result;
    uint8_t witness[NLFSR_MAX_BITS / 8];
    nlfsr_status status =
        nlfsr_register_compare(regs[0], regs[1], &job, &result, witness, sizeof witness, &error);
    end_job();
    if (status != NLFSR_OK)
        return report("nlfsr", &error);
    if (result.verdict == NLFSR_VERDICT_NOT_EQUIVALENT) {
        printf("not equivalent\n%s\n", result.message);
        return print_witness(arguments->files[result.side], regs[result.side], witness);
    }
    printf("%s\n%s\n", result.verdict == NLFSR_VERDICT_EQUIVALENT ? "equivalent" : "undecided",
           result.message);
    return result.verdict == NLFSR_VERDICT_EQUIVALENT ? EXIT_SUCCESS : EXIT_OPEN;
}

static int run(const struct arguments *arguments)
{
    if (strcmp(arguments->files[0], "-") == 0 && strcmp(arguments->files[1], "-") == 0) {
        complain("only one of the two files can be standard input");
        return EXIT_TROUBLE;
    }
    nlfsr_register *regs[2] = {read_register(arguments->files[0]), NULL};
    regs[1] = regs[0] ? read_register(arguments->files[1]) : NULL;
    int status = regs[1] && apply_settings(arguments, regs, 2) && apply_state(arguments, &regs[0])
                     ? compare(arguments, regs)
                     : EXIT_TROUBLE;
    nlfsr_register_free(regs[0]);
    nlfsr_register_free(regs[1]);
    return status;
}

const struct command equiv_command = {
    "equiv", "FILE FILE", "tell whether two registers have the same output sequences",
    2,       NULL,        run};
