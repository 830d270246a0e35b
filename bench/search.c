/* The search for full-period registers, against a compiled scalar loop over the same candidates. */
#include "bench.h"

#include "search/finder.h"

#include <inttypes.h>

/* A whole search is timed in so many shards, each beside a part of the loop's sample. Both then
 * meet the same machine. */
enum { ROUNDS = 16, SAMPLE_EACH = 32, LOOP_VARIANTS = 4 };

struct form {
    const char *name;
    size_t terms[2];
};

static const struct form five_one = {"5,1", {5, 1}};

typedef uint64_t (*walk_function)(unsigned bits, uint64_t linear, uint64_t product);

static walk_function fastest_loop(void)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/bench/baselines/search_loop.c", source_directory());
    walk_function loops[LOOP_VARIANTS];
    for (size_t i = 0; i < LOOP_VARIANTS; i++) {
        void *library =
            compile(i % 2 ? "clang" : "gcc", path, i / 2 ? "-DVARIANT=1" : "-DVARIANT=0");
        REQUIRE(library);
        loops[i] = (walk_function)find_function(library, "walk");
    }

    walk_function fastest = NULL;
    double least = 1e9;
    for (size_t turn = 0; turn < 20 * (size_t)LOOP_VARIANTS; turn++) {
        /* This is x0 + x6 + x7 + x12 + x14 + x4*x6. */
        double start = seconds_now();
        REQUIRE(loops[turn % LOOP_VARIANTS](20, 0x50c1, 0x50) == (1 << 20) - 1);
        double seconds = seconds_now() - start;
        if (seconds < least) {
            least = seconds;
            fastest = loops[turn % LOOP_VARIANTS];
        }
    }
    return fastest;
}

static nlfsr_finder *make_finder(size_t bits, struct form form, nlfsr_finder_options options)
{
    unsigned flags = options.seed ? NLFSR_FINDER_RANDOM : 0;
    nlfsr_finder *finder =
        nlfsr_finder_new(bits, form.terms, COUNT_OF(form.terms), &options, flags, &last_error);
    REQUIRE(finder);
    return finder;
}

/* Walks the first candidates of a random order. */
static double loop_seconds_each(walk_function walk, size_t bits, uint64_t seed)
{
    nlfsr_finder *finder = make_finder(bits, five_one, (nlfsr_finder_options){.seed = seed});
    double start = seconds_now();
    size_t walked = 0;
    for (uint64_t step = 0; walked < SAMPLE_EACH; step++) {
        struct feedback feedback;
        struct feedback reversal;
        if (!nlfsr_order_get(&finder->order, step, &feedback, &reversal))
            continue;
        const uint64_t *terms = feedback.terms;
        REQUIRE(walk((unsigned)bits, 1 | terms[0] | terms[1] | terms[2] | terms[3], terms[4]) > 0);
        walked++;
    }
    double seconds = seconds_now() - start;
    nlfsr_finder_free(finder);
    return seconds / SAMPLE_EACH;
}

/* Times all that a user's search does, from making the finder to freeing it. */
static double search_seconds(size_t bits, struct form form, nlfsr_finder_options options,
                             uint64_t limit, uint32_t threads, nlfsr_finder_report *report)
{
    double start = seconds_now();
    nlfsr_finder *finder = make_finder(bits, form, options);
    REQUIRE(nlfsr_finder_run(finder, limit, NULL, NULL, &(nlfsr_job){.threads = threads},
                             &last_error) == NLFSR_OK);
    nlfsr_finder_get_report(finder, report);
    nlfsr_finder_free(finder);
    return seconds_now() - start;
}

/* A search for twin_seconds() or memory_growth() to run. */
struct errand {
    size_t bits;
    struct form form;
    nlfsr_finder_options options;
    uint64_t limit;
    uint32_t threads;
};

static void run_errand(const void *context)
{
    const struct errand *errand = context;
    nlfsr_finder_report report;
    search_seconds(errand->bits, errand->form, errand->options, errand->limit, errand->threads,
                   &report);
}

static void compare_with_loop(walk_function walk, size_t bits, uint64_t published)
{
    double loop_each = 0;
    double alone = 0;
    double threads[ROUNDS];
    double processes[ROUNDS];
    uint64_t found = 0;
    nlfsr_finder_report report;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        nlfsr_finder_options shard = {.shard = round, .shard_count = ROUNDS};
        loop_each += loop_seconds_each(walk, bits, round + 1) / ROUNDS;
        double seconds = search_seconds(bits, five_one, shard, 0, 1, &report);
        threads[round] = seconds / search_seconds(bits, five_one, shard, 0, 2, &report);
        struct errand twin = {.bits = bits, .form = five_one, .options = shard, .threads = 1};
        processes[round] = 2 * seconds / twin_seconds(run_errand, &twin);
        alone += seconds;
        found += report.found;
    }
    REQUIRE(found == published);

    double loop = loop_each * (double)report.candidates;
    printf("%4zu %11" PRIu64 " %11.0f %9.1f %9.0f %10.2f %12.2f\n", bits, report.candidates, loop,
           alone, loop / alone, median(threads, ROUNDS), median(processes, ROUNDS));
}

static long search_memory(size_t bits, struct form form, uint64_t limit)
{
    struct errand errand = {.bits = bits, .form = form, .limit = limit, .threads = 2};
    return memory_growth(run_errand, &errand);
}

static void show_memory(void)
{
    const struct form six_two = {"6,2", {6, 2}};
    printf("The growth of memory, in KiB\n");
    printf("16 bits, 71,736 candidates of 5,1:     %6ld\n", search_memory(16, five_one, 0));
    printf("16 bits, 8,198,925 candidates of 6,2:  %6ld\n", search_memory(16, six_two, 0));
    printf("32 bits, 1,000 candidates of 5,1:      %6ld\n", search_memory(32, five_one, 1000));
}

static void estimate_hours(size_t bits, struct form form, uint64_t sample)
{
    nlfsr_finder_report report;
    double seconds =
        search_seconds(bits, form, (nlfsr_finder_options){.seed = 1}, sample, 1, &report);
    double each = seconds / (double)report.examined;
    printf("%4zu %5s %13" PRIu64 " %8" PRIu64 " %8.3f %11.0f\n", bits, form.name, report.candidates,
           report.examined, 1e3 * each, each * (double)report.candidates / 3600);
}

void bench_search(const char *filter)
{
    /* This comes first, while the process has no freed memory that a search could reuse. */
    if (wanted(filter, "memory"))
        show_memory();

    if (wanted(filter, "loop")) {
        printf("Form 5,1: seconds, then gains\n%4s %11s %11s %9s %9s %10s %12s\n", "bits",
               "candidates", "scalar loop", "1 thread", "over loop", "2 threads", "2 processes");
        walk_function walk = fastest_loop();

        /* The counts are those of Askeland's data set. */
        compare_with_loop(walk, 22, 3);
        compare_with_loop(walk, 23, 2);
        compare_with_loop(walk, 24, 1);
    }

    if (wanted(filter, "hours")) {
        printf("Long searches, from a random sample on one thread\n%4s %5s %13s %8s %8s %11s\n",
               "bits", "form", "candidates", "sample", "ms each", "core-hours");
        estimate_hours(32, (struct form){"7,1", {7, 1}}, 10000);
        estimate_hours(29, (struct form){"6,2", {6, 2}}, 50000);
    }
}
