/* Finding which signals wait for which, and ordering them for the longest step.
 *
 * This reads the gates and not the register's polynomials, since a circuit may read taps whose
 * terms cancel, and its words must be right at every gate. */
#include "kernel/compile/precedence.h"

#include "kernel/compile/shifts.h"

/* How a signal's next value depends on a gate. It can do so in both ways. */
enum {
    ADDED = 1,  /* An odd number of paths lead from the gate to the root through XORs alone. */
    NEEDED = 2, /* The gate's value must be known before the signal's. */
};

/* For each signal, the distance of the nearest tap that it needs of each, or else WINDOW_BITS. */
struct needs {
    uint8_t nearest[MAX_ORDERED_SIGNALS][MAX_ORDERED_SIGNALS];
};

/* Fills in one signal's row of the needs. `marks` has a zero for each gate, before and after. */
static void find_needs(uint8_t *nearest, const struct circuit *circuit, uint32_t signal,
                       uint8_t *marks)
{
    memset(nearest, WINDOW_BITS, MAX_ORDERED_SIGNALS);
    marks[circuit->roots[signal]] = ADDED;

    /* Going backwards, all the readers of a gate are met before the gate itself. */
    for (uint32_t index = circuit->roots[signal] + 1; index-- > 0;) {
        const struct gate *gate = gate_at(circuit, index);
        uint8_t mark = marks[index];
        marks[index] = 0;
        if (mark == 0 || gate->distance >= WINDOW_BITS)
            continue;

        if (gate->kind == GATE_TAP && (gate->source != signal || mark != ADDED))
            nearest[gate->source] = (uint8_t)MIN(nearest[gate->source], gate->distance);
        for (size_t i = 0; i < gate_arity(gate); i++) {
            if (gate->kind == GATE_XOR && mark == ADDED)
                marks[gate->in[i]] ^= ADDED;
            else
                marks[gate->in[i]] |= NEEDED;
        }
    }
}

/* The longest step for which a signal can be computed before all of `others`. */
static size_t step_ahead_of(const uint8_t *nearest, const uint8_t *others, size_t count)
{
    size_t step = WINDOW_BITS;
    for (size_t i = 0; i < count; i++)
        step = MIN(step, nearest[others[i]]);
    return step;
}

/* Of the signals that are left, moves the one that allows the longest step to the front, and
 * returns that step. No other choice does better: one of them must be first, and taking any away
 * only helps the rest. */
static size_t choose_first(uint8_t *left, size_t count, const struct needs *needs)
{
    size_t best = 0;
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        size_t step = step_ahead_of(needs->nearest[left[i]], left, count);
        if (step > longest) {
            best = i;
            longest = step;
        }
    }

    uint8_t first = left[best];
    left[best] = left[0];
    left[0] = first;
    return longest;
}

static void order_signals(struct precedence *precedence, const struct circuit *circuit,
                          size_t signal_count, uint8_t *marks)
{
    struct needs needs;
    for (uint32_t s = 0; s < signal_count; s++) {
        find_needs(needs.nearest[s], circuit, s, marks);
        precedence->order[s] = (uint8_t)s;

        /* No order helps a signal that needs itself. */
        if (needs.nearest[s][s] == precedence->plain_step)
            return;
    }

    precedence->longest_step = WINDOW_BITS;
    for (size_t done = 0; done < signal_count; done++) {
        size_t step = choose_first(precedence->order + done, signal_count - done, &needs);
        precedence->longest_step = MIN(precedence->longest_step, step);
    }
    VERIFY(precedence->longest_step >= precedence->plain_step);
}

bool nlfsr_find_precedence(struct precedence *precedence, const struct circuit *circuit,
                           size_t signal_count)
{
    size_t plain_step = nearest_tap(circuit, signal_count);
    plain_step = MIN(plain_step, WINDOW_BITS);
    *precedence = (struct precedence){.plain_step = plain_step, .longest_step = plain_step};
    if (plain_step == WINDOW_BITS || signal_count > MAX_ORDERED_SIGNALS)
        return true;

    uint8_t *marks = NULL;
    if (!ALLOCATE(marks, circuit->gates.count, circuit->error))
        return false;
    order_signals(precedence, circuit, signal_count, marks);
    free(marks);
    return true;
}
