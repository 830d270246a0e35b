/* All that the command asks of the operating system beyond standard C. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for CPU sets
#define _GNU_SOURCE 1
#include "command.h"

#include <signal.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <sched.h>
#endif

static const char *volatile farewell;

/* A shell ends its own loop only if the command died of the signal, so this raises it again. Dying
 * at once also stops whatever does not poll a job's meter. */
static void die_of_interrupt(int signal_number)
{
    const char *text = farewell;
    bool told = write(STDERR_FILENO, text, (unsigned)strlen(text)) >= 0;
    (void)told; /* there is nowhere left to report that */
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

#ifdef _WIN32

void prepare_streams(void)
{
    /* Text mode would change the line ends in raw bits, and stop reading at a Ctrl-Z. */
    _setmode(STDIN_FILENO, _O_BINARY);
    _setmode(STDOUT_FILENO, _O_BINARY);
}

void say_when_interrupted(const char *text)
{
    farewell = text;
    if (signal(SIGINT, die_of_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
}

unsigned usable_processors(void)
{
    DWORD_PTR own = 0;
    DWORD_PTR all = 0;
    if (!GetProcessAffinityMask(GetCurrentProcess(), &own, &all) || own == 0)
        return 1;
    return (unsigned)__builtin_popcountll(own);
}

#else

void prepare_streams(void)
{
    /* Lost output is then an error from write, and gets a message like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

void say_when_interrupted(const char *text)
{
    farewell = text;
    /* A shell has background commands ignore the signal, and they must go on doing so. */
    struct sigaction action;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN)
        return;
    action.sa_handler = die_of_interrupt;
    sigaction(SIGINT, &action, NULL);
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

#endif
