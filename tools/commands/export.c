/* `nlfsr export` prints a register as Verilog or as C. */
#include "commands/commands.h"

#include "load.h"
#include "print.h"
#include "report.h"

enum language { LANGUAGE_VERILOG, LANGUAGE_C };

static const struct choice languages[] = {
    {.word = "verilog", .value = LANGUAGE_VERILOG},
    {.word = "c", .value = LANGUAGE_C},
    {0},
};

static bool read_language(const struct arguments *arguments, int *language)
{
    if (!has_option(arguments, "to"))
        return REFUSE("say which language, with --to verilog or --to c");
    if (!choice_option(arguments, "to", languages, language))
        return false;
    if (*language != LANGUAGE_VERILOG && has_option(arguments, "test-bench"))
        return REFUSE("--test-bench is for Verilog only");
    return true;
}

static int export_register(const struct arguments *arguments, const nlfsr_register *reg)
{
    int language = LANGUAGE_VERILOG;
    if (!read_language(arguments, &language))
        return EXIT_TROUBLE;
    const char *name = option_value(arguments, "name");
    unsigned flags = has_option(arguments, "test-bench") ? NLFSR_TEST_BENCH : 0;

    nlfsr_error error;
    char *text = NULL;
    if (language == LANGUAGE_VERILOG)
        text = nlfsr_register_export_verilog(reg, name, flags, &error);
    else
        text = nlfsr_register_export_c(reg, name, flags, &error);
    return print_text(text, "nlfsr", &error);
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, export_register);
}

static const struct option_spec options[] = {
    {.name = "to", .value_name = "verilog|c", .help = "the language"},
    {.name = "name",
     .value_name = "NAME",
     .help = "the module's name, or the prefix in C (default: nlfsr)"},
    {.name = "test-bench", .help = "add a self-checking Verilog test bench"},
    {0},
};

const struct command export_command = {
    .name = "export",
    .synopsis = "FILE --to verilog|c",
    .summary = "print a register as source code",
    .file_count = 1,
    .options = options,
    .run = run,
};
