/* This file names the ports and wires of a Verilog module, and checks the name of the module
 * itself. */
#include "export/verilog_names.h"

/* These are the module's fixed signals, then the keywords of IEEE 1364 and 1800. Every word has a
 * space on each side of it. */
static const char reserved_words[] =
    " clk load enable load_state state next_state unused out"
    " accept_on alias always always_comb always_ff always_latch and assert assign assume automatic"
    " before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell"
    " chandle checker class clocking cmos config const constraint context continue cover covergroup"
    " coverpoint cross deassign default defparam design disable dist do edge else end endcase"
    " endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface"
    " endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable"
    " endtask enum event eventually expect export extends extern final first_match for force"
    " foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone"
    " ignore_bins illegal_bins implements implies import incdir include initial inout input inside"
    " instance int integer interconnect interface intersect join join_any join_none large let"
    " liblist library local localparam logic longint macromodule mailbox matches medium modport"
    " module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or"
    " output package packed parameter pmos posedge primitive priority process program property"
    " protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc"
    " randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return"
    " rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with"
    " scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify"
    " specparam static std string strong strong0 strong1 struct super supply0 supply1"
    " sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit"
    " tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0"
    " unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand"
    " weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor ";

struct label nlfsr_verilog_input_port(const nlfsr_register *reg, size_t input)
{
    struct label port;
    nlfsr_format(port.text, sizeof port.text, "in_%s", reg->inputs.at[input].text);
    return port;
}

struct label nlfsr_verilog_output_port(const nlfsr_register *reg, size_t output)
{
    const char *name = reg->outputs.at[output].name.text;
    struct label port = {.text = "out"};
    if (name[0] != '\0')
        nlfsr_format(port.text, sizeof port.text, "out_%s", name);
    return port;
}

struct label nlfsr_verilog_port(const nlfsr_register *reg, const struct port *port)
{
    static const char *const fixed_names[PORT_ROLES] = {[PORT_START] = "start",
                                                        [PORT_STALL] = "stall",
                                                        [PORT_LOAD] = "load",
                                                        [PORT_ENABLE] = "enable",
                                                        [PORT_LOAD_STATE] = "load_state",
                                                        [PORT_READY] = "ready",
                                                        [PORT_VALID] = "valid",
                                                        [PORT_STATE] = "state"};
    if (port->role == PORT_INPUT)
        return nlfsr_verilog_input_port(reg, port->index);
    if (port->role == PORT_OUTPUT)
        return nlfsr_verilog_output_port(reg, port->index);

    struct label label;
    if (port->role == PORT_PARAMETER)
        nlfsr_format(label.text, sizeof label.text, "in_%s",
                     reg->setup.parameters.at[port->index].name.text);
    else if (port->role == PORT_LOAD_CHAIN)
        nlfsr_format(label.text, sizeof label.text, "load_%s",
                     reg->chains.at[port->index].name.text);
    else
        nlfsr_format(label.text, sizeof label.text, "%s", fixed_names[port->role]);
    return label;
}

struct label nlfsr_verilog_wire(const char *prefix, const char *name, const char *module)
{
    struct label wire;
    nlfsr_format(wire.text, sizeof wire.text, "%s_%s", prefix, name);
    if (strcmp(wire.text, module) == 0)
        wire.text[0] = (char)(wire.text[0] - 'a' + 'A');
    return wire;
}

static bool is_reserved_word(const char *name)
{
    struct label word;
    nlfsr_format(word.text, sizeof word.text, " %s ", name);
    return strstr(reserved_words, word.text) != NULL;
}

static bool is_port(const nlfsr_register *reg, const struct ports *ports, const char *name)
{
    for (size_t i = 0; ports && i < ports->list.count; i++)
        if (strcmp(name, nlfsr_verilog_port(reg, &ports->list.at[i]).text) == 0)
            return true;
    for (size_t i = 0; i < reg->inputs.count; i++)
        if (strcmp(name, nlfsr_verilog_input_port(reg, i).text) == 0)
            return true;
    for (size_t i = 0; i < reg->outputs.count; i++)
        if (strcmp(name, nlfsr_verilog_output_port(reg, i).text) == 0)
            return true;
    return false;
}

bool nlfsr_verilog_check_module_name(const nlfsr_register *reg, const struct ports *ports,
                                     const char *name, nlfsr_error *error)
{
    if (is_reserved_word(name) || is_port(reg, ports, name))
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "'%s' cannot name the module: it is a Verilog keyword, or one of its signals",
                    name);
    return true;
}
