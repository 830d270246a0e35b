/* The bits that `sequence` examines: from a file of bits, or from a register. */
#ifndef NLFSR_TOOLS_SAMPLE_H
#define NLFSR_TOOLS_SAMPLE_H

#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

struct bits {
    uint8_t *bytes;
    size_t count;
};

struct sample {
    struct bits sequence;
    struct bits period;  /* empty if it is too long to examine */
    bool from_file;      /* its period is then found only once its LFSR is known */
    bool period_assumed; /* a file that shows no period is taken as one */
    uint64_t
        bound; /* the linear complexity of the endless sequence is at most this; 0 if unknown */
};

static inline bool bit_at(const uint8_t *bytes, size_t index)
{
    return bytes[index / 8] >> index % 8 & 1;
}

/* Whether a file has nothing but 0s, 1s and white space, as no description has. */
bool holds_bits(const struct file *file);

/* These give an exit status. The sample starts as zero, and is to be freed either way. */
int sample_file(const struct arguments *arguments, const struct file *file, struct sample *sample);
int sample_register(const struct arguments *arguments, const nlfsr_register *reg,
                    struct sample *sample);
void free_sample(struct sample *sample);

/* Room for so many bits, all zero. */
bool make_bits(struct bits *bits, size_t count);

/* Takes one period of a register's output, and gives the clocks before it starts. If that is too
 * long to examine, it leaves `bits` empty, which is no failure. */
bool take_period(const struct arguments *arguments, const nlfsr_register *reg, struct bits *bits,
                 uint64_t *tail);

/* file_period.c: fills in the period of a file, given the shortest LFSR for its bits. */
bool find_file_period(const struct arguments *arguments, struct sample *sample, size_t complexity,
                      const uint8_t *connection);

#endif
