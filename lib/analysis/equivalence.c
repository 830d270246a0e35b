/* Equivalence: by algebra where the Fibonacci forms settle it, and else state by state. */
#include "analysis/partition.h"
#include "base/writer.h"
#include "transform/form.h"
#include "transform/route.h"

/* Some seconds of comparing states. */
enum { MAX_VISITS = 1 << 28 };

struct comparison {
    const nlfsr_register *regs[2];
    struct proved_form fibonacci[2]; /* all zero where there is none within the limits */
    nlfsr_verdict verdict;
    unsigned side;
    bool wants_witness;
    uint8_t witness[MAX_STATE_SIZE];
    nlfsr_error grounds; /* only its message */
    struct meter meter;
};

#define CONCLUDE(comparison, answer, ...) \
    ((comparison)->verdict = (answer),    \
     nlfsr_error_set(&(comparison)->grounds, NLFSR_OK, __VA_ARGS__))

static bool same_functions(const nlfsr_register *a, const nlfsr_register *b)
{
    bool same = nlfsr_register_same_shape(a, b);
    for (size_t i = 0; same && i < function_count(a); i++)
        same = nlfsr_anf_compare(function_at(a, i), function_at(b, i)) == 0;
    return same;
}

/* The first term that only one of two different polynomials has. No smaller term of their sum
 * divides it, so they differ where just its variables are 1. */
static struct term first_difference(const nlfsr_anf *a, const nlfsr_anf *b)
{
    size_t i = 0;
    while (i < a->count && i < b->count && term_compare(anf_term(a, i), anf_term(b, i)) == 0)
        i++;
    bool from_a =
        i == b->count || (i < a->count && term_compare(anf_term(a, i), anf_term(b, i)) < 0);
    return anf_term(from_a ? a : b, i);
}

static bool compare_recurrences(struct comparison *comparison, const struct work *work)
{
    size_t bits[2] = {comparison->regs[0]->bits.count, comparison->regs[1]->bits.count};
    const nlfsr_anf *feedback[2] = {function_at(comparison->fibonacci[0].reg, bits[0] - 1),
                                    function_at(comparison->fibonacci[1].reg, bits[1] - 1)};
    unsigned longer = bits[1] > bits[0];
    comparison->side = longer;
    if (bits[0] == bits[1]) {
        struct term term = first_difference(feedback[0], feedback[1]);
        for (size_t i = 0; i < term.degree && term.vars[i] < bits[0]; i++)
            xor_bit(comparison->witness, term.vars[i], 1);
        CONCLUDE(comparison, NLFSR_VERDICT_NOT_EQUIVALENT,
                 "their Fibonacci forms differ in the term %s",
                 nlfsr_term_label(comparison->fibonacci[0].reg, term).text);
    } else {
        /* After as many zeros as the shorter holds, it has only one way to go on. */
        xor_bit(comparison->witness, bits[!longer],
                nlfsr_anf_find(feedback[!longer], CONSTANT_TERM) == NLFSR_NONE);
        CONCLUDE(comparison, NLFSR_VERDICT_NOT_EQUIVALENT,
                 "one has 2^%zu output sequences, and the other 2^%zu", bits[0], bits[1]);
    }
    return !comparison->wants_witness || nlfsr_map_state(comparison->fibonacci[longer].map,
                                                         comparison->witness, NLFSR_BACKWARD, work);
}

static bool compare_states(struct comparison *comparison)
{
    size_t variables =
        MAX(variable_count(comparison->regs[0]), variable_count(comparison->regs[1]));
    struct finding finding;
    if (variables > NLFSR_MAX_EXHAUSTIVE_BITS) {
        CONCLUDE(comparison, NLFSR_VERDICT_UNDECIDED,
                 "%s, and %zu bits are more than the %d that can be compared state by state",
                 comparison->fibonacci[0].reg && comparison->fibonacci[1].reg
                     ? "their Fibonacci forms differ, which settles it only for one chain that "
                       "outputs bit 0"
                     : "they do not both have a Fibonacci form",
                 variables, NLFSR_MAX_EXHAUSTIVE_BITS);
        return true;
    }
    if (!nlfsr_partition_states(comparison->regs, MAX_VISITS, &comparison->meter, &finding))
        return false;
    comparison->side = finding.side;
    store_word(comparison->witness, 4, finding.state);
    CONCLUDE(comparison, finding.verdict, "%s",
             finding.verdict == NLFSR_VERDICT_UNDECIDED
                 ? "comparing their states under every input takes too long"
                 : "every state of each was compared with the other's");
    return true;
}

