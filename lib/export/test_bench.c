/* This file writes a self-checking test bench for a Verilog module.
 *
 * The bench loads a state, and then runs a series of "ticks". A tick is one cycle of the clock, in
 * which the bench sets the inputs and compares the outputs. At the end it compares the state. The
 * expected values come from the plain step, which is run here as the bench is written.
 *
 * The state and the inputs are a fixed pseudo-random pattern. The register's own state is never
 * used, since it may be a key. */
#include "export/test_bench.h"

#include "export/verilog_names.h"

enum {
    TICKS = 256,
    HOLD_EVERY = 16,   /* one tick in this many has `enable` low, to test that the state is held */
    LITERAL_BITS = 256 /* the most bits in one literal, since simulators limit its length */
};

/* This is the plain step's run of the register, which the module must match. */
struct simulation {
    const nlfsr_register *reg;
    uint8_t state[MAX_STATE_SIZE];
    uint64_t bytes_drawn; /* the position in the pseudo-random pattern */
};

/* Fills a bit vector, padding and all, with the next bytes of the pattern. */
static void draw_bits(struct simulation *simulation, uint8_t *bytes, size_t bits)
{
    for (size_t i = 0; i < bytes_for(bits); i++) {
        simulation->bytes_drawn++;
        uint64_t scrambled = hash_mix(hash_mix(0, simulation->bytes_drawn), 0);
        bytes[i] = (uint8_t)(scrambled >> 32);
    }
}

static void write_literal(struct writer *out, const uint8_t *bytes, size_t bits)
{
    nlfsr_writef(out, "%zu'h", bits);
    nlfsr_write_hex(out, bytes, bits);
}

/* A long one is written as several literals, with the highest first. */
void nlfsr_verilog_write_constant(struct writer *out, const uint8_t *bytes, size_t bits)
{
    if (bits <= LITERAL_BITS) {
        write_literal(out, bytes, bits);
        return;
    }

    nlfsr_write(out, "{");
    for (size_t piece = divide_up(bits, LITERAL_BITS); piece-- > 0;) {
        size_t first = piece * LITERAL_BITS;
        write_literal(out, bytes + first / 8, MIN(bits - first, LITERAL_BITS));
        if (piece > 0)
            nlfsr_write(out, ",\n            ");
    }
    nlfsr_write(out, "}");
}

/* A register without inputs gets no signal for them, here or below, since lint would find it
 * unused. */
static void write_signals(struct writer *out, const nlfsr_register *reg)
{
    size_t last_bit = reg->bits.count - 1;
    nlfsr_writef(out,
                 "    reg clk = 0, load = 1, enable = 0;\n"
                 "    reg [%zu:0] load_state;\n"
                 "    wire [%zu:0] state;\n",
                 last_bit, last_bit);
    if (reg->inputs.count > 0)
        nlfsr_writef(out, "    reg [%zu:0] inputs = 0;\n", reg->inputs.count - 1);
    nlfsr_writef(out,
                 "    wire [%zu:0] outputs;\n"
                 "    integer failures = 0;\n"
                 "\n",
                 reg->outputs.count - 1);
}

/* Writes the instance of the module, which is called `dut` for "device under test". */
static void write_instance(struct writer *out, const nlfsr_register *reg, const char *name)
{
    nlfsr_writef(out,
                 "    %s dut (\n"
                 "        .clk(clk), .load(load), .enable(enable), .load_state(load_state),\n",
                 name);
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, "        .%s(inputs[%zu]),\n", nlfsr_verilog_input_port(reg, i).text, i);
    for (size_t i = 0; i < reg->outputs.count; i++)
        nlfsr_writef(out, "        .%s(outputs[%zu]),\n", nlfsr_verilog_output_port(reg, i).text,
                     i);
    nlfsr_write(out, "        .state(state)\n"
                     "    );\n"
                     "\n");
}

