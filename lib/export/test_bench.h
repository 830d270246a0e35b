/* The self-checking test bench that can follow a generated Verilog module. */
#ifndef NLFSR_LIB_EXPORT_TEST_BENCH_H
#define NLFSR_LIB_EXPORT_TEST_BENCH_H

#include "base/writer.h"
#include "register/register.h"

/* Writes the module NAME_tb, which tests the register's module NAME. */
void nlfsr_verilog_write_test_bench(struct writer *out, const nlfsr_register *reg,
                                    const char *name);

#endif
