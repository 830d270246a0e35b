/* The check that every design passes before it is written. */
#ifndef NLFSR_LIB_HARDWARE_CHECK_H
#define NLFSR_LIB_HARDWARE_CHECK_H

#include "hardware/design.h"

/* Fails with NLFSR_ERROR_INTERNAL unless the machine does what the register does, and has as few
 * inputs to each function as its report says. */
bool nlfsr_check_design(const struct design *design, nlfsr_error *error);

#endif
