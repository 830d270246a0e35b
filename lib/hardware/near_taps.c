/* This file carries each gate along as a polynomial in the near taps. */
#include "hardware/near_taps.h"

#include "hardware/gates.h"

enum { PRODUCTS = 1 << MAX_NEAR_TAPS };

/* Coefficient m is a gate of the new circuit, and multiplies the taps whose bits are set in m. */
struct expansion {
    uint32_t coefficients[PRODUCTS];
};

static bool reads_no_near_tap(const struct expansion *expansion)
{
    for (size_t m = 1; m < PRODUCTS; m++)
        if (expansion->coefficients[m] != ZERO_GATE)
            return false;
    return true;
}

static struct expansion add(struct circuit *circuit, struct expansion a, const struct expansion *b)
{
    for (size_t m = 0; m < PRODUCTS; m++)
        a.coefficients[m] = apply_gate(circuit, GATE_XOR, a.coefficients[m], b->coefficients[m]);
    return a;
}

static struct expansion negate(struct circuit *circuit, struct expansion a)
{
    a.coefficients[0] = nlfsr_circuit_not(circuit, a.coefficients[0]);
    return a;
}

static struct expansion multiply(struct circuit *circuit, struct expansion a, struct expansion b)
{
    struct expansion product = {0};
    for (size_t m = 0; m < PRODUCTS; m++) {
        for (size_t n = 0; a.coefficients[m] != ZERO_GATE && n < PRODUCTS; n++) {
            uint32_t term = nlfsr_circuit_and(circuit, a.coefficients[m], b.coefficients[n]);
            product.coefficients[m | n] =
                apply_gate(circuit, GATE_XOR, product.coefficients[m | n], term);
        }
    }
    return product;
}

static struct expansion expand_gate(struct circuit *circuit, enum gate_kind kind,
                                    const struct expansion *a, const struct expansion *b)
{
    if (reads_no_near_tap(a) && reads_no_near_tap(b))
        return (struct expansion){
            {apply_gate(circuit, kind, a->coefficients[0], b->coefficients[0])}};
    if (kind == GATE_XOR)
        return add(circuit, *a, b);
    if (kind == GATE_AND)
        return multiply(circuit, *a, *b);
    if (kind == GATE_AND_NOT)
        return multiply(circuit, negate(circuit, *a), *b);
    struct expansion not_a = negate(circuit, *a);
    return negate(circuit, multiply(circuit, not_a, negate(circuit, *b)));
}

static struct expansion expand_leaf(struct circuit *circuit, const struct gate *leaf,
                                    const uint32_t *taps, size_t count)
{
    struct expansion expansion = {{nlfsr_circuit_add(circuit, *leaf)}};
    for (size_t i = 0; i < count; i++) {
        if (expansion.coefficients[0] == taps[i]) {
            expansion.coefficients[0] = ZERO_GATE;
            expansion.coefficients[(size_t)1 << i] = ONE_GATE;
        }
    }
    return expansion;
}

static uint32_t sum_up(struct circuit *circuit, const struct expansion *expansion,
                       const uint32_t *taps, size_t count)
{
    uint32_t sum = ZERO_GATE;
    for (size_t m = 0; m < (size_t)1 << count; m++) {
        uint32_t term = expansion->coefficients[m];
        for (size_t i = 0; i < count; i++)
            if (m >> i & 1)
                term = nlfsr_circuit_and(circuit, term, taps[i]);
        sum = apply_gate(circuit, GATE_XOR, sum, term);
    }
    return sum;
}

static void expand(struct circuit *expanded, const struct circuit *circuit,
                   struct expansion *expansions, const struct gate *taps, size_t count)
{
    uint32_t tap_gates[MAX_NEAR_TAPS];
    for (size_t i = 0; i < count; i++)
        tap_gates[i] = nlfsr_circuit_add(expanded, taps[i]);

    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        const struct gate *gate = gate_at(circuit, index);
        if (is_leaf(gate))
            expansions[index] = expand_leaf(expanded, gate, tap_gates, count);
        else
            expansions[index] = expand_gate(expanded, gate->kind, &expansions[gate->in[0]],
                                            &expansions[gate->in[1]]);
    }
    for (size_t root = 0; root < circuit->root_count; root++)
        expanded->roots[root] =
            sum_up(expanded, &expansions[circuit->roots[root]], tap_gates, count);
}

bool nlfsr_put_near_taps_last(struct circuit *circuit, const struct gate *taps, size_t count)
{
    struct circuit expanded;
    struct expansion *expansions = NULL;
    bool ok = nlfsr_circuit_init(&expanded, circuit->root_count, circuit->error) &&
              ALLOCATE(expansions, circuit->gates.count, circuit->error);
    if (ok)
        expand(&expanded, circuit, expansions, taps, count);
    free(expansions);
    nlfsr_circuit_free(circuit);
    *circuit = expanded;
    return ok && !circuit->failed;
}
