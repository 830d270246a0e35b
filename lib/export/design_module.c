/* This file writes a machine as it is: a `reg` for each flip-flop, and an expression for what it
 * takes. A choice is written with & and |, never with ?: or `if`. Synthesis would turn those into
 * the resets and enables of flip-flops, which in an FPGA are slower to reach than a LUT's inputs.
 */
#include "export/design_module.h"

#include "export/listing.h"
#include "export/verilog_names.h"

enum { NAMES_ON_A_LINE = 6 };

struct module {
    const struct design *design;
    const struct machine *machine;
    const char *name;
    struct listing listing;
    struct notation notation;
    uint32_t *numbers; /* for each gate that is a flip-flop or is held, the number in its name */
};

static bool is_vector(const struct port *port)
{
    return (port->role >= PORT_LOAD_STATE && port->role <= PORT_INPUT) || port->role >= PORT_OUTPUT;
}

void nlfsr_write_port_range(struct writer *out, const struct port *port)
{
    if (is_vector(port))
        nlfsr_writef(out, "[%zu:0] ", port->width - 1);
}

static struct label port_name(const struct module *module, const struct port *port)
{
    return nlfsr_verilog_port(module->design->source, port);
}

static void write_port_bit(struct writer *out, const struct module *module, const struct port *port,
                           size_t bit)
{
    nlfsr_write(out, port_name(module, port).text);
    if (is_vector(port))
        nlfsr_writef(out, "[%zu]", bit);
}

static const struct port *input_port_of(const struct ports *ports, size_t bit)
{
    size_t low = 0;
    size_t end = ports->first[PORT_READY];
    while (low + 1 < end) {
        size_t middle = (low + end) / 2;
        *(ports->list.at[middle].first_bit <= bit ? &low : &end) = middle;
    }
    return &ports->list.at[low];
}

/* This writes the names of the module's notation. */
static void write_name(struct writer *out, void *context, uint32_t index)
{
    const struct module *module = context;
    const struct gate *gate = gate_at(&module->machine->circuit, index);
    if (gate->kind == GATE_INPUT) {
        const struct port *port = input_port_of(&module->design->ports, gate->source);
        write_port_bit(out, module, port, gate->source - port->first_bit);
        return;
    }

    const char *prefix = "gate";
    struct label suffix;
    nlfsr_format(suffix.text, sizeof suffix.text, "%zu", (size_t)module->numbers[index]);
    if (gate->kind == GATE_TAP) {
        static const char *const prefixes[] = {
            [HOLDS_STATE] = "bit", [HOLDS_STAGE] = "stage", [HOLDS_CONTROL] = "control"};
        const struct flip_flop *flip_flop = &module->machine->flip_flops.at[gate->source];
        prefix = prefixes[flip_flop->role];
        if (flip_flop->role == HOLDS_STATE)
            suffix = nlfsr_variable_label(module->design->source, flip_flop->bit);
    }
    nlfsr_write(out, nlfsr_verilog_wire(prefix, suffix.text, module->name).text);
}

static void number_names(struct module *module)
{
    uint32_t counts[HOLDS_CONTROL + 1] = {0};
    for (size_t i = 0; i < module->machine->flip_flops.count; i++) {
        const struct flip_flop *flip_flop = &module->machine->flip_flops.at[i];
        module->numbers[flip_flop->gate] = counts[flip_flop->role]++;
    }
    for (uint32_t i = 0; i < module->listing.order.count; i++)
        module->numbers[module->listing.order.at[i]] = i;
}

static void write_separator(struct writer *out, size_t names_so_far)
{
    nlfsr_write(out, names_so_far % NAMES_ON_A_LINE == 0 ? ",\n        " : ", ");
}

/* Lint would warn of a bit that nothing reads, so a wire named `unused` reads every input. */
static void write_ports(struct writer *out, const struct module *module)
{
    const struct ports *ports = &module->design->ports;
    nlfsr_writef(out, "module %s (\n    input wire clk", module->name);
    for (size_t i = 0; i < ports->list.count; i++) {
        const struct port *port = &ports->list.at[i];
        nlfsr_write(out, is_input_port(port) ? ",\n    input wire " : ",\n    output wire ");
        nlfsr_write_port_range(out, port);
        nlfsr_write(out, port_name(module, port).text);
    }

    nlfsr_write(out, "\n);\n    wire unused = &{");
    nlfsr_write(out, module->machine->flip_flops.count > 0 ? module->notation.zero : "clk");
    for (size_t i = 0; i < ports->first[PORT_READY]; i++) {
        write_separator(out, i + 1);
        nlfsr_write(out, port_name(module, &ports->list.at[i]).text);
    }
    nlfsr_write(out, "};\n");
}

/* Writes `before` and then the names of the flip-flops of a role, if there are any. Returns how
 * many there are. */
