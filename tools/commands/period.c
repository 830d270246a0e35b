#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

/* For a register too long to cover: some seconds of walking. */
#define DEFAULT_LIMIT (UINT64_C(1) << 32)

static int test_full_period(const struct arguments *arguments, const nlfsr_register *reg,
                            const nlfsr_job *job)
{
    nlfsr_error error;
    bool full = false;
    nlfsr_status status = nlfsr_register_check_full_period(reg, job, &full, &error);
    end_job();
    if (status != NLFSR_OK)
        return report(arguments->files[0], &error);
    if (option_value(arguments, "json"))
        printf("{\"full_period\": %s}\n", json_bool(full));
    else
        printf("full period: %s\n", yes_no(full));
    return full ? EXIT_SUCCESS : EXIT_NO;
}

static void print_period(const struct arguments *arguments, const nlfsr_register *reg,
                         const nlfsr_period *period)
{
    size_t bits = nlfsr_register_bit_count(reg);
    bool full = bits < 64 && period->cycle >= (UINT64_C(1) << bits) - 1;
    if (option_value(arguments, "json"))
        printf("{\"found\": true, \"cycle\": %" PRIu64 ", \"tail\": %" PRIu64
               ", \"output_period\": %" PRIu64 ", \"full_period\": %s}\n",
               period->cycle, period->tail, period->output, json_bool(full));
    else
        printf("%" PRIu64 "\ntail: %" PRIu64 "\noutput period: %" PRIu64 "\nfull period: %s\n",
               period->cycle, period->tail, period->output, yes_no(full));
}

static int find_period(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_job job;
    uint64_t limit = nlfsr_register_bit_count(reg) > NLFSR_MAX_PERIOD_BITS ? DEFAULT_LIMIT : 0;
    bool full = option_value(arguments, "full");
    if (!(!full || !option_value(arguments, "limit") || REFUSE("--full takes no --limit")) ||
        !number_option(arguments, "limit", UINT64_MAX, &limit) ||
        !(full || require_state(arguments, reg)) || !begin_job(arguments, &job))
        return EXIT_TROUBLE;
    if (full)
        return test_full_period(arguments, reg, &job);
    nlfsr_error error;
    nlfsr_period period;
    nlfsr_status status =
        nlfsr_register_period(reg, nlfsr_register_state(reg), nlfsr_register_state_size(reg), limit,
                              &job, &period, &error);
    end_job();
    if (status == NLFSR_ERROR_NOT_FOUND && option_value(arguments, "json"))
        printf("{\"found\": false, \"limit\": %" PRIu64 "}\n", limit);
    if (status != NLFSR_OK)
        return report(arguments->files[0], &error);
    print_period(arguments, reg, &period);
    return EXIT_SUCCESS;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, find_period);
}

static const struct option_spec options[] = {
    {"limit", "N", "give up past N clocks; 0 for never (default: 2^32 above 48 bits)"},
    {"full", NULL, "only test for a period of 2^n - 1 or 2^n; needs no state"},
    OUTPUT_OPTION,
    THREADS_OPTION,
    JSON_OPTION,
    {0}};

const struct command period_command = {"period", "FILE",  "find the cycle that the state leads to",
                                       1,        options, run};
