/* Widening logic from one clock to a step of several. Only the taps and the signals' roots change.
 *
 * With S clocks a step, a tap at distance d stands for the S values from d clocks before the step
 * onwards. In the window that was made a steps ago, the first of those is at bit
 *
 *     64 + (a - 1) * S - d.
 *
 * Successive windows overlap by 64 - S bits. So if S is at most 32, some window holds all S values,
 * and one shift brings them to the bottom. If S is 64, they are joined from two windows. */
#include "kernel/compile/window.h"

#include "transform/cost.h"

size_t nlfsr_choose_step(const struct model *model)
{
    size_t clocks = nlfsr_clocks_per_step(model->reg, model->reg->bits.count);
    if (clocks >= WINDOW_BITS)
        return WINDOW_BITS;
    return MIN(clocks, WINDOW_BITS / 2);
}

/* The window that was made `age` steps ago. Only outputs read the present step's, of age 0. */
static uint32_t add_window(struct circuit *wide, uint32_t signal, uint32_t age)
{
    struct gate gate = {.kind = GATE_TAP, .source = signal, .distance = age};
    return nlfsr_circuit_add(wide, gate);
}

static uint32_t add_shift(struct circuit *wide, uint32_t word, uint32_t bits)
{
    struct gate gate = {.kind = GATE_SHIFT, .immediate = (uint16_t)bits, .in = {word}};
    return nlfsr_circuit_add(wide, gate);
}

static uint32_t add_funnel(struct circuit *wide, uint32_t low, uint32_t high, uint32_t bits)
{
    struct gate gate = {.kind = GATE_FUNNEL, .immediate = (uint16_t)bits, .in = {low, high}};
    return nlfsr_circuit_add(wide, gate);
}

static uint32_t widen_tap(struct circuit *wide, const struct gate *tap, uint32_t step)
{
    /* A window that starts with the tap's first value needs no shift. */
    if (tap->distance >= WINDOW_BITS && (tap->distance - WINDOW_BITS) % step == 0)
        return add_window(wide, tap->source, 1 + (tap->distance - WINDOW_BITS) / step);

    /* Of the windows that hold the tap's last value, the oldest is ready the soonest. That value
     * lies `below_top` bits below its top. */
    uint32_t age = tap->distance / step;
    uint32_t below_top = tap->distance % step;
    uint32_t window = add_window(wide, tap->source, age);
    if (step < WINDOW_BITS)
        return add_shift(wide, window, WINDOW_BITS - step - below_top);

    uint32_t older = add_window(wide, tap->source, age + 1);
    return add_funnel(wide, older, window, WINDOW_BITS - below_top);
}

/* A signal's next window is its last one with the step's values shifted in at the top. */
static uint32_t next_window(struct circuit *wide, uint32_t signal, uint32_t values, uint32_t step)
{
    if (step == WINDOW_BITS)
        return values;
    return add_funnel(wide, add_window(wide, signal, 1), values, step);
}

static bool widen_circuit(struct circuit *wide, const struct circuit *narrow, size_t signal_count,
                          uint32_t step, nlfsr_error *error)
{
    uint32_t *widened = NULL; /* For each narrow gate, the index of the wide one. */
    if (!nlfsr_circuit_init(wide, narrow->root_count, error) ||
        !ALLOCATE(widened, narrow->gates.count, error))
        return false;

    for (uint32_t index = 0; index < narrow->gates.count; index++) {
        struct gate gate = *gate_at(narrow, index);
        for (size_t i = 0; i < gate_arity(&gate); i++)
            gate.in[i] = widened[gate.in[i]];
        if (gate.kind == GATE_TAP)
            widened[index] = widen_tap(wide, &gate, step);
        else
            widened[index] = nlfsr_circuit_add(wide, gate);
    }

    for (size_t root = 0; root < narrow->root_count; root++)
        wide->roots[root] = widened[narrow->roots[root]];
    for (uint32_t s = 0; s < signal_count; s++)
        wide->roots[s] = next_window(wide, s, wide->roots[s], step);

    free(widened);
    return !wide->failed;
}

bool nlfsr_logic_widen(struct logic *logic, size_t step, nlfsr_error *error)
{
    for (size_t s = 0; s < logic->signal_count; s++)
        logic->lengths[s] = (uint32_t)divide_up(logic->lengths[s], step);

    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        if (!logic_has_mode(logic, mode))
            continue;
        struct circuit narrow = logic->circuits[mode];
        bool ok = widen_circuit(&logic->circuits[mode], &narrow, logic->signal_count,
                                (uint32_t)step, error);
        nlfsr_circuit_free(&narrow);
        if (!ok)
            return false;
    }
    return true;
}
