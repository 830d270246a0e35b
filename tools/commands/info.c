#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

enum { MAX_REASONS = 8 };

static const struct {
    nlfsr_property property;
    const char *key, *label;
} properties[] = {
    {NLFSR_PROPERTY_SINGULAR, "singular", "singular:"},
    {NLFSR_PROPERTY_SHIFTABLE, "shiftable", "shiftable:"},
    {NLFSR_PROPERTY_UNIFORM, "uniform", "uniform:"},
    {NLFSR_PROPERTY_UNIFORM_AS_PRINTED, "uniform_as_printed", "uniform as printed:"},
    {NLFSR_PROPERTY_FULLY_SHIFTED, "fully_shifted", "fully shifted:"},
};

static const struct {
    nlfsr_measure measure;
    const char *key, *label;
} measures[] = {
    {NLFSR_MEASURE_FEEDBACK_VARIABLES, "feedback_variables", "feedback variables:"},
    {NLFSR_MEASURE_FEEDBACK_GATES, "feedback_gates", "feedback gates:"},
    {NLFSR_MEASURE_FEEDBACK_DEPTH, "feedback_depth", "feedback depth:"},
    {NLFSR_MEASURE_OUTPUT_GATES, "output_gates", "output gates:"},
    {NLFSR_MEASURE_OUTPUT_DEPTH, "output_depth", "output depth:"},
    {NLFSR_MEASURE_FAN_OUT, "fan_out", "greatest fan-out:"},
    {NLFSR_MEASURE_CLOCKS_PER_STEP, "clocks_per_step", "clocks a step:"},
};

/* Gathered before anything is printed, so that a failure leaves no half of a report. */
struct facts {
    const char *form;
    size_t reason_counts[COUNT_OF(properties)];
    nlfsr_reason reasons[COUNT_OF(properties)][MAX_REASONS];
    size_t values[COUNT_OF(measures)];
};

static bool gather(const nlfsr_register *reg, struct facts *facts)
{
    nlfsr_error error;
    size_t against_fibonacci = 0;
    bool ok = nlfsr_register_check(reg, NLFSR_PROPERTY_FIBONACCI, NULL, 0, &against_fibonacci,
                                   &error) == NLFSR_OK;
    facts->form = against_fibonacci ? "galois" : "fibonacci";
    for (size_t i = 0; ok && i < COUNT_OF(properties); i++)
        ok = nlfsr_register_check(reg, properties[i].property, facts->reasons[i], MAX_REASONS,
                                  &facts->reason_counts[i], &error) == NLFSR_OK;
    for (size_t i = 0; ok && i < COUNT_OF(measures); i++)
        ok =
            nlfsr_register_measure(reg, measures[i].measure, &facts->values[i], &error) == NLFSR_OK;
    return ok || REFUSE("%s", error.message);
}

typedef const char *(*name_getter)(const nlfsr_register *reg, size_t index);

static void print_json_names(const char *key, const nlfsr_register *reg, name_getter name)
{
    printf("  \"%s\": [", key);
    for (size_t i = 0; name(reg, i); i++) {
        fputs(i ? ", " : "", stdout);
        print_json_string(name(reg, i));
    }
    puts("],");
}

static void print_json_reasons(const struct facts *facts)
{
    fputs("  \"reasons\": {", stdout);
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        printf("%s\n    \"%s\": [", i ? "," : "", properties[i].key);
        for (size_t r = 0; r < facts->reason_counts[i] && r < MAX_REASONS; r++) {
            fputs(r ? ", " : "", stdout);
            print_json_string(facts->reasons[i][r].message);
        }
        putchar(']');
    }
    puts("\n  }");
}

static void print_json(const nlfsr_register *reg, const struct facts *facts)
{
    printf("{\n  \"bits\": %zu,\n  \"form\": \"%s\",\n  \"chains\": [",
           nlfsr_register_bit_count(reg), facts->form);
    for (size_t c = 0; c < nlfsr_register_chain_count(reg); c++) {
        printf("%s\n    {\"name\": ", c ? "," : "");
        print_json_string(nlfsr_register_chain_name(reg, c));
        printf(", \"length\": %zu, \"terminal_bit\": %zu}", nlfsr_register_chain_length(reg, c),
               nlfsr_register_terminal_bit(reg, c));
    }
    puts("\n  ],");
    print_json_names("inputs", reg, nlfsr_register_input_name);
    print_json_names("outputs", reg, nlfsr_register_output_name);
    for (size_t i = 0; i < COUNT_OF(properties); i++)
        printf("  \"%s\": %s,\n", properties[i].key, json_bool(facts->reason_counts[i] == 0));
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        printf("  \"%s\": %zu,\n", measures[i].key, facts->values[i]);
    print_json_reasons(facts);
    puts("}");
}

static void print_names(const char *label, const nlfsr_register *reg, name_getter name,
                        const char *otherwise)
{
    printf("%-20s%s", label, name(reg, 0) && *name(reg, 0) ? "" : otherwise);
    for (size_t i = 0; name(reg, i); i++)
        printf("%s%s", i ? ", " : "", name(reg, i));
    putchar('\n');
}

static void print_plain(const nlfsr_register *reg, const struct facts *facts)
{
    printf("%-20s%zu\n%-20s%s\n", "bits:", nlfsr_register_bit_count(reg), "form:", facts->form);
    for (size_t c = 0; c < nlfsr_register_chain_count(reg); c++)
        printf("%-20s%s, %zu bits, terminal bit %zu\n", "chain:", nlfsr_register_chain_name(reg, c),
               nlfsr_register_chain_length(reg, c), nlfsr_register_terminal_bit(reg, c));
    print_names("inputs:", reg, nlfsr_register_input_name, "none");
    print_names("outputs:", reg, nlfsr_register_output_name, "bit 0");
    for (size_t i = 0; i < COUNT_OF(properties); i++) {
        size_t count = facts->reason_counts[i];
        printf("%-20s%s", properties[i].label, yes_no(count == 0));
        if (count)
            printf(": %s", facts->reasons[i][0].message);
        if (count > 1)
            printf(" (and %zu more)", count - 1);
        putchar('\n');
    }
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        printf("%-20s%zu\n", measures[i].label, facts->values[i]);
}

static int describe(const struct arguments *arguments, const nlfsr_register *reg)
{
    struct facts facts;
    if (!gather(reg, &facts))
        return EXIT_TROUBLE;
    (option_value(arguments, "json") ? print_json : print_plain)(reg, &facts);
    return EXIT_SUCCESS;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, describe);
}

static const struct option_spec options[] = {JSON_OPTION, {0}};

const struct command info_command = {"info", "FILE",  "print a register's form and costs",
                                     1,      options, run};
