/* Making a register's circuit from its polynomials, and choosing between that and its layers'. */
#include "gates/gates.h"

#include "circuit/factor.h"
#include "circuit/merge.h"
#include "circuit/polish.h"
#include "gates/layered.h"

enum {
    /* Polynomials with more factors than this for each gate of the layers are not worth factoring.
     */
    HOPELESS_FACTORS_PER_GATE = 4,
    /* One that is so many times larger still is not even worth a search for its nonzero terms. */
    HOPELESS_EXCESS = 64
};

static struct variables variables_of(const struct gate_request *request)
{
    return (struct variables){.leaves = request->leaves,
                              .leaf_count = variable_count(request->reg)};
}

static bool factor_polynomials(struct circuit *circuit, const struct gate_request *request)
{
    size_t count = request->function_count;
    const nlfsr_anf **functions = nlfsr_allocate(count, sizeof(nlfsr_anf *), circuit->error);
    if (!functions)
        return false;
    for (size_t i = 0; i < count; i++)
        functions[i] = function_at(request->reg, request->functions[i]);

    struct factoring factoring;
    bool ok = nlfsr_factoring_init(&factoring, circuit, variables_of(request), request->ternary) &&
              nlfsr_factor(&factoring, circuit->roots, functions, count);
    nlfsr_factoring_free(&factoring);
    free(functions);
    return ok;
}

static void replace(struct circuit *circuit, const struct circuit *other)
{
    nlfsr_circuit_free(circuit);
    *circuit = *other;
}

static bool polish(struct circuit *circuit, const struct gate_request *request)
{
    enum arrangement arrangement = request->shallow ? SHALLOWEST : OLDEST_FIRST;
    struct circuit polished;
    bool ok = nlfsr_circuit_polish(&polished, circuit, arrangement, request->ternary);
    replace(circuit, &polished);
    return ok;
}

/* The factoring makes its chains in a good order already. */
static bool make_from_polynomials(struct circuit *circuit, const struct gate_request *request,
                                  nlfsr_error *error)
{
    if (!nlfsr_circuit_init(circuit, request->function_count, error) ||
        !factor_polynomials(circuit, request))
        return false;
    return !request->shallow || polish(circuit, request);
}

static bool has_written_forms(const struct gate_request *request)
{
    for (size_t i = 0; i < request->function_count; i++)
        if (*written_slot(request->reg, request->functions[i]))
            return true;
    return false;
}

/* Whether the polynomials have more than so many factors, in terms that are not zero. */
static bool has_more_factors(const struct gate_request *request, size_t most)
{
    struct variables variables = variables_of(request);
    size_t factors = 0;
    for (size_t i = 0; i < request->function_count; i++) {
        const nlfsr_anf *function = function_at(request->reg, request->functions[i]);
        if (anf_factors(function) / HOPELESS_EXCESS > most)
            return true;
        FOR_EACH_TERM (term, anf_terms(function)) {
            if (!nlfsr_contains_zero(&variables, term))
                factors += term.degree;
            if (factors > most)
                return true;
        }
    }
    return false;
}

static bool count_merged_gates(size_t *count, const struct circuit *circuit,
                               enum ternary_gates ternary)
{
    struct circuit merged;
    struct circuit_size size = {0};
    bool ok =
        nlfsr_circuit_merge(&merged, circuit, ternary, 0) && nlfsr_circuit_measure(&size, &merged);
    nlfsr_circuit_free(&merged);
    *count = size.gates;
    return ok;
}

/* Layers may read a recent tap that cancels in the end. The kernel would then lose far more by
 * computing fewer clocks at once than it could gain in gates. */
static bool reads_nearer_taps(const struct circuit *layered, const struct circuit *factored)
{
    for (size_t root = 0; root < layered->root_count; root++) {
        uint32_t distance = root_gate(factored, root)->distance;
        if (root_gate(layered, root)->distance < distance)
            return true;
    }
    return false;
}

static bool keep_cheaper(struct circuit *layered, const struct gate_request *request,
                         nlfsr_error *error)
{
    struct circuit factored;
    size_t factored_gates = 0;
    size_t layered_gates = 0;
    bool ok = make_from_polynomials(&factored, request, error) &&
              count_merged_gates(&factored_gates, &factored, request->ternary) &&
              count_merged_gates(&layered_gates, layered, request->ternary);

    if (ok && (factored_gates <= layered_gates || reads_nearer_taps(layered, &factored)))
        replace(layered, &factored);
    else
        nlfsr_circuit_free(&factored);
    return ok;
}

static bool make_gates(struct circuit *circuit, const struct gate_request *request,
                       nlfsr_error *error)
{
    if (!has_written_forms(request))
        return make_from_polynomials(circuit, request, error);

    struct circuit_size size;
    if (!nlfsr_circuit_init(circuit, request->function_count, error) ||
        !nlfsr_add_layered_roots(circuit, request) || !polish(circuit, request) ||
        !nlfsr_circuit_measure(&size, circuit))
        return false;
    if (has_more_factors(request, HOPELESS_FACTORS_PER_GATE * size.gates + request->function_count))
        return true;
    return keep_cheaper(circuit, request, error);
}

static struct gate *list_plain_leaves(const nlfsr_register *reg, nlfsr_error *error)
{
    struct gate *leaves = NULL;
    if (!ALLOCATE(leaves, variable_count(reg), error))
        return NULL;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++)
        leaves[bit] = (struct gate){.kind = GATE_TAP, .source = bit, .distance = 1};
    for (uint32_t i = 0; i < reg->inputs.count; i++)
        leaves[reg->bits.count + i] =
            (struct gate){.kind = GATE_INPUT, .source = i, .distance = FAR_AWAY};
    return leaves;
}

bool nlfsr_gates_make(struct circuit *circuit, const struct gate_request *request,
                      nlfsr_error *error)
{
    *circuit = (struct circuit){0};
    if (request->leaves)
        return make_gates(circuit, request, error);

    struct gate *leaves = list_plain_leaves(request->reg, error);
    struct gate_request with_leaves = *request;
    with_leaves.leaves = leaves;
    bool ok = leaves && make_gates(circuit, &with_leaves, error);
    free(leaves);
    return ok;
}
