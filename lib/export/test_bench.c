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

static void write_fixture(struct writer *out, const nlfsr_register *reg, const char *name)
{
    size_t input_top = MAX(reg->inputs.count, 1) - 1;
    size_t output_top = reg->outputs.count - 1;
    nlfsr_writef(
        out,
        "    reg clk = 0, load = 1, enable = 0;\n    reg [%zu:0] load_state;\n    wire [%zu:0] "
        "state;\n"
        "    reg [%zu:0] inputs = 0;\n    wire [%zu:0] outputs;\n    integer failures = 0;\n\n"
        "    %s dut (\n        .clk(clk), .load(load), .enable(enable), .load_state(load_state),\n",
        reg->bits.count - 1, reg->bits.count - 1, input_top, output_top, name);
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, "        .in_%s(inputs[%zu]),\n", reg->inputs.at[i].text, i);
    for (size_t o = 0; o < reg->outputs.count; o++) {
        nlfsr_write(out, "        .");
        nlfsr_verilog_write_output_port(out, reg, o);
        nlfsr_writef(out, "(outputs[%zu]),\n", o);
    }
    nlfsr_writef(out,
                 "        .state(state)\n    );\n\n"
                 "    task tick(input advance, input [%zu:0] given, input [%zu:0] expected);\n"
                 "        begin\n            enable = advance;\n            inputs = given;\n"
                 "            #1 if (outputs !== expected) failures = failures + 1;\n"
                 "            clk = 1;\n            #1 clk = 0;\n        end\n    endtask\n\n",
                 input_top, output_top);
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
    write_constant(out, inputs, MAX(reg->inputs.count, 1));
    nlfsr_write(out, ", ");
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
    nlfsr_write(out, "    initial begin\n        load_state = ");
    write_constant(out, state, reg->bits.count);
    nlfsr_write(out, ";\n        #1 clk = 1;\n        #1 clk = 0;\n        load = 0;\n");
    for (size_t clock = 1; clock <= CLOCKS; clock++)
        write_tick(out, reg, state, clock % HOLD_EVERY != 0, &counter);
    nlfsr_write(out, "        if (state !== ");
    write_constant(out, state, reg->bits.count);
    nlfsr_write(out, ")\n            failures = failures + 1;\n        if (failures != 0)\n        "
                     "    $fatal(1, \"FAIL: %0d mismatches\", failures);\n"
                     "        $display(\"PASS\");\n        $finish;\n    end\nendmodule\n`endif\n");
}
