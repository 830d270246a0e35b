/* This header declares how `sequence` decides on a period when it has only a file of bits. */
#ifndef NLFSR_TOOLS_FILE_PERIOD_H
#define NLFSR_TOOLS_FILE_PERIOD_H

#include "sample.h"

/* This is the shortest LFSR that gives a sample, as nlfsr_sequence_complexity() finds it. */
struct shortest_lfsr {
    size_t length;       /* This is the sample's linear complexity. */
    uint8_t *connection; /* Bit i is the coefficient of x^i in the connection polynomial. */
};

/* Fills in `period` and `period_assumed` in a sample of at least one bit, or complains and gives
 * false. A period that is too long to examine is left empty, which is no failure. */
bool find_file_period(const struct arguments *arguments, const struct shortest_lfsr *lfsr,
                      struct sample *sample);

#endif
