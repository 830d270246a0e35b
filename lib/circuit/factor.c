/* From polynomials to few gates: terms that functions have in common are added once, and each sum
 * is factored by algebraic division. A sum adds its oldest taps first, so that the part of it which
 * must wait for the last clock is short. */
#include "circuit/circuit.h"

enum {
    FACTORING_WORK = 1000000, /* factors visited; what is left then is summed as it stands */
    MAX_NESTING = 24,
    MAX_COMPARED_ROOTS = 32
};

/* Invariant: building a sum or a product leaves the stack as it found it. */
struct factoring {
    struct logic *logic;
    const struct model *model;
    bool ternary;
    size_t work;
    uint32_t *counts;      /* for each variable; zero between uses */
    ARRAY(uint64_t) stack; /* the operands of the sums and products being built, as sort keys */
};

static void charge(struct factoring *factoring, const nlfsr_anf *anf, size_t discount)
{
    factoring->work -= MIN(factoring->work, anf ? 1 + anf->length / discount : 0);
}

/* Makes a failure stick. The polynomial operations pass NULL on, as an error that is ignored. */
static nlfsr_anf *checked(struct factoring *factoring, nlfsr_anf *anf)
{
    if (!anf && !factoring->logic->failed)
        nlfsr_error_set(factoring->logic->error, NLFSR_ERROR_MEMORY, "out of memory");
    factoring->logic->failed = factoring->logic->failed || !anf;
    charge(factoring, anf, 1);
    return anf;
}

static void replace(nlfsr_anf **anf, nlfsr_anf *next)
{
    nlfsr_anf_free(*anf);
    *anf = next;
}

/* The terms that `divisor` divides, divided by it. */
static nlfsr_anf *quotient(struct factoring *factoring, const nlfsr_anf *anf, struct term divisor)
{
    struct work work = UNBOUNDED_WORK(NULL);
    struct sum sum = {0};
    charge(factoring, anf, 4);
    return checked(
        factoring,
        nlfsr_sum_finish(&sum, anf && nlfsr_sum_add_quotient(&sum, anf_terms(anf), divisor, &work),
                         NULL));
}

static nlfsr_anf *common_terms(struct factoring *factoring, const nlfsr_anf *a, const nlfsr_anf *b)
{
    struct work work = UNBOUNDED_WORK(NULL);
    struct sum sum = {0};
    bool ok = a && b;
    for (size_t i = 0; ok && i < a->count; i++)
        ok = nlfsr_anf_find(b, anf_term(a, i)) == NLFSR_NONE ||
             nlfsr_sum_add(&sum, anf_term(a, i), &work);
    charge(factoring, a, 1);
    return checked(factoring, nlfsr_sum_finish(&sum, ok, NULL));
}

/* The largest Q such that every term of Q * divisor is a term of `anf`; 0 once the work is spent.
 */
static nlfsr_anf *divide(struct factoring *factoring, const nlfsr_anf *anf,
                         const nlfsr_anf *divisor)
{
    nlfsr_anf *result = divisor ? quotient(factoring, anf, anf_term(divisor, 0)) : NULL;
    for (size_t i = 1; result && result->count && i < divisor->count; i++) {
        nlfsr_anf *part = factoring->work ? quotient(factoring, anf, anf_term(divisor, i))
                                          : checked(factoring, nlfsr_anf_pack(NULL, 0, NULL));
        replace(&result, common_terms(factoring, result, part));
        nlfsr_anf_free(part);
    }
    return result;
}

/* The variable in the most terms; how many is returned. */
static size_t most_frequent(struct factoring *factoring, const nlfsr_anf *anf, uint32_t *variable)
{
    size_t most = 0;
    if (!anf || anf->length >= factoring->work)
        return 0;
    FOR_EACH_TERM (term, anf_terms(anf))
        for (size_t i = 0; i < term.degree; i++)
            if (++factoring->counts[term.vars[i]] >= most) {
                most = factoring->counts[term.vars[i]];
                *variable = term.vars[i];
            }
    FOR_EACH_TERM (term, anf_terms(anf))
        for (size_t i = 0; i < term.degree; i++)
            factoring->counts[term.vars[i]] = 0;
    return most;
}

/* Divides for as long as a variable is in two terms, or only while one is in them all. */
static void divide_down(struct factoring *factoring, nlfsr_anf **anf, bool common_only)
{
    uint32_t variable = 0;
    while (most_frequent(factoring, *anf, &variable) >=
           MAX(2, common_only ? nlfsr_anf_term_count(*anf) : 0))
        replace(anf, quotient(factoring, *anf, (struct term){&variable, 1}));
}

