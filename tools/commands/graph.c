#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static int draw(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_error error;
    nlfsr_graph *graph = nlfsr_graph_new(reg, &error);
    bool ok = graph &&
              (!option_value(arguments, "reduce") || nlfsr_graph_reduce(graph, &error) == NLFSR_OK);
    int status = print_text(ok ? nlfsr_graph_export_dot(graph, 0, &error) : NULL,
                            arguments->files[0], &error);
    nlfsr_graph_free(graph);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, draw);
}

static const struct option_spec options[] = {
    {"reduce", NULL, "substitute vertices until none can be"}, {0}};

const struct command graph_command = {"graph", "FILE",  "print the feedback graph as DOT",
                                      1,       options, run};
