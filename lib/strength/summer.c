/* This file shares out the points of a cube. The cube's bits are of three kinds:
 *
 * - The "lane" bits differ between the lanes of a replay (kernel/run/replay.h), so that one run
 *   covers every value of them.
 * - The "stepped" bits go through their values in a Gray code, with one flipped before each run.
 * - The rest are fixed in a "piece", which is what a thread takes at a time.
 *
 * The lanes are XORed into a cell, whose parity is the piece's share of the sum. */
#include "strength/summer.h"

#include "analysis/threads.h"
#include "kernel/run/replay.h"

#include <pthread.h>

/* A piece takes about a millisecond: long beside its refresh, and short for a progress bar. */
enum { WORK_PER_PIECE = 1 << 24 };

_Static_assert(NLFSR_MAX_CUBE_BITS <= MAX_FLIPPED_BITS,
               "a replay must be able to flip any of them");

struct worker {
    struct summer *summer;
    struct replay replay;
};

struct summer {
    const struct chosen_bits *chosen;
    struct meter *meter;
    size_t bits[NLFSR_MAX_CUBE_BITS]; /* the three kinds, in that order */
    size_t lane_bits, stepped_bits, fixed_bits;

    struct worker *workers;
    size_t worker_count;

    /* The pieces of all the trials are numbered through, a trial after a trial. */
    const struct trials *trials;
    pthread_mutex_t lock; /* guards the next two, and the trials' sums */
    uint64_t next_piece, pieces_done;
};

static uint64_t piece_count(const struct summer *summer, size_t trial_count)
{
    return (uint64_t)trial_count << summer->fixed_bits;
}

static unsigned bit_of_trial(const struct summer *summer, const struct setup *setup, size_t trial,
                             size_t parameter, size_t bit)
{
    const struct values *values = &summer->chosen->values;
    if (parameter == summer->trials->parameter)
        return summer->trials->bit(trial, bit);
    return values->bytes[parameter] ? value_bit(values, setup, parameter, bit) : 0;
}

/* The stepped bits start at zero. */
static void load_piece(struct worker *worker, size_t trial, uint64_t fixed)
{
    const struct summer *summer = worker->summer;
    const struct group_runner *runner = &worker->replay.runner;
    const struct setup *setup = runner->setup;
    for (size_t i = 0; i < setup->parameters.count; i++)
        for (size_t bit = 0; bit < setup->parameters.at[i].length; bit++)
            fill_cell(parameter_cell(runner, i, bit), runner->cell_words,
                      bit_of_trial(summer, setup, trial, i, bit));

    uint64_t point = fixed << (summer->lane_bits + summer->stepped_bits);
    for (size_t i = 0; i < summer->chosen->count; i++) {
        uint64_t *cell = parameter_cell(runner, summer->chosen->parameter, summer->bits[i]);
        fill_cell(cell, runner->cell_words, point >> i & 1);
        for (size_t w = 0; i < summer->lane_bits && w < runner->cell_words; w++)
            cell[w] = counting_word(i, w);
    }
    nlfsr_replay_refresh(&worker->replay);
}

static unsigned sum_piece(struct worker *worker)
{
    const struct summer *summer = worker->summer;
    size_t lanes = (size_t)1 << summer->lane_bits;
    size_t words = divide_up(lanes, 64);
    uint64_t sum = 0;
    for (size_t run = 0; run < (size_t)1 << summer->stepped_bits; run++) {
        if (run > 0)
            nlfsr_replay_flip(&worker->replay, (size_t)__builtin_ctzll(run));
        const uint64_t *output = nlfsr_replay_run(&worker->replay);
        for (size_t w = 0; w < words; w++)
            sum ^= output[w];
    }

    /* A very small cube leaves lanes that only repeat the first ones. */
    return (unsigned)__builtin_parityll(sum & low_mask(lanes));
}

/* This is the step of a shared_task. */
static bool do_next_piece(void *context)
{
    struct worker *worker = context;
    struct summer *summer = worker->summer;
    pthread_mutex_lock(&summer->lock);
    uint64_t piece = summer->next_piece++;
    pthread_mutex_unlock(&summer->lock);
    if (piece >= piece_count(summer, summer->trials->count))
        return false;

    size_t trial = (size_t)(piece >> summer->fixed_bits);
    load_piece(worker, trial, piece & low_mask(summer->fixed_bits));
    unsigned sum = sum_piece(worker);

    pthread_mutex_lock(&summer->lock);
    xor_bit(summer->trials->sums, trial, sum);
    summer->pieces_done++;
    pthread_mutex_unlock(&summer->lock);
    return true;
}

