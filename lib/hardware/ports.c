/* This file decides which ports a design has. */
#include "hardware/ports.h"

static size_t one_if(bool condition)
{
    return condition ? 1 : 0;
}

static size_t count_ports(const struct hardware_request *request, enum port_role role)
{
    const nlfsr_register *reg = request->reg;
    bool is_core = request->is_core;
    switch (role) {
    case PORT_START:
    case PORT_VALID:
        return one_if(is_core);
    case PORT_STALL:
        return one_if(request->can_stall);
    case PORT_LOAD:
    case PORT_ENABLE:
        return one_if(!is_core);
    case PORT_LOAD_STATE:
        return one_if(!is_core && !request->is_serial);
    case PORT_LOAD_CHAIN:
        return !is_core && request->is_serial ? reg->chains.count : 0;
    case PORT_PARAMETER:
        return is_core ? reg->setup.parameters.count : 0;
    case PORT_INPUT:
        return request->has_inputs ? reg->inputs.count : 0;
    case PORT_READY:
        return one_if(is_core && request->has_inputs);
    case PORT_OUTPUT:
        return reg->outputs.count;
    default:
        /* In a pipeline there is no cycle in which the flip-flops hold one whole state. */
        return one_if(!is_core && !is_pipelined(request));
    }
}

static size_t port_width(const struct hardware_request *request, enum port_role role, size_t index)
{
    switch (role) {
    case PORT_LOAD_STATE:
    case PORT_STATE:
        return request->reg->bits.count;
    case PORT_PARAMETER:
        return request->reg->setup.parameters.at[index].length;
    case PORT_LOAD_CHAIN:
    case PORT_INPUT:
    case PORT_OUTPUT:
        return request->width;
    default:
        return 1;
    }
}

bool nlfsr_ports_init(struct ports *ports, const struct hardware_request *request,
                      nlfsr_error *error)
{
    *ports = (struct ports){0};
    for (enum port_role role = PORT_START; role < PORT_ROLES; role++) {
        for (size_t index = 0; index < count_ports(request, role); index++) {
            struct port port = {.role = role, .index = index};
            size_t *bits = is_input_port(&port) ? &ports->input_bits : &ports->output_bits;
            port.first_bit = *bits;
            port.width = port_width(request, role, index);
            *bits += port.width;
            if (!PUSH(ports->list, port, error))
                return false;
        }
        ports->first[role + 1] = ports->list.count;
    }
    return true;
}
