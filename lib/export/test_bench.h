/* The self-checking test bench that can follow a generated Verilog module. */
#ifndef NLFSR_LIB_EXPORT_TEST_BENCH_H
#define NLFSR_LIB_EXPORT_TEST_BENCH_H

#include "base/writer.h"
#include "register/register.h"

/* Writes the module NAME_tb, which tests the register's module NAME. */
void nlfsr_verilog_write_test_bench(struct writer *out, const nlfsr_register *reg,
                                    const char *name);

/* These are the parts that the bench of a whole design has too. */

/* Writes a bit vector as a constant, which may take several lines. */
void nlfsr_verilog_write_constant(struct writer *out, const uint8_t *bytes, size_t bits);

/* Writes the lines from the guard against synthesis up to the module's name. */
void nlfsr_verilog_begin_test_bench(struct writer *out, const char *name);

/* Ends the `initial` block with the verdict on the variable `failures`, and then the module. */
void nlfsr_verilog_end_test_bench(struct writer *out);

#endif
