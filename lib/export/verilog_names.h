/* The names in generated Verilog, on which the module and its test bench must agree.
 *
 * An input NAME has the port in_NAME. An output NAME has the port out_NAME, and the undeclared
 * output, which has no name, has the port out. */
#ifndef NLFSR_LIB_EXPORT_VERILOG_NAMES_H
#define NLFSR_LIB_EXPORT_VERILOG_NAMES_H

#include "register/names.h"

struct label nlfsr_verilog_input_port(const nlfsr_register *reg, size_t input);
struct label nlfsr_verilog_output_port(const nlfsr_register *reg, size_t output);

/* Fails if an identifier cannot name the register's module, because it is a keyword or one of the
 * module's own signals. */
bool nlfsr_verilog_check_module_name(const nlfsr_register *reg, const char *name,
                                     nlfsr_error *error);

#endif
