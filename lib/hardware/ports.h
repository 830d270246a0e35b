/* The ports of a design, apart from its clock. The bits of all its input ports are numbered in one
 * row, and so are those of its output ports. */
#ifndef NLFSR_LIB_HARDWARE_PORTS_H
#define NLFSR_LIB_HARDWARE_PORTS_H

#include "hardware/request.h"

/* A design has its ports in this order. The first output port is PORT_READY. */
enum port_role {
    PORT_START,
    PORT_STALL,
    PORT_LOAD,
    PORT_ENABLE,
    PORT_LOAD_STATE,
    PORT_LOAD_CHAIN, /* one for each chain */
    PORT_PARAMETER,  /* one for each parameter */
    PORT_INPUT,      /* one for each input */
    PORT_READY,
    PORT_VALID,
    PORT_OUTPUT, /* one for each output */
    PORT_STATE,
    PORT_ROLES
};

struct port {
    enum port_role role;
    size_t index; /* among the ports of its role */
    size_t first_bit, width;
};

struct ports {
    ARRAY(struct port) list;
    size_t first[PORT_ROLES + 1]; /* where the ports of each role begin in the list */
    size_t input_bits, output_bits;
};

static inline bool is_input_port(const struct port *port)
{
    return port->role < PORT_READY;
}

static inline bool has_port(const struct ports *ports, enum port_role role)
{
    return ports->first[role] < ports->first[role + 1];
}

static inline const struct port *port_at(const struct ports *ports, enum port_role role,
                                         size_t index)
{
    VERIFY(ports->first[role] + index < ports->first[role + 1]);
    return &ports->list.at[ports->first[role] + index];
}

/* Returns the number that a bit of a port has in its row. */
static inline uint32_t port_bit(const struct ports *ports, enum port_role role, size_t index,
                                size_t bit)
{
    return (uint32_t)(port_at(ports, role, index)->first_bit + bit);
}

/* The caller frees the list, even on failure. */
bool nlfsr_ports_init(struct ports *ports, const struct hardware_request *request,
                      nlfsr_error *error);

#endif
