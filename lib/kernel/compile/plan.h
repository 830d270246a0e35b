/* Making the plan for a circuit in a shape. ops.h says what a plan is. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_PLAN_H
#define NLFSR_LIB_KERNEL_COMPILE_PLAN_H

#include "kernel/compile/geometry.h"
#include "kernel/compile/ops.h"
#include "kernel/compile/shape.h"

/* The circuit is one of a struct logic, perhaps merged. This fails only for want of memory, into
 * the circuit's error. The plan must be freed even then. */
bool nlfsr_plan_make(struct plan *plan, const struct circuit *circuit, const struct shape *shape,
                     const struct geometry *geometry, const struct operations *operations);
void nlfsr_plan_free(struct plan *plan);

#endif
