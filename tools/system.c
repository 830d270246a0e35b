/* This file holds the code that differs between operating systems: for the standard streams, for
 * signals, for replacing a file, for counting processors and for finding the program. The Windows
 * versions come first, and then those for POSIX. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for CPU sets
#define _GNU_SOURCE 1
#include "system.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <sched.h>
#endif

/* The signal handler writes this text. */
static const char *volatile farewell = "";

/* A shell ends its own loop only if the command died of the signal, so this raises it again. Dying
 * at once also stops work that never reports progress, and so could not be cancelled. */
static void die_of_interrupt(int signal_number)
{
    const char *text = farewell;
    bool written = write(STDERR_FILENO, text, (unsigned)strlen(text)) >= 0;
    (void)written; /* There is nowhere left to report a failure. */

    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* This is the signal that has been postponed, or 0. */
static volatile sig_atomic_t stop_signal;

/* A second Ctrl-C is from a user who will not wait, and so is not postponed. */
static void postpone_signal(int signal_number)
{
    if (signal_number == SIGINT && stop_signal == SIGINT)
        die_of_interrupt(signal_number);
    stop_signal = signal_number;
}

bool is_asked_to_stop(void)
{
    return stop_signal != 0;
}

void obey_stop_signal(void)
{
    if (stop_signal == SIGINT)
        die_of_interrupt(SIGINT);
    if (stop_signal == SIGTERM) {
        signal(SIGTERM, SIG_DFL);
        raise(SIGTERM);
    }
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Cuts the last part off a path, or gives false if it has only one. */
static bool cut_file_name(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
    return slash != NULL;
}

#ifdef _WIN32

void prepare_streams(void)
{
    /* Text mode would change the line ends in raw bits, and stop reading at a Ctrl-Z. */
    _setmode(STDIN_FILENO, _O_BINARY);
    _setmode(STDOUT_FILENO, _O_BINARY);
}

static void catch_unless_ignored(int signal_number, void (*handler)(int))
{
    /* Here the only way to learn whether the signal was ignored is to replace its handler. */
    if (signal(signal_number, handler) == SIG_IGN)
        signal(signal_number, SIG_IGN);
}

bool flush_to_disk(FILE *out)
{
    return fflush(out) == 0 && _commit(_fileno(out)) == 0;
}

bool replace_file(const char *from, const char *to)
{
    if (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING))
        return true;
    errno = EACCES;
    return false;
}

unsigned usable_processors(void)
{
    DWORD_PTR own = 0;
    DWORD_PTR all = 0;
    if (!GetProcessAffinityMask(GetCurrentProcess(), &own, &all) || own == 0)
        return 1;
    return (unsigned)__builtin_popcountll(own);
}

bool find_program_directory(const char *program, char *directory, size_t size)
{
    (void)program;
    DWORD length = GetModuleFileNameA(NULL, directory, (DWORD)size);
    if (length == 0 || length >= size)
        return false;

    for (char *c = directory; *c; c++)
        if (*c == '\\')
            *c = '/';
    return cut_file_name(directory);
}

#else

void prepare_streams(void)
{
    /* A closed pipe or a limit on a file's size then makes write fail, and gets a message like any
     * other lost output. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* A shell has background commands ignore SIGINT, and they must go on doing so. */
static void catch_unless_ignored(int signal_number, void (*handler)(int))
{
    struct sigaction action;
    if (sigaction(signal_number, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
        return;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART; /* A handler that returns must not make a write fail. */
    sigaction(signal_number, &action, NULL);
}

bool flush_to_disk(FILE *out)
{
    return fflush(out) == 0 && fsync(fileno(out)) == 0;
}

bool replace_file(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

unsigned usable_processors(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

bool find_program_directory(const char *program, char *directory, size_t size)
{
    /* If argv[0] is a path, it comes first, since Linux names the dynamic loader when the program
     * was started through that. If the program was found through PATH, only Linux tells. */
    char *path = strchr(program, '/') ? realpath(program, NULL) : NULL;
    if (!path)
        path = realpath("/proc/self/exe", NULL);
    if (!path)
        return false;

    int length = snprintf(directory, size, "%s", path);
    free(path);
    return length >= 0 && (size_t)length < size && cut_file_name(directory);
}

#endif

void say_when_interrupted(const char *text)
{
    farewell = text;
    catch_unless_ignored(SIGINT, die_of_interrupt);
}

void postpone_stop_signals(void)
{
    catch_unless_ignored(SIGINT, postpone_signal);
    catch_unless_ignored(SIGTERM, postpone_signal);
}
