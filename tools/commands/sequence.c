#include "commands/commands.h"
#include "sample.h"

/* A longer polynomial is printed only as JSON. */
enum { MAX_PRINTED_TERMS = 64 };

struct measures {
    size_t complexity;
    uint8_t *connection;
    nlfsr_golomb golomb;
};

/* Two LFSRs that agree for as long as their lengths together agree for ever. */
static bool is_exact(const struct sample *sample, const struct measures *measures)
{
    return sample->bound && sample->sequence.count >= sample->bound + measures->complexity;
}

static void print_polynomial(const struct measures *measures, bool characteristic)
{
    const char *separator = "";
    for (size_t power = measures->complexity + 1; power-- > 0;) {
        if (!bit_at(measures->connection, characteristic ? measures->complexity - power : power))
            continue;
        if (power > 1)
            printf("%sx^%zu", separator, power);
        else
            printf("%s%s", separator, power ? "x" : "1");
        separator = " + ";
    }
}

static size_t longest_run(const nlfsr_golomb *golomb)
{
    size_t length = NLFSR_GOLOMB_RUN_LENGTHS;
    while (length > 1 && golomb->run_counts[0][length - 1] + golomb->run_counts[1][length - 1] == 0)
        length--;
    return length;
}

static void print_run_counts(const nlfsr_golomb *golomb, size_t bit)
{
    for (size_t i = 0; i < longest_run(golomb); i++)
        printf("%s%" PRIu64, i ? ", " : "", golomb->run_counts[bit][i]);
}

static void print_json(const struct sample *sample, const struct measures *measures)
{
    const nlfsr_golomb *golomb = &measures->golomb;
    printf("{\n  \"bits\": %zu,\n  \"linear_complexity\": %zu,\n  \"exact\": %s,\n  "
           "\"connection_polynomial\": \"",
           sample->sequence.count, measures->complexity, json_bool(is_exact(sample, measures)));
    print_polynomial(measures, false);
    fputs("\",\n  \"characteristic_polynomial\": \"", stdout);
    print_polynomial(measures, true);
    printf("\",\n  \"period_cap\": %d,\n", NLFSR_MAX_GOLOMB_PERIOD);
    if (sample->period.count == 0) {
        puts("  \"period\": null,\n  \"period_assumed\": false,\n  \"golomb\": null\n}");
        return;
    }
    printf("  \"period\": %zu,\n  \"period_assumed\": %s,\n  \"golomb\": {\n", sample->period.count,
           json_bool(sample->period_assumed));
    printf("    \"balance\": {\"holds\": %s, \"ones\": %" PRIu64 ", \"zeros\": %" PRIu64 "},\n",
           json_bool(golomb->balance_holds), golomb->ones, golomb->zeros);
    printf("    \"runs\": {\"holds\": %s, \"count\": %" PRIu64 ", \"of_zeros\": [",
           json_bool(golomb->runs_hold), golomb->runs);
    print_run_counts(golomb, 0);
    fputs("], \"of_ones\": [", stdout);
    print_run_counts(golomb, 1);
    printf("]},\n    \"correlation\": {\"holds\": %s, \"min\": %" PRId64 ", \"max\": %" PRId64
           "}\n  }\n}\n",
           json_bool(golomb->correlation_holds), golomb->min_correlation, golomb->max_correlation);
}

static const char *verdict(bool holds)
{
    return holds ? "holds" : "fails";
}

static void print_postulates(const nlfsr_golomb *golomb)
{
    printf("postulate 1, balance: %s; %" PRIu64 " ones, %" PRIu64 " zeros\n",
           verdict(golomb->balance_holds), golomb->ones, golomb->zeros);
    printf("postulate 2, runs: %s; %" PRIu64 " runs\n", verdict(golomb->runs_hold), golomb->runs);
    for (size_t bit = 0; bit < 2; bit++) {
        printf("  of %s, by length: ", bit ? "ones" : "zeros");
        print_run_counts(golomb, bit);
        putchar('\n');
    }
    printf("postulate 3, correlation: %s; from %" PRId64 " to %" PRId64 "\n",
           verdict(golomb->correlation_holds), golomb->min_correlation, golomb->max_correlation);
}