static void write_tick_task(struct writer *out, const nlfsr_register *reg)
{
    nlfsr_write(out, "    task tick(input advance, ");
    if (reg->inputs.count > 0)
        nlfsr_writef(out, "input [%zu:0] given, ", reg->inputs.count - 1);
    nlfsr_writef(out, "input [%zu:0] expected);\n", reg->outputs.count - 1);

    nlfsr_write(out, "        begin\n"
                     "            enable = advance;\n");
    if (reg->inputs.count > 0)
        nlfsr_write(out, "            inputs = given;\n");
    nlfsr_write(out, "            #1 if (outputs !== expected) failures = failures + 1;\n"
                     "            clk = 1;\n"
                     "            #1 clk = 0;\n"
                     "        end\n"
                     "    endtask\n"
                     "\n");
}

/* Simulates tick number `tick`, counting from 1, and writes the call that checks it. */
static void write_tick(struct writer *out, struct simulation *simulation, size_t tick)
{
    const nlfsr_register *reg = simulation->reg;
    bool advances = tick % HOLD_EVERY != 0;
    uint8_t inputs[NLFSR_MAX_NAMES / 8] = {0};
    draw_bits(simulation, inputs, reg->inputs.count);

    /* A tick that holds the state has outputs too, so the step is always taken, on a copy. */
    uint8_t outputs[NLFSR_MAX_NAMES / 8];
    uint8_t next_state[MAX_STATE_SIZE];
    size_t state_size = bytes_for(reg->bits.count);
    memcpy(next_state, simulation->state, state_size);
    nlfsr_register_step(reg, next_state, state_size, inputs, bytes_for(reg->inputs.count), outputs,
                        bytes_for(reg->outputs.count));
    if (advances)
        memcpy(simulation->state, next_state, state_size);

    nlfsr_writef(out, "        tick(%d, ", advances ? 1 : 0);
    if (reg->inputs.count > 0) {
        nlfsr_verilog_write_constant(out, inputs, reg->inputs.count);
        nlfsr_write(out, ", ");
    }
    nlfsr_verilog_write_constant(out, outputs, reg->outputs.count);
    nlfsr_write(out, ");\n");
}

/* Writes the statements that load a state, run the ticks, and check the last state. */
static void write_checks(struct writer *out, const nlfsr_register *reg)
{
    struct simulation simulation = {.reg = reg};
    draw_bits(&simulation, simulation.state, reg->bits.count);
    nlfsr_write(out, "        load_state = ");
    nlfsr_verilog_write_constant(out, simulation.state, reg->bits.count);
    nlfsr_write(out, ";\n"
                     "        #1 clk = 1;\n"
                     "        #1 clk = 0;\n"
                     "        load = 0;\n");

    for (size_t tick = 1; tick <= TICKS; tick++)
        write_tick(out, &simulation, tick);

    nlfsr_write(out, "        if (state !== ");
    nlfsr_verilog_write_constant(out, simulation.state, reg->bits.count);
    nlfsr_write(out, ")\n"
                     "            failures = failures + 1;\n");
}

/* Verilog-2005 has no way to set an exit status. $stop is its sign of failure, and Icarus, which
 * would wait there for a command, has a task of its own. */
void nlfsr_verilog_end_test_bench(struct writer *out)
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
                     "        $finish;\n"
                     "    end\n"
                     "endmodule\n"
                     "`endif\n");
}

void nlfsr_verilog_begin_test_bench(struct writer *out, const char *name)
{
    nlfsr_writef(out,
                 "\n"
                 "`ifndef SYNTHESIS\n"
                 "// Prints PASS, or stops with FAIL.\n"
                 "module %s_tb;\n",
                 name);
}

void nlfsr_verilog_write_test_bench(struct writer *out, const nlfsr_register *reg, const char *name)
{
    nlfsr_verilog_begin_test_bench(out, name);
    write_signals(out, reg);
    write_instance(out, reg, name);
    write_tick_task(out, reg);
    nlfsr_write(out, "    initial begin\n");
    write_checks(out, reg);
    nlfsr_verilog_end_test_bench(out);
}
