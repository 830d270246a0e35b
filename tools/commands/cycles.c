#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static void print_cycles(const nlfsr_cycles *cycles, size_t state_size, bool json)
{
    fputs(json ? "{\n  \"cycles\": [" : "     length       count  state", stdout);
    for (size_t i = 0; i < nlfsr_cycles_length_count(cycles); i++) {
        uint64_t length = 0;
        uint64_t count = 0;
        uint64_t state = 0;
        uint8_t bytes[sizeof state];
        nlfsr_cycles_get(cycles, i, &length, &count, bytes, state_size);
        for (size_t byte = state_size; byte-- > 0;)
            state = state << 8 | bytes[byte];
        if (json)
            printf("%s\n    {\"length\": %" PRIu64 ", \"count\": %" PRIu64
                   ", \"state\": \"0x%" PRIx64 "\"}",
                   i ? "," : "", length, count, state);
        else
            printf("\n%11" PRIu64 " %11" PRIu64 "  0x%" PRIx64, length, count, state);
    }
    printf(json ? "\n  ],\n  \"tail_states\": %" PRIu64 "\n}\n"
                : "\nstates on tails: %" PRIu64 "\n",
           nlfsr_cycles_tail_states(cycles));
}

static int find_cycles(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_cycles *cycles = nlfsr_register_cycles(reg, &job, &error);
    end_job();
    if (!cycles)
        return report(arguments->files[0], &error);
    print_cycles(cycles, nlfsr_register_state_size(reg), option_value(arguments, "json"));
    nlfsr_cycles_free(cycles);
    return EXIT_SUCCESS;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, find_cycles);
}

static const struct option_spec options[] = {THREADS_OPTION, JSON_OPTION, {0}};

const struct command cycles_command = {"cycles", "FILE",  "list every cycle of a register",
                                       1,        options, run};
