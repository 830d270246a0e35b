/* Periods against a compiled scalar loop, and linear complexity against NTL. */
#include "bench.h"

#include <inttypes.h>

enum { LOOP_CLOCKS = 1 << 25, SEQUENCE_BITS = 1000000, TRIES = 5 };

/* One version shifts the state for each factor; the other tests masks, and takes one parity. */
static void write_scalar_loop(FILE *out, const nlfsr_register *reg, bool masks)
{
    size_t top = nlfsr_register_bit_count(reg) - 1;
    const nlfsr_anf *f = nlfsr_register_feedback(reg, top);
    uint64_t linear = 0;
    fputs("#include <stdint.h>\nuint64_t walk(uint64_t start, uint64_t most) {\nuint64_t s = "
          "start, n = 0;\ndo { uint64_t b = 0",
          out);
    for (size_t t = 0; t < nlfsr_anf_term_count(f); t++) {
        size_t degree = 0;
        const uint32_t *vars = nlfsr_anf_term(f, t, &degree);
        uint64_t mask = 0;
        for (size_t i = 0; i < degree; i++) {
            mask |= UINT64_C(1) << vars[i];
            if (!masks)
                fprintf(out, "%ss >> %" PRIu32 "%s", i ? " & " : " ^ (", vars[i],
                        i + 1 < degree ? "" : ")");
        }
        if (masks && degree == 1)
            linear |= mask;
        else if (masks)
            fprintf(out, " ^ ((~s & %" PRIu64 "ULL) == 0)", mask);
    }
    fprintf(
        out,
        " ^ __builtin_parityll(s & %" PRIu64
        "ULL);\ns = s >> 1 | (b & 1) << %zu; } while (++n < most && s != start);\nreturn n; }\n",
        linear, top);
}

static double scalar_seconds_a_clock(const nlfsr_register *reg)
{
    double least = 1e9;
    for (int variant = 0; variant < 4; variant++) {
        const char *path = scratch_path("loop.c");
        FILE *out = fopen(path, "w");
        REQUIRE(out);
        write_scalar_loop(out, reg, variant / 2);
        fclose(out);
        void *library = compile(variant % 2 ? "clang" : "gcc", path, "");
        for (int i = 0; library && i < 2; i++) {
            double start = seconds_now();
            REQUIRE(((uint64_t(*)(uint64_t, uint64_t))find_function(library, "walk"))(
                        1, LOOP_CLOCKS) == LOOP_CLOCKS);
            double seconds = (seconds_now() - start) / LOOP_CLOCKS;
            least = seconds < least ? seconds : least;
        }
    }
    REQUIRE(least < 1);
    return least;
}

static double period_seconds(const nlfsr_register *reg, uint32_t threads)
{
    nlfsr_period period;
    double start = seconds_now();
    REQUIRE(nlfsr_register_period(reg, nlfsr_register_state(reg), nlfsr_register_state_size(reg), 0,
                                  &(nlfsr_job){.threads = threads}, &period,
                                  &last_error) == NLFSR_OK);
    REQUIRE(period.cycle == (UINT64_C(1) << nlfsr_register_bit_count(reg)) - 1);
    return seconds_now() - start;
}

static void period_on_one_thread(const void *reg)
{
    period_seconds(reg, 1);
}

static void period_on_two_threads(const void *reg)
{
    period_seconds(reg, 2);
}

void bench_period(const char *filter)
{
    enum { ROUNDS = 15 };
    printf("The period: seconds, then gains\n%-22s %11s %9s %9s %10s %12s %5s\n", "register",
           "scalar loop", "1 thread", "over loop", "2 threads", "2 processes", "MiB");
    for (size_t i = 0; i < 2; i++) {
        if (!wanted(filter, subject_name(i)))
            continue;
        nlfsr_register *reg = make_subject(i);
        double scalar =
            scalar_seconds_a_clock(reg) * (double)(UINT64_C(1) << nlfsr_register_bit_count(reg));
        double alone[ROUNDS];
        double threads[ROUNDS];
        double processes[ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++) {
            alone[round] = period_seconds(reg, 1);
            threads[round] = alone[round] / period_seconds(reg, 2);
            processes[round] = 2 * alone[round] / twin_seconds(period_on_one_thread, reg);
        }
        double seconds = median(alone, ROUNDS);
        printf("%-22s %11.1f %9.3f %9.0f %10.2f %12.2f %5ld\n", subject_name(i), scalar, seconds,
               scalar / seconds, median(threads, ROUNDS), median(processes, ROUNDS),
               memory_growth(period_on_two_threads, reg) / 1024 + 1);
        nlfsr_register_free(reg);
    }
}

void bench_complexity(const char *filter)
{
    (void)filter;
    static uint8_t bytes[SEQUENCE_BITS / 8];
    char path[4096];
    snprintf(path, sizeof path, "%s/bench/ntl.cpp", getenv("srcdir") ? getenv("srcdir") : ".");
    void *library = compile("c++", path, "-lntl");
    /* NTL needs a sequence whose complexity is at most half its length, which this one's is. */
    nlfsr_register *reg = make_subject(0);
    nlfsr_stream *stream = nlfsr_stream_new(reg, 0, &last_error);
    REQUIRE(nlfsr_stream_set_state(stream, nlfsr_register_state(reg),
                                   nlfsr_register_state_size(reg)) == NLFSR_OK);
    size_t period = sizeof bytes / 2 - 1;
    nlfsr_stream_read(stream, bytes, period);
    for (size_t i = period; i < sizeof bytes; i++)
        bytes[i] = bytes[i - period];

    double least[2] = {1e9, 1e9};
    size_t found[2] = {0, 0};
    for (int turn = 0; turn < 2 * TRIES; turn++) {
        double start = seconds_now();
        if (turn % 2 == 0)
            REQUIRE(nlfsr_sequence_complexity(bytes, (SEQUENCE_BITS + 7) / 8, SEQUENCE_BITS, NULL,
                                              &found[0], NULL, 0, &last_error) == NLFSR_OK);
        else if (library)
            found[1] = ((size_t(*)(const uint8_t *, size_t))find_function(
                library, "ntl_complexity"))(bytes, SEQUENCE_BITS);
        double seconds = seconds_now() - start;
        least[turn % 2] = seconds < least[turn % 2] ? seconds : least[turn % 2];
    }
    printf("The linear complexity of a million bits, which is %zu\nlibrary %.3f s", found[0],
           least[0]);
    REQUIRE(!library || found[0] == found[1]);
    if (library)
        printf(", NTL's MinPolySeq %.3f s: %.2f times as fast\n", least[1], least[1] / least[0]);
    else
        puts("; NTL is not installed");
    nlfsr_stream_free(stream);
    nlfsr_register_free(reg);
}
