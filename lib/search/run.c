/* This file runs a search on several threads, and has the results settled in order.
 *
 * The threads take pieces (settle.h) in turn. A finished piece waits in a ring until those before
 * it are finished too, and the calling thread then settles it. So the ledger never has a gap, and
 * all that a stop can lose is the work on the pieces in the ring. */
#include "analysis/threads.h"
#include "kernel/backend/table.h"
#include "search/examine.h"
#include "search/settle.h"

#include <pthread.h>
#include <stdatomic.h>

/* The other threads can run this far ahead of one that has a slow piece. */
enum { RING_PIECES = 4096 };

struct slot {
    struct piece piece;
    bool is_finished;
};

/* What the threads of one run share. Pieces are numbered from `first_step` on.
 *
 * Invariant: `settled` <= `taken` <= `piece_count`, and the pieces from `settled` up to `taken` are
 * those in the ring. */
struct crew {
    const struct order *order;
    uint64_t first_step, piece_count;
    atomic_bool must_stop;

    /* Only the calling thread uses these. */
    struct settler settler;
    struct meter meter;
    uint64_t examined_before; /* by earlier runs */

    pthread_mutex_t lock; /* guards the rest */
    uint64_t taken, settled;
    struct slot ring[RING_PIECES];
};

struct worker {
    struct crew *crew;
    bool is_caller;
    nlfsr_job job; /* whose callback is keep_going() */
    struct examiner examiner;
    bool has_failed;
    nlfsr_error error;
};

static bool is_stopping(struct crew *crew)
{
    return atomic_load_explicit(&crew->must_stop, memory_order_relaxed);
}

/* Takes the oldest piece out of the ring, if it is finished. */
static bool pop_piece(struct crew *crew, struct piece *piece)
{
    pthread_mutex_lock(&crew->lock);
    struct slot *oldest = &crew->ring[crew->settled % RING_PIECES];
    bool is_finished = oldest->is_finished;
    if (is_finished) {
        *piece = oldest->piece;
        oldest->is_finished = false;
        crew->settled++;
    }
    pthread_mutex_unlock(&crew->lock);
    return is_finished;
}

static uint64_t examined_in_run(const struct crew *crew)
{
    return crew->settler.finder->ledger.examined - crew->examined_before;
}

/* Returns whether the run is to go on. */
static bool settle_and_report(struct crew *crew)
{
    struct piece piece;
    while (pop_piece(crew, &piece))
        if (!nlfsr_settle_piece(&crew->settler, piece))
            return false;
    crew->meter.done = examined_in_run(crew);
    return nlfsr_meter_report(&crew->meter);
}

/* Each worker calls this between pieces, and often within a long one. So however long a candidate
 * takes, the caller hears of the other threads' finds, and can cancel. */
static bool keep_going(void *context, uint64_t done, uint64_t total)
{
    (void)done;
    (void)total;
    const struct worker *worker = context;
    struct crew *crew = worker->crew;
    if (worker->is_caller && !is_stopping(crew) && !settle_and_report(crew))
        atomic_store(&crew->must_stop, true);
    return !is_stopping(crew);
}

static bool examine_piece(struct worker *worker, uint64_t number, struct piece *piece)
{
    const struct order *order = worker->crew->order;
    uint64_t first_step = worker->crew->first_step + number * PIECE_STEPS;
    uint64_t steps = MIN(PIECE_STEPS, step_count(order) - first_step);
    for (uint64_t offset = 0; offset < steps; offset++) {
        struct feedback feedback;
        struct feedback reversal;
        if (!nlfsr_order_get(order, first_step + offset, &feedback, &reversal))
            continue;
        bool is_full = false;
        if (!nlfsr_examine(&worker->examiner, &feedback, &reversal, &is_full))
            return false;
        piece->candidates |= (uint64_t)1 << offset;
        piece->finds |= (uint64_t)is_full << offset;
    }
    return true;
}

static void do_piece(struct worker *worker, uint64_t number)
{
    struct crew *crew = worker->crew;
    struct slot slot = {.is_finished = true};
    if (!examine_piece(worker, number, &slot.piece)) {
        /* An examination is cancelled only because the run is stopping already. */
        worker->has_failed = worker->error.status != NLFSR_ERROR_CANCELLED;
        atomic_store(&crew->must_stop, true);
        return;
    }
    pthread_mutex_lock(&crew->lock);
    crew->ring[number % RING_PIECES] = slot;
    pthread_mutex_unlock(&crew->lock);
}

