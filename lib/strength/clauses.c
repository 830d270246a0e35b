/* This file writes a circuit by Tseitin's method, in which a gate's value is a variable that some
 * clauses tie to its inputs. A "literal" is a variable's number, or minus that for its negation.
 *
 * An XOR that only another XOR reads is "absorbed" in that one, and gets no variable. So a whole
 * sum becomes one equation, which is a single XOR clause if the solver has those. */
#include "strength/clauses.h"

#include "base/sort.h"

/* An equation in n variables takes 2^(n-1) plain clauses, so a longer one is cut into pieces. */
enum { MAX_PLAIN_EQUATION = 4 };

struct encoder {
    const struct circuit *circuit;
    bool has_xor_clauses;
    uint32_t *uses;
    bool *is_absorbed;
    int32_t *literals; /* for each gate that is needed and not absorbed */

    /* The problem line has these two counts, so a first pass has no writer, and only counts. */
    struct writer *out;
    int32_t variables;
    size_t clauses;

    /* The equation in hand says that the XOR of its variables is `parity`. */
    ARRAY(uint32_t) equation;
    bool parity;
    ARRAY(uint32_t) pending; /* the gates that are still to be added to it */
};

static void write_clause(struct encoder *encoder, const int32_t *literals, size_t count)
{
    encoder->clauses++;
    if (!encoder->out)
        return;
    for (size_t i = 0; i < count; i++) {
        nlfsr_write(encoder->out, literals[i] < 0 ? "-" : "");
        nlfsr_write_number(encoder->out, (size_t)abs(literals[i]));
        nlfsr_write(encoder->out, " ");
    }
    nlfsr_write(encoder->out, "0\n");
}

/* Each clause rules out one assignment of the wrong parity. With no variable, the parity 1 gives
 * the empty clause, which nothing satisfies. */
static void write_plain_equation(struct encoder *encoder, const uint32_t *variables, size_t count,
                                 bool parity)
{
    for (unsigned ones = 0; ones < 1U << count; ones++) {
        if ((__builtin_parity(ones) != 0) == parity)
            continue;
        int32_t literals[MAX_PLAIN_EQUATION];
        for (size_t i = 0; i < count; i++)
            literals[i] = ones >> i & 1 ? -(int32_t)variables[i] : (int32_t)variables[i];
        write_clause(encoder, literals, count);
    }
}

/* An XOR clause says that the XOR of its literals is 1. */
static void write_xor_clause(struct encoder *encoder)
{
    if (encoder->out)
        nlfsr_write(encoder->out, encoder->parity ? "x" : "x-");
    write_clause(encoder, (const int32_t *)encoder->equation.at, encoder->equation.count);
}

/* Each piece takes the first few variables, and leaves a new one for their sum at the end. So the
 * pieces form a balanced tree, through which a value spreads sooner than along a chain. */
static bool write_equation(struct encoder *encoder)
{
    if (encoder->has_xor_clauses && encoder->equation.count > 2) {
        write_xor_clause(encoder);
        return true;
    }

    size_t first = 0;
    while (encoder->equation.count - first > MAX_PLAIN_EQUATION) {
        uint32_t piece[MAX_PLAIN_EQUATION];
        for (size_t i = 0; i < MAX_PLAIN_EQUATION - 1; i++)
            piece[i] = encoder->equation.at[first++];
        uint32_t sum = (uint32_t)++encoder->variables;
        piece[MAX_PLAIN_EQUATION - 1] = sum;
        write_plain_equation(encoder, piece, MAX_PLAIN_EQUATION, false);
        if (!PUSH(encoder->equation, sum, encoder->circuit->error))
            return false;
    }
    write_plain_equation(encoder, encoder->equation.at + first, encoder->equation.count - first,
                         encoder->parity);
    return true;
}

static bool add_pending(struct encoder *encoder, const struct gate *gate)
{
    return PUSH(encoder->pending, gate->in[0], encoder->circuit->error) &&
           PUSH(encoder->pending, gate->in[1], encoder->circuit->error);
}

/* Makes the equation which says that the pending gates add up to 0. */
static bool gather_equation(struct encoder *encoder)
{
    encoder->equation.count = 0;
    encoder->parity = false;
    while (encoder->pending.count > 0) {
        uint32_t index = encoder->pending.at[--encoder->pending.count];
        int32_t literal = encoder->literals[index];
        if (is_constant_gate(index)) {
            encoder->parity ^= index == ONE_GATE;
        } else if (encoder->is_absorbed[index]) {
            if (!add_pending(encoder, gate_at(encoder->circuit, index)))
                return false;
        } else {
            encoder->parity ^= literal < 0;
            if (!PUSH(encoder->equation, (uint32_t)abs(literal), encoder->circuit->error))
                return false;
        }
    }
    encoder->equation.count = nlfsr_sort_cancel(encoder->equation.at, encoder->equation.count);
    return true;
}

