/* The kernel against compiled C, against the plain step, and against itself. */
#include "bench.h"

#include <math.h>

enum { MAX_BACKENDS = 16, MAX_LANES = 4096, MAX_INPUTS = 3, MAX_STATE = 512 * 512 / 8 };
enum { INPUT_BYTES = MAX_INPUTS * CLOCKS * 512 / 8 };

struct field {
    struct racer racers[MAX_BACKENDS + MAX_VARIANTS];
    struct contestant contestants[MAX_BACKENDS + MAX_VARIANTS];
    size_t count;
    void *inputs, *outputs;
};

static void open_field(struct field *field)
{
    *field = (struct field){.inputs = allocate(INPUT_BYTES),
                            .outputs = allocate(CLOCKS * MAX_LANES / 8)};
    random_bytes(field->inputs, INPUT_BYTES);
}

static void add_racer(struct field *field, struct racer racer)
{
    field->racers[field->count] = racer;
    field->contestants[field->count] =
        (struct contestant){.run = run_racer, .context = &field->racers[field->count]};
    field->count++;
}

static void enter(struct field *field, const nlfsr_register *reg, size_t lanes, unsigned flags)
{
    add_racer(field, make_racer(reg, lanes, flags, field->inputs, field->outputs));
}

static void close_field(struct field *field)
{
    for (size_t i = 0; i < field->count; i++)
        free_racer(&field->racers[i]);
    free(field->inputs);
    free(field->outputs);
}

/* The fastest first. */
static size_t list_backends(unsigned *flags)
{
    size_t count = 0;
    for (unsigned flag = 1U << 31; flag; flag >>= 1)
        if (nlfsr_backends() & flag)
            flags[count++] = flag;
    return count;
}

static void print_backend_names(void)
{
    unsigned flags[MAX_BACKENDS];
    for (size_t i = 0, count = list_backends(flags); i < count; i++)
        printf(" %10s", nlfsr_backend_name(flags[i]));
    putchar('\n');
}

static size_t enter_backends(struct field *field, const nlfsr_register *reg, size_t lanes)
{
    unsigned flags[MAX_BACKENDS];
    size_t count = list_backends(flags);
    for (size_t i = 0; i < count; i++)
        enter(field, reg, lanes, flags[i]);
    return count;
}

/* A race counts only if all give the same bits, also on the call after the first. */
static void check_agreement(struct field *field, const nlfsr_register *reg, size_t lanes)
{
    size_t state_size = (nlfsr_register_bit_count(reg) * lanes + 7) / 8;
    size_t size = lanes == 1 ? STREAM_BYTES : CLOCKS * lanes / 8;
    uint64_t *state = allocate(MAX_STATE);
    void *expected = allocate(size);
    random_bytes(state, MAX_STATE);
    for (size_t i = 0; i < field->count; i++) {
        struct racer *racer = &field->racers[i];
        if (racer->batch)
            REQUIRE(nlfsr_batch_set_sliced(racer->batch, state, state_size / 8) == NLFSR_OK);
        else if (racer->stream)
            REQUIRE(nlfsr_stream_set_state(racer->stream, (uint8_t *)state, state_size) ==
                    NLFSR_OK);
        else
            racer->baseline.load(state);
        run_racer(racer);
        run_racer(racer);
        if (i == 0)
            memcpy(expected, field->outputs, size);
        REQUIRE(memcmp(expected, field->outputs, size) == 0);
    }
    free(state);
    free(expected);
}

struct row {
    const char *name;
    const nlfsr_register *reg;
    size_t lanes;
    bool with_inputs; /* If not, the library is given NULL for them. */
    struct baseline variants[MAX_VARIANTS];
    size_t variant_count;
};

