/* A self-checking test bench, whose expected values come from the plain step. Its state and inputs
 * are a fixed pseudo-random pattern, never the register's own state, which may be a key. */
#include "export/verilog.h"

enum { CLOCKS = 256, HOLD_EVERY = 16, LITERAL_BITS = 256 };

static void fill_randomly(uint8_t *bytes, size_t bits, uint64_t *counter)
{
    for (size_t i = 0; i < bytes_for(bits); i++)
        bytes[i] = (uint8_t)(hash_mix(hash_mix(0, ++*counter), 0) >> 32);
}

/* In pieces, since simulators limit the length of a literal. */
static void write_constant(struct writer *out, const uint8_t *bytes, size_t bits)
{
    size_t pieces = divide_up(bits, LITERAL_BITS);
    nlfsr_write(out, pieces > 1 ? "{" : "");
    for (size_t piece = pieces; piece-- > 0;) {
        size_t width = MIN(bits - piece * LITERAL_BITS, LITERAL_BITS);
        nlfsr_writef(out, "%zu'h", width);
        nlfsr_write_hex(out, bytes + piece * LITERAL_BITS / 8, width);
        nlfsr_write(out, piece ? ",\n            " : "");
    }
    nlfsr_write(out, pieces > 1 ? "}" : "");
}

/* A register without inputs gets no signal for them, which lint would find unused. */
static void write_fixture(struct writer *out, const nlfsr_register *reg, const char *name)
{
    size_t top = reg->bits.count - 1;
    nlfsr_write(out, "    reg clk = 0, load = 1, enable = 0;\n");
    nlfsr_writef(out, "    reg [%zu:0] load_state;\n    wire [%zu:0] state;\n", top, top);
    if (reg->inputs.count)
        nlfsr_writef(out, "    reg [%zu:0] inputs = 0;\n", reg->inputs.count - 1);
    nlfsr_writef(out, "    wire [%zu:0] outputs;\n", reg->outputs.count - 1);
    nlfsr_writef(out,
                 "    integer failures = 0;\n\n"
                 "    %s dut (\n"
                 "        .clk(clk), .load(load), .enable(enable), .load_state(load_state),\n",
                 name);
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, "        .in_%s(inputs[%zu]),\n", reg->inputs.at[i].text, i);
    for (size_t o = 0; o < reg->outputs.count; o++) {
        nlfsr_write(out, "        .");
        nlfsr_verilog_write_output_port(out, reg, o);
        nlfsr_writef(out, "(outputs[%zu]),\n", o);
    }
    nlfsr_write(out, "        .state(state)\n    );\n\n");
}

static void write_tick_task(struct writer *out, const nlfsr_register *reg)
{
    nlfsr_write(out, "    task tick(input advance, ");
    if (reg->inputs.count)
        nlfsr_writef(out, "input [%zu:0] given, ", reg->inputs.count - 1);
    nlfsr_writef(out,
                 "input [%zu:0] expected);\n"
                 "        begin\n"
                 "            enable = advance;\n",
                 reg->outputs.count - 1);
    if (reg->inputs.count)
        nlfsr_write(out, "            inputs = given;\n");
    nlfsr_write(out, "            #1 if (outputs !== expected) failures = failures + 1;\n"
                     "            clk = 1;\n"
                     "            #1 clk = 0;\n"
                     "        end\n"
                     "    endtask\n\n");
}

/* Verilog-2005 has no way to set an exit status. $stop is its sign of failure, and Icarus, which
 * would wait there for a command, has a task of its own. */
static void write_verdict(struct writer *out)
{
    nlfsr_write(out, "        if (failures == 0)\n"
                     "            $display(\"PASS\");\n"
                     "        else begin\n"
                     "            $display(\"FAIL: %0d mismatches\", failures);\n"
                     "`ifdef __ICARUS__\n"
                     "            $finish_and_return(1);\n"
                     "`else\n"
                     "            $stop;\n"
                     "`endif\n"
                     "        end\n"
                     "        $finish;\n");
}

static void write_tick(struct writer *out, const nlfsr_register *reg, uint8_t *state, bool advance,
                       uint64_t *counter)
{
    uint8_t inputs[NLFSR_MAX_NAMES / 8] = {0};
    uint8_t outputs[NLFSR_MAX_NAMES / 8];
    uint8_t held[MAX_STATE_SIZE];
    size_t size = bytes_for(reg->bits.count);
    fill_randomly(inputs, reg->inputs.count, counter);
    nlfsr_register_step(reg, advance ? state : memcpy(held, state, size), size, inputs,
                        bytes_for(reg->inputs.count), outputs, bytes_for(reg->outputs.count));
    nlfsr_writef(out, "        tick(%d, ", advance);
    if (reg->inputs.count) {
        write_constant(out, inputs, reg->inputs.count);
        nlfsr_write(out, ", ");
    }
    write_constant(out, outputs, reg->outputs.count);
    nlfsr_write(out, ");\n");
}

void nlfsr_verilog_write_test_bench(struct writer *out, const nlfsr_register *reg, const char *name)
{
    uint8_t state[MAX_STATE_SIZE] = {0};
    uint64_t counter = 0;
    fill_randomly(state, reg->bits.count, &counter);
    nlfsr_writef(out, "\n`ifndef SYNTHESIS\n// Prints PASS, or stops with FAIL.\nmodule %s_tb;\n",
                 name);
    write_fixture(out, reg, name);
    write_tick_task(out, reg);
    nlfsr_write(out, "    initial begin\n        load_state = ");
    write_constant(out, state, reg->bits.count);
    nlfsr_write(out, ";\n        #1 clk = 1;\n        #1 clk = 0;\n        load = 0;\n");
    for (size_t clock = 1; clock <= CLOCKS; clock++)
        write_tick(out, reg, state, clock % HOLD_EVERY != 0, &counter);
    nlfsr_write(out, "        if (state !== ");
    write_constant(out, state, reg->bits.count);
    nlfsr_write(out, ")\n            failures = failures + 1;\n");
    write_verdict(out);
    nlfsr_write(out, "    end\nendmodule\n`endif\n");
}
