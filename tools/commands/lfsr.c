#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static int print_lfsr(const struct arguments *arguments, const nlfsr_register *reg)
{
    (void)arguments;
    nlfsr_error error;
    return print_register(reg, "nlfsr", &error);
}

static int run(const struct arguments *arguments)
{
    const char *characteristic = option_value(arguments, "characteristic");
    const char *connection = option_value(arguments, "connection");
    if (!characteristic == !connection) {
        complain("give either --characteristic POLY or --connection POLY: x^3 + x + 1 means\n"
                 "s(t+3) = s(t+1) + s(t) as the first, and s(t) = s(t-1) + s(t-3) as the second");
        return EXIT_TROUBLE;
    }
    const char *text = connection ? connection : characteristic;
    nlfsr_error error;
    nlfsr_register *reg = nlfsr_register_parse_lfsr(
        text, strlen(text),
        connection ? NLFSR_CONVENTION_CONNECTION : NLFSR_CONVENTION_CHARACTERISTIC, &error);
    if (!reg)
        report_in_text(connection ? "--connection" : "--characteristic", text, strlen(text),
                       &error);
    return reg ? use_register(arguments, reg, print_lfsr) : EXIT_TROUBLE;
}

static const struct option_spec options[] = {
    {"characteristic", "POLY", "x^3 + x + 1 means s(t+3) = s(t+1) + s(t)"},
    {"connection", "POLY", "x^3 + x + 1 means s(t) = s(t-1) + s(t-3)"},
    {0}};

const struct command lfsr_command = {"lfsr",
                                     "--characteristic POLY | --connection POLY",
                                     "print the LFSR of a polynomial",
                                     0,
                                     options,
                                     run};
