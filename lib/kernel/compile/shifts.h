/* Adding the gates that shift a word of successive clocks: see circuit/circuit.h. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_SHIFTS_H
#define NLFSR_LIB_KERNEL_COMPILE_SHIFTS_H

#include "circuit/circuit.h"

enum { WINDOW_BITS = 64 };

static inline uint32_t add_shift(struct circuit *wide, uint32_t word, uint32_t bits)
{
    struct gate gate = {.kind = GATE_SHIFT, .immediate = (uint16_t)bits, .in = {word}};
    return nlfsr_circuit_add(wide, gate);
}

static inline uint32_t add_shift_up(struct circuit *wide, uint32_t word, uint32_t bits)
{
    struct gate gate = {.kind = GATE_SHIFT_UP, .immediate = (uint16_t)bits, .in = {word}};
    return nlfsr_circuit_add(wide, gate);
}

static inline uint32_t add_funnel(struct circuit *wide, uint32_t low, uint32_t high, uint32_t bits)
{
    struct gate gate = {.kind = GATE_FUNNEL, .immediate = (uint16_t)bits, .in = {low, high}};
    if (high == ZERO_GATE)
        gate.kind = GATE_SHIFT_DOWN;
    return nlfsr_circuit_add(wide, gate);
}

/* About how many simple instructions a funnel is worth, and the cycles until its result is ready.
 * For any other gate, both are 1. */
enum { FUNNEL_COST = 6, FUNNEL_CYCLES = 3 };

#endif