static void print_plain(const struct sample *sample, const struct measures *measures)
{
    printf("linear complexity: %zu\nsample: %zu bits, %s\n", measures->complexity,
           sample->sequence.count,
           is_exact(sample, measures) ? "which settle it for the whole sequence"
                                      : "and more could raise it");
    size_t terms = 0;
    for (size_t i = 0; i <= measures->complexity; i++)
        terms += bit_at(measures->connection, i);
    for (int characteristic = 0; characteristic < 2; characteristic++) {
        printf("%s polynomial: ", characteristic ? "characteristic" : "connection");
        if (terms > MAX_PRINTED_TERMS)
            printf("%zu terms; --json prints them", terms);
        else
            print_polynomial(measures, characteristic);
        putchar('\n');
    }
    if (sample->period.count == 0) {
        printf("period: too long to examine; the cap is %d bits\n", NLFSR_MAX_GOLOMB_PERIOD);
        return;
    }
    printf("period: %zu%s\n", sample->period.count,
           sample->period_assumed ? ", assumed, since the bits do not repeat" : "");
    print_postulates(&measures->golomb);
}

static bool find_lfsr(const struct arguments *arguments, const struct bits *sequence,
                      struct measures *measures)
{
    size_t size = sequence->count / 8 + 1;
    measures->connection = allocate(size, 1);
    nlfsr_job job;
    if (!measures->connection || !begin_job(arguments, &job))
        return false;
    nlfsr_error error;
    nlfsr_status status =
        nlfsr_sequence_complexity(sequence->bytes, (sequence->count + 7) / 8, sequence->count, &job,
                                  &measures->complexity, measures->connection, size, &error);
    end_job();
    if (status != NLFSR_OK)
        report(arguments->files[0], &error);
    return status == NLFSR_OK;
}

static bool test_postulates(const struct arguments *arguments, const struct bits *period,
                            nlfsr_golomb *golomb)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return false;
    nlfsr_error error;
    nlfsr_status status = nlfsr_sequence_golomb(period->bytes, (period->count + 7) / 8,
                                                period->count, &job, golomb, &error);
    end_job();
    if (status != NLFSR_OK)
        report(arguments->files[0], &error);
    return status == NLFSR_OK;
}

static int examine(const struct arguments *arguments, struct sample *sample)
{
    struct measures measures = {0};
    bool ok = find_lfsr(arguments, &sample->sequence, &measures);
    if (ok && sample->from_file)
        ok = find_file_period(arguments, sample, measures.complexity, measures.connection);
    if (ok && sample->period.count)
        ok = test_postulates(arguments, &sample->period, &measures.golomb);
    if (ok)
        (option_value(arguments, "json") ? print_json : print_plain)(sample, &measures);
    free(measures.connection);
    return ok ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static int finish(const struct arguments *arguments, struct sample *sample, int status)
{
    status = status == EXIT_SUCCESS ? examine(arguments, sample) : status;
    free_sample(sample);
    return status;
}

static int examine_register(const struct arguments *arguments, const nlfsr_register *reg)
{
    struct sample sample = {0};
    return finish(arguments, &sample, sample_register(arguments, reg, &sample));
}

static int examine_description(const struct arguments *arguments, const struct file *file)
{
    nlfsr_register *reg = parse_register(file);
    return reg ? use_register(arguments, reg, examine_register) : EXIT_TROUBLE;
}

static int run(const struct arguments *arguments)
{
    struct file file;
    struct sample sample = {0};
    if (!read_file(arguments->files[0], &file))
        return EXIT_TROUBLE;
    int status = option_value(arguments, "format") || holds_bits(&file)
                     ? finish(arguments, &sample, sample_file(arguments, &file, &sample))
                     : examine_description(arguments, &file);
    free(file.bytes);
    return status;
}

static const struct option_spec options[] = {
    {"bits", "N", "examine the first N bits (default for a register: 2^20)"},
    {"format", "bits|hex|raw", "FILE holds bits, as 'nlfsr run' prints them"},
    {"msb-first", NULL, "each byte of FILE starts at its most significant bit"},
    OUTPUT_OPTION,
    THREADS_OPTION,
    JSON_OPTION,
    {0}};

const struct command sequence_command = {
    "sequence", "FILE", "measure linear complexity, and test Golomb's postulates", 1, options, run};
