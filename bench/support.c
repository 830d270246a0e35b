#include "bench.h"

#include <dlfcn.h>
#include <math.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 31, TURNS = 8, MAX_CONTESTANTS = 16 };
static const double turn_seconds = 0.0001;

nlfsr_error last_error;
static uint64_t random_state;

_Noreturn void fail(const char *what)
{
    fprintf(stderr, "bench: failed: %s (%s)\n", what, last_error.message);
    exit(EXIT_FAILURE);
}

void *allocate(size_t size)
{
    void *memory = aligned_alloc(4096, size + 4096 - size % 4096);
    REQUIRE(memory);
    return memset(memory, 0, size);
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void random_seed(uint64_t seed)
{
    random_state = seed;
}

/* SplitMix64. */
uint64_t random_word(void)
{
    uint64_t z = random_state += 0x9e3779b97f4a7c15U;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 27) * 0x94d049bb133111ebU;
    return z ^ z >> 31;
}

void random_bytes(void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)random_word();
}

nlfsr_register *parse(const char *text)
{
    nlfsr_register *reg = nlfsr_register_parse(text, strlen(text), &last_error);
    REQUIRE(reg);
    return reg;
}

const char *source_directory(void)
{
    const char *source = getenv("srcdir");
    return source ? source : ".";
}

nlfsr_register *load_example(const char *name, bool with_inputs)
{
    char path[4096];
    char text[4096] = "";
    snprintf(path, sizeof path, "%s/examples/registers/%s.nlfsr", source_directory(), name);
    FILE *file = fopen(path, "r");
    REQUIRE(file && fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    nlfsr_register *reg = parse(text);
    while (!with_inputs && nlfsr_register_input_count(reg)) {
        nlfsr_register *fixed = nlfsr_register_fix_input(reg, 0, false, &last_error);
        REQUIRE(fixed);
        nlfsr_register_free(reg);
        reg = fixed;
    }
    return reg;
}

char *random_description(struct sketch sketch)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    REQUIRE(out);
    random_seed(sketch.bits * 1000003 + sketch.terms);
    fprintf(out, "state = 0x1\nf%zu = x0%s", sketch.bits - 1, sketch.constant ? " + 1" : "");
    for (size_t term = 1; term < sketch.terms; term++) {
        size_t low = 1 + (size_t)(random_word() % (sketch.bits - sketch.gap - sketch.span));
        for (size_t i = 0, degree = 1 + (size_t)(random_word() % 4); i < degree; i++)
            fprintf(out, "%sx%zu", i ? "*" : " + ", low + (size_t)(random_word() % sketch.span));
    }
    fclose(out);
    return text;
}

nlfsr_register *random_register(struct sketch sketch)
{
    char *text = random_description(sketch);
    nlfsr_register *reg = parse(text);
    free(text);
    return reg;
}

static double time_turn(const struct contestant *contestant)
{
    double start = seconds_now();
    for (size_t i = 0; i < contestant->repeats; i++)
        contestant->run(contestant->context);
    return seconds_now() - start;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return values[count / 2];
}

/* A core keeps a lower clock for a while after wide vectors, so the best of several turns counts.
 */
static double time_round(const struct contestant *contestant)
{
    double least = INFINITY;
    for (size_t turn = 0; turn < TURNS; turn++)
        least = fmin(least, time_turn(contestant));
    return least / (double)contestant->repeats;
}

/* A shared machine changes speed from moment to moment. Each time is so taken as a share of its
 * round's geometric mean, and the medians of the shares and of the means are multiplied. */
void race(struct contestant *contestants, size_t count)
{
    double shares[MAX_CONTESTANTS][ROUNDS];
    double means[ROUNDS];
    REQUIRE(count <= MAX_CONTESTANTS);
    for (size_t i = 0; i < count; i++) {
        contestants[i].run(contestants[i].context);
        for (contestants[i].repeats = 1; time_turn(&contestants[i]) < turn_seconds;)
            contestants[i].repeats *= 2;
    }
    for (size_t round = 0; round < ROUNDS; round++) {
        means[round] = 1;
        for (size_t i = 0; i < count; i++) {
            shares[i][round] = time_round(&contestants[i]);
            means[round] *= pow(shares[i][round], 1 / (double)count);
        }
        for (size_t i = 0; i < count; i++)
            shares[i][round] /= means[round];
    }
    for (size_t i = 0; i < count; i++)
        contestants[i].seconds = median(shares[i], ROUNDS) * median(means, ROUNDS);
}

const char *scratch_path(const char *name)
{
    static char path[256];
    mkdir("bench-scratch", 0777);
    snprintf(path, sizeof path, "bench-scratch/%s", name);
    return path;
}

double least_seconds(void (*run)(const void *context), const void *context, size_t turns)
{
    double least = INFINITY;
    for (size_t turn = 0; turn < turns; turn++) {
        double start = seconds_now();
        run(context);
        least = fmin(least, seconds_now() - start);
    }
    return least;
}

double twin_seconds(void (*run)(const void *context), const void *context)
{
    double start = seconds_now();
    pid_t child = fork();
    run(context);
    if (child == 0)
        _exit(0);
    REQUIRE(child > 0 && waitpid(child, NULL, 0) == child);
    return seconds_now() - start;
}

long memory_growth(void (*run)(const void *context), const void *context)
{
    int ends[2];
    REQUIRE(pipe(ends) == 0);
    long growth = 0;
    pid_t child = fork();
    if (child == 0) {
        struct rusage before;
        struct rusage after;
        getrusage(RUSAGE_SELF, &before);
        run(context);
        getrusage(RUSAGE_SELF, &after);
        growth = after.ru_maxrss - before.ru_maxrss;
        _exit(write(ends[1], &growth, sizeof growth) != sizeof growth);
    }
    close(ends[1]);
    REQUIRE(child > 0 && read(ends[0], &growth, sizeof growth) == sizeof growth);
    int status = 0;
    REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status));
    close(ends[0]);
    return growth;
}

void *compile(const char *compiler, const char *path, const char *flags)
{
    /* The loader knows objects by name, so each needs its own. */
    static unsigned count;
    char object[64];
    char command[8192];
    snprintf(object, sizeof object, "./bench-scratch/%u.so", count++);
    mkdir("bench-scratch", 0777);
    snprintf(command, sizeof command,
             "%s -O3 -march=\"${BASELINE_ARCH:-native}\" -shared -fPIC -o %s '%s' %s "
             "2>bench-scratch/log",
             compiler, object, path, flags);
    // NOLINTNEXTLINE(cert-env33-c): the shell finds the compiler, and the command is our own.
    void *library = system(command) == 0 ? dlopen(object, RTLD_NOW) : NULL;
    unlink(object);
    return library;
}

any_function find_function(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    any_function function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
