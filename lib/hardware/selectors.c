/* The parameters are held, so a multiplexer can take as many cycles as it likes. Its address need
 * not count in order either. This file works out where the rings stand when each level reads them,
 * and wires each bit to the place that they then pick. */
#include "hardware/selectors.h"

#include "hardware/gates.h"
#include "hardware/request.h"

static size_t count_rings(size_t period)
{
    return divide_up(log_up(period, 2), RING_BITS);
}

static size_t ring_length(size_t period, size_t ring)
{
    size_t length = MIN(period >> (RING_BITS * ring), RING_LENGTH);
    VERIFY(length >= 2);
    return length;
}

static size_t pairs_in_a_lut(size_t inputs)
{
    return inputs == 0 ? RING_LENGTH : MAX(inputs, LOADING_INPUTS) / 2;
}

/* A level is a row of LUTs that each pick from a few bits, and then if need be their OR. */
static uint32_t level_cycles(size_t period, size_t pairs, size_t ring)
{
    return ring_length(period, ring) <= pairs ? 1 : 2;
}

/* A ring's carry passes through a flip-flop for each ring between it and the first. */
static uint32_t ring_start(size_t ring)
{
    return FIRST_RELIABLE_CYCLE + (uint32_t)(ring == 0 ? 0 : ring - 1);
}

static size_t ring_position(size_t period, size_t ring, size_t cycle)
{
    return ((cycle - ring_start(ring)) >> (RING_BITS * ring)) % ring_length(period, ring);
}

uint32_t nlfsr_selectors_first_cycle(size_t period, size_t inputs)
{
    uint32_t cycle = FIRST_RELIABLE_CYCLE;
    for (size_t ring = 0; ring < count_rings(period); ring++)
        cycle += level_cycles(period, pairs_in_a_lut(inputs), ring);
    return cycle;
}

static void make_ring(struct selectors *selectors, size_t index)
{
    struct machine *machine = selectors->controller->machine;
    struct circuit *circuit = &machine->circuit;
    uint32_t *ring = selectors->rings[index];
    size_t length = ring_length(selectors->period, index);
    for (size_t i = 0; i < length; i++)
        ring[i] = nlfsr_machine_add(machine, HOLDS_CONTROL, 0);
    for (size_t i = 0; i < length; i++) {
        uint32_t next =
            choose(circuit, selectors->advances[index], ring[(i + length - 1) % length], ring[i]);
        uint32_t restart = nlfsr_machine_share(machine, selectors->controller->restart);
        nlfsr_machine_set(machine, ring[i],
                          choose(circuit, restart, i == 0 ? ONE_GATE : ZERO_GATE, next));
    }
}

void nlfsr_selectors_init(struct selectors *selectors, struct controller *controller, size_t period,
                          size_t inputs)
{
    *selectors = (struct selectors){.controller = controller,
                                    .period = period,
                                    .pairs = pairs_in_a_lut(inputs),
                                    .ring_count = count_rings(period)};
    struct machine *machine = controller->machine;
    struct circuit *circuit = &machine->circuit;
    uint32_t advance = ONE_GATE;
    for (size_t ring = 0; ring < selectors->ring_count; ring++) {
        selectors->advances[ring] = advance;
        make_ring(selectors, ring);
        advance = nlfsr_circuit_and(circuit, advance, selectors->rings[ring][RING_LENGTH - 1]);
        if (ring > 0)
            advance = nlfsr_machine_delay(machine,
                                          choose(circuit, controller->restart, ZERO_GATE, advance),
                                          1, HOLDS_CONTROL);
    }
}

/* Returns a flip-flop for the one of the gates that a ring picks. The gates are used up. */
static uint32_t pick(struct selectors *selectors, size_t ring, uint32_t *gates)
{
    struct machine *machine = selectors->controller->machine;
    struct circuit *circuit = &machine->circuit;
    size_t count = ring_length(selectors->period, ring);
    size_t zeros = 0;
    while (zeros < count && gates[zeros] == ZERO_GATE)
        zeros++;
    if (zeros == count)
        return ZERO_GATE;

    if (selectors->readers[ring]++ == MAX_READERS) {
        make_ring(selectors, ring);
        selectors->readers[ring] = 1;
    }
    for (size_t i = 0; i < count; i++)
        gates[i] = nlfsr_circuit_and(circuit, gates[i], selectors->rings[ring][i]);

    for (size_t group = selectors->pairs;; group = count) {
        for (size_t first = 0; first < count; first += group) {
            uint32_t any =
                balanced_tree(circuit, GATE_OR, gates + first, MIN(group, count - first));
            gates[first / group] = nlfsr_machine_delay(machine, any, 1, HOLDS_CONTROL);
        }
        count = divide_up(count, group);
        if (count == 1)
            return gates[0];
    }
}

/* Puts each bit at its address in a tree of so many levels. Returns false if two different bits get
 * the same address, so that the tree needs another level. */
static bool wire_bits(struct selectors *selectors, const struct selector *selector, uint32_t offset,
                      size_t levels, uint32_t *gates)
{
    size_t period = selectors->period;
    for (size_t address = 0; address < period; address++)
        gates[address] = ZERO_GATE;

    for (size_t word = selector->first_word; word < selector->first_word + period; word++) {
        if (selector->bits[word % period] == ABSENT)
            continue;
        size_t address = 0;
        size_t cycle = word + offset;
        for (size_t ring = levels; ring-- > 0;) {
            cycle -= level_cycles(period, selectors->pairs, ring);
            address = address * ring_length(period, ring) + ring_position(period, ring, cycle);
        }
        uint32_t gate =
            nlfsr_machine_port(selectors->controller->machine, selector->bits[word % period]);
        if (gates[address] != ZERO_GATE && gates[address] != gate)
            return false;
        gates[address] = gate;
    }
    return true;
}

uint32_t nlfsr_selector_gate(struct selectors *selectors, const struct selector *selector,
                             uint32_t offset)
{
    struct circuit *circuit = &selectors->controller->machine->circuit;
    uint32_t *gates = NULL;
    if (circuit->failed || !ALLOCATE(gates, selectors->period, circuit->error)) {
        circuit->failed = true;
        return ZERO_GATE;
    }

    /* With every ring, each word of the period has an address of its own. */
    size_t levels = 1;
    while (!wire_bits(selectors, selector, offset, levels, gates) && !circuit->failed)
        levels++;
    VERIFY(levels <= selectors->ring_count);

    size_t count = selectors->period;
    for (size_t ring = 0; ring < levels; ring++) {
        size_t length = ring_length(selectors->period, ring);
        count /= length;
        for (size_t i = 0; i < count; i++)
            gates[i] = pick(selectors, ring, gates + i * length);
    }
    uint32_t gate = gates[0];
    free(gates);
    return gate;
}
