/* A circuit: several Boolean functions as one network of gates, in which a gate that two functions
 * need is made once.
 *
 * A gate is known by its index. The "leaves" are the gates without inputs: the two constants, the
 * taps, and the register's inputs. The "roots" are the gates whose values are the functions.
 *
 * A circuit knows nothing of registers or processors. Whoever builds one says what its leaves are:
 * see factor.h. docs/kernel.md shows an example. */
#ifndef NLFSR_LIB_CIRCUIT_CIRCUIT_H
#define NLFSR_LIB_CIRCUIT_CIRCUIT_H

#include "base/table.h"

enum gate_kind {
    GATE_ZERO,
    GATE_ONE,
    GATE_TAP,      /* The value that the sequence numbered `source` had `distance` clocks ago. */
    GATE_INPUT,    /* The input numbered `source`. */
    GATE_CONSTANT, /* The vector numbered `source`, among those that its builder keeps. */
    GATE_XOR,      /* in[0] ^ in[1] */
    GATE_AND,      /* in[0] & in[1] */
    GATE_AND_NOT,  /* ~in[0] & in[1] */
    GATE_OR,       /* in[0] | in[1] */
    GATE_TERNARY,  /* Bit 4 * in[0] + 2 * in[1] + in[2] of the truth table in `immediate`. */

    /* These four occur only where a value is a 64-bit word of successive clocks. Each shifts in[0]
     * by `immediate` bits, which is from 1 to 63. */
    GATE_SHIFT,      /* Down, and the bits that come in at the top are arbitrary. */
    GATE_FUNNEL,     /* Down, and the bits that come in at the top are the lowest of in[1]. */
    GATE_SHIFT_DOWN, /* Zeros come in. */
    GATE_SHIFT_UP,   /* Zeros come in. */

    /* The rest occur only where a value is a vector of four words with different meanings. These
     * two shift each word of in[0] by the count in that word of in[1]. A count of 64 gives zero. */
    GATE_SHIFT_EACH_DOWN,
    GATE_SHIFT_EACH_UP,

    GATE_PERMUTE, /* Word i is the word of in[0] that bits 2i and 2i + 1 of `immediate` number. */
    GATE_INSERT,  /* Word i is that of in[1] if bit i of `immediate` is set, or else of in[0]. */
    GATE_ALIGN    /* in[1] shifted down by `immediate` words, with in[0] coming in at the top. */
};

enum { MAX_ARITY = 3 };

/* Every circuit has the constants at these indices. */
enum { ZERO_GATE = 0, ONE_GATE = 1 };

/* Some truth tables for GATE_TERNARY. */
enum {
    TABLE_XOR3 = 0x96,   /* in[0] ^ in[1] ^ in[2] */
    TABLE_SELECT = 0xca, /* in[0] ? in[1] : in[2] */
    TABLE_XOR_AND = 0x78 /* in[0] ^ (in[1] & in[2]) */
};

/* Some immediates for GATE_PERMUTE. */
enum {
    PERMUTE_NOTHING = 0xe4,    /* 0, 1, 2, 3 */
    PERMUTE_NEIGHBOURS = 0xb1, /* 1, 0, 3, 2 */
    PERMUTE_HALVES = 0x4e      /* 2, 3, 0, 1 */
};

/* Which three-input gates are to be had. */
enum ternary_gates {
    TERNARY_NONE,
    TERNARY_SUMS, /* Only TABLE_XOR3 and TABLE_XOR_AND. */
    TERNARY_ANY   /* Any truth table. */
};

/* The distance of a gate that depends on no tap. */
#define FAR_AWAY UINT32_MAX

/* A gate is looked up by its bytes, so it has no padding, and unused fields are zero. */
struct gate {
    uint16_t kind; /* An enum gate_kind. */
    uint16_t immediate;
    uint32_t source;
    /* The least distance of any tap that the gate depends on. It says how many clocks ahead the
     * gate can be computed. */
    uint32_t distance;
    uint32_t in[MAX_ARITY];
};

/* Invariants: the two constants come first. Every other gate comes after its inputs, and its
 * distance is at most theirs. Every root is a gate. Some gates may be needed by no root. */
struct circuit {
    ARRAY(struct gate) gates;
    uint32_t *roots;
    size_t root_count;
    struct table known;      /* Gives the index of a gate that has been made already. */
    bool shares_only_leaves; /* A builder that makes no other gate twice can set this, for speed. */

    /* A failure to allocate sticks, and every gate made after it is ZERO_GATE. A builder can
     * therefore go on, and look at `failed` once at the end. */
    bool failed;
    nlfsr_error *error;
};

