/* The plain step, which defines what a register means, and its inverse. */
#include "register/names.h"

static bool fits(const uint8_t *buffer, size_t size, size_t bits)
{
    return size == (buffer ? bytes_for(bits) : 0);
}

/* A point holds every variable: the state, then the inputs, which lie `spacing` bits apart from bit
 * `first` on. This sets the state to zero. */
static void start_point(const nlfsr_register *reg, uint8_t *point, const uint8_t *inputs,
                        size_t first, size_t spacing)
{
    memset(point, 0, bytes_for(variable_count(reg)));
    for (size_t i = 0; inputs && i < reg->inputs.count; i++)
        xor_bit(point, reg->bits.count + i,
                get_bit(inputs + i * (spacing / 8), first + i * (spacing % 8)));
}

nlfsr_status nlfsr_register_step(const nlfsr_register *reg, uint8_t *state, size_t state_size,
                                 const uint8_t *inputs, size_t input_size, uint8_t *outputs,
                                 size_t output_size)
{
    if (!check_state(reg, state, state_size, NULL) ||
        !fits(inputs, input_size, reg->inputs.count) ||
        !fits(outputs, output_size, reg->outputs.count))
        return NLFSR_ERROR_ARGUMENT;
    uint8_t point[MAX_POINT_SIZE];
    start_point(reg, point, inputs, 0, 1);
    copy_bits(state, state, reg->bits.count);
    for (size_t i = 0; i < state_size; i++)
        point[i] |= state[i];

    if (outputs)
        memset(outputs, 0, output_size);
    for (size_t i = 0; outputs && i < reg->outputs.count; i++)
        xor_bit(outputs, i, nlfsr_anf_value(reg->outputs.at[i].function, point));
    memset(state, 0, state_size);
    for (size_t i = 0; i < reg->bits.count; i++)
        xor_bit(state, i, nlfsr_anf_value(reg->bits.at[i].feedback, point));
    nlfsr_wipe(point, bytes_for(variable_count(reg)));
    return NLFSR_OK;
}

/* Going back means solving f(previous) = present. An equation gives a bit when that bit is its
 * only unknown and occurs once, as a term of its own. Each bit found may free other equations.
 *
 * Invariant: each equation in `order` reads only its own bit and those of the earlier ones. */
struct solver {
    bool inputs_are_zero; /* the terms that have an input then vanish, and stand in nothing's way */
    uint32_t *unknowns;   /* for each equation, how often unknown bits occur in it */
    uint32_t *bit_sum;    /* the XOR of those bits: the bit itself, once there is only one */
    uint32_t *first;      /* for each bit, where its part of `readers` starts */
    uint32_t *readers;    /* the equation of each occurrence */
    uint32_t *order;      /* the equations that gave a bit, which is left in their `bit_sum` */
    bool *known;
    size_t solved;
};

static void free_solver(struct solver *solver)
{
    free(solver->unknowns);
    free(solver->bit_sum);
    free(solver->first);
    free(solver->readers);
    free(solver->order);
    free(solver->known);
}

/* The term's state bits, or none if it vanishes. */
static struct term unknowns_in(const nlfsr_register *reg, const struct solver *solver,
                               struct term term)
{
    if (solver->inputs_are_zero && has_input(reg, term))
        return CONSTANT_TERM;
    return without_inputs(reg, term);
}

/* Called twice: to count each bit's occurrences, then, with `readers` there, to file them. */
static void index_occurrences(const nlfsr_register *reg, struct solver *solver)
{
    for (uint32_t equation = 0; equation < reg->bits.count; equation++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, equation))) {
            struct term unknown = unknowns_in(reg, solver, term);
            for (size_t i = 0; i < unknown.degree; i++) {
                if (solver->readers) {
                    solver->readers[--solver->first[unknown.vars[i]]] = equation;
                    continue;
                }
                solver->first[unknown.vars[i]]++;
                solver->unknowns[equation]++;
                solver->bit_sum[equation] ^= unknown.vars[i];
            }
        }
}

