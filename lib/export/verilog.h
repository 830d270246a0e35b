/* What the module and its test bench share. */
#ifndef NLFSR_LIB_EXPORT_VERILOG_H
#define NLFSR_LIB_EXPORT_VERILOG_H

#include "export/source_code.h"

void nlfsr_verilog_write_output_port(struct writer *out, const nlfsr_register *reg, size_t output);
void nlfsr_verilog_write_test_bench(struct writer *out, const nlfsr_register *reg,
                                    const char *name);

#endif
