/* The whole job: from many keys to a byte stream for each. */
#include "bench.h"

enum { MAX_KEYS = 256, MAX_STATE = 36, MAX_INPUTS = 3, MAX_SETUP = 1152 };

struct cipher {
    const char *name;
    size_t setup_clocks; /* with the first input, if there is one, held at 1 */
};

struct job {
    const struct cipher *cipher;
    size_t keys, bits, size, input_count;
    const uint8_t *states;
    uint8_t *streams;
    nlfsr_batch *batch;
    uint64_t *sliced, *inputs;
    struct baseline baseline;
};

static void run_batch(void *context)
{
    const struct job *job = context;
    size_t count = job->bits * job->keys / 64;
    nlfsr_lanes_slice(job->keys, job->bits, job->states, job->keys * job->size, job->sliced, count,
                      0);
    nlfsr_batch_set_sliced(job->batch, job->sliced, count);
    nlfsr_batch_run(job->batch, job->cipher->setup_clocks, job->inputs, NULL);
    nlfsr_batch_read(job->batch, job->streams, job->keys * STREAM_BYTES, 0);
}

static void run_baseline(void *context)
{
    static const uint64_t inputs[MAX_INPUTS] = {~(uint64_t)0};
    const struct job *job = context;
    for (size_t key = 0; key < job->keys; key++) {
        job->baseline.load(job->states + key * job->size);
        job->baseline.drive(inputs, job->cipher->setup_clocks);
        job->baseline.run(NULL, job->streams + key * STREAM_BYTES, STREAM_BYTES);
    }
}

static void measure(const nlfsr_register *reg, struct job job, const struct baseline *variants,
                    size_t variant_count)
{
    size_t words = job.keys / 64;
    memset(job.inputs, 0, sizeof(uint64_t) * MAX_SETUP * MAX_INPUTS * words);
    for (size_t t = 0; job.input_count && t < job.cipher->setup_clocks; t++)
        memset(job.inputs + t * job.input_count * words, 0xff, 8 * words);
    job.batch = nlfsr_batch_new(reg, job.keys, 0, &last_error);
    REQUIRE(job.batch);
    run_batch(&job);
    void *expected =
        memcpy(allocate(job.keys * STREAM_BYTES), job.streams, job.keys * STREAM_BYTES);

    struct job jobs[MAX_VARIANTS];
    struct contestant contestants[1 + MAX_VARIANTS] = {{.run = run_batch, .context = &job}};
    for (size_t i = 0; i < variant_count; i++) {
        jobs[i] = job;
        jobs[i].baseline = variants[i];
        contestants[1 + i] = (struct contestant){.run = run_baseline, .context = &jobs[i]};
        run_baseline(&jobs[i]);
        REQUIRE(memcmp(expected, job.streams, job.keys * STREAM_BYTES) == 0);
    }
    race(contestants, 1 + variant_count);
    double best = contestants[1].seconds;
    for (size_t i = 1; i <= variant_count; i++)
        best = contestants[i].seconds < best ? contestants[i].seconds : best;
    printf("%-22s %5zu %9.0f %9.0f %6.2f\n", job.cipher->name, job.keys, 1e6 * best,
           1e6 * contestants[0].seconds, contestants[0].seconds / best);
    nlfsr_batch_free(job.batch);
    free(expected);
}

void bench_keys(const char *filter)
{
    static const struct cipher ciphers[] = {{"trivium", 1152}, {"grain-128aead", 512}};
    static uint8_t states[MAX_KEYS * MAX_STATE];
    random_bytes(states, sizeof states);
    struct job job = {.states = states,
                      .streams = allocate((size_t)MAX_KEYS * STREAM_BYTES),
                      .sliced = allocate(sizeof states),
                      .inputs = allocate(MAX_SETUP * MAX_INPUTS * MAX_KEYS / 8)};
    printf("Load, initialise, and give 4 KiB for each key: microseconds\n%-22s %5s %9s %9s %6s\n",
           "register", "keys", "baseline", "library", "share");
    for (size_t i = 0; i < COUNT_OF(ciphers); i++) {
        if (!wanted(filter, ciphers[i].name))
            continue;
        nlfsr_register *reg = load_example(ciphers[i].name, true);
        struct baseline variants[MAX_VARIANTS];
        size_t count = build_baselines(reg, 1, variants);
        job.cipher = &ciphers[i];
        job.bits = nlfsr_register_bit_count(reg);
        job.size = nlfsr_register_state_size(reg);
        job.input_count = nlfsr_register_input_count(reg);
        for (job.keys = 64; job.keys <= MAX_KEYS; job.keys *= 4)
            measure(reg, job, variants, count);
        nlfsr_register_free(reg);
    }
    free(job.streams);
    free(job.sliced);
    free(job.inputs);
}
