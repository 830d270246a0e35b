/* Solving a linear recurrence within a word.
 *
 * Take a word as a polynomial over GF(2), with its bit t as the coefficient of x^t. Multiplying by
 * x^d then delays it by d clocks, and terms from x^S up lie beyond a step of S clocks.
 *
 * Let v be the step's values. A tap at distance d reads d values from before the step, and then
 * x^d v. Let b be the rest plus all those older values, which is the feedback with v taken as zero.
 * Let q be 1 plus x^d for each tap. The recurrence then says that q v = b, modulo x^S.
 *
 * Squaring over GF(2) doubles each exponent. So q^64 is 1 modulo x^S, and
 *
 *     v = b q^63 = b q(x) q(x^2) q(x^4) ... q(x^32).
 *
 * Each factor takes a shift and an XOR for each of its terms, and has fewer than the one before.
 * docs/kernel.md shows an example. */
#include "kernel/compile/solve.h"

#include "base/bits.h"
#include "kernel/compile/shifts.h"

/* Adds in pairs, since the next step has to wait for the sum. It overwrites the gates. */
static uint32_t add_sum(struct circuit *wide, uint32_t *gates, size_t count)
{
    for (size_t apart = 1; apart < count; apart *= 2)
        for (size_t i = 0; i + apart < count; i += 2 * apart)
            gates[i] = nlfsr_circuit_xor(wide, gates[i], gates[i + apart]);
    return gates[0];
}

/* Returns the rest plus what the taps read from before the step, which is b. */
static uint32_t add_older_values(struct circuit *wide, struct near_feedback feedback)
{
    uint32_t summands[WINDOW_BITS] = {feedback.rest};
    size_t count = 1;
    for (uint32_t distance = 1; distance < feedback.step; distance++)
        if (feedback.taps >> distance & 1)
            summands[count++] =
                add_funnel(wide, feedback.last_window, ZERO_GATE, WINDOW_BITS - distance);
    return add_sum(wide, summands, count);
}

/* Multiplies a word by a polynomial whose constant term is 1. */
static uint32_t add_product(struct circuit *wide, uint32_t word, uint64_t factor)
{
    uint32_t summands[WINDOW_BITS] = {word};
    size_t count = 1;
    for (uint32_t exponent = 1; exponent < WINDOW_BITS; exponent++)
        if (factor >> exponent & 1)
            summands[count++] = add_shift_up(wide, word, exponent);
    return add_sum(wide, summands, count);
}

/* What the gates of add_product() cost. The wait for one more product is worth about a term. */
static int product_cost(uint64_t factor)
{
    return factor == 1 ? 0 : __builtin_popcountll(factor);
}

/* The product of two polynomials, modulo x^step. */
static uint64_t truncated_product(uint64_t a, uint64_t b, uint32_t step)
{
    uint64_t product = 0;
    for (uint64_t terms = a; terms != 0; terms &= terms - 1)
        product ^= b << __builtin_ctzll(terms);
    return product & low_mask(step);
}

uint32_t nlfsr_solve_feedback(struct circuit *wide, struct near_feedback feedback)
{
    uint32_t step = feedback.step;
    VERIFY((feedback.taps & 1) == 0 && feedback.taps <= low_mask(step));
    uint32_t word = add_older_values(wide, feedback);

    /* Where q has many terms, the product of several factors has fewer than they have between them.
     * So factors are gathered for as long as that pays. */
    uint64_t gathered = 1;
    uint64_t factor = feedback.taps | 1;
    while (factor != 1) {
        uint64_t both = truncated_product(gathered, factor, step);
        if (product_cost(both) <= product_cost(gathered) + product_cost(factor)) {
            gathered = both;
        } else {
            word = add_product(wide, word, gathered);
            gathered = factor;
        }
        factor = truncated_product(factor, factor, step);
    }
    return add_product(wide, word, gathered);
}