static bool encode_sum(struct encoder *encoder, const struct gate *gate, int32_t *literal)
{
    if (!add_pending(encoder, gate) || !gather_equation(encoder))
        return false;
    if (encoder->equation.count == 1) {
        int32_t only = (int32_t)encoder->equation.at[0];
        *literal = encoder->parity ? -only : only;
        return true;
    }
    *literal = ++encoder->variables;
    return PUSH(encoder->equation, (uint32_t)*literal, encoder->circuit->error) &&
           write_equation(encoder);
}

static int32_t encode_product(struct encoder *encoder, int32_t a, int32_t b)
{
    int32_t product = ++encoder->variables;
    write_clause(encoder, (const int32_t[]){-product, a}, 2);
    write_clause(encoder, (const int32_t[]){-product, b}, 2);
    write_clause(encoder, (const int32_t[]){product, -a, -b}, 3);
    return product;
}

static bool encode_gate(struct encoder *encoder, const struct gate *gate, int32_t *literal)
{
    int32_t a = encoder->literals[gate->in[0]];
    int32_t b = encoder->literals[gate->in[1]];
    switch (gate->kind) {
    case GATE_INPUT:
        *literal = (int32_t)gate->source + 1;
        return true;
    case GATE_AND:
        *literal = encode_product(encoder, a, b);
        return true;
    case GATE_AND_NOT:
        *literal = encode_product(encoder, -a, b);
        return true;
    case GATE_OR:
        *literal = -encode_product(encoder, -a, -b);
        return true;
    default:
        VERIFY(gate->kind == GATE_XOR);
        return encode_sum(encoder, gate, literal);
    }
}

static bool encode(struct encoder *encoder, struct writer *out, size_t input_count)
{
    const struct circuit *circuit = encoder->circuit;
    encoder->out = out;
    encoder->variables = (int32_t)input_count;
    encoder->clauses = 0;
    for (uint32_t index = ONE_GATE + 1; index < circuit->gates.count; index++)
        if (encoder->uses[index] > 0 && !encoder->is_absorbed[index] &&
            !encode_gate(encoder, gate_at(circuit, index), &encoder->literals[index]))
            return false;

    for (size_t root = 0; root < circuit->root_count; root++)
        if (!PUSH(encoder->pending, circuit->roots[root], circuit->error) ||
            !gather_equation(encoder) || !write_equation(encoder))
            return false;
    return true;
}

static void absorb(const struct encoder *encoder, uint32_t index)
{
    encoder->is_absorbed[index] =
        encoder->uses[index] == 1 && gate_at(encoder->circuit, index)->kind == GATE_XOR;
}

/* A root is an equation too, and so absorbs a sum as an XOR does. */
static void mark_absorbed(const struct encoder *encoder)
{
    const struct circuit *circuit = encoder->circuit;
    for (size_t root = 0; root < circuit->root_count; root++)
        absorb(encoder, circuit->roots[root]);
    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        const struct gate *gate = gate_at(circuit, index);
        if (encoder->uses[index] > 0 && gate->kind == GATE_XOR) {
            absorb(encoder, gate->in[0]);
            absorb(encoder, gate->in[1]);
        }
    }
}

static bool count_and_write(struct encoder *encoder, struct writer *out, size_t input_count)
{
    mark_absorbed(encoder);
    if (!encode(encoder, NULL, input_count))
        return false;
    nlfsr_writef(out, "p cnf %zu %zu\n", (size_t)encoder->variables, encoder->clauses);
    return encode(encoder, out, input_count);
}

bool nlfsr_write_clauses(struct writer *out, const struct circuit *circuit, size_t input_count,
                         bool has_xor_clauses)
{
    struct encoder encoder = {.circuit = circuit,
                              .has_xor_clauses = has_xor_clauses,
                              .uses = nlfsr_circuit_count_uses(circuit)};
    bool ok = encoder.uses && ALLOCATE(encoder.is_absorbed, circuit->gates.count, circuit->error) &&
              ALLOCATE(encoder.literals, circuit->gates.count, circuit->error) &&
              RESERVE(encoder.equation, MAX_PLAIN_EQUATION, circuit->error) &&
              count_and_write(&encoder, out, input_count);
    free(encoder.pending.at);
    free(encoder.equation.at);
    free(encoder.literals);
    free(encoder.is_absorbed);
    free(encoder.uses);
    return ok;
}
