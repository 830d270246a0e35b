/* The threads of a job. Where they run is left to the system and to the caller. */
#include "analysis/crew.h"

#include <pthread.h>
#include <time.h>

enum { STEPS_PER_REPORT = 64, POLL_NANOSECONDS = 100000 };

/* Invariant: every thread is joined before the crew, which is on the caller's stack, goes away. */
struct crew {
    const struct crew_task *task;
    atomic_bool cancelled;
    atomic_size_t busy; /* threads other than the caller's */
};

struct member {
    struct crew *crew;
    void *worker;
    pthread_t thread;
};

static void *work(void *context)
{
    const struct member *member = context;
    struct crew *crew = member->crew;
    while (!atomic_load_explicit(&crew->cancelled, memory_order_relaxed) &&
           crew->task->step(member->worker))
        continue;
    atomic_fetch_sub(&crew->busy, 1);
    return NULL;
}

static bool report(const struct crew_task *task, struct meter *meter)
{
    size_t counter = atomic_load_explicit(task->counter, memory_order_relaxed);
    meter->done = counter > task->head_start ? counter - task->head_start : 0;
    return nlfsr_meter_report(meter);
}

static size_t start_threads(struct crew *crew, struct member *members)
{
    const struct crew_task *task = crew->task;
    for (size_t started = 0;; started++) {
        if (started + 1 >= task->worker_count)
            return started;
        members[started] = (struct member){
            .crew = crew, .worker = (char *)task->workers + (started + 1) * task->worker_size};
        atomic_fetch_add(&crew->busy, 1);
        if (pthread_create(&members[started].thread, NULL, work, &members[started]) != 0) {
            atomic_fetch_sub(&crew->busy, 1);
            return started;
        }
    }
}

bool nlfsr_crew_run(const struct crew_task *task, struct meter *meter)
{
    if (!nlfsr_meter_begin(meter, task->total, 1))
        return false;
    struct crew crew = {.task = task};
    struct member members[MAX_CREW];
    size_t started = start_threads(&crew, members);
    /* Waiting is a cancellation point, and so may the callback be. A caller that was cancelled
     * there would leave the others working on its dead stack. */
    int cancel_state = PTHREAD_CANCEL_ENABLE;
    if (started)
        pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state);
    bool ok = true;
    for (size_t steps = 0; ok && task->step(task->workers); steps++)
        ok = steps % STEPS_PER_REPORT || report(task, meter);
    /* The others may have far to go, and the caller must still be able to cancel. */
    while (ok && atomic_load(&crew.busy)) {
        nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
        ok = report(task, meter);
    }
    atomic_store(&crew.cancelled, true);
    for (size_t i = 0; i < started; i++)
        pthread_join(members[i].thread, NULL);
    if (started)
        pthread_setcancelstate(cancel_state, &cancel_state);
    return ok;
}
