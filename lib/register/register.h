/* The inside of a register. One starts as a draft, which is filled in and then sealed. */
#ifndef NLFSR_LIB_REGISTER_REGISTER_H
#define NLFSR_LIB_REGISTER_REGISTER_H

#include "anf/sum.h"
#include "base/bits.h"
#include "base/table.h"

#include <nlfsr/register.h>

struct name {
    char text[NLFSR_MAX_NAME_LENGTH + 1];
};

struct chain {
    struct name name;
    size_t start, length;
    size_t terminal; /* its lowest bit that does more than shift, or else its top; set by sealing */
};

struct bit {
    nlfsr_anf *feedback; /* in a draft, NULL for a bit that only shifts */
    uint32_t chain;
    bool shifts; /* its feedback is the shifted-in bit alone; set by sealing */
};

struct output {
    struct name name;
    nlfsr_anf *function;
};

/* Invariants, once it is sealed:
 * - There is a chain, and the chains cover the bits in order, each bit naming its own.
 * - Every bit has a feedback, there is an output, and all of them read only bits and inputs.
 * - `shifts` and `terminal` agree with the feedbacks.
 * - The state, if there is one, has its padding clear. */
struct nlfsr_register {
    ARRAY(struct chain) chains;
    ARRAY(struct bit) bits;
    ARRAY(struct name) inputs;
    ARRAY(struct output) outputs;
    uint8_t *state;
};

enum {
    MAX_STATE_SIZE = NLFSR_MAX_BITS / 8,
    MAX_POINT_SIZE = (NLFSR_MAX_BITS + NLFSR_MAX_NAMES) / 8 /* a state and a clock's inputs */
};

static inline const struct chain *chain_of(const nlfsr_register *reg, size_t bit)
{
    return &reg->chains.at[reg->bits.at[bit].chain];
}

static inline size_t chain_top(const struct chain *chain)
{
    return chain->start + chain->length - 1;
}

static inline bool is_top(const nlfsr_register *reg, size_t bit)
{
    return bit == chain_top(chain_of(reg, bit));
}

/* The bit that this one takes when it only shifts. */
static inline size_t shifted_in(const nlfsr_register *reg, size_t bit)
{
    return is_top(reg, bit) ? chain_of(reg, bit)->start : bit + 1;
}

/* A head is computed anew each clock. The bits below it, down to the next, are its history. */
static inline bool is_head(const nlfsr_register *reg, size_t bit)
{
    return !reg->bits.at[bit].shifts || is_top(reg, bit);
}

/* Below the top of a chain, a bit's function is f_i = x_(i+1) + g_i, and its "added terms" are
 * those of g_i. At the top every term counts as added. Only added terms can be shifted. */
static inline bool is_added_term(const nlfsr_register *reg, size_t bit, struct term term)
{
    return is_top(reg, bit) || !term_is_variable(term, bit + 1);
}

static inline bool has_input(const nlfsr_register *reg, struct term term)
{
    return term.degree && term.vars[term.degree - 1] >= reg->bits.count;
}

/* Inputs are numbered after the state bits, so they are the last variables of a term. */
static inline struct term without_inputs(const nlfsr_register *reg, struct term term)
{
    while (has_input(reg, term))
        term.degree--;
    return term;
}

/* Sets the mark of each state bit that the term reads. The marks are packed as a state is. */
static inline void mark_bits_of_term(const nlfsr_register *reg, struct term term, uint8_t *marks)
{
    for (size_t i = 0; i < term.degree && term.vars[i] < reg->bits.count; i++)
        set_bit(marks, term.vars[i]);
}

static inline size_t variable_count(const nlfsr_register *reg)
{
    return reg->bits.count + reg->inputs.count;
}

/* The functions are the bits' feedbacks, then the outputs. */
static inline size_t function_count(const nlfsr_register *reg)
{
    return reg->bits.count + reg->outputs.count;
}

static inline nlfsr_anf **function_slot(const nlfsr_register *reg, size_t index)
{
    return index < reg->bits.count ? &reg->bits.at[index].feedback
                                   : &reg->outputs.at[index - reg->bits.count].function;
}

static inline const nlfsr_anf *function_at(const nlfsr_register *reg, size_t index)
{
    return *function_slot(reg, index);
}

static inline bool check_state(const nlfsr_register *reg, const uint8_t *state, size_t size,
                               nlfsr_error *error)
{
    return check_pointers(reg && state, error) &&
           (size == bytes_for(reg->bits.count) ||
            FAIL(error, NLFSR_ERROR_ARGUMENT, "a state of %zu bits has %zu bytes, not %zu",
                 reg->bits.count, bytes_for(reg->bits.count), size));
}

void nlfsr_register_verify(const nlfsr_register *reg);

/* Drafts. Names are taken as given: see names.h. A call that is given a polynomial owns it from
 * then on, even if it fails, and takes NULL as a failure that has been reported. */
nlfsr_register *nlfsr_draft_copy(const nlfsr_register *reg, nlfsr_error *error);
bool nlfsr_draft_add_chain(nlfsr_register *draft, const struct name *name, size_t length,
                           nlfsr_error *error);
bool nlfsr_draft_add_input(nlfsr_register *draft, const struct name *name, nlfsr_error *error);
bool nlfsr_draft_add_output(nlfsr_register *draft, const struct name *name, nlfsr_anf *function,
                            nlfsr_error *error);
bool nlfsr_draft_set_function(nlfsr_register *draft, size_t index, nlfsr_anf *function);
bool nlfsr_draft_set_state(nlfsr_register *draft, const uint8_t *state, nlfsr_error *error);
void nlfsr_draft_drop_outputs(nlfsr_register *draft);

/* Completes the draft and checks the limits. Frees it and returns NULL on failure or if not `ok`.
 */
nlfsr_register *nlfsr_draft_seal(nlfsr_register *draft, bool ok, nlfsr_error *error);

/* A register of the marked bits alone, in their order, with inputs zero and no state. They must
 * read no other bit. It has the first output if `with_output`, and else its own bit 0. */
nlfsr_register *nlfsr_register_restrict(const nlfsr_register *reg, const uint8_t *marks,
                                        bool with_output, nlfsr_error *error);

/* Whether the two have the same chain lengths and the same numbers of inputs and outputs. */
bool nlfsr_register_same_shape(const nlfsr_register *a, const nlfsr_register *b);

/* Whether nlfsr_register_step_back() works with inputs zero, which shows that every state then lies
 * on a cycle. */
bool nlfsr_register_is_solvable(const nlfsr_register *reg, bool *solvable, nlfsr_error *error);

#endif
