/* From polynomials to gates, in three steps.
 *
 * 1. The terms that two functions have in common are taken out of both, and summed once.
 * 2. Each function is written as a sum of products, whose factors are treated in the same way.
 *    divide.c finds those products, and the common terms too.
 * 3. operands.c makes the gates of each sum and product. */
#include "circuit/factor.h"

#include "anf/sum.h"

enum {
    /* Factors within factors go no deeper than this, which bounds the recursion. */
    MAX_NESTING = 24,
    /* Common terms are sought between all pairs of functions, so only if there are few. */
    MAX_COMPARED_FUNCTIONS = 32
};

bool nlfsr_factoring_init(struct factoring *factoring, struct circuit *circuit,
                          struct variables variables, enum ternary_gates ternary)
{
    *factoring = (struct factoring){.circuit = circuit,
                                    .variables = variables,
                                    .stack = {.circuit = circuit, .ternary = ternary}};
    return nlfsr_divider_init(&factoring->divider, variables.leaf_count + variables.gate_count,
                              circuit->error);
}

void nlfsr_factoring_free(struct factoring *factoring)
{
    free(factoring->stack.operands.at);
    nlfsr_divider_free(&factoring->divider);
}

uint32_t nlfsr_variable_gate(struct factoring *factoring, size_t variable)
{
    const struct variables *variables = &factoring->variables;
    if (variable < variables->leaf_count)
        return nlfsr_circuit_add(factoring->circuit, variables->leaves[variable]);
    return variables->gates[variable - variables->leaf_count];
}

static bool is_zero(const struct variables *variables, size_t variable)
{
    if (variable < variables->leaf_count)
        return variables->leaves[variable].kind == GATE_ZERO;
    return variables->gates[variable - variables->leaf_count] == ZERO_GATE;
}

bool nlfsr_contains_zero(const struct variables *variables, struct term term)
{
    for (size_t i = 0; i < term.degree; i++)
        if (is_zero(variables, term.vars[i]))
            return true;
    return false;
}

static uint32_t build_term(struct factoring *factoring, struct term term)
{
    size_t base = stack_height(&factoring->stack);
    for (size_t i = 0; i < term.degree; i++)
        nlfsr_push_operand(&factoring->stack, nlfsr_variable_gate(factoring, term.vars[i]));
    return nlfsr_pop_product(&factoring->stack, base);
}

/* Returns the gate for the sum of a polynomial and the operands above `base`, and frees the
 * polynomial. `nesting` counts the products that it lies within. */
static uint32_t build_sum(struct factoring *factoring, nlfsr_anf *anf, size_t base,
                          unsigned nesting)
{
    struct circuit *circuit = factoring->circuit;
    struct factors factors;
    while (nesting < MAX_NESTING && nlfsr_take_product(&factoring->divider, &anf, &factors)) {
        uint32_t left =
            build_sum(factoring, factors.left, stack_height(&factoring->stack), nesting + 1);
        uint32_t right =
            build_sum(factoring, factors.right, stack_height(&factoring->stack), nesting + 1);
        nlfsr_push_operand(&factoring->stack, nlfsr_circuit_and(circuit, left, right));
    }

    /* Within a product the constant 1 is added last, where the AND can absorb it as AND_NOT. */
    uint32_t added_last = ZERO_GATE;
    for (size_t i = 0; i < nlfsr_anf_term_count(anf); i++) {
        struct term term = anf_term(anf, i);
        if (nesting > 0 && term.degree == 0)
            added_last = ONE_GATE;
        else
            nlfsr_push_operand(&factoring->stack, build_term(factoring, term));
    }
    nlfsr_anf_free(anf);
    return nlfsr_circuit_xor(circuit, nlfsr_pop_sum(&factoring->stack, base), added_last);
}

/* Returns the gate for the terms that two functions share, or ZERO_GATE if that would save none. */
static uint32_t build_common_terms(struct factoring *factoring, nlfsr_anf **a, nlfsr_anf **b)
{
    size_t inputs_of_one_gate = factoring->stack.ternary == TERNARY_NONE ? 2 : 3;
    nlfsr_anf *common = nlfsr_take_common_terms(&factoring->divider, a, b, inputs_of_one_gate);
    if (!common)
        return ZERO_GATE;
    return build_sum(factoring, common, stack_height(&factoring->stack), 0);
}

/* This takes the functions apart, and frees them. */
static void build_functions(struct factoring *factoring, uint32_t *gates, nlfsr_anf **functions,
                            size_t count)
{
    size_t compared = count <= MAX_COMPARED_FUNCTIONS ? count : 0;
    uint32_t common[MAX_COMPARED_FUNCTIONS][MAX_COMPARED_FUNCTIONS];
    for (size_t a = 0; a < compared; a++) {
        common[a][a] = ZERO_GATE;
        for (size_t b = 0; b < a; b++) {
            common[a][b] = build_common_terms(factoring, &functions[a], &functions[b]);
            common[b][a] = common[a][b];
        }
    }

    for (size_t i = 0; i < count; i++) {
        for (size_t other = 0; other < compared; other++)
            if (common[i][other] != ZERO_GATE)
                nlfsr_push_operand(&factoring->stack, common[i][other]);
        gates[i] = build_sum(factoring, functions[i], 0, 0);
        VERIFY(stack_height(&factoring->stack) == 0);
    }
}

/* On failure this returns NULL, which is built as 0. */
static nlfsr_anf *copy_nonzero_terms(struct factoring *factoring, const nlfsr_anf *function)
{
    struct sum sum = {0};
    bool ok = true;
    FOR_EACH_TERM (term, anf_terms(function))
        if (!nlfsr_contains_zero(&factoring->variables, term))
            ok = ok && nlfsr_sum_add(&sum, term, &UNBOUNDED_WORK(NULL));

    nlfsr_anf *copy = nlfsr_sum_finish(&sum, ok, NULL);
    if (!copy)
        factoring->divider.failed = true;
    return copy;
}

bool nlfsr_factor(struct factoring *factoring, uint32_t *gates, const nlfsr_anf *const *functions,
                  size_t count)
{
    nlfsr_error *error = factoring->circuit->error;
    nlfsr_anf **copies = nlfsr_allocate(count, sizeof(nlfsr_anf *), error);
    if (!copies)
        return false;
    for (size_t i = 0; i < count; i++)
        copies[i] = copy_nonzero_terms(factoring, functions[i]);
    build_functions(factoring, gates, copies, count);
    free(copies);

    if (factoring->divider.failed)
        return FAIL(error, NLFSR_ERROR_MEMORY, "out of memory");
    return !factoring->circuit->failed;
}
