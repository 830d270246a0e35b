/* The names in generated Verilog, on which the module and its test bench must agree.
 *
 * An input NAME has the port in_NAME. An output NAME has the port out_NAME, and the undeclared
 * output, which has no name, has the port out. Inside the module, a layer NAME is the wire
 * let_NAME, the enable of a chain NAME is enable_NAME, and other wires are gate_0, gate_1 and so
 * on. With these prefixes no name can be a keyword, or the same as one of another kind. */
#ifndef NLFSR_LIB_EXPORT_VERILOG_NAMES_H
#define NLFSR_LIB_EXPORT_VERILOG_NAMES_H

#include "hardware/ports.h"
#include "register/names.h"

struct label nlfsr_verilog_input_port(const nlfsr_register *reg, size_t input);
struct label nlfsr_verilog_output_port(const nlfsr_register *reg, size_t output);

/* Names a port of a whole design. A parameter NAME has in_NAME, and with serial loading a chain
 * NAME has load_NAME. */
struct label nlfsr_verilog_port(const nlfsr_register *reg, const struct port *port);

/* Names a wire inside the module. If that would be the module's own name, the prefix is
 * capitalised, so a new wire never takes a name away from the caller. */
struct label nlfsr_verilog_wire(const char *prefix, const char *name, const char *module);

/* Fails if an identifier cannot name the register's module, because it is a keyword or one of the
 * module's ports or fixed signals. `ports` is NULL unless the module is a whole design. */
bool nlfsr_verilog_check_module_name(const nlfsr_register *reg, const struct ports *ports,
                                     const char *name, nlfsr_error *error);

#endif