/* Finds two factors whose product is a large part of `anf`: a sum that recurs with several
 * multipliers if there is one, or else the most frequent variable. */
static bool find_factors(struct factoring *factoring, const nlfsr_anf *anf, nlfsr_anf **left,
                         nlfsr_anf **right)
{
    uint32_t variable = 0;
    if (most_frequent(factoring, anf, &variable) < 2)
        return false;
    struct term divisor = {&variable, 1};
    *right = quotient(factoring, anf, divisor);
    divide_down(factoring, right, false);
    *left = divide(factoring, anf, *right);
    divide_down(factoring, left, true);
    replace(right, nlfsr_anf_term_count(*left) > 1 ? divide(factoring, anf, *left) : NULL);
    if (nlfsr_anf_term_count(*right) < 2) {
        replace(left, checked(factoring, nlfsr_anf_variable(variable, NULL)));
        replace(right, quotient(factoring, anf, divisor));
    }
    return true;
}

static void push(struct factoring *factoring, uint32_t gate)
{
    struct logic *logic = factoring->logic;
    logic->failed = logic->failed ||
                    !PUSH(factoring->stack, (uint64_t)~logic->gates.at[gate].distance << 32 | gate,
                          logic->error);
}

/* Takes the operands above `base` off the stack, and leaves them there, the oldest first. */
static size_t pop_sorted(struct factoring *factoring, size_t base)
{
    size_t end = factoring->stack.count;
    if (end > base)
        nlfsr_sort_keys(factoring->stack.at + base, end - base);
    factoring->stack.count = base;
    return end;
}

static uint32_t variable_gate(struct factoring *factoring, uint32_t variable)
{
    const struct model *model = factoring->model;
    uint32_t bits = (uint32_t)model->reg->bits.count;
    if (variable >= bits)
        return nlfsr_logic_add(
            factoring->logic,
            (struct gate){.kind = GATE_INPUT, .source = variable - bits, .distance = FAR_AWAY});
    struct tap tap = model->taps[variable];
    return nlfsr_logic_add(
        factoring->logic,
        (struct gate){.kind = GATE_TAP, .source = tap.signal, .distance = tap.distance});
}

static uint32_t term_gate(struct factoring *factoring, struct term term)
{
    size_t base = factoring->stack.count;
    for (size_t i = 0; i < term.degree; i++)
        push(factoring, variable_gate(factoring, term.vars[i]));
    uint32_t product = ONE_GATE;
    for (size_t i = base, end = pop_sorted(factoring, base); i < end; i++)
        product = nlfsr_logic_and(factoring->logic, product, (uint32_t)factoring->stack.at[i]);
    return product;
}

static size_t inner_inputs(const struct logic *logic, const struct gate *gate)
{
    return (size_t)(arity(logic->gates.at[gate->in[0]].kind) > 0) +
           (arity(logic->gates.at[gate->in[1]].kind) > 0);
}

/* One ternary gate adds one product to a sum, or two of anything else. A product of three leaves is
 * better made whole, and then counts as anything else. */
static bool fills_ternary_gate(const struct logic *logic, uint32_t index)
{
    const struct gate *gate = &logic->gates.at[index];
    if (gate->kind != GATE_AND && gate->kind != GATE_AND_NOT)
        return false;
    return inner_inputs(logic, gate) != 1 ||
           inner_inputs(logic, &logic->gates.at[MAX(gate->in[0], gate->in[1])]) != 0;
}

static uint32_t pop_sum(struct factoring *factoring, size_t base)
{
    struct logic *logic = factoring->logic;
    uint32_t sum = ZERO_GATE;
    uint32_t waiting = ZERO_GATE;
    for (size_t i = base, end = pop_sorted(factoring, base); i < end; i++) {
        uint32_t operand = (uint32_t)factoring->stack.at[i];
        if (!factoring->ternary || sum <= ONE_GATE || fills_ternary_gate(logic, operand)) {
            sum = nlfsr_logic_xor(logic, sum, operand);
        } else if (waiting == ZERO_GATE) {
            waiting = operand;
        } else {
            sum = nlfsr_logic_xor(logic, nlfsr_logic_xor(logic, sum, waiting), operand);
            waiting = ZERO_GATE;
        }
    }
    return nlfsr_logic_xor(logic, sum, waiting);
}

