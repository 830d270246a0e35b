/* `nlfsr degree` prints, for each clock, an upper bound on the output's degree in some bits. */
#include "commands/commands.h"

#include "chosen_bits.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

static int print_bounds(const struct arguments *arguments, const nlfsr_register *reg,
                        const struct chosen_bits *chosen, size_t *bounds)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_status status =
        nlfsr_register_degree_bounds(reg, &chosen->cube, &job, bounds, chosen->clocks + 1, &error);
    end_job();
    if (status != NLFSR_OK)
        return report(arguments->files[0], &error);

    for (size_t clock = 0; clock <= chosen->clocks && output_is_intact(); clock++)
        printf("%zu %zu\n", clock, bounds[clock]);
    return EXIT_SUCCESS;
}

static int bound_degrees(const struct arguments *arguments, const nlfsr_register *reg,
                         const struct parameters *parameters)
{
    struct chosen_bits chosen;
    size_t *bounds = NULL;
    if (read_chosen_bits(arguments, "in", reg, parameters, &chosen))
        bounds = allocate(chosen.clocks + 1, sizeof *bounds);
    int status = bounds ? print_bounds(arguments, reg, &chosen, bounds) : EXIT_TROUBLE;
    free(bounds);
    free_chosen_bits(&chosen);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register_before_setup(arguments, bound_degrees);
}

static const struct option_spec options[] = {
    {.name = "in",
     .value_name = "NAME[:BITS]",
     .help = "a parameter or state, or some bits of it, as in iv:3,13,20..27"},
    {.name = "clocks", .value_name = "N", .help = "the last clock, counting those of the set-up"},
    OUTPUT_OPTION,
    {0},
};

const struct command degree_command = {
    .name = "degree",
    .synopsis = "FILE --in NAME --clocks N",
    .summary = "bound the output's degree, clock by clock",
    .file_count = 1,
    .options = options,
    .run = run,
};