static size_t write_names(struct writer *out, struct module *module, enum flip_flop_role role,
                          const char *before)
{
    size_t count = 0;
    for (size_t i = 0; i < module->machine->flip_flops.count; i++) {
        if (module->machine->flip_flops.at[i].role != role)
            continue;
        if (count == 0)
            nlfsr_write(out, before);
        else
            write_separator(out, count);
        write_name(out, module, module->machine->flip_flops.at[i].gate);
        count++;
    }
    return count;
}

static void write_declarations(struct writer *out, struct module *module)
{
    if (write_names(out, module, HOLDS_STATE, "\n    // The register.\n    reg ") > 0)
        nlfsr_write(out, ";\n");
    if (write_names(out, module, HOLDS_STAGE, "\n    // Values on their way.\n    reg ") > 0)
        nlfsr_write(out, ";\n");
    size_t count = write_names(out, module, HOLDS_CONTROL, "\n    // The controller.\n    reg ");
    if (count > 0) {
        write_names(out, module, HOLDS_CONTROL, ";\n    initial {");
        nlfsr_writef(out, "} = {%zu{1'b0}};\n", count);
    }

    const struct listing *listing = &module->listing;
    for (size_t i = 0; i < listing->order.count; i++) {
        nlfsr_write(out, i == 0 ? "\n    wire " : "    wire ");
        write_name(out, module, listing->order.at[i]);
        nlfsr_write(out, " = ");
        nlfsr_write_definition(out, listing, listing->order.at[i], &module->notation);
        nlfsr_write(out, ";\n");
    }
}

static void write_outputs(struct writer *out, struct module *module)
{
    const struct ports *ports = &module->design->ports;
    nlfsr_write(out, "\n");
    for (size_t i = ports->first[PORT_READY]; i < ports->list.count; i++) {
        const struct port *port = &ports->list.at[i];
        for (size_t bit = 0; bit < port->width; bit++) {
            nlfsr_write(out, "    assign ");
            write_port_bit(out, module, port, bit);
            nlfsr_write(out, " = ");
            nlfsr_write_root(out, &module->listing,
                             module->machine->flip_flops.count + port->first_bit + bit,
                             &module->notation);
            nlfsr_write(out, ";\n");
        }
    }
}

/* Flip-flops that agree in these are assigned in one block. */
struct block {
    bool has_twins, ignores_enable;
};

static void begin_clocked_block(struct writer *out, struct module *module, struct block block)
{
    const struct machine *machine = module->machine;
    nlfsr_write(out, "\n");
    if (block.has_twins)
        nlfsr_write(out, "    // These are copies that share out the readers of a signal. "
                         "Synthesis must not merge them.\n    (* keep *)\n");
    nlfsr_write(out, "    always @(posedge clk) ");
    if (machine->enable != ONE_GATE && !block.ignores_enable) {
        nlfsr_write(out, "if (");
        nlfsr_write_root(out, &module->listing, machine->circuit.root_count - 1, &module->notation);
        nlfsr_write(out, ") ");
    }
    nlfsr_write(out, "begin\n");
}

static void write_clocked_block(struct writer *out, struct module *module, struct block block)
{
    bool is_open = false;
    for (size_t i = 0; i < module->machine->flip_flops.count; i++) {
        const struct flip_flop *flip_flop = &module->machine->flip_flops.at[i];
        if (flip_flop->has_twin != block.has_twins ||
            flip_flop->ignores_enable != block.ignores_enable)
            continue;
        if (!is_open)
            begin_clocked_block(out, module, block);
        is_open = true;
        nlfsr_write(out, "        ");
        write_name(out, module, flip_flop->gate);
        nlfsr_write(out, " <= ");
        nlfsr_write_root(out, &module->listing, i, &module->notation);
        nlfsr_write(out, ";\n");
    }
    if (is_open)
        nlfsr_write(out, "    end\n");
}

bool nlfsr_write_design_module(struct writer *out, const struct design *design, const char *name)
{
    const struct circuit *circuit = &design->machine.circuit;
    struct module module = {.design = design, .machine = &design->machine, .name = name};
    module.notation =
        (struct notation){.zero = "1'b0", .write_name = write_name, .context = &module};
    bool ok = nlfsr_listing_init(&module.listing, circuit, NULL) &&
              ALLOCATE(module.numbers, circuit->gates.count, circuit->error);
    if (ok) {
        number_names(&module);
        write_ports(out, &module);
        write_declarations(out, &module);
        write_outputs(out, &module);
        for (unsigned kind = 0; kind < 4; kind++)
            write_clocked_block(
                out, &module,
                (struct block){.has_twins = kind % 2 == 1, .ignores_enable = kind >= 2});
        nlfsr_write(out, "endmodule\n");
    }
    nlfsr_listing_free(&module.listing);
    free(module.numbers);
    return ok;
}
