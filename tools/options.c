/* The command line of a subcommand. */
#include "command.h"

#include <errno.h>
#include <getopt.h>

enum { MAX_OPTIONS = 16, OPERAND = 1, FIRST_OPTION = 256 };

static const struct option_spec common_options[] = {
    {"state", "NUMBER", "start from this state, written 0x... or 0b..."},
    {"set", "INPUT=0|1", "replace an input by a constant; can repeat"},
    {"help", NULL, "show this help"},
    {"version", NULL, "show the version"},
    {0}};

static size_t list_options(const struct command *command, const struct option_spec **specs)
{
    size_t count = 0;
    for (const struct option_spec *spec = command->options; spec && spec->name; spec++)
        specs[count++] = spec;
    for (const struct option_spec *spec = common_options; spec->name; spec++)
        specs[count++] = spec;
    return count;
}

static int print_command_help(const struct command *command)
{
    const struct option_spec *specs[MAX_OPTIONS];
    printf("Usage: nlfsr %s %s [OPTION]...\n%c%s.\n\n", command->name, command->synopsis,
           command->summary[0] - 'a' + 'A', command->summary + 1);
    for (size_t i = 0, count = list_options(command, specs); i < count; i++) {
        enum { COLUMN = 25 };
        int width =
            printf("  --%s %s", specs[i]->name, specs[i]->argument ? specs[i]->argument : "");
        printf("%s%*s%s\n", width < COLUMN ? "" : "\n", width < COLUMN ? COLUMN - width : COLUMN,
               "", specs[i]->help);
    }
    return EXIT_SUCCESS;
}

static bool add_file(const struct command *command, struct arguments *arguments, const char *path)
{
    size_t count = (size_t)(arguments->files[0] != NULL) + (arguments->files[1] != NULL);
    if (count == command->file_count)
        return REFUSE("unexpected argument '%s'; try 'nlfsr %s --help'", path, command->name);
    arguments->files[count] = path;
    return true;
}

/* musl's getopt would stop at a lone -, where glibc's passes it on as an operand. */
static int next_word(int argc, char **argv, const struct option *known)
{
    if (optind < argc && strcmp(argv[optind], "-") == 0) {
        optarg = argv[optind++];
        return OPERAND;
    }
    optarg = NULL;
    return getopt_long(argc, argv, "-:h", known, NULL);
}

static bool parse(const struct command *command, int argc, char **argv, struct arguments *arguments)
{
    const struct option_spec *specs[MAX_OPTIONS];
    struct option known[MAX_OPTIONS + 1] = {{0}};
    for (size_t i = 0, count = list_options(command, specs); i < count; i++)
        known[i] =
            (struct option){specs[i]->name, specs[i]->argument ? required_argument : no_argument,
                            NULL, FIRST_OPTION + (int)i};
    for (int found = 0, word = 1; (found = next_word(argc, argv, known)) != -1; word = optind) {
        if (found == ':')
            return REFUSE("%s needs a value", argv[word]);
        if (found == '?')
            return REFUSE("'%s' is not an option of %s; try 'nlfsr %s --help'", argv[word],
                          command->name, command->name);
        if (found == OPERAND && !add_file(command, arguments, optarg))
            return false;
        if (found != OPERAND)
            arguments->options[arguments->option_count++] = (struct given_option){
                found == 'h' ? "help" : known[found - FIRST_OPTION].name, optarg ? optarg : ""};
    }
    for (; optind < argc; optind++)
        if (!add_file(command, arguments, argv[optind]))
            return false;
    return option(arguments, "help") || option(arguments, "version") || command->file_count == 0 ||
           arguments->files[command->file_count - 1] ||
           REFUSE("a file is missing: nlfsr %s %s", command->name, command->synopsis);
}

int run_with_options(const struct command *command, int argc, char **argv)
{
    /* A word can hold several short options. */
    size_t most = 1;
    for (int i = 0; i < argc; i++)
        most += argv[i][0] == '-' && argv[i][1] != '-' ? strlen(argv[i]) : 1;
    struct arguments arguments = {.options = allocate(most, sizeof(struct given_option))};
    int status = EXIT_TROUBLE;
    bool ok = arguments.options && parse(command, argc, argv, &arguments);
    if (ok && option(&arguments, "version"))
        status = print_version();
    else if (ok)
        status =
            option(&arguments, "help") ? print_command_help(command) : command->run(&arguments);
    free(arguments.options);
    return status;
}

const char *next_option(const struct arguments *arguments, const char *name, size_t *cursor)
{
    while (*cursor < arguments->option_count) {
        const struct given_option *given = &arguments->options[(*cursor)++];
        if (strcmp(given->name, name) == 0)
            return given->value;
    }
    return NULL;
}

const char *option(const struct arguments *arguments, const char *name)
{
    for (size_t i = arguments->option_count; i-- > 0;)
        if (strcmp(arguments->options[i].name, name) == 0)
            return arguments->options[i].value;
    return NULL;
}

bool number_option(const struct arguments *arguments, const char *name, uint64_t most,
                   uint64_t *value)
{
    const char *text = option(arguments, name);
    if (!text)
        return true;
    if (!*text || text[strspn(text, "0123456789")])
        return REFUSE("--%s takes a whole number, not '%s'", name, text);
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return (errno == 0 && *value <= most) ||
           REFUSE("--%s takes at most %" PRIu64 ", not %s", name, most, text);
}

bool choice_option(const struct arguments *arguments, const char *name, const char *choices,
                   int *value)
{
    const char *text = option(arguments, name);
    if (!text)
        return true;
    *value = 0;
    for (const char *choice = choices; *choice; ++*value) {
        size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncmp(text, choice, length) == 0)
            return true;
        choice += length + (choice[length] == '|');
    }
    return REFUSE("--%s takes %s, not '%s'", name, choices, text);
}
