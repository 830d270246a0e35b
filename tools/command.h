/* What the subcommands share. Each reports its own failures, and returns the exit status. */
#ifndef NLFSR_TOOLS_COMMAND_H
#define NLFSR_TOOLS_COMMAND_H

#include <nlfsr/nlfsr.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_NO = 1, EXIT_TROUBLE = 2, EXIT_OPEN = 3 };

struct option_spec {
    const char *name;
    const char *argument; /* NULL for a switch */
    const char *help;
};

struct given_option {
    const char *name, *value;
};

struct arguments {
    const char *files[2];
    struct given_option *options; /* in the order given */
    size_t option_count;
};

struct command {
    const char *name, *synopsis, *summary;
    size_t file_count;
    const struct option_spec *options; /* ends with an empty one */
    int (*run)(const struct arguments *arguments);
};

extern const struct command run_command, galois_command, fibonacci_command, shift_command,
    info_command, graph_command, recurrence_command, equiv_command, export_command, lfsr_command,
    period_command, cycles_command, sequence_command;

int print_version(void);

/* options.c */

/* Parses the words after the command's name, and runs it. */
int run_with_options(const struct command *command, int argc, char **argv);

/* The option's last value: "" for a switch, and NULL if it was not given. */
const char *option(const struct arguments *arguments, const char *name);

/* Each value of a repeated option in turn. `*cursor` starts at 0. */
const char *next_option(const struct arguments *arguments, const char *name, size_t *cursor);

/* These leave `*value` as it is if the option was not given. `choices` is like "bits|hex|raw". */
bool number_option(const struct arguments *arguments, const char *name, uint64_t most,
                   uint64_t *value);
bool choice_option(const struct arguments *arguments, const char *name, const char *choices,
                   int *value);

/* report.c */

#ifdef __MINGW_PRINTF_FORMAT
void complain(const char *format, ...) __attribute__((format(__MINGW_PRINTF_FORMAT, 1, 2)));
#else
void complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
#endif
#define REFUSE(...) (complain(__VA_ARGS__), false)

/* Reports an error about `subject`, a file or an option, and gives the exit status for it. */
int report(const char *subject, const nlfsr_error *error);

/* The same, showing the error's place in the text. */
void report_in_text(const char *subject, const char *text, size_t length, const nlfsr_error *error);

/* Zeroed memory, or NULL after a complaint. */
void *allocate(size_t count, size_t size);

/* Prints and frees a text from the library, or reports why there is none. */
int print_text(char *text, const char *subject, const nlfsr_error *error);
int print_register(const nlfsr_register *reg, const char *subject, nlfsr_error *error);

size_t chain_of_bit(const nlfsr_register *reg, size_t bit);
void print_bit_name(FILE *out, const nlfsr_register *reg, size_t bit);
void print_json_string(const char *text);
const char *json_bool(bool value);
const char *yes_no(bool value);

/* False, after a complaint, if anything written to standard output has been lost. */
bool output_is_intact(void);

/* load.c */

struct file {
    char *bytes;
    size_t length;
};

const char *display_name(const char *path);

/* Reads at most `most` bytes and one more, by which the caller can tell that there are more. */
bool read_file(const char *path, size_t most, struct file *file);

/* These two give NULL after a complaint. */
nlfsr_register *parse_register(const char *path, const struct file *file);
nlfsr_register *read_register(const char *path);

/* These replace `*reg`, which the caller must free whatever they return. */
bool apply_state(const struct arguments *arguments, nlfsr_register **reg);
bool apply_output(const struct arguments *arguments, nlfsr_register **reg);
bool apply_settings(const struct arguments *arguments, nlfsr_register **regs, size_t count);

/* Applies --set, --state and --output to the register, runs `use` on it, and frees it. */
typedef int (*register_user)(const struct arguments *arguments, const nlfsr_register *reg);
int use_register(const struct arguments *arguments, nlfsr_register *reg, register_user use);

/* The same, for the register in the first file. */
int with_register(const struct arguments *arguments, register_user use);

bool require_state(const struct arguments *arguments, const nlfsr_register *reg);

/* The input that the part of `assignment` before its = names, or NLFSR_NONE. */
size_t find_input(const nlfsr_register *reg, const char *assignment);

/* progress.c */

/* A job that shows a bar on a terminal, and says so if Ctrl-C ends it. It takes --threads. */
bool begin_job(const struct arguments *arguments, nlfsr_job *job);
void end_job(void);

/* system.c */

/* Makes standard input and output carry bytes as they are, and report their failures. */
void prepare_streams(void);

/* From now on, Ctrl-C writes this static text before it ends the process, unless it is ignored. */
void say_when_interrupted(const char *text);

/* The processors that this process may run on. */
unsigned usable_processors(void);

#define THREADS_OPTION                                                      \
    {                                                                       \
        "threads", "N", "use at most N threads (default: all usable cores)" \
    }
#define JSON_OPTION                \
    {                              \
        "json", NULL, "print JSON" \
    }
#define OUTPUT_OPTION                                      \
    {                                                      \
        "output", "NAME", "use this output, not the first" \
    }
#define REWRITE_OPTION                                                              \
    {                                                                               \
        "rewrite-outputs", NULL, "rewrite outputs where the state map changes them" \
    }

#endif
