/* This file adds flip-flops to a machine, and in the end removes those that nothing reads. */
#include "hardware/machine.h"

bool nlfsr_machine_init(struct machine *machine, size_t output_bits, nlfsr_error *error)
{
    *machine = (struct machine){.enable = ONE_GATE};
    if (!nlfsr_circuit_init(&machine->circuit, 0, error) ||
        !ALLOCATE(machine->outputs.at, output_bits, error))
        return false;
    machine->outputs.count = machine->outputs.capacity = output_bits;
    return true;
}

void nlfsr_machine_free(struct machine *machine)
{
    nlfsr_circuit_free(&machine->circuit);
    free(machine->flip_flops.at);
    free(machine->outputs.at);
    nlfsr_table_clear(&machine->delays);
}

uint32_t nlfsr_machine_port(struct machine *machine, uint32_t bit)
{
    return nlfsr_circuit_add(&machine->circuit, (struct gate){.kind = GATE_INPUT, .source = bit});
}

/* Returns NULL if the gate is no flip-flop. The pointer lasts until the next one is added. */
static struct flip_flop *flip_flop_of(const struct machine *machine, uint32_t gate)
{
    const struct gate *leaf = gate_at(&machine->circuit, gate);
    return leaf->kind == GATE_TAP ? &machine->flip_flops.at[leaf->source] : NULL;
}

uint32_t nlfsr_machine_add(struct machine *machine, enum flip_flop_role role, uint32_t bit)
{
    struct circuit *circuit = &machine->circuit;
    if (!RESERVE(machine->flip_flops, machine->flip_flops.count + 1, circuit->error))
        circuit->failed = true;
    struct gate leaf = {.kind = GATE_TAP, .source = (uint32_t)machine->flip_flops.count};
    uint32_t gate = nlfsr_circuit_add(circuit, leaf);
    if (!circuit->failed)
        machine->flip_flops.at[machine->flip_flops.count++] = (struct flip_flop){
            .role = role, .bit = bit, .gate = gate, .next = ZERO_GATE, .newest_copy = gate};
    return gate;
}

void nlfsr_machine_set(struct machine *machine, uint32_t flip_flop, uint32_t next)
{
    if (!machine->circuit.failed)
        flip_flop_of(machine, flip_flop)->next = next;
}

void nlfsr_machine_ignore_enable(struct machine *machine, uint32_t flip_flop)
{
    if (!machine->circuit.failed)
        flip_flop_of(machine, flip_flop)->ignores_enable = true;
}

/* Does nlfsr_machine_share() for a reader that counts as so many. */
static uint32_t share(struct machine *machine, uint32_t gate, uint32_t readers);

/* The copies are readers of what they delay, so they grow into a tree. */
static void add_copy(struct machine *machine, uint32_t gate)
{
    uint32_t next = share(machine, flip_flop_of(machine, gate)->next, MAX_READERS / MAX_COPIES);
    uint32_t copy = nlfsr_machine_add(machine, HOLDS_CONTROL, 0);
    if (machine->circuit.failed)
        return;
    struct flip_flop *original = flip_flop_of(machine, gate);
    original->has_twin = true;
    original->readers = 0;
    original->newest_copy = copy;
    flip_flop_of(machine, copy)->has_twin = true;
    flip_flop_of(machine, copy)->next = next;
    flip_flop_of(machine, copy)->ignores_enable = original->ignores_enable;
}

static uint32_t share(struct machine *machine, uint32_t gate, uint32_t readers)
{
    const struct flip_flop *flip_flop = flip_flop_of(machine, gate);
    if (!flip_flop || flip_flop->role != HOLDS_CONTROL || is_constant_gate(flip_flop->next) ||
        !is_leaf(gate_at(&machine->circuit, flip_flop->next)))
        return gate;
    if (flip_flop->readers + readers > MAX_READERS)
        add_copy(machine, gate);
    flip_flop_of(machine, gate)->readers += readers;
    return flip_flop_of(machine, gate)->newest_copy;
}

uint32_t nlfsr_machine_share(struct machine *machine, uint32_t gate)
{
    return share(machine, gate, 1);
}

