#include "command.h"

#include <unistd.h>

static bool read_search(const struct arguments *arguments, nlfsr_search *search)
{
    int goal = NLFSR_GOAL_FULLY_SHIFTED;
    uint64_t terminal = 0;
    uint64_t clocks = 0;
    uint64_t lut_inputs = 0;
    uint64_t effort = 0;
    bool ok = choice_option(arguments, "goal", "fully-shifted|depth|variables", &goal) &&
              number_option(arguments, "min-terminal", NLFSR_MAX_BITS, &terminal) &&
              number_option(arguments, "clocks-per-step", NLFSR_MAX_BITS, &clocks) &&
              number_option(arguments, "lut", UINT32_MAX, &lut_inputs) &&
              number_option(arguments, "effort", UINT64_MAX, &effort);
    *search = (nlfsr_search){.effort = effort,
                             .goal = (nlfsr_goal)goal,
                             .min_terminal = (uint32_t)terminal,
                             .clocks_per_step = (uint32_t)clocks,
                             .lut_inputs = (uint32_t)lut_inputs};
    return ok;
}

static void compare(const char *label, nlfsr_measure measure, const nlfsr_register *before,
                    const nlfsr_register *after)
{
    size_t old = 0;
    size_t new = 0;
    if (nlfsr_register_measure(before, measure, &old, NULL) == NLFSR_OK &&
        nlfsr_register_measure(after, measure, &new, NULL) == NLFSR_OK)
        fprintf(stderr, "%-20s%zu -> %zu\n", label, old, new);
}

static void summarize(const nlfsr_register *before, const nlfsr_register *after,
                      const nlfsr_search *search, const nlfsr_optimum *optimum)
{
    fflush(stdout);
    compare("feedback depth:", NLFSR_MEASURE_FEEDBACK_DEPTH, before, after);
    compare("feedback gates:", NLFSR_MEASURE_FEEDBACK_GATES, before, after);
    compare("feedback variables:", NLFSR_MEASURE_FEEDBACK_VARIABLES, before, after);
    compare("output gates:", NLFSR_MEASURE_OUTPUT_GATES, before, after);
    if (search->goal == NLFSR_GOAL_FULLY_SHIFTED)
        return;
    const char *depth = search->lut_inputs ? "depth in look-up tables" : "depth in gates";
    fprintf(stderr, "%s %zu: ", search->goal == NLFSR_GOAL_DEPTH ? depth : "variables",
            optimum->cost);
    if (optimum->lower_bound == optimum->cost)
        fputs("proved optimal\n", stderr);
    else
        fprintf(stderr, "not proved optimal; the lower bound is %zu\n", optimum->lower_bound);
}

static int transform(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_search search;
    nlfsr_job job;
    if (!read_search(arguments, &search) || !begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_optimum optimum;
    nlfsr_register *galois = nlfsr_register_optimize(
        reg, &search, option(arguments, "rewrite-outputs") ? NLFSR_REWRITE_OUTPUTS : 0, &job, NULL,
        &optimum, &error);
    end_job();
    int status = print_register(galois, arguments->files[0], &error);
    if (status == EXIT_SUCCESS && (option(arguments, "verbose") || isatty(STDERR_FILENO)))
        summarize(reg, galois, &search, &optimum);
    nlfsr_register_free(galois);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, transform);
}

static const struct option_spec options[] = {
    {"goal", "fully-shifted|depth|variables", "which form to make (default: fully-shifted)"},
    REWRITE_OPTION,
    {"min-terminal", "N", "keep every terminal bit at N or above"},
    {"clocks-per-step", "N", "keep N clocks a step possible"},
    {"lut", "N", "with --goal depth, count look-up tables of N inputs"},
    {"effort", "N", "search for at most N steps"},
    {"verbose", NULL, "report the costs, even if not on a terminal"},
    {0}};

const struct command galois_command = {
    "galois", "FILE", "print an equivalent Galois form, with the matching state", 1, options, run};
