/* Assigning registers to a plan's values, for any back end that generates machine code.
 *
 * nlfsr_assign_registers() goes through the plan, and keeps track of where each value is. It calls
 * the back end's struct generator for every instruction that is needed. The generator's `compute`
 * in turn calls the functions at the end of this file, to bring the operands to where its
 * instruction wants them. backend/x86/lower.c is an example. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_ASSIGN_H
#define NLFSR_LIB_KERNEL_COMPILE_ASSIGN_H

#include "kernel/compile/homes.h"
#include "kernel/compile/retain.h"

/* Where a value is: in the register `reg`, or else at `address`. */
struct location {
    bool in_memory;
    uint8_t reg;
    struct address address;
};

struct assigner;

/* Each function appends instructions. A value has the size `assigner->op.bytes`, and a register is
 * one of `assigner->file`. */
struct generator {
    void (*copy)(const struct assigner *assigner, uint8_t to, struct location from);
    void (*store)(const struct assigner *assigner, struct address to, uint8_t from);

    /* Does `assigner->op`, which defines a value. It may have the target's `working` registers for
     * the operands that it loads, and its result. It must call either nlfsr_take_result_register()
     * or nlfsr_leave_result_in(), and may ask for no operand after that. */
    void (*compute)(struct assigner *assigner);

    /* These two may be NULL if the target has no prefetch, or no braids. */
    void (*store_first_word)(const struct assigner *assigner, struct address to, uint8_t from);
    void (*prefetch)(const struct assigner *assigner, struct address address);
    void (*end_granule)(const struct assigner *assigner); /* For OP_EXIT: see frame.h. */
};

/* Invariants: a value that is wanted again is in a register or at its home, and a register that
 * holds one is not free. */
struct assigner {
    /* A generator may read these three, and change the immediate to what its instruction needs. */
    void *context; /* Its own. */
    struct op op;  /* The operation in hand, whose operands may have been reordered. */
    enum register_file file;

    const struct generator *generator;
    struct retention retention;              /* What becomes of each value of `op`. */
    uint32_t free_registers[REGISTER_FILES]; /* As masks. */
    bool takes_in_turn;                      /* As in struct registers. */
    uint32_t not_yet_taken;                  /* In the present turn, as a mask. */
    uint8_t *registers;                      /* For each value, the one that it is in, if any. */
    struct homes homes;
};

/* Generates the body of the loop, and gives the bytes that its frame needs. It changes the plan's
 * homes. It fails only for want of memory; the generator keeps track of its own failures. */
bool nlfsr_assign_registers(struct plan *plan, const struct target *target,
                            const struct generator *generator, void *context, size_t *frame_size,
                            nlfsr_error *error);

/* The rest is for a generator's `compute`. Operand i is `assigner->op.in[i]`. */

struct location nlfsr_locate_operand(const struct assigner *assigner, size_t i);

/* Returns the operand's register, having loaded it into one if need be. */
uint8_t nlfsr_load_operand(struct assigner *assigner, size_t i);

/* Exchanges two operands, and adjusts the truth table of OP_TERNARY to match. It does nothing to an
 * operation whose operands have a fixed order. */
void nlfsr_swap_operands(struct assigner *assigner, size_t i, size_t j);

/* For an instruction that writes a register of its own choosing. This frees the registers of the
 * operands that do not stay, and returns one for the result, which may be one of those. */
uint8_t nlfsr_take_result_register(struct assigner *assigner);

/* For an instruction that overwrites its first operand. The first of these puts the operand that is
 * cheapest to lose in that place, and returns a register that holds it and may be overwritten. The
 * second says that the result is now in that register. */
uint8_t nlfsr_prepare_to_overwrite(struct assigner *assigner);
void nlfsr_leave_result_in(struct assigner *assigner, uint8_t reg);

#endif
