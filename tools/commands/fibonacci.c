#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static int transform(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return EXIT_TROUBLE;
    /* With no room below the tops this gives the Fibonacci form, and it reports its progress. */
    const nlfsr_search unshifted = {.min_terminal = NLFSR_MAX_BITS};
    nlfsr_error error;
    nlfsr_register *fibonacci =
        nlfsr_register_optimize(reg, &unshifted, 0, &job, NULL, NULL, &error);
    end_job();
    int status = print_register(fibonacci, arguments->files[0], &error);
    nlfsr_register_free(fibonacci);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, transform);
}

static const struct option_spec options[] = {
    {"rewrite-outputs", NULL, "no effect: outputs are rewritten whenever they must be"}, {0}};

const struct command fibonacci_command = {
    "fibonacci", "FILE", "print the Fibonacci form, with the matching state", 1, options, run};
