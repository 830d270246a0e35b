/* This header declares the sample: the bits that `sequence` examines, which come from a file of
 * bits or from a register's output. */
#ifndef NLFSR_TOOLS_SAMPLE_H
#define NLFSR_TOOLS_SAMPLE_H

#include "bits.h"
#include "file.h"
#include "options.h"

#include <nlfsr/nlfsr.h>

struct sample {
    /* These are the first bits of the sequence, and give its linear complexity. */
    struct bits sequence;

    /* This is one period, for Golomb's postulates. It is empty if that is too long to examine. */
    struct bits period;

    /* The period of a file is filled in by find_file_period(), once its LFSR is known. */
    bool from_file;

    /* The file shows no period, so all its bits are taken as one. */
    bool period_assumed;

    /* The linear complexity of the endless sequence is at most this. It is 0 if none is known. */
    uint64_t complexity_bound;
};

/* These fill in a sample that starts as zero, or complain and give false. The caller must call
 * free_sample() either way. */
bool sample_file(const struct arguments *arguments, const struct file *file, struct sample *sample);
bool sample_register(const struct arguments *arguments, const nlfsr_register *reg,
                     struct sample *sample);
void free_sample(struct sample *sample);

/* Fills in only the sample's period, from the output of a register that has a state. A period that
 * is too long to examine is left empty, which is no failure. */
bool sample_period(const struct arguments *arguments, const nlfsr_register *reg,
                   struct sample *sample);

#endif
