/* Word-parallel logic for one stream.
 *
 * With S clocks a step, a signal's window holds its last 64 values, the newest on top, and a step
 * shifts S more in. Windows overlap, so that for S up to 32 any tap is one shift of one window. */
#include "circuit/circuit.h"

/* The window as it was `age` steps ago; 0 is this step's, which only outputs may read. */
static uint32_t window(struct logic *wide, uint32_t signal, uint32_t age)
{
    return nlfsr_logic_add(wide,
                           (struct gate){.kind = GATE_TAP, .source = signal, .distance = age});
}

static uint32_t funnel(struct logic *wide, uint32_t low, uint32_t high, uint32_t shift)
{
    return nlfsr_logic_add(
        wide, (struct gate){.kind = GATE_FUNNEL, .immediate = (uint16_t)shift, .in = {low, high}});
}

static uint32_t widen_tap(struct logic *wide, const struct gate *tap, uint32_t clocks)
{
    /* The oldest window that has the tap is ready the soonest. */
    uint32_t age = tap->distance / clocks;
    uint32_t overhang = tap->distance - age * clocks;
    if (tap->distance >= 64 && (tap->distance - 64) % clocks == 0)
        return window(wide, tap->source, 1 + (tap->distance - 64) / clocks);
    if (clocks == 64)
        return funnel(wide, window(wide, tap->source, age + 1), window(wide, tap->source, age),
                      64 - overhang);
    return nlfsr_logic_add(wide, (struct gate){.kind = GATE_SHIFT,
                                               .immediate = (uint16_t)(64 - clocks - overhang),
                                               .in = {window(wide, tap->source, age)}});
}

bool nlfsr_logic_widen(struct logic *wide, const struct logic *logic, size_t clocks)
{
    uint32_t *twins = NULL;
    if (!nlfsr_logic_init(wide, logic->signal_count, logic->root_count, logic->error) ||
        !ALLOCATE(twins, logic->gates.count, logic->error))
        return false;
    for (size_t g = 0; g < logic->gates.count; g++) {
        struct gate gate = logic->gates.at[g];
        for (size_t i = 0; i < arity(gate.kind); i++)
            gate.in[i] = twins[gate.in[i]];
        twins[g] = gate.kind == GATE_TAP ? widen_tap(wide, &gate, (uint32_t)clocks)
                                         : nlfsr_logic_add(wide, gate);
    }
    for (uint32_t r = 0; r < logic->root_count; r++) {
        uint32_t value = twins[logic->roots[r]];
        bool shifts_in = r < logic->signal_count && clocks < 64;
        wide->roots[r] =
            shifts_in ? funnel(wide, window(wide, r, 1), value, (uint32_t)clocks) : value;
    }
    free(twins);
    return !wide->failed;
}