/* Prints one row, and adds the logarithm of each back end's ratio to `sums`. */
static size_t compare_with_baseline(const struct row *row, double *sums)
{
    const nlfsr_register *reg = row->reg;
    size_t lanes = row->lanes;
    struct field field;
    open_field(&field);
    if (!row->with_inputs) {
        free(field.inputs);
        field.inputs = NULL;
    }
    size_t backends = enter_backends(&field, reg, lanes);
    for (size_t i = 0; i < row->variant_count; i++)
        add_racer(&field, (struct racer){.baseline = row->variants[i],
                                         .lanes = lanes,
                                         .inputs = field.inputs,
                                         .outputs = field.outputs});
    check_agreement(&field, reg, lanes);
    race(field.contestants, field.count);

    double baseline = 0;
    for (size_t i = backends; i < field.count; i++)
        baseline = fmax(baseline, gigabits(&field.contestants[i]));
    printf("%-22s %8.2f %8.2f", row->name, baseline, gigabits(&field.contestants[0]));
    if (lanes > 1)
        printf(" %6.0f", port_limit(field.racers[0].batch, row->with_inputs));
    for (size_t i = 0; i < backends; i++) {
        printf(" %10.2f", gigabits(&field.contestants[i]) / baseline);
        sums[i] += log(gigabits(&field.contestants[i]) / baseline);
    }
    putchar('\n');
    close_field(&field);
    return backends;
}

static void print_baseline_table(const char *filter, size_t lanes)
{
    printf("%-22s %8s %8s%s", lanes == 1 ? "register" : "register (bits/terms)", "baseline",
           "library", lanes > 1 ? "  limit" : "");
    print_backend_names();
    double sums[MAX_BACKENDS] = {0};
    size_t rows = 0;
    size_t backends = 0;
    for (size_t i = 0; subject_name(i); i++) {
        nlfsr_register *reg = make_subject(i);
        if (wanted(filter, subject_name(i)) &&
            (lanes > 1 || nlfsr_register_input_count(reg) == 0)) {
            struct row row = {
                .name = subject_name(i), .reg = reg, .lanes = lanes, .with_inputs = true};
            row.variant_count = build_baselines(reg, lanes, row.variants);
            backends = compare_with_baseline(&row, sums);
            rows++;
        }
        nlfsr_register_free(reg);
    }
    printf("%-*s", lanes > 1 ? 47 : 40, "geometric mean");
    for (size_t i = 0; i < backends; i++)
        printf(" %10.2f", exp(sums[i] / (double)rows));
    putchar('\n');
}

void bench_lanes(const char *filter)
{
    static const size_t lane_counts[] = {64, 256, 512};
    for (size_t i = 0; i < COUNT_OF(lane_counts); i++) {
        printf("%s%zu lanes: Gbit/s, then each back end's ratio to the baseline\n",
               i > 0 ? "\n" : "", lane_counts[i]);
        print_baseline_table(filter, lane_counts[i]);
    }
}

void bench_streams(const char *filter)
{
    puts("One stream: Gbit/s, then each back end's ratio to the baseline");
    print_baseline_table(filter, 1);
}

static void print_layered_row(const char *filter, const char *cipher, size_t lanes)
{
    char name[32];
    if (lanes == 1)
        snprintf(name, sizeof name, "%s, one stream", cipher);
    else
        snprintf(name, sizeof name, "%s, %zu lanes", cipher, lanes);
    if (!wanted(filter, name))
        return;

    nlfsr_register *reg = load_example(cipher, true);
    struct row row = {.name = name, .reg = reg, .lanes = lanes};
    row.variant_count = build_written_baselines(cipher, lanes, row.variants);
    double sums[MAX_BACKENDS] = {0};
    compare_with_baseline(&row, sums);
    nlfsr_register_free(reg);
}

void bench_layered(const char *filter)
{
    puts("Layered ciphers: Gbit/s, then each back end's ratio to the baseline");
    printf("%-22s %8s %8s  limit", "register", "baseline", "library");
    print_backend_names();
    for (size_t lanes = 64; lanes <= 256; lanes *= 4) {
        print_layered_row(filter, "hitag2", lanes);
        print_layered_row(filter, "a51", lanes);
    }

    printf("%-22s %8s %8s", "register", "baseline", "library");
    print_backend_names();
    print_layered_row(filter, "hitag2", 1);
}

static void step_plainly(void *reg)
{
    static uint8_t state[NLFSR_MAX_BITS / 8];
    uint8_t output = 0;
    nlfsr_register_step(reg, state, nlfsr_register_state_size(reg), NULL, 0, &output, 1);
}