static void try_equation(const nlfsr_register *reg, struct solver *solver, uint32_t equation)
{
    const uint32_t *bit = &solver->bit_sum[equation];
    if (solver->unknowns[equation] != 1 || solver->known[*bit] ||
        nlfsr_anf_find(function_at(reg, equation), (struct term){bit, 1}) == NLFSR_NONE)
        return;
    solver->known[*bit] = true;
    solver->unknowns[equation] = 0;
    solver->order[solver->solved++] = equation;
}

static bool solve(const nlfsr_register *reg, struct solver *solver, nlfsr_error *error)
{
    size_t bits = reg->bits.count;
    if (!ALLOCATE(solver->unknowns, bits, error) || !ALLOCATE(solver->bit_sum, bits, error) ||
        !ALLOCATE(solver->first, bits + 1, error) || !ALLOCATE(solver->order, bits, error) ||
        !ALLOCATE(solver->known, bits, error))
        return false;
    index_occurrences(reg, solver);
    for (size_t i = 0; i < bits; i++)
        solver->first[i + 1] += solver->first[i];
    if (!ALLOCATE(solver->readers, solver->first[bits], error))
        return false;
    index_occurrences(reg, solver);

    for (uint32_t equation = 0; equation < bits; equation++)
        try_equation(reg, solver, equation);
    for (size_t next = 0; next < solver->solved; next++) {
        uint32_t bit = solver->bit_sum[solver->order[next]];
        for (size_t i = solver->first[bit]; i < solver->first[bit + 1]; i++) {
            uint32_t equation = solver->readers[i];
            if (solver->unknowns[equation] == 0)
                continue;
            solver->unknowns[equation]--;
            solver->bit_sum[equation] ^= bit;
            try_equation(reg, solver, equation);
        }
    }
    return true;
}

bool nlfsr_register_is_solvable(const nlfsr_register *reg, bool *solvable, nlfsr_error *error)
{
    struct solver solver = {.inputs_are_zero = true};
    bool ok = solve(reg, &solver, error);
    *solvable = ok && solver.solved == reg->bits.count;
    free_solver(&solver);
    return ok;
}

static bool check_solved(const nlfsr_register *reg, const struct solver *solver, nlfsr_error *error)
{
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (!solver->known[bit])
            return FAIL(error, NLFSR_ERROR_FORM,
                        "cannot step back: no equation gives the previous value of %s",
                        nlfsr_variable_label(reg, bit).text);
    return true;
}

static void undo_clock(const nlfsr_register *reg, const struct solver *solver, uint8_t *state,
                       const uint8_t *inputs, size_t clock, size_t pitch)
{
    uint8_t point[MAX_POINT_SIZE];
    start_point(reg, point, inputs, clock, 8 * pitch);
    /* The unknown bit is still 0 in the point, so the function's value is the rest of its sum. */
    for (size_t i = 0; i < solver->solved; i++) {
        uint32_t equation = solver->order[i];
        xor_bit(point, solver->bit_sum[equation],
                get_bit(state, equation) ^ nlfsr_anf_value(function_at(reg, equation), point));
    }
    copy_bits(state, point, reg->bits.count);
    nlfsr_wipe(point, bytes_for(variable_count(reg)));
}

nlfsr_status nlfsr_register_step_back(const nlfsr_register *reg, uint8_t *state, size_t state_size,
                                      size_t clocks, const uint8_t *inputs, size_t input_size,
                                      nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct solver solver = {.inputs_are_zero = inputs == NULL};
    bool ok =
        check_state(reg, state, state_size, error) &&
        check_size(input_size, inputs ? size_product(reg->inputs.count, bytes_for(clocks)) : 0,
                   "the inputs", error) &&
        solve(reg, &solver, error) && check_solved(reg, &solver, error);
    for (size_t total = clocks; ok && clocks; clocks--)
        undo_clock(reg, &solver, state, inputs, clocks - 1, bytes_for(total));
    free_solver(&solver);
    return status_of(ok, error);
}