/* How many inputs a gate has. */
static inline size_t gate_arity(const struct gate *gate)
{
    switch (gate->kind) {
    case GATE_TERNARY:
        return 3;
    case GATE_XOR:
    case GATE_AND:
    case GATE_AND_NOT:
    case GATE_OR:
    case GATE_FUNNEL:
    case GATE_SHIFT_EACH_DOWN:
    case GATE_SHIFT_EACH_UP:
    case GATE_INSERT:
    case GATE_ALIGN:
        return 2;
    case GATE_SHIFT:
    case GATE_SHIFT_DOWN:
    case GATE_SHIFT_UP:
    case GATE_PERMUTE:
        return 1;
    default:
        return 0;
    }
}

static inline bool is_leaf(const struct gate *gate)
{
    return gate_arity(gate) == 0;
}

/* Whether it is a gate of two inputs that treats each bit alike. */
static inline bool is_two_input_logic(const struct gate *gate)
{
    return gate->kind == GATE_XOR || gate->kind == GATE_AND || gate->kind == GATE_AND_NOT ||
           gate->kind == GATE_OR;
}

/* The constant is always the second input. */
static inline bool is_negation(const struct gate *gate)
{
    return gate->kind == GATE_XOR && gate->in[1] == ONE_GATE;
}

static inline bool is_constant_gate(uint32_t index)
{
    return index == ZERO_GATE || index == ONE_GATE;
}

/* A distance `split` cuts a circuit in two: a gate is "far" if all the taps that it depends on are
 * at least that old, and "near" otherwise. No far gate reads a near one, so the far part can be
 * computed ahead. With a split of 0 every gate is far. */
static inline bool is_far(const struct gate *gate, uint32_t split)
{
    return gate->distance >= split;
}

/* The pointer is valid until the next gate is added. */
static inline const struct gate *gate_at(const struct circuit *circuit, uint32_t index)
{
    return &circuit->gates.at[index];
}

static inline const struct gate *root_gate(const struct circuit *circuit, size_t root)
{
    return gate_at(circuit, circuit->roots[root]);
}

/* The distance of the nearest tap that any of the first so many roots depends on, or FAR_AWAY. */
static inline uint32_t nearest_tap(const struct circuit *circuit, size_t root_count)
{
    uint32_t nearest = FAR_AWAY;
    for (size_t root = 0; root < root_count; root++)
        nearest = MIN(nearest, root_gate(circuit, root)->distance);
    return nearest;
}

/* This also counts those that no root needs. */
static inline size_t count_gates_of_kind(const struct circuit *circuit, enum gate_kind kind)
{
    size_t count = 0;
    for (uint32_t index = 0; index < circuit->gates.count; index++)
        if (gate_at(circuit, index)->kind == kind)
            count++;
    return count;
}

/* Makes a circuit of the constants alone, whose roots are all ZERO_GATE. It keeps `error` for its
 * later failures, and must be freed even if this fails. A circuit that is all zero can be freed. */
bool nlfsr_circuit_init(struct circuit *circuit, size_t root_count, nlfsr_error *error);
void nlfsr_circuit_free(struct circuit *circuit);
void nlfsr_circuit_verify(const struct circuit *circuit);

/* The copy must be freed even on failure. It lacks the table of known gates, so no leaf may be
 * added to it, and every other gate that is added is a new one. */
bool nlfsr_circuit_copy(struct circuit *copy, const struct circuit *circuit);

/* Returns the index of the gate, which is added unless the circuit has it already. A very large
 * circuit shares only its leaves. The caller gives the distance of a leaf. Any other gate gets its
 * distance from its inputs. */
uint32_t nlfsr_circuit_add(struct circuit *circuit, struct gate gate);

/* These three return a gate for a ^ b, for a & b and for a | b. They add none where the result is
 * an operand or a constant. */
uint32_t nlfsr_circuit_xor(struct circuit *circuit, uint32_t a, uint32_t b);
uint32_t nlfsr_circuit_and(struct circuit *circuit, uint32_t a, uint32_t b);
uint32_t nlfsr_circuit_or(struct circuit *circuit, uint32_t a, uint32_t b);

/* A negation is a ^ 1. Negating one gives `a` back. */
uint32_t nlfsr_circuit_not(struct circuit *circuit, uint32_t a);

/* Returns a gate for `condition ? if_one : if_zero`, which is three gates of two inputs. */
uint32_t nlfsr_circuit_select(struct circuit *circuit, uint32_t condition, uint32_t if_one,
                              uint32_t if_zero);

/* Counts, for each gate, how often it is read as a root or by a gate that some root needs. A gate
 * with a count of 0 need not be computed. The caller frees the array, which is NULL on failure. */
uint32_t *nlfsr_circuit_count_uses(const struct circuit *circuit);

/* The gates that the roots need, and the most that lie on one path from a leaf to a root. A
 * negation counts as a gate, and a leaf does not. */
struct circuit_size {
    size_t gates, depth;
};

/* Fails only for want of memory, into the circuit's error. */
bool nlfsr_circuit_measure(struct circuit_size *size, const struct circuit *circuit);

#endif
