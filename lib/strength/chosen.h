/* A caller's nlfsr_cube, once it has been checked against the register. */
#ifndef NLFSR_LIB_STRENGTH_CHOSEN_H
#define NLFSR_LIB_STRENGTH_CHOSEN_H

#include "register/register.h"
#include "setup/values.h"

#include <nlfsr/strength.h>

struct chosen_bits {
    size_t parameter;              /* NLFSR_NONE for the state */
    size_t length;                 /* of that parameter, or of the state */
    uint8_t marks[MAX_STATE_SIZE]; /* which of its bits are chosen */
    size_t count;                  /* how many are */
    struct values values;
};

/* This also checks a number of clocks. The values stay in the caller's memory. */
bool nlfsr_choose_bits(struct chosen_bits *chosen, const nlfsr_register *reg,
                       const nlfsr_cube *cube, size_t clocks, nlfsr_error *error);

#endif