void bench_backends(const char *filter)
{
    printf("256 lanes beside the plain step: Gbit/s\n%-22s %10s", "register", "plain step");
    print_backend_names();
    for (size_t i = 0; i < PUBLISHED_SUBJECTS; i++) {
        if (!wanted(filter, subject_name(i)))
            continue;
        nlfsr_register *reg = make_subject(i);
        struct field field;
        open_field(&field);
        size_t backends = enter_backends(&field, reg, 256);
        field.contestants[backends] = (struct contestant){.run = step_plainly, .context = reg};
        race(field.contestants, backends + 1);
        printf("%-22s %10.4f", subject_name(i), 1e-9 / field.contestants[backends].seconds);
        for (size_t b = 0; b < backends; b++)
            printf(" %10.1f", gigabits(&field.contestants[b]));
        putchar('\n');
        close_field(&field);
        nlfsr_register_free(reg);
    }
}

static void compare_forms(const nlfsr_register *reg, nlfsr_goal goal, unsigned flags)
{
    static const size_t lane_counts[] = {1, 64, 256};
    nlfsr_register *galois = nlfsr_register_optimize(reg, &(nlfsr_search){.goal = goal}, flags,
                                                     NULL, NULL, NULL, &last_error);
    REQUIRE(galois);
    for (size_t i = 0; i < COUNT_OF(lane_counts); i++) {
        struct field field;
        open_field(&field);
        enter(&field, reg, lane_counts[i], 0);
        enter(&field, galois, lane_counts[i], 0);
        race(field.contestants, 2);
        printf(" %*.2f", i ? 4 : 7, field.contestants[0].seconds / field.contestants[1].seconds);
        close_field(&field);
    }
    nlfsr_register_free(galois);
}

void bench_galois(const char *filter)
{
    printf("A Galois form's speed over its Fibonacci form's, at 1, 64 and 256 lanes\n%-22s %17s "
           "%17s %17s\n",
           "register", "fully shifted", "least depth", "depth, rewritten");
    for (size_t i = 0; i < PUBLISHED_SUBJECTS; i++) {
        if (!wanted(filter, subject_name(i)))
            continue;
        nlfsr_register *reg = make_subject(i);
        printf("%-22s", subject_name(i));
        compare_forms(reg, NLFSR_GOAL_FULLY_SHIFTED, 0);
        compare_forms(reg, NLFSR_GOAL_DEPTH, 0);
        compare_forms(reg, NLFSR_GOAL_DEPTH, NLFSR_REWRITE_OUTPUTS);
        putchar('\n');
        nlfsr_register_free(reg);
    }
}

static void make_batch(void *reg)
{
    nlfsr_batch_free(nlfsr_batch_new(reg, 256, 0, NULL));
}

static void make_stream(void *reg)
{
    nlfsr_stream_free(nlfsr_stream_new(reg, 0, NULL));
}

void bench_scaling(const char *filter)
{
    printf("Making a batch of 256 lanes and a stream, in ms, then the speed of 4,096 lanes over "
           "that of 256\n%-22s %8s %8s",
           "register", "batch", "stream");
    print_backend_names();
    unsigned flags[MAX_BACKENDS];
    for (size_t i = 0; i < PUBLISHED_SUBJECTS + 3; i++) {
        if (!wanted(filter, subject_name(i)))
            continue;
        nlfsr_register *reg = make_subject(i);
        struct contestant making[] = {{.run = make_batch, .context = reg},
                                      {.run = make_stream, .context = reg}};
        race(making, COUNT_OF(making));
        printf("%-22s %8.2f %8.2f", subject_name(i), 1e3 * making[0].seconds,
               1e3 * making[1].seconds);
        for (size_t b = 0, count = list_backends(flags);
             b < count && nlfsr_register_input_count(reg) == 0; b++) {
            struct field field;
            open_field(&field);
            enter(&field, reg, 256, flags[b]);
            enter(&field, reg, MAX_LANES, flags[b]);
            race(field.contestants, 2);
            printf(" %10.2f", gigabits(&field.contestants[1]) / gigabits(&field.contestants[0]));
            close_field(&field);
        }
        putchar('\n');
        nlfsr_register_free(reg);
    }
}
