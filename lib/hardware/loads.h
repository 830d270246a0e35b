/* What a run of `load` statements does to the state, as one map. A later load may read a chain that
 * an earlier one has set, but hardware loads all chains at once. */
#ifndef NLFSR_LIB_HARDWARE_LOADS_H
#define NLFSR_LIB_HARDWARE_LOADS_H

#include "hardware/feeds.h"
#include "hardware/ports.h"

/* A bit's value is an XOR of atoms, which are kept as numbers so that they can be sorted. */
struct loaded_bit {
    ARRAY(uint32_t) atoms;
};

struct loads {
    struct loaded_bit *bits; /* for each bit of the register, in its own numbering */
    const nlfsr_register *reg;
    const struct ports *ports;
    size_t end; /* the first step that is not part of the run */
};

/* Follows the loads from step `first` of the set-up, of which there may be none. At step 0 they
 * start from zero, and otherwise from the state. They must be freed even on failure. */
bool nlfsr_loads_init(struct loads *loads, const nlfsr_register *reg, const struct ports *ports,
                      size_t first, nlfsr_error *error);
void nlfsr_loads_free(struct loads *loads);

/* Returns one atom of a bit: ATOM_ONE, ATOM_HELD, or ATOM_STATE with no age. */
struct atom nlfsr_loaded_atom(const struct loads *loads, size_t bit, size_t index);

#endif
