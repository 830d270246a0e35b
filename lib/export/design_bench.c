/* The bench is the first case of the design's trial. It has a variable for each port: what an input
 * is given, or what an output must show. A cycle assigns only those that change, so a long set-up
 * is one `repeat`. */
#include "export/design_bench.h"

#include "export/design_module.h"
#include "export/test_bench.h"
#include "export/verilog_names.h"
#include "hardware/trial.h"

struct bench {
    struct writer *out;
    const struct design *design;
    struct cycle last; /* with only the first case in each word; nothing is known at first */
    uint8_t *bytes;    /* has room for any port */
    size_t cycles_due; /* those since the last assignment, which are not yet written */
};

static struct label port_name(const struct bench *bench, const struct port *port)
{
    return nlfsr_verilog_port(bench->design->source, port);
}

static void write_signals(const struct bench *bench)
{
    struct writer *out = bench->out;
    const struct ports *ports = &bench->design->ports;
    nlfsr_write(out, "    reg clk = 0;\n"
                     "    integer failures = 0;\n");
    for (size_t i = 0; i < ports->list.count; i++) {
        const struct port *port = &ports->list.at[i];
        struct label name = port_name(bench, port);
        nlfsr_write(out, is_input_port(port) ? "    reg " : "    wire ");
        nlfsr_write_port_range(out, port);
        nlfsr_writef(out, "%s;\n", name.text);
        if (is_input_port(port))
            continue;
        nlfsr_write(out, "    reg ");
        nlfsr_write_port_range(out, port);
        nlfsr_writef(out, "expected_%s;\n    reg checks_%s = 0;\n", name.text, name.text);
    }
}

/* Writes the instance of the module, which is called `dut` for "device under test", and the task
 * that runs one cycle. */
static void write_instance_and_task(const struct bench *bench, const char *name)
{
    struct writer *out = bench->out;
    const struct ports *ports = &bench->design->ports;
    nlfsr_writef(out, "\n    %s dut (\n        .clk(clk)", name);
    for (size_t i = 0; i < ports->list.count; i++) {
        struct label port = port_name(bench, &ports->list.at[i]);
        nlfsr_writef(out, ",\n        .%s(%s)", port.text, port.text);
    }

    nlfsr_write(out, "\n    );\n\n    task tick;\n        begin\n            #1;\n");
    for (size_t i = ports->first[PORT_READY]; i < ports->list.count; i++) {
        struct label port = port_name(bench, &ports->list.at[i]);
        nlfsr_writef(out,
                     "            if (checks_%s && %s !== expected_%s) failures = failures + 1;\n",
                     port.text, port.text, port.text);
    }
    nlfsr_write(out, "            clk = 1;\n"
                     "            #1 clk = 0;\n"
                     "        end\n"
                     "    endtask\n\n");
}

static void write_cycles_due(struct bench *bench)
{
    if (bench->cycles_due > 1)
        nlfsr_writef(bench->out, "        repeat (%zu) tick;\n", bench->cycles_due);
    else if (bench->cycles_due == 1)
        nlfsr_write(bench->out, "        tick;\n");
    bench->cycles_due = 0;
}

/* Notes a port's value in `last` and in `bytes`, and returns whether it has changed. */
static bool take_value(struct bench *bench, const struct cycle *cycle, const struct port *port)
{
    const uint64_t *words =
        (is_input_port(port) ? cycle->inputs : cycle->outputs) + port->first_bit;
    uint64_t *last =
        (is_input_port(port) ? bench->last.inputs : bench->last.outputs) + port->first_bit;
    bool has_changed = false;
    memset(bench->bytes, 0, bytes_for(port->width));
    for (size_t bit = 0; bit < port->width; bit++) {
        has_changed = has_changed || last[bit] != (words[bit] & 1);
        last[bit] = words[bit] & 1;
        xor_bit(bench->bytes, bit, (unsigned)last[bit]);
    }
    return has_changed;
}

static void write_port_change(struct bench *bench, const struct cycle *cycle, size_t index)
{
    const struct port *port = &bench->design->ports.list.at[index];
    bool is_known = cycle->is_known[index];
    bool was_known = bench->last.is_known[index];
    bool has_changed = is_known && take_value(bench, cycle, port);
    if (is_known == was_known && !has_changed)
        return;
    bench->last.is_known[index] = is_known;
    write_cycles_due(bench);

    struct writer *out = bench->out;
    struct label name = port_name(bench, port);
    if (!is_input_port(port) && is_known != was_known)
        nlfsr_writef(out, "        checks_%s = %d;\n", name.text, is_known ? 1 : 0);
    if (is_known) {
        nlfsr_writef(out, "        %s%s = ", is_input_port(port) ? "" : "expected_", name.text);
        nlfsr_verilog_write_constant(out, bench->bytes, port->width);
        nlfsr_write(out, ";\n");
    } else if (is_input_port(port)) {
        nlfsr_writef(out, "        %s = %zu'bx;\n", name.text, port->width);
    }
}

static bool write_cycle(void *context, const struct cycle *cycle)
{
    struct bench *bench = context;
    for (size_t i = 0; i < bench->design->ports.list.count; i++)
        write_port_change(bench, cycle, i);
    bench->cycles_due++;
    return true;
}

static bool write_bench(struct bench *bench, const char *name, nlfsr_error *error)
{
    nlfsr_verilog_begin_test_bench(bench->out, name);
    write_signals(bench);
    write_instance_and_task(bench, name);
    nlfsr_write(bench->out, "    initial begin\n");
    if (!nlfsr_run_trial(bench->design, write_cycle, bench, error))
        return false;
    write_cycles_due(bench);
    nlfsr_verilog_end_test_bench(bench->out);
    return true;
}

bool nlfsr_write_design_bench(struct writer *out, const struct design *design, const char *name,
                              nlfsr_error *error)
{
    const struct ports *ports = &design->ports;
    struct bench bench = {.out = out, .design = design};
    bool ok = ALLOCATE(bench.last.inputs, ports->input_bits, error) &&
              ALLOCATE(bench.last.outputs, ports->output_bits, error) &&
              ALLOCATE(bench.last.is_known, ports->list.count, error) &&
              ALLOCATE(bench.bytes, bytes_for(MAX(ports->input_bits, ports->output_bits)), error) &&
              write_bench(&bench, name, error);
    free(bench.last.inputs);
    free(bench.last.outputs);
    free(bench.last.is_known);
    free(bench.bytes);
    return ok;
}
