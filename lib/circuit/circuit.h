/* One clock's logic, as a network of gates over the signals' histories. */
#ifndef NLFSR_LIB_CIRCUIT_CIRCUIT_H
#define NLFSR_LIB_CIRCUIT_CIRCUIT_H

#include "kernel/compile/model.h"

enum gate_kind {
    GATE_ZERO,
    GATE_ONE,
    GATE_TAP,   /* signal `source`, at the gate's distance */
    GATE_INPUT, /* input `source` */
    GATE_XOR,
    GATE_AND,
    GATE_AND_NOT, /* ~in[0] & in[1] */
    GATE_TERNARY, /* bit in[0] * 4 + in[1] * 2 + in[2] of `immediate` */
    GATE_SHIFT,   /* in[0] >> immediate, with anything shifted in */
    GATE_FUNNEL,  /* in[0] >> immediate, with in[1] shifted in */
    /* The rest occur only in plans. */
    OP_ALIGN, /* the vector in[1] >> 64 * immediate, with in[0] shifted in */
    OP_STORE,
    OP_PREFETCH,
    OP_EXIT /* a place where the run may end */
};

enum { ZERO_GATE, ONE_GATE };
enum { TABLE_XOR3 = 0x96, TABLE_XOR_AND = 0x78 }; /* a ^ b ^ c, and a ^ (b & c) */

#define NO_GATE  UINT32_MAX
#define FAR_AWAY UINT32_MAX

/* No padding, so that equal gates are equal bytes. */
struct gate {
    uint16_t kind, immediate;
    uint32_t source;
    uint32_t distance; /* of the nearest tap under it; FAR_AWAY if there is none */
    uint32_t in[3];
};

/* A failure sticks, and every gate made after it is ZERO_GATE.
 *
 * Invariants: the two constants come first. Every other gate comes after its inputs, and its
 * distance is at most theirs. Every root is a gate, and no signal's reads the present clock. */
struct logic {
    ARRAY(struct gate) gates;
    struct table known;
    uint32_t *roots; /* each signal's next value, then the outputs */
    size_t signal_count, root_count;
    bool failed;
    nlfsr_error *error;
};

static inline size_t arity(unsigned kind)
{
    if (kind == GATE_TERNARY)
        return 3;
    if (kind == GATE_SHIFT || kind == OP_STORE)
        return 1;
    return kind < GATE_XOR || kind > OP_STORE ? 0 : 2;
}

/* Every logic must be freed, even on failure. */
bool nlfsr_logic_init(struct logic *logic, size_t signal_count, size_t root_count,
                      nlfsr_error *error);
void nlfsr_logic_free(struct logic *logic);
void nlfsr_logic_verify(const struct logic *logic);

/* Adds a gate, or finds its twin. A gate with inputs gets its distance from them. */
uint32_t nlfsr_logic_add(struct logic *logic, struct gate gate);
uint32_t nlfsr_logic_xor(struct logic *logic, uint32_t a, uint32_t b);
uint32_t nlfsr_logic_and(struct logic *logic, uint32_t a, uint32_t b);

/* For each gate, how many roots and gates that are themselves used read it. */
uint32_t *nlfsr_logic_count_uses(const struct logic *logic);

/* Factors a model's functions. Inputs are zero unless `driven`. `ternary` says that the gates
 * will be merged three inputs at a time. */
bool nlfsr_logic_synthesize(struct logic *logic, const struct model *model, bool driven,
                            bool ternary, nlfsr_error *error);

/* Makes a clock of `clocks` clocks of one stream, at most 64. Each signal becomes a sequence of
 * windows on its last 64 values. Inputs and outputs are the low `clocks` bits of a word. */
bool nlfsr_logic_widen(struct logic *wide, const struct logic *logic, size_t clocks);

#endif
