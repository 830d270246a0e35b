/* This file compares a sequence of bits with all of its shifts at once. */
#ifndef NLFSR_LIB_ANALYSIS_AUTOCORRELATION_H
#define NLFSR_LIB_ANALYSIS_AUTOCORRELATION_H

#include "base/meter.h"

/* Returns an array whose element k, for k less than `bits`, counts the ones of the sequence that
 * have another one k places later. The sequence does not wrap round, and has from 1 to
 * NLFSR_MAX_GOLOMB_PERIOD bits. The caller frees the array. The result is NULL if memory runs out
 * or the job is cancelled. */
uint32_t *nlfsr_count_pairs_of_ones(const uint8_t *bytes, size_t bits, struct meter *meter);

#endif