static uint64_t pieces_done(const void *context)
{
    struct summer *summer = ((const struct worker *)context)->summer;
    pthread_mutex_lock(&summer->lock);
    uint64_t done = summer->pieces_done;
    pthread_mutex_unlock(&summer->lock);
    return done;
}

bool nlfsr_summer_run(struct summer *summer, const struct trials *trials)
{
    summer->trials = trials;
    summer->next_piece = 0;
    summer->pieces_done = 0;
    struct shared_task task = {.workers = summer->workers,
                               .worker_size = sizeof *summer->workers,
                               .worker_count = summer->worker_count,
                               .step = do_next_piece,
                               .progress = pieces_done,
                               .total = piece_count(summer, trials->count)};
    return nlfsr_run_on_threads(&task, summer->meter);
}

/* This is about the number of operations on cells in one run. */
static uint64_t work_of_run(const struct model *model, size_t clocks)
{
    return model->reg->bits.count + (uint64_t)nlfsr_model_clock_cost(model) * (clocks + 1);
}

static void divide_bits(struct summer *summer, size_t cell_words, uint64_t work)
{
    const struct chosen_bits *chosen = summer->chosen;
    size_t count = 0;
    for (size_t bit = 0; bit < chosen->length; bit++)
        if (get_bit(chosen->marks, bit))
            summer->bits[count++] = bit;

    summer->lane_bits = MIN(count, log_up(64 * cell_words, 2));
    summer->stepped_bits = MIN(count - summer->lane_bits, log_up(WORK_PER_PIECE / work, 2));
    summer->fixed_bits = count - summer->lane_bits - summer->stepped_bits;
}

static bool trace_stepped_bits(const struct summer *summer, struct replay *replay)
{
    return nlfsr_replay_trace(replay, summer->chosen->parameter, summer->bits + summer->lane_bits,
                              summer->stepped_bits, summer->meter->error);
}

/* The first worker finds out which back end runs here. The others must have the same lanes. */
static bool add_workers(struct summer *summer, const nlfsr_register *reg, size_t clocks,
                        size_t most_trials)
{
    const nlfsr_job *job = summer->meter->job;
    nlfsr_error *error = summer->meter->error;
    if (!ALLOCATE(summer->workers, nlfsr_thread_limit(job), error))
        return false;
    struct replay *first = &summer->workers[summer->worker_count++].replay;
    if (!nlfsr_replay_init(first, reg, clocks, job_backends(job), error))
        return false;

    uint64_t work = work_of_run(&first->batch->model, clocks);
    divide_bits(summer, first->runner.cell_words, work);

    /* Each thread compiles the register for itself, which takes about as long as a full piece. */
    uint64_t pieces = piece_count(summer, most_trials);
    uint64_t pieces_per_thread = 1 + WORK_PER_PIECE / (work << summer->stepped_bits);
    uint64_t wanted = MIN(nlfsr_thread_limit(job), pieces / pieces_per_thread);
    while (summer->worker_count < wanted)
        if (!nlfsr_replay_init(&summer->workers[summer->worker_count++].replay, reg, clocks,
                               first->batch->backend, error))
            return false;

    for (size_t w = 0; w < summer->worker_count; w++) {
        summer->workers[w].summer = summer;
        if (!trace_stepped_bits(summer, &summer->workers[w].replay))
            return false;
    }
    return true;
}

struct summer *nlfsr_summer_new(const nlfsr_register *reg, const struct chosen_bits *chosen,
                                size_t clocks, size_t most_trials, struct meter *meter)
{
    VERIFY(chosen->parameter != NLFSR_NONE && chosen->count <= NLFSR_MAX_CUBE_BITS);
    struct summer *summer = NULL;
    if (!ALLOCATE(summer, 1, meter->error))
        return NULL;
    *summer = (struct summer){.chosen = chosen, .meter = meter, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (add_workers(summer, reg, clocks, most_trials))
        return summer;
    nlfsr_summer_free(summer);
    return NULL;
}

void nlfsr_summer_free(struct summer *summer)
{
    if (!summer)
        return;
    for (size_t w = 0; w < summer->worker_count; w++)
        nlfsr_replay_free(&summer->workers[w].replay);
    pthread_mutex_destroy(&summer->lock);
    free(summer->workers);
    free(summer);
}
