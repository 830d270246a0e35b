/* Folding a plan's shifts into the gates that read them, for a target whose gates can rotate an
 * operand on the way in. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_ROTATE_H
#define NLFSR_LIB_KERNEL_COMPILE_ROTATE_H

#include "kernel/compile/ops.h"

/* Afterwards every OP_SHIFT must be a true rotation. This fails only for want of memory, and the
 * plan is then fit only to be freed. */
bool nlfsr_plan_fold_rotations(struct plan *plan, nlfsr_error *error);

#endif