/* Adds a polynomial, which this frees, to the operands above `base`, and gives their sum. */
static uint32_t factor(struct factoring *factoring, nlfsr_anf *anf, size_t base, unsigned nesting)
{
    nlfsr_anf *left = NULL;
    nlfsr_anf *right = NULL;
    while (nesting < MAX_NESTING && find_factors(factoring, anf, &left, &right)) {
        nlfsr_anf *product = checked(factoring, nlfsr_anf_multiply(left, right, NULL));
        replace(&anf, checked(factoring, nlfsr_anf_add(anf, product, NULL)));
        nlfsr_anf_free(product);
        uint32_t multiplier = factor(factoring, left, factoring->stack.count, nesting + 1);
        push(factoring,
             nlfsr_logic_and(factoring->logic, multiplier,
                             factor(factoring, right, factoring->stack.count, nesting + 1)));
    }
    /* In a factor the constant goes last, where the AND can absorb it. */
    bool negated = false;
    for (size_t i = 0; anf && i < anf->count; i++) {
        if (nesting && anf_term(anf, i).degree == 0)
            negated = true;
        else
            push(factoring, term_gate(factoring, anf_term(anf, i)));
    }
    nlfsr_anf_free(anf);
    return nlfsr_logic_xor(factoring->logic, pop_sum(factoring, base),
                           negated ? ONE_GATE : ZERO_GATE);
}

static nlfsr_anf *root_function(struct factoring *factoring, size_t root, bool driven)
{
    const struct model *model = factoring->model;
    const nlfsr_anf *function =
        function_at(model->reg, root < model->signal_count
                                    ? model->heads[root]
                                    : model->reg->bits.count + root - model->signal_count);
    struct work work = UNBOUNDED_WORK(NULL);
    struct sum sum = {0};
    bool ok = true;
    FOR_EACH_TERM (term, anf_terms(function))
        ok = ok && ((!driven && has_input(model->reg, term)) || nlfsr_sum_add(&sum, term, &work));
    size_t allowance = factoring->work;
    nlfsr_anf *anf = checked(factoring, nlfsr_sum_finish(&sum, ok, NULL));
    factoring->work = allowance;
    return anf;
}

/* Takes the terms that two roots share out of both, and gives their sum. */
static uint32_t share(struct factoring *factoring, nlfsr_anf **a, nlfsr_anf **b)
{
    nlfsr_anf *common = common_terms(factoring, *a, *b);
    if (!common || anf_factors(common) < (factoring->ternary ? 3 : 2)) {
        nlfsr_anf_free(common);
        return ZERO_GATE;
    }
    replace(a, checked(factoring, nlfsr_anf_add(*a, common, NULL)));
    replace(b, checked(factoring, nlfsr_anf_add(*b, common, NULL)));
    return factor(factoring, common, factoring->stack.count, 0);
}

static void factor_roots(struct factoring *factoring, nlfsr_anf **functions)
{
    struct logic *logic = factoring->logic;
    size_t compared = logic->root_count <= MAX_COMPARED_ROOTS ? logic->root_count : 0;
    uint32_t shared[MAX_COMPARED_ROOTS][MAX_COMPARED_ROOTS] = {{ZERO_GATE}};
    for (size_t a = 0; a < compared; a++)
        for (size_t b = 0; b < a && factoring->work; b++)
            shared[a][b] = shared[b][a] = share(factoring, &functions[a], &functions[b]);
    for (size_t root = 0; root < logic->root_count; root++) {
        for (size_t other = 0; other < compared; other++)
            if (shared[root][other] != ZERO_GATE)
                push(factoring, shared[root][other]);
        logic->roots[root] = factor(factoring, functions[root], 0, 0);
        VERIFY(factoring->stack.count == 0);
    }
}

bool nlfsr_logic_synthesize(struct logic *logic, const struct model *model, bool driven,
                            bool ternary, nlfsr_error *error)
{
    size_t root_count = model->signal_count + model->reg->outputs.count;
    struct factoring factoring = {
        .logic = logic, .model = model, .ternary = ternary, .work = FACTORING_WORK};
    nlfsr_anf **functions = NULL;
    bool ok = nlfsr_logic_init(logic, model->signal_count, root_count, error) &&
              ALLOCATE(factoring.counts, variable_count(model->reg), error);
    functions = ok ? nlfsr_allocate(root_count, sizeof(nlfsr_anf *), error) : NULL;
    ok = functions != NULL;
    for (size_t root = 0; ok && root < root_count; root++)
        functions[root] = root_function(&factoring, root, driven);
    if (ok)
        factor_roots(&factoring, functions);
    free(functions);
    free(factoring.counts);
    free(factoring.stack.at);
    return ok && !logic->failed;
}
