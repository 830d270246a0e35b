/* This header declares the calls that go round any long call to the library. */
#ifndef NLFSR_TOOLS_PROGRESS_H
#define NLFSR_TOOLS_PROGRESS_H

#include "options.h"

#include <nlfsr/nlfsr.h>

/* Fills in a job that obeys --threads, and that shows a bar if standard error is a terminal. From
 * here on, Ctrl-C prints a message as it ends the process. This fails only for a bad --threads. */
bool begin_job(const struct arguments *arguments, nlfsr_job *job);

/* Has the bar start part of the way along, for a job that resumes after so many steps. */
void give_head_start(uint64_t done);

/* Erases the bar. Call it before printing anything, whether or not the job succeeded. If the job is
 * still running, the bar comes back by itself. */
void end_job(void);

#endif
