/* The bits that `sequence` examines: from a file of bits, or from a register. */
#ifndef NLFSR_TOOLS_SAMPLE_H
#define NLFSR_TOOLS_SAMPLE_H

#include "command.h"

struct bits {
    uint8_t *bytes;
    size_t count;
};

struct sample {
    struct bits sequence;
    struct bits period;  /* empty if it is too long to examine */
    bool period_assumed; /* a file that does not repeat is taken as one period */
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

#endif
