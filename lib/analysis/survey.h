/* A "survey" runs every segment of a register, in bitsliced lanes on all the job's threads. It
 * takes about one clock of one lane for each state that the register has. */
#ifndef NLFSR_LIB_ANALYSIS_SURVEY_H
#define NLFSR_LIB_ANALYSIS_SURVEY_H

#include "analysis/segments.h"

/* Fills in each segment's length and successor, as a phase of the job. `marks` may be NULL. If it
 * is not, the survey also marks every state on a segment, and no state but those that some
 * distinguished state leads to: see marks.h. */
bool nlfsr_survey(struct segments *segments, uint32_t *marks, struct meter *meter);

#endif
