/* This file starts, stops and joins the threads of a job. Which processors they run on is left to
 * the system and to the caller. */
#include "analysis/threads.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

enum {
    MAX_THREADS = 64,         /* their records are on the stack, so they need no allocation */
    STEPS_PER_REPORT = 64,    /* steps are short, so this still reports often */
    POLL_NANOSECONDS = 100000 /* a wait for the other threads can overrun by this much */
};

/* What the calling thread shares with its "helpers", which are the threads that it starts.
 *
 * Invariant: this is on the caller's stack, so every helper is joined before the call returns. */
struct control {
    const struct shared_task *task;
    atomic_bool stop;
    atomic_size_t busy_helpers;
};

struct helper {
    struct control *control;
    void *worker;
    pthread_t thread;
};

size_t nlfsr_thread_limit(const nlfsr_job *job)
{
    if (!job || job->threads == 0)
        return 1;
    return MIN(job->threads, MAX_THREADS);
}

void nlfsr_wait_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
}

static void *run_helper(void *context)
{
    const struct helper *helper = context;
    struct control *control = helper->control;
    while (!atomic_load_explicit(&control->stop, memory_order_relaxed))
        if (!control->task->step(helper->worker))
            break;
    atomic_fetch_sub(&control->busy_helpers, 1);
    return NULL;
}

/* Starts a helper for each worker but the first, until the system refuses one. Returns how many
 * were started. */
static size_t start_helpers(struct control *control, struct helper *helpers)
{
    const struct shared_task *task = control->task;
    size_t started = 0;
    for (size_t w = 1; w < task->worker_count; w++) {
        struct helper *helper = &helpers[started];
        *helper = (struct helper){.control = control,
                                  .worker = (char *)task->workers + w * task->worker_size};

        /* It is counted first, since it could finish before pthread_create() returns. */
        atomic_fetch_add(&control->busy_helpers, 1);
        if (pthread_create(&helper->thread, NULL, run_helper, helper) != 0) {
            atomic_fetch_sub(&control->busy_helpers, 1);
            break;
        }
        started++;
    }
    return started;
}

static bool report(const struct shared_task *task, struct meter *meter)
{
    meter->done = task->progress(task->workers);
    return nlfsr_meter_report(meter);
}

/* Does the calling thread's share, and waits for the helpers. Fails if the job is cancelled. */
static bool work_and_wait(struct control *control, struct meter *meter)
{
    const struct shared_task *task = control->task;
    for (size_t steps = 0; task->step(task->workers); steps++)
        if (steps % STEPS_PER_REPORT == 0 && !report(task, meter))
            return false;

    /* The helpers may have far to go, and the caller must still be able to cancel. */
    while (atomic_load(&control->busy_helpers)) {
        nlfsr_wait_briefly();
        if (!report(task, meter))
            return false;
    }
    return true;
}

bool nlfsr_run_on_threads(const struct shared_task *task, struct meter *meter)
{
    if (!nlfsr_meter_begin(meter, task->total, 1))
        return false;
    struct control control = {.task = task};
    struct helper helpers[MAX_THREADS];
    size_t started = start_helpers(&control, helpers);
    if (started == 0)
        return work_and_wait(&control, meter);

    /* pthread_cancel() could end this thread while it waits, or within the progress callback. The
     * helpers would then go on using its dead stack, so that is put off until they are joined. */
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);

    bool ok = work_and_wait(&control, meter);
    atomic_store(&control.stop, true);
    for (size_t i = 0; i < started; i++)
        pthread_join(helpers[i].thread, NULL);

    pthread_setcancelstate(cancel_state, &cancel_state);
    return ok;
}
