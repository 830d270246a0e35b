#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

#include <unistd.h>

static const struct choice goals[] = {{"fully-shifted", NLFSR_GOAL_FULLY_SHIFTED},
                                      {"depth", NLFSR_GOAL_DEPTH},
                                      {"variables", NLFSR_GOAL_VARIABLES},
                                      {0}};

static bool read_search(const struct arguments *arguments, nlfsr_search *search)
{
    int goal = NLFSR_GOAL_FULLY_SHIFTED;
    uint64_t terminal = 0;
    uint64_t clocks = 0;
    uint64_t lut_inputs = 0;
    uint64_t effort = 0;
    bool ok = choice_option(arguments, "goal", goals, &goal) &&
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

static bool outputs_read_above_a_terminal_bit(const nlfsr_register *reg)
{
    for (size_t o = 0; o < nlfsr_register_output_count(reg); o++) {
        const uint32_t *vars = NULL;
        size_t degree = 0;
        for (size_t t = 0; (vars = nlfsr_anf_term(nlfsr_register_output(reg, o), t, &degree)); t++)
            for (size_t i = 0; i < degree && vars[i] < nlfsr_register_bit_count(reg); i++) {
                size_t chain = place_of_bit(reg, vars[i]).chain;
                if (vars[i] - nlfsr_register_chain_start(reg, chain) >
                    nlfsr_register_terminal_bit(reg, chain))
                    return true;
            }
    }
    return false;
}

/* Names the set of forms that the lower bound is over, as nlfsr_optimum defines it. */
static void state_forms(const nlfsr_register *source, const nlfsr_search *search, unsigned flags)
{
    bool rewriting = flags & NLFSR_REWRITE_OUTPUTS && search->clocks_per_step <= 1;
    if (rewriting || outputs_read_above_a_terminal_bit(source))
        fputs("  among all shiftings, whatever they do to the outputs", stderr);
    else
        fputs("  among the shiftings that change no bit which an output reads", stderr);
    if (search->min_terminal)
        fprintf(stderr, ", with terminal bits from %" PRIu32, search->min_terminal);
    if (search->clocks_per_step > 1)
        fprintf(stderr, ", at %" PRIu32 " clocks a step", search->clocks_per_step);
    fputc('\n', stderr);
}

static void summarize(const nlfsr_register *before, const nlfsr_register *after,
                      const nlfsr_search *search, unsigned flags, const nlfsr_optimum *optimum)
{
    fflush(stdout);
    compare("feedback depth:", NLFSR_MEASURE_FEEDBACK_DEPTH, before, after);
    compare("feedback gates:", NLFSR_MEASURE_FEEDBACK_GATES, before, after);
    compare("feedback variables:", NLFSR_MEASURE_FEEDBACK_VARIABLES, before, after);
    compare("output depth:", NLFSR_MEASURE_OUTPUT_DEPTH, before, after);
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
    state_forms(before, search, flags);
}

static int transform(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_search search;
    nlfsr_job job;
    if (!read_search(arguments, &search) || !begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_optimum optimum;
    unsigned flags = option_value(arguments, "rewrite-outputs") ? NLFSR_REWRITE_OUTPUTS : 0;
    nlfsr_register *galois =
        nlfsr_register_optimize(reg, &search, flags, &job, NULL, &optimum, &error);
    end_job();
    int status = print_register(galois, arguments->files[0], &error);
    if (status == EXIT_SUCCESS && (option_value(arguments, "verbose") || isatty(STDERR_FILENO)))
        summarize(reg, galois, &search, flags, &optimum);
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
    {"effort", "N", "take at most N steps in each search"},
    {"verbose", NULL, "report the costs, even if not on a terminal"},
    {0}};

const struct command galois_command = {
    "galois", "FILE", "print an equivalent Galois form, with the matching state", 1, options, run};
