/* A register as a Verilog-2005 module. */
#include "export/verilog.h"

/* The module's own signals, then the keywords of IEEE 1364 and 1800, each between spaces. */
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

static bool check_module_name(const nlfsr_register *reg, const char *name, nlfsr_error *error)
{
    size_t length = strlen(name);
    bool taken = false;
    for (const char *at = strstr(reserved_words, name); at && !taken; at = strstr(at + 1, name))
        taken = at[-1] == ' ' && at[length] == ' ';
    for (size_t i = 0; strncmp(name, "in_", 3) == 0 && i < reg->inputs.count; i++)
        taken = taken || strcmp(name + 3, reg->inputs.at[i].text) == 0;
    for (size_t o = 0; strncmp(name, "out_", 4) == 0 && o < reg->outputs.count; o++)
        taken = taken || strcmp(name + 4, reg->outputs.at[o].name.text) == 0;
    return !taken ||
           FAIL(error, NLFSR_ERROR_ARGUMENT,
                "'%s' cannot name the module: it is a Verilog keyword, or one of its signals",
                name);
}

void nlfsr_verilog_write_output_port(struct writer *out, const nlfsr_register *reg, size_t output)
{
    const char *name = reg->outputs.at[output].name.text;
    nlfsr_writef(out, "out%s%s", *name ? "_" : "", name);
}

static void write_signal(struct writer *out, const void *context, size_t variable)
{
    const nlfsr_register *reg = context;
    if (variable < reg->bits.count)
        nlfsr_writef(out, "state[%zu]", variable);
    else
        nlfsr_writef(out, "in_%s", reg->inputs.at[variable - reg->bits.count].text);
}

static void write_ports(struct writer *out, const nlfsr_register *reg, const char *name)
{
    size_t top = reg->bits.count - 1;
    nlfsr_writef(out,
                 "module %s (\n    input wire clk,\n    input wire load,\n    input wire enable,\n "
                 "   input wire [%zu:0] load_state,\n",
                 name, top);
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, "    input wire in_%s,\n", reg->inputs.at[i].text);
    for (size_t o = 0; o < reg->outputs.count; o++) {
        nlfsr_write(out, "    output wire ");
        nlfsr_verilog_write_output_port(out, reg, o);
        nlfsr_write(out, ",\n");
    }
    nlfsr_writef(out, "    output reg [%zu:0] state\n);\n    wire [%zu:0] next_state;\n", top, top);
}

/* Lint passes over a signal with this name, and so over any input that no function reads. */
static void write_input_sink(struct writer *out, const nlfsr_register *reg)
{
    if (reg->inputs.count == 0)
        return;
    nlfsr_write(out, "    wire unused = &{1'b0");
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, ",%sin_%s", i % 4 == 3 ? "\n        " : " ", reg->inputs.at[i].text);
    nlfsr_write(out, "};\n");
}

static void write_functions(struct writer *out, const nlfsr_register *reg)
{
    const struct dialect dialect = {"1'b0", "\n        ", write_signal, reg};
    for (size_t end = reg->bits.count; end > 0;) {
        size_t head = --end;
        nlfsr_writef(out, "    assign next_state[%zu] = ", head);
        nlfsr_write_tree(out, function_at(reg, head), &dialect);
        nlfsr_write(out, ";\n");
        while (end > 0 && !is_head(reg, end - 1))
            end--;
        if (end < head)
            nlfsr_writef(out, "    assign next_state[%zu:%zu] = state[%zu:%zu];\n", head - 1, end,
                         head, end + 1);
    }
    for (size_t o = 0; o < reg->outputs.count; o++) {
        nlfsr_write(out, "    assign ");
        nlfsr_verilog_write_output_port(out, reg, o);
        nlfsr_write(out, " = ");
        nlfsr_write_tree(out, reg->outputs.at[o].function, &dialect);
        nlfsr_write(out, ";\n");
    }
}

char *nlfsr_register_export_verilog(const nlfsr_register *reg, const char *name, unsigned flags,
                                    nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !check_flags(flags, NLFSR_TEST_BENCH, error) ||
        !nlfsr_export_name(&name, error) || !check_module_name(reg, name, error))
        return NULL;
    struct writer out = {0};
    nlfsr_write(
        &out,
        "// Generated by libnlfsr. The outputs belong to the present state and inputs.\n"
        "// At a rising edge, load takes load_state; otherwise enable advances the register.\n");
    nlfsr_write_chain_comments(&out, reg, "// ");
    nlfsr_write(&out, "/* verilator lint_off DECLFILENAME */\n");
    write_ports(&out, reg, name);
    write_input_sink(&out, reg);
    nlfsr_write(&out, "\n");
    write_functions(&out, reg);
    nlfsr_write(
        &out, "\n    always @(posedge clk)\n        if (load)\n            state <= load_state;\n  "
              "      else if (enable)\n            state <= next_state;\nendmodule\n");
    if (flags & NLFSR_TEST_BENCH)
        nlfsr_verilog_write_test_bench(&out, reg, name);
    return nlfsr_writer_finish(&out, error);
}
