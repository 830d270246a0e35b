#include "command.h"

static const struct command *const commands[] = {
    &run_command,    &galois_command,     &fibonacci_command, &shift_command,  &info_command,
    &graph_command,  &recurrence_command, &equiv_command,     &export_command, &lfsr_command,
    &period_command, &cycles_command,     &sequence_command};

static int print_help(void)
{
    puts("Usage: nlfsr COMMAND FILE [OPTION]...\n"
         "Transform, run and analyse non-linear feedback shift registers.\n"
         "FILE holds a description, such as 'f3 = x0 + x1*x2'; - is standard input.\n\nCommands:");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  %-12s%s\n", commands[i]->name, commands[i]->summary);
    puts("\n  --help      show this help; after a command, show that command's options\n"
         "  --version   show the version, and the back ends that this machine has\n\n"
         "Exit status: 0 done, 1 the answer is no, 2 trouble, 3 the question is left open.\n"
         "See nlfsr(1) for the commands, and nlfsr(5) for descriptions.");
    return EXIT_SUCCESS;
}

int print_version(void)
{
    unsigned version = nlfsr_version();
    printf("nlfsr (libnlfsr) %u.%u.%u\nCopyright (C) 2026 the libnlfsr authors\n"
           "License MIT. This is free software, and comes with no warranty.\nBack ends:",
           version / 10000, version / 100 % 100, version % 100);
    for (unsigned flag = 1; flag; flag <<= 1)
        if (nlfsr_backends() & flag)
            printf(" %s", nlfsr_backend_name(flag));
    putchar('\n');
    return EXIT_SUCCESS;
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        complain("a command is needed; try 'nlfsr --help'");
        return EXIT_TROUBLE;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        return print_help();
    if (strcmp(argv[1], "--version") == 0)
        return print_version();
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(argv[1], commands[i]->name) == 0)
            return run_with_options(commands[i], argc - 1, argv + 1);
    complain("unknown command '%s'; try 'nlfsr --help'", argv[1]);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    prepare_streams();
    int status = dispatch(argc, argv);
    fflush(stdout);
    return output_is_intact() ? status : EXIT_TROUBLE;
}
