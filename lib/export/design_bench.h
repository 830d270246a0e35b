/* The self-checking test bench that can follow the module of a whole design. */
#ifndef NLFSR_LIB_EXPORT_DESIGN_BENCH_H
#define NLFSR_LIB_EXPORT_DESIGN_BENCH_H

#include "base/writer.h"
#include "hardware/design.h"

/* Writes the module NAME_tb, which tests the module NAME. It fails only for want of memory. */
bool nlfsr_write_design_bench(struct writer *out, const struct design *design, const char *name,
                              nlfsr_error *error);

#endif
