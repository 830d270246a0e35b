/* Long jobs: Ctrl-C, the number of threads, and a progress bar. */
#include "command.h"

#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static const double quiet_seconds = 0.5; /* a job that ends sooner shows nothing */
static const double redraw_seconds = 0.1;

#define CLEAR_LINE  "\r\033[K"
#define INTERRUPTED "nlfsr: interrupted\n"

static struct {
    bool shown;
    double next_draw, phase_start;
    uint64_t done, total;
} bar;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void draw_bar(double elapsed)
{
    if (bar.total == 0 || bar.done == 0) {
        fprintf(stderr, "\r%" PRIu64 " steps in %.0f s\033[K", bar.done, elapsed);
        return;
    }
    double share = (double)bar.done / (double)bar.total;
    uint64_t left = (uint64_t)(elapsed / share - elapsed + 0.5);
    char filled[BAR_WIDTH + 1] = "";
    memset(filled, '#', (size_t)(share * BAR_WIDTH));
    fprintf(stderr, "\r[%-*s] %3.0f%%  %" PRIu64 ":%02u:%02u left\033[K", BAR_WIDTH, filled,
            100 * share, left / 3600, (unsigned)(left / 60 % 60), (unsigned)(left % 60));
}

static bool show_progress(void *context, uint64_t done, uint64_t total)
{
    (void)context;
    double now = seconds_now();
    if (total != bar.total || done < bar.done)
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
    bool on_terminal = isatty(STDERR_FILENO);
    *job =
        (nlfsr_job){.progress = on_terminal ? show_progress : NULL, .threads = (uint32_t)threads};
    bar.phase_start = seconds_now();
    bar.next_draw = bar.phase_start + quiet_seconds;
    say_when_interrupted(on_terminal ? CLEAR_LINE INTERRUPTED : INTERRUPTED);
    return true;
}

void end_job(void)
{
    if (bar.shown)
        fputs(CLEAR_LINE, stderr);
    bar.shown = false;
}
