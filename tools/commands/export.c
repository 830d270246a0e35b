#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

enum { TO_VERILOG, TO_C };
static const struct choice languages[] = {{"verilog", TO_VERILOG}, {"c", TO_C}, {0}};

static int export_register(const struct arguments *arguments, const nlfsr_register *reg)
{
    int language = TO_VERILOG;
    const char *name = option_value(arguments, "name");
    unsigned flags = option_value(arguments, "test-bench") ? NLFSR_TEST_BENCH : 0;
    bool ok = (option_value(arguments, "to") ||
               REFUSE("say which language, with --to verilog or --to c")) &&
              choice_option(arguments, "to", languages, &language) &&
              (language == TO_VERILOG || !flags || REFUSE("--test-bench is for Verilog only"));
    if (!ok)
        return EXIT_TROUBLE;
    nlfsr_error error;
    return print_text((language == TO_C ? nlfsr_register_export_c
                                        : nlfsr_register_export_verilog)(reg, name, flags, &error),
                      "nlfsr", &error);
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, export_register);
}

static const struct option_spec options[] = {
    {"to", "verilog|c", "the language"},
    {"name", "NAME", "the module's name, or the prefix in C (default: nlfsr)"},
    {"test-bench", NULL, "add a self-checking Verilog test bench"},
    {0}};

const struct command export_command = {
    "export", "FILE --to verilog|c", "print a register as source code", 1, options, run};
