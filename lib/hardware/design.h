/* A "design" is a register as a whole piece of hardware, with what there is to report of it. It is
 * made in these steps, each of which has a header that says what it is:
 *
 *     request -> ports -> script -> network -> luts -> machine
 *
 * check.h then checks it, and lib/export writes it. */
#ifndef NLFSR_LIB_HARDWARE_DESIGN_H
#define NLFSR_LIB_HARDWARE_DESIGN_H

#include "hardware/control.h"

#include <nlfsr/hardware.h>

struct design {
    const nlfsr_register *source; /* the caller's register, which the design must agree with */
    nlfsr_register *origin;       /* the form that a core runs instead, if that is another */
    struct hardware_request request;
    struct ports ports;
    struct machine machine;
    struct timetable timetable;
    nlfsr_hardware_report report;
};

/* The request must be valid, and is copied. Its register may have a recorded origin. Unless
 * `max_levels` is 0, a pipeline that needs more levels a cycle fails with NLFSR_ERROR_FORM. The
 * design must be freed even on failure. */
bool nlfsr_design_init(struct design *design, const struct hardware_request *request,
                       size_t max_levels, nlfsr_error *error);
void nlfsr_design_free(struct design *design);

#endif
