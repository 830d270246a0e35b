/* A "solver" works out how to take a state back by one clock.
 *
 * Each bit i has an equation, f_i(x) = y_i, where y is the present state and the bits of the
 * previous state x are the unknowns. An equation gives a bit when that bit is its only unknown, and
 * occurs in it only once, as a term of its own. Each bit that is found may leave other equations
 * with one unknown. Take the register with f2 = x0 + x1*x2, whose other bits shift:
 *
 *     y0 = x1            gives x1
 *     y1 = x2            gives x2
 *     y2 = x0 + x1*x2    gives x0, once x1 and x2 are known
 *
 * A register is "solvable" if every bit is found in this way. Which equation gives which bit, and
 * in what order, depends only on the register. So that is worked out once, and undoing a clock then
 * takes no branch on the state or the inputs. */
#ifndef NLFSR_LIB_REGISTER_SOLVER_H
#define NLFSR_LIB_REGISTER_SOLVER_H

#include "register/register.h"

/* This tracks the bits of an equation that have not yet been eliminated as known. */
struct equation {
    uint32_t unknowns; /* how many times they occur in it */
    uint32_t bit_xor;  /* the XOR of those occurrences, which is the bit once there is only one */
};

/* This records that an equation gives a bit. */
struct deduction {
    uint32_t equation;
    uint32_t bit;
};

/* Invariant: the equation of each deduction reads only its own bit, and those of earlier ones. */
struct solver {
    const nlfsr_register *reg;
    bool inputs_are_zero; /* if so, the terms that have an input vanish, and are no obstacle */
    struct equation *equations;

    /* The equations in which bit b occurs are readers[first_reader[b]] up to, but not including,
     * readers[first_reader[b + 1]]. An equation is listed once for each occurrence. */
    uint32_t *first_reader;
    uint32_t *readers;

    struct deduction *deductions; /* in the order in which they can be made */
    size_t deduction_count;
    bool *known; /* for each bit, whether a deduction gives it */
};

/* ---- In solver.c ---- */

/* Makes every deduction that can be made, which may not give every bit. The caller sets the first
 * two fields, leaves the rest zero, and frees the solver either way. This fails only for lack of
 * memory.
 */
bool nlfsr_solver_run(struct solver *solver, nlfsr_error *error);
void nlfsr_solver_free(struct solver *solver);

static inline bool is_solved(const struct solver *solver)
{
    return solver->deduction_count == solver->reg->bits.count;
}

/* Fails with NLFSR_ERROR_FORM, naming a bit, unless the register is solved. */
bool nlfsr_require_solved(const struct solver *solver, nlfsr_error *error);

/* ---- In step_back.c, for a register that is solved ---- */

/* Undoes one clock. `inputs` is NULL, or has a row of `row_size` bytes for each input, in which bit
 * `place` is that clock's. */
void nlfsr_undo_clock(const struct solver *solver, uint8_t *state, const uint8_t *inputs,
                      size_t row_size, size_t place);

/* Makes the "inverse": the register whose clock undoes this one's, given the same inputs. Its
 * chains shift the other way. It fails with NLFSR_ERROR_LIMIT if its functions are too large to
 * write. */
nlfsr_register *nlfsr_register_inverse(const struct solver *solver, nlfsr_error *error);

#endif
