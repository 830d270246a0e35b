/* Building the machine that scheduled LUTs describe. */
#ifndef NLFSR_LIB_HARDWARE_ASSEMBLY_H
#define NLFSR_LIB_HARDWARE_ASSEMBLY_H

#include "hardware/control.h"

/* The machine must be freed even on failure, which is only for want of memory. */
bool nlfsr_assemble(struct machine *machine, struct timetable *timetable,
                    const struct script *script, const struct luts *luts, nlfsr_error *error);

#endif
