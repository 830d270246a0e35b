/* A whole design as a Verilog module. */
#ifndef NLFSR_LIB_EXPORT_DESIGN_MODULE_H
#define NLFSR_LIB_EXPORT_DESIGN_MODULE_H

#include "base/writer.h"
#include "hardware/design.h"

/* Writes the range of a port, with a space after it, unless the port is a signal of one bit. */
void nlfsr_write_port_range(struct writer *out, const struct port *port);

/* It fails only for want of memory. */
bool nlfsr_write_design_module(struct writer *out, const struct design *design, const char *name);

#endif
