/* This header declares what `degree` and `cube` read alike: some bits of a parameter, as in
 * iv:3,13,18, and a number of clocks. */
#ifndef NLFSR_TOOLS_CHOSEN_BITS_H
#define NLFSR_TOOLS_CHOSEN_BITS_H

#include "parameters.h"

struct chosen_bits {
    nlfsr_cube cube; /* It points to the next two, and to the values of the parameters. */
    char *name;
    size_t *bits;
    size_t clocks;
};

/* Reads NAME or NAME:LIST from the option, and --clocks; or complains and gives false. The name
 * `state` stands for the state. The caller must call free_chosen_bits() either way. */
bool read_chosen_bits(const struct arguments *arguments, const char *option,
                      const nlfsr_register *reg, const struct parameters *parameters,
                      struct chosen_bits *chosen);
void free_chosen_bits(struct chosen_bits *chosen);

#endif
