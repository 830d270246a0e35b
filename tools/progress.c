/* This file sets up long jobs, and draws their progress bar.
 *
 * The library reports a job in phases, and counts the work of each from zero. Nothing is known of
 * the phases to come, so the bar and the time left are those of the present phase. */
#include "progress.h"

#include "report.h"
#include "system.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

/* With its figures, a bar of this width fits well within a line of 80 columns. */
enum { BAR_WIDTH = 30 };

static const double quiet_seconds = 0.5;  /* A job that ends sooner shows nothing. */
static const double redraw_seconds = 0.1; /* The library reports more often than anyone can read. */

#define ERASE_TO_END "\033[K"
#define CLEAR_LINE   "\r" ERASE_TO_END
#define INTERRUPTED  "nlfsr: interrupted\n"

/* Only one job runs at a time, and the library reports only on the thread that called it. */
static struct {
    bool shown;          /* The bar is on the screen, and end_job() must erase it. */
    double next_draw;    /* The bar is not drawn before this time. */
    double phase_start;  /* The present phase began at this time. */
    uint64_t done;       /* This and `total` are from the latest report. */
    uint64_t total;      /* It is 0 if the library does not know it. */
    uint64_t head_start; /* So much was done before the job began. */
} bar;

static void draw_time_left(double seconds)
{
    const double day = 24 * 3600;
    if (seconds > 1000 * day) {
        fprintf(stderr, "%.3g years", seconds / (365.25 * day));
    } else if (seconds > 4 * day) {
        fprintf(stderr, "%.0f days", seconds / day);
    } else {
        unsigned whole = (unsigned)(seconds + 0.5);
        fprintf(stderr, "%u:%02u:%02u", whole / 3600, whole / 60 % 60, whole % 60);
    }
}

static void draw_bar(double elapsed)
{
    /* Without both figures there is nothing from which to estimate the time left. */
    if (bar.total == 0 || bar.done == 0) {
        fprintf(stderr, "\r%" PRIu64 " steps in %.0f s" ERASE_TO_END, bar.done, elapsed);
        return;
    }

    double share = (double)(bar.head_start + bar.done) / (double)(bar.head_start + bar.total);
    char filled[BAR_WIDTH + 1] = "";
    memset(filled, '#', (size_t)(share * BAR_WIDTH));
    fprintf(stderr, "\r[%-*s] %3.0f%%  ", BAR_WIDTH, filled, 100 * share);
    draw_time_left(elapsed * (double)(bar.total - bar.done) / (double)bar.done);
    fputs(" left" ERASE_TO_END, stderr);
}

/* This never cancels the job, since Ctrl-C ends the whole process. */
static bool show_progress(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    double now = seconds_now();

    bool is_new_phase = total != bar.total || done < bar.done;
    if (is_new_phase)
        bar.phase_start = now;
    bar.done = done;
    bar.total = total;

    if (now >= bar.next_draw) {
        draw_bar(now - bar.phase_start);
        bar.shown = true;
        bar.next_draw = now + redraw_seconds;
    }
    return true;
}

bool begin_job(const struct arguments *arguments, nlfsr_job *job)
{
    uint64_t threads = usable_processors();
    if (!number_option(arguments, "threads", UINT32_MAX, &threads))
        return false;
    *job = (nlfsr_job){.threads = (uint32_t)threads};

    if (isatty(STDERR_FILENO)) {
        job->progress = show_progress;
        bar.phase_start = seconds_now();
        bar.next_draw = bar.phase_start + quiet_seconds;
        say_when_interrupted(CLEAR_LINE INTERRUPTED);
    } else {
        say_when_interrupted(INTERRUPTED);
    }
    return true;
}

void give_head_start(uint64_t done)
{
    bar.head_start = done;
}

void end_job(void)
{
    if (bar.shown)
        fputs(CLEAR_LINE, stderr);
    bar.shown = false;
}
