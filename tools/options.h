/* This header says how a command declares its options, and how it reads the ones that were given.
 * An option's name is always written here without its dashes. */
#ifndef NLFSR_TOOLS_OPTIONS_H
#define NLFSR_TOOLS_OPTIONS_H

#include "count.h"

#include <nlfsr/nlfsr.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* This declares one option. The parser, --help and bash's completion all work from it. */
struct option_spec {
    const char *name;
    /* This stands for the value in --help, as "N" does, or lists the choices, as "bits|hex|raw"
     * does. It is NULL for a switch, which is an option that takes no value. */
    const char *value_name;
    const char *help;
    bool is_parameter; /* The value may be a key, which no message may quote. */
};

/* Several commands list these among their options. begin_job() acts on --threads, and
 * use_register() on --output. A command acts on the other two itself. */
#define THREADS_OPTION                                              \
    {                                                               \
        .name = "threads", .value_name = "N",                       \
        .help = "use at most N threads (default: all usable cores)" \
    }
#define OUTPUT_OPTION                                                                    \
    {                                                                                    \
        .name = "output", .value_name = "NAME", .help = "use this output, not the first" \
    }
#define JSON_OPTION                          \
    {                                        \
        .name = "json", .help = "print JSON" \
    }
#define REWRITE_OPTION                                                                        \
    {                                                                                         \
        .name = "rewrite-outputs", .help = "rewrite outputs where the state map changes them" \
    }

struct given_option {
    const struct option_spec *spec;
    const char *value; /* It is "" for a switch. */
};

/* No command takes more files than `equiv`. */
enum { MAX_FILES = 2 };

/* These are the words after the command's name, once parsed. The strings belong to argv. */
struct arguments {
    const char *files[MAX_FILES]; /* The path "-" stands for standard input. */
    size_t file_count;
    struct given_option *options; /* They are in the order given, with any repeats. */
    size_t option_count;
};

bool has_option(const struct arguments *arguments, const char *name);

/* Tells whether --parameter, --key or --iv was given. */
bool has_parameters(const struct arguments *arguments);

/* Gives the option's last value, or NULL if the option was not given. */
const char *option_value(const struct arguments *arguments, const char *name);

/* Gives the value of option number `index` if that option has this name, and otherwise NULL. A loop
 * up to `option_count` so meets every value of an option that can repeat. */
const char *option_value_at(const struct arguments *arguments, size_t index, const char *name);

/* The last value usually counts. This is for an option whose values a user may expect to add up: it
 * complains and gives false if that was given more than once. */
bool check_not_repeated(const struct arguments *arguments, const char *name);

/* Reads a count (count.h) of at most `most`, or complains and gives false. If the option was not
 * given, `*value` keeps the default that the caller put there. */
bool number_option(const struct arguments *arguments, const char *name, uint64_t most,
                   uint64_t *value);

/* Does the same for a count of any size, whose default is 0. */
bool count_option(const struct arguments *arguments, const char *name, struct count *count);

/* This is an option's value of the form NAME=VALUE. */
struct assignment {
    char name[NLFSR_MAX_NAME_LENGTH + 2]; /* One that is cut short is still too long to match. */
    const char *value;                    /* It points into the text. */
};

/* Gives false, with no complaint, if the text has no '='. */
bool split_assignment(const char *text, struct assignment *assignment);

/* This is one word that an option accepts, and the value that it stands for. */
struct choice {
    const char *word;
    int value;
};

/* Reads one of the choices, which end with {0}, and otherwise acts as number_option() does. Its
 * complaint quotes the option's `value_name`, so that must list the same words. */
bool choice_option(const struct arguments *arguments, const char *name,
                   const struct choice *choices, int *value);

#endif
