/* The cost models. `lut_inputs` is 0 for two-input gates. */
#ifndef NLFSR_LIB_TRANSFORM_COST_H
#define NLFSR_LIB_TRANSFORM_COST_H

#include "register/register.h"

/* The leaves that a term takes up in a balanced tree. A tree of gates holds whole subtrees only;
 * a look-up table takes any mixture of its inputs. */
static inline uint32_t term_weight(size_t degree, unsigned lut_inputs)
{
    return lut_inputs || degree == 0 ? (uint32_t)degree : 1U << log_up(degree, 2);
}

/* The branches at each level of the tree. */
static inline unsigned tree_base(unsigned lut_inputs)
{
    return lut_inputs ? lut_inputs : 2;
}

static inline size_t depth_of_weight(uint64_t weight, unsigned lut_inputs)
{
    return log_up(weight, tree_base(lut_inputs));
}

/* The weight of the heaviest next-state function. */
uint64_t nlfsr_feedback_weight(const nlfsr_register *reg, unsigned lut_inputs);

size_t nlfsr_output_depth(const nlfsr_register *reg);
size_t nlfsr_output_gates(const nlfsr_register *reg);
size_t nlfsr_feedback_variables(const nlfsr_register *reg);

/* The clocks that can be computed at once, by the first `functions` functions. A stream's step
 * asks this of the feedback alone. */
size_t nlfsr_clocks_per_step(const nlfsr_register *reg, size_t functions);

#endif
