/* The check looks only at the finished machine, so it trusts none of the steps that made it.
 *
 * It simulates the trial of trial.h with three values: 0, 1 and unknown. Every flip-flop begins as
 * unknown, and so is every port in the cycles where a user need not drive it. A gate is known only
 * if the known inputs decide it. So an output that comes out known would be the same whatever the
 * unknowns were. That covers every state at power-up, a restart at any moment, and parameters that
 * change once `valid` has risen. The keys and inputs themselves are samples. */
#include "hardware/check.h"

#include "base/sort.h"
#include "hardware/trial.h"

/* Each word has a bit for each case. A case that is in neither is unknown. */
struct level {
    uint64_t is_one, is_zero;
};

struct simulator {
    const struct design *design;
    struct level *gates;
    struct level *flip_flops;
    struct level *ports; /* for each bit of the inputs */
    size_t cycle;
    nlfsr_error *error;
};

static struct level known_level(uint64_t word)
{
    return (struct level){.is_one = word, .is_zero = ~word};
}

static struct level evaluate(const struct simulator *simulator, const struct gate *gate)
{
    struct level a = simulator->gates[gate->in[0]];
    struct level b = simulator->gates[gate->in[1]];
    switch (gate->kind) {
    case GATE_TAP:
        return simulator->flip_flops[gate->source];
    case GATE_INPUT:
        return simulator->ports[gate->source];
    case GATE_XOR:
        return (struct level){(a.is_one & b.is_zero) | (a.is_zero & b.is_one),
                              (a.is_one & b.is_one) | (a.is_zero & b.is_zero)};
    case GATE_AND:
        return (struct level){a.is_one & b.is_one, a.is_zero | b.is_zero};
    case GATE_AND_NOT:
        return (struct level){a.is_zero & b.is_one, a.is_one | b.is_zero};
    case GATE_OR:
        return (struct level){a.is_one | b.is_one, a.is_zero & b.is_zero};
    default:
        return known_level(gate->kind == GATE_ONE ? UINT64_MAX : 0);
    }
}

static void drive_ports(struct simulator *simulator, const struct cycle *cycle)
{
    const struct ports *ports = &simulator->design->ports;
    for (size_t i = 0; i < ports->first[PORT_READY]; i++) {
        const struct port *port = &ports->list.at[i];
        for (size_t bit = port->first_bit; bit < port->first_bit + port->width; bit++)
            simulator->ports[bit] =
                cycle->is_known[i] ? known_level(cycle->inputs[bit]) : (struct level){0};
    }
}

static bool check_outputs(const struct simulator *simulator, const struct cycle *cycle)
{
    const struct design *design = simulator->design;
    for (size_t i = design->ports.first[PORT_READY]; i < design->ports.list.count; i++) {
        const struct port *port = &design->ports.list.at[i];
        for (size_t k = 0; cycle->is_known[i] && k < port->width; k++) {
            size_t bit = port->first_bit + k;
            struct level level = simulator->gates[design->machine.outputs.at[bit]];
            if (level.is_one != cycle->outputs[bit] || level.is_zero != ~cycle->outputs[bit])
                return FAIL_INTERNALLY(
                    simulator->error, "output bit %zu of the design is %s in cycle %zu", bit,
                    ~(level.is_one | level.is_zero) ? "unknown" : "wrong", simulator->cycle);
        }
    }
    return true;
}

static bool simulate_cycle(void *context, const struct cycle *cycle)
{
    struct simulator *simulator = context;
    const struct machine *machine = &simulator->design->machine;
    drive_ports(simulator, cycle);
    for (uint32_t index = 0; index < machine->circuit.gates.count; index++)
        simulator->gates[index] = evaluate(simulator, gate_at(&machine->circuit, index));
    if (!check_outputs(simulator, cycle))
        return false;

    for (size_t i = 0; i < machine->flip_flops.count; i++) {
        const struct flip_flop *flip_flop = &machine->flip_flops.at[i];
        struct level enable =
            simulator->gates[flip_flop->ignores_enable ? ONE_GATE : machine->enable];
        struct level *held = &simulator->flip_flops[i];
        struct level next = simulator->gates[flip_flop->next];
        held->is_one = (enable.is_one & next.is_one) | (enable.is_zero & held->is_one);
        held->is_zero = (enable.is_one & next.is_zero) | (enable.is_zero & held->is_zero);
    }
    simulator->cycle++;
    return true;
}

static bool check_behaviour(const struct design *design, nlfsr_error *error)
{
    struct simulator simulator = {.design = design, .error = error};
    bool ok = ALLOCATE(simulator.gates, design->machine.circuit.gates.count, error) &&
              ALLOCATE(simulator.flip_flops, design->machine.flip_flops.count, error) &&
              ALLOCATE(simulator.ports, design->ports.input_bits, error) &&
              nlfsr_run_trial(design, simulate_cycle, &simulator, error);
    free(simulator.gates);
    free(simulator.flip_flops);
    free(simulator.ports);
    return ok;
}

/* These are the flip-flops and port bits that a gate depends on. */
struct support {
    uint32_t leaves[2 * MAX_LUT_INPUTS];
    size_t count;
};

static void find_support(struct support *supports, const struct gate *gate, uint32_t index)
{
    struct support *support = &supports[index];
    if (is_leaf(gate) && !is_constant_gate(index))
        support->leaves[support->count++] = index;
    for (size_t i = 0; i < gate_arity(gate); i++) {
        const struct support *input = &supports[gate->in[i]];
        memcpy(support->leaves + support->count, input->leaves, input->count * sizeof(uint32_t));
        support->count += input->count;
    }
    support->count = nlfsr_sort_unique(support->leaves, support->count);
}

static bool check_one_level(const struct design *design, nlfsr_error *error)
{
    const struct circuit *circuit = &design->machine.circuit;
    struct support *supports = NULL;
    bool ok = ALLOCATE(supports, circuit->gates.count, error);
    for (uint32_t index = 0; ok && index < circuit->gates.count; index++) {
        find_support(supports, gate_at(circuit, index), index);
        if (supports[index].count > design->request.lut_inputs)
            ok = FAIL_INTERNALLY(error, "a function of the pipeline has over %u inputs",
                                 design->request.lut_inputs);
    }
    free(supports);
    return ok;
}

bool nlfsr_check_design(const struct design *design, nlfsr_error *error)
{
    return (design->report.levels != 1 || check_one_level(design, error)) &&
           check_behaviour(design, error);
}