/* Pairing by position would be a guess if the names say otherwise. */
static bool names_cross(const nlfsr_register *a, const nlfsr_register *b,
                        const char *(*name)(const nlfsr_register *, size_t))
{
    for (size_t i = 0; name(a, i); i++) {
        if (strcmp(name(a, i), name(b, i)) == 0)
            continue;
        for (size_t j = 0; name(b, j); j++)
            if (strcmp(name(a, i), name(b, j)) == 0)
                return true;
    }
    return false;
}

/* Whether the inputs and outputs alone give the answer. */
static bool compare_ports(struct comparison *comparison)
{
    const nlfsr_register *a = comparison->regs[0];
    const nlfsr_register *b = comparison->regs[1];
    if (a->outputs.count != b->outputs.count)
        CONCLUDE(comparison, NLFSR_VERDICT_NOT_EQUIVALENT, "they have %zu and %zu outputs",
                 a->outputs.count, b->outputs.count);
    else if (a->inputs.count != b->inputs.count)
        CONCLUDE(comparison, NLFSR_VERDICT_UNDECIDED,
                 "they have %zu and %zu inputs, which cannot be paired", a->inputs.count,
                 b->inputs.count);
    else if (names_cross(a, b, nlfsr_register_input_name) ||
             names_cross(a, b, nlfsr_register_output_name))
        CONCLUDE(comparison, NLFSR_VERDICT_UNDECIDED,
                 "they declare their inputs or outputs in different orders");
    return comparison->grounds.message[0];
}

static bool compare(struct comparison *comparison, nlfsr_error *error)
{
    if (compare_ports(comparison))
        return true;
    if (same_functions(comparison->regs[0], comparison->regs[1])) {
        CONCLUDE(comparison, NLFSR_VERDICT_EQUIVALENT, "they have the same functions");
        return true;
    }
    struct work work = {NLFSR_MAX_WORK, error, &comparison->meter};
    for (size_t side = 0; side < 2; side++)
        if (!nlfsr_try_fibonacci(comparison->regs[side], work, &comparison->fibonacci[side]))
            return false;
    const nlfsr_register *a = comparison->fibonacci[0].reg;
    const nlfsr_register *b = comparison->fibonacci[1].reg;
    if (a && b && same_functions(a, b)) {
        CONCLUDE(comparison, NLFSR_VERDICT_EQUIVALENT, "they have the same Fibonacci form");
        return true;
    }
    if (a && b && nlfsr_output_shows_state(a) && nlfsr_output_shows_state(b))
        return compare_recurrences(comparison, &work);
    return compare_states(comparison);
}

nlfsr_status nlfsr_register_compare(const nlfsr_register *a, const nlfsr_register *b,
                                    const nlfsr_job *job, nlfsr_equivalence *result,
                                    uint8_t *witness, size_t size, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(a && b && result && (witness || size == 0), error) ||
        !job_check(job, error))
        return error->status;
    size_t needed = bytes_for(MAX(a->bits.count, b->bits.count));
    struct comparison comparison = {
        .regs = {a, b}, .wants_witness = witness != NULL, .meter = meter_for(job, error)};
    bool ok =
        (!witness || size >= needed ||
         FAIL(error, NLFSR_ERROR_ARGUMENT, "the witness needs %zu bytes, not %zu", needed, size)) &&
        compare(&comparison, error);
    if (ok) {
        *result = (nlfsr_equivalence){.verdict = comparison.verdict, .side = comparison.side};
        memcpy(result->message, comparison.grounds.message, sizeof result->message);
    }
    if (ok && witness && comparison.verdict == NLFSR_VERDICT_NOT_EQUIVALENT)
        memcpy(witness, comparison.witness, needed);
    for (size_t side = 0; side < 2; side++)
        nlfsr_proved_form_free(&comparison.fibonacci[side]);
    return status_of(ok, error);
}
