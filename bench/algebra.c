/* Transforming, optimising and reading. */
#include "bench.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TURNS = 3 };

static void transform(const void *reg)
{
    nlfsr_register *galois = nlfsr_register_to_galois(reg, 0, NULL, &last_error);
    REQUIRE(galois);
    nlfsr_register_free(galois);
}

void bench_transform(const char *filter)
{
    (void)filter;
    printf("Transforming and proving a register of 4,096 bits: milliseconds\n%8s %10s %16s\n",
           "terms", "alone", "with its state");
    for (size_t terms = 1000; terms <= 100000; terms *= 10) {
        nlfsr_register *reg = random_register((struct sketch){4096, terms, 256, 0, false});
        nlfsr_register *stateless = nlfsr_register_with_state(reg, NULL, 0, &last_error);
        printf("%8zu %10.1f %16.1f\n", terms, 1e3 * least_seconds(transform, stateless, TURNS),
               1e3 * least_seconds(transform, reg, TURNS));
        nlfsr_register_free(reg);
        nlfsr_register_free(stateless);
    }
}

static void optimize(const nlfsr_register *reg, nlfsr_goal goal)
{
    nlfsr_optimum optimum;
    size_t before = 0;
    nlfsr_register_measure(reg,
                           goal == NLFSR_GOAL_DEPTH ? NLFSR_MEASURE_FEEDBACK_DEPTH
                                                    : NLFSR_MEASURE_FEEDBACK_VARIABLES,
                           &before, NULL);
    double start = seconds_now();
    nlfsr_register *best = nlfsr_register_optimize(reg, &(nlfsr_search){.goal = goal}, 0, NULL,
                                                   NULL, &optimum, &last_error);
    REQUIRE(best);
    printf("   %6zu %5zu %5zu %7.2f", before, optimum.cost, optimum.lower_bound,
           seconds_now() - start);
    nlfsr_register_free(best);
}

void bench_optimizer(const char *filter)
{
    static const char *const others[] = {"example1", "achterbahn-a0"};
    printf("The optimiser, at its default effort\n%-22s   %-26s   %s\n%-22s", "", "depth",
           "feedback variables", "register");
    for (int i = 0; i < 2; i++)
        printf("   %6s %5s %5s %7s", "before", "after", "bound", "seconds");
    putchar('\n');
    for (size_t i = 0; i < COUNT_OF(others) || subject_name(i - COUNT_OF(others)); i++) {
        const char *name = i < COUNT_OF(others) ? others[i] : subject_name(i - COUNT_OF(others));
        if (!wanted(filter, name))
            continue;
        nlfsr_register *reg =
            i < COUNT_OF(others) ? load_example(name, false) : make_subject(i - COUNT_OF(others));
        printf("%-22s", name);
        optimize(reg, NLFSR_GOAL_DEPTH);
        optimize(reg, NLFSR_GOAL_VARIABLES);
        putchar('\n');
        nlfsr_register_free(reg);
    }
}

static char *repeat(const char *start, const char *format, size_t count)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    REQUIRE(out);
    fputs(start, out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, format, 2 * i % 60000, (2 * i + 1 + i / 30000 * 2) % 60000);
    fclose(out);
    return text;
}

/* In a process of its own, under a cap of 1 GiB, so that its peak memory is its own. */
static void read_text(const char *name, char *text)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        struct rusage before;
        struct rusage after;
        REQUIRE(setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30}) == 0);
        getrusage(RUSAGE_SELF, &before);
        double start = seconds_now();
        bool read = nlfsr_register_parse(text, strlen(text), &last_error);
        double seconds = seconds_now() - start;
        getrusage(RUSAGE_SELF, &after);
        printf("%-28s %8.1f %8.3f %8ld  %s\n", name, (double)strlen(text) / 1048576, seconds,
               (after.ru_maxrss - before.ru_maxrss) / 1024,
               read ? "read" : nlfsr_status_message(last_error.status));
        fflush(stdout);
        _exit(0);
    }
    int status = 0;
    REQUIRE(child > 0 && waitpid(child, &status, 0) == child && status == 0);
    free(text);
}

void bench_reader(const char *filter)
{
    (void)filter;
    printf("Reading descriptions\n%-28s %8s %8s %8s\n", "text", "MiB", "seconds", "peak MiB");
    read_text("100,000 terms", random_description((struct sketch){65536, 100000, 60000, 0, false}));
    read_text("1,000,000 terms",
              random_description((struct sketch){65536, 1000000, 60000, 0, false}));
    read_text("2,000,000 terms", repeat("f65535 = 0", " + x%zu*x%zu", 2000000));
    read_text("64 MiB of comments", repeat("f3 = x0\n", "# %25zu %35zu\n", 1 << 20));
    read_text("1,000,000 open parentheses", repeat("f3 = ", "(", 1000000));
    read_text("a product of 60 sums", repeat("f127 = ", "(x%zu + x%zu)", 60));
}