uint32_t nlfsr_machine_delay(struct machine *machine, uint32_t gate, size_t cycles,
                             enum flip_flop_role role)
{
    struct circuit *circuit = &machine->circuit;
    for (; cycles > 0 && !is_constant_gate(gate); cycles--) {
        uint32_t delayed = nlfsr_table_get(&machine->delays, &gate, sizeof gate);
        if (delayed == ABSENT) {
            delayed = nlfsr_machine_add(machine, role, 0);
            nlfsr_machine_set(machine, delayed, share(machine, gate, MAX_READERS / MAX_COPIES));
            if (!nlfsr_table_put(&machine->delays, &gate, sizeof gate, delayed, circuit->error))
                circuit->failed = true;
        }
        gate = delayed;
    }
    return gate;
}

/* Marks the gates that the outputs need, in any cycle. `pending` has room for every gate. */
static void mark_needed(const struct machine *machine, bool *is_needed, uint32_t *pending)
{
    size_t height = 0;
    for (size_t i = 0; i <= machine->outputs.count; i++) {
        uint32_t root = i < machine->outputs.count ? machine->outputs.at[i] : machine->enable;
        if (!is_needed[root])
            pending[height++] = root;
        is_needed[root] = true;
    }

    while (height > 0) {
        uint32_t index = pending[--height];
        const struct gate *gate = gate_at(&machine->circuit, index);
        const struct flip_flop *flip_flop = flip_flop_of(machine, index);
        for (size_t i = 0; i < (flip_flop ? 1 : gate_arity(gate)); i++) {
            uint32_t input = flip_flop ? flip_flop->next : gate->in[i];
            if (!is_needed[input])
                pending[height++] = input;
            is_needed[input] = true;
        }
    }
}

/* Closes the gaps in place. A gate's inputs come before it, so they have their new numbers. */
static void drop_the_rest(struct machine *machine, const bool *is_needed, uint32_t *numbers)
{
    struct circuit *circuit = &machine->circuit;
    uint32_t gates = 0;
    uint32_t flip_flops = 0;
    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        if (!is_needed[index] && !is_constant_gate(index))
            continue;
        struct gate gate = circuit->gates.at[index];
        for (size_t i = 0; i < gate_arity(&gate); i++)
            gate.in[i] = numbers[gate.in[i]];
        if (gate.kind == GATE_TAP) {
            machine->flip_flops.at[flip_flops] = machine->flip_flops.at[gate.source];
            gate.source = flip_flops++;
        }
        numbers[index] = gates;
        circuit->gates.at[gates++] = gate;
    }
    circuit->gates.count = gates;
    machine->flip_flops.count = flip_flops;
    nlfsr_table_clear(&circuit->known);
}

static bool set_roots(struct machine *machine, const uint32_t *numbers)
{
    struct circuit *circuit = &machine->circuit;
    free(circuit->roots);
    if (!ALLOCATE(circuit->roots, machine->flip_flops.count + machine->outputs.count + 1,
                  circuit->error))
        return false;

    for (size_t i = 0; i < machine->flip_flops.count; i++) {
        struct flip_flop *flip_flop = &machine->flip_flops.at[i];
        flip_flop->gate = numbers[flip_flop->gate];
        flip_flop->next = numbers[flip_flop->next];
        circuit->roots[circuit->root_count++] = flip_flop->next;
    }
    for (size_t i = 0; i < machine->outputs.count; i++) {
        machine->outputs.at[i] = numbers[machine->outputs.at[i]];
        circuit->roots[circuit->root_count++] = machine->outputs.at[i];
    }
    machine->enable = numbers[machine->enable];
    circuit->roots[circuit->root_count++] = machine->enable;
    VERIFY_WITH(nlfsr_circuit_verify(circuit));
    return true;
}

bool nlfsr_machine_finish(struct machine *machine)
{
    struct circuit *circuit = &machine->circuit;
    bool *is_needed = NULL;
    uint32_t *scratch = NULL;
    bool ok = !circuit->failed && ALLOCATE(is_needed, circuit->gates.count, circuit->error) &&
              ALLOCATE(scratch, circuit->gates.count, circuit->error);
    if (ok) {
        mark_needed(machine, is_needed, scratch);
        drop_the_rest(machine, is_needed, scratch);
        ok = set_roots(machine, scratch);
    }
    free(is_needed);
    free(scratch);
    return ok;
}