/* This is the shared task's step. The calling thread stays until every piece is settled. */
static bool work(void *context)
{
    struct worker *worker = context;
    struct crew *crew = worker->crew;
    if (!keep_going(worker, 0, 0))
        return false;

    pthread_mutex_lock(&crew->lock);
    uint64_t number = crew->taken;
    bool has_piece = number < MIN(crew->piece_count, crew->settled + RING_PIECES);
    if (has_piece)
        crew->taken++;
    bool is_over = (worker->is_caller ? crew->settled : number) == crew->piece_count;
    pthread_mutex_unlock(&crew->lock);

    if (has_piece)
        do_piece(worker, number);
    else if (!is_over)
        nlfsr_wait_briefly();
    return !is_over;
}

static uint64_t count_examined(const void *context)
{
    const struct worker *worker = context;
    return examined_in_run(worker->crew);
}

/* A shard's candidates are known only roughly, and those of a vast space not at all. */
static uint64_t estimate_candidates_left(const struct crew *crew)
{
    const struct order *order = crew->order;
    uint64_t limit = crew->settler.limit;
    uint64_t last = order->space.candidates / order->shard_count;
    if (limit != 0 && (order->space.is_vast || limit < last))
        last = limit;
    return last - MIN(last, crew->examined_before);
}

static bool pass_on_failure(const struct worker *worker)
{
    return FAIL(worker->crew->meter.error, worker->error.status, "%s", worker->error.message);
}

static bool run_workers(struct crew *crew, struct worker *workers, size_t count)
{
    const struct sieve *sieve = &crew->settler.finder->sieve;
    for (size_t i = 0; i < count; i++) {
        struct worker *worker = &workers[i];
        worker->crew = crew;
        worker->is_caller = i == 0;
        worker->job = (nlfsr_job){
            .progress = keep_going, .context = worker, .backends = job_backends(crew->meter.job)};
        if (!nlfsr_examiner_init(&worker->examiner, sieve, &worker->job, &worker->error))
            return pass_on_failure(worker);
    }

    const struct shared_task task = {.workers = workers,
                                     .worker_size = sizeof *workers,
                                     .worker_count = count,
                                     .step = work,
                                     .progress = count_examined,
                                     .total = estimate_candidates_left(crew)};
    bool ok = nlfsr_run_on_threads(&task, &crew->meter);
    for (size_t i = 0; i < count; i++)
        if (workers[i].has_failed)
            return pass_on_failure(&workers[i]);
    return ok && !crew->meter.cancelled && !crew->settler.has_failed;
}

/* The sieve is kept from run to run, unless the back ends call for rows of another width. */
static bool prepare_sieve(nlfsr_finder *finder, const struct meter *meter)
{
    const struct row_loops *loops = nlfsr_backend_row_loops(job_backends(meter->job), meter->error);
    if (!loops)
        return false;
    if (finder->sieve.loops == loops)
        return true;
    nlfsr_sieve_free(&finder->sieve);
    return nlfsr_sieve_init(&finder->sieve, finder->order.space.bits, loops, meter->error);
}

static bool search_further(struct crew *crew)
{
    if (!nlfsr_settle_restored(&crew->settler) || crew->piece_count == 0)
        return !crew->settler.has_failed;

    size_t count = (size_t)MIN(nlfsr_thread_limit(crew->meter.job), crew->piece_count);
    struct worker *workers = NULL;
    if (!prepare_sieve(crew->settler.finder, &crew->meter) ||
        !ALLOCATE(workers, count, crew->meter.error))
        return false;

    bool ok = run_workers(crew, workers, count);
    for (size_t i = 0; i < count; i++)
        nlfsr_examiner_free(&workers[i].examiner);
    free(workers);
    return ok;
}

static bool search_with_lock(struct crew *crew)
{
    if (pthread_mutex_init(&crew->lock, NULL) != 0)
        return FAIL(crew->meter.error, NLFSR_ERROR_MEMORY, "the system has no room for a lock");
    bool ok = search_further(crew);
    pthread_mutex_destroy(&crew->lock);
    return ok;
}

nlfsr_status nlfsr_finder_run(nlfsr_finder *finder, uint64_t limit, nlfsr_found found,
                              void *context, const nlfsr_job *job, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct crew *crew = NULL;
    if (!check_pointers(finder, error) || !job_check(job, error) || !ALLOCATE(crew, 1, error))
        return error->status;

    uint64_t steps_left = step_count(&finder->order) - finder->ledger.next_step;
    crew->order = &finder->order;
    crew->first_step = finder->ledger.next_step;
    crew->piece_count = (steps_left + PIECE_STEPS - 1) / PIECE_STEPS;
    crew->settler = (struct settler){
        .finder = finder, .limit = limit, .found = found, .context = context, .error = error};
    crew->meter = meter_for(job, error);
    crew->examined_before = finder->ledger.examined;

    bool ok = search_with_lock(crew);
    free(crew);
    return status_of(ok, error);
}
