/* `nlfsr cycles` lists each length that a register's cycles have, with how many have it and a state
 * on one of them. It also counts the states on tails, which lie on no cycle. */
#include "commands/commands.h"

#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

_Static_assert(NLFSR_MAX_CYCLES_BITS <= 64, "a state on a cycle must fit in a uint64_t");

/* A row of the listing describes the cycles of one length. */
struct row {
    uint64_t length;
    uint64_t count;
    uint64_t state;
};

static struct row row_at(const nlfsr_cycles *cycles, size_t index, size_t state_size)
{
    struct row row = {0};
    uint8_t bytes[sizeof row.state];
    nlfsr_cycles_get(cycles, index, &row.length, &row.count, bytes, state_size);
    for (size_t i = state_size; i-- > 0;)
        row.state = (row.state << 8) | bytes[i];
    return row;
}

static void print_json(const nlfsr_cycles *cycles, size_t state_size)
{
    fputs("{\n  \"cycles\": [", stdout);
    for (size_t i = 0; i < nlfsr_cycles_length_count(cycles); i++) {
        struct row row = row_at(cycles, i, state_size);
        printf("%s\n    {\"length\": %" PRIu64 ", \"count\": %" PRIu64 ", \"state\": \"0x%" PRIx64
               "\"}",
               i > 0 ? "," : "", row.length, row.count, row.state);
    }
    printf("\n  ],\n  \"tail_states\": %" PRIu64 "\n}\n", nlfsr_cycles_tail_states(cycles));
}

static void print_plain(const nlfsr_cycles *cycles, size_t state_size)
{
    puts("     length       count  state");
    for (size_t i = 0; i < nlfsr_cycles_length_count(cycles); i++) {
        struct row row = row_at(cycles, i, state_size);
        printf("%11" PRIu64 " %11" PRIu64 "  0x%" PRIx64 "\n", row.length, row.count, row.state);
    }
    printf("states on tails: %" PRIu64 "\n", nlfsr_cycles_tail_states(cycles));
}

static int list_cycles(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_cycles *cycles = nlfsr_register_cycles(reg, &job, &error);
    end_job();
    if (!cycles)
        return report(arguments->files[0], &error);

    if (has_option(arguments, "json"))
        print_json(cycles, nlfsr_register_state_size(reg));
    else
        print_plain(cycles, nlfsr_register_state_size(reg));
    nlfsr_cycles_free(cycles);
    return EXIT_SUCCESS;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, list_cycles);
}

static const struct option_spec options[] = {
    THREADS_OPTION,
    JSON_OPTION,
    {0},
};

const struct command cycles_command = {
    .name = "cycles",
    .synopsis = "FILE",
    .summary = "list every cycle of a register",
    .file_count = 1,
    .options = options,
    .run = run,
};
