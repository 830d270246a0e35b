/* The usual search: walk each candidate from the state 1 until it comes back. The form is 5,1. */
#include <stdint.h>

uint64_t walk(unsigned bits, uint64_t linear, uint64_t product);

uint64_t walk(unsigned bits, uint64_t linear, uint64_t product)
{
    uint64_t state = 1;
    uint64_t clocks = 0;
    do {
#if VARIANT == 0
        uint64_t bit = (uint64_t)__builtin_parityll(state & linear) ^ ((~state & product) == 0);
        state = state >> 1 | bit << (bits - 1);
#else
        /* This keeps the product off the path from one parity to the next. */
        uint64_t shifted = state >> 1 ^ (uint64_t)((~state & product) == 0) << (bits - 1);
        uint64_t top = (uint64_t)1 << (bits - 1);
        state = shifted ^ ((uint64_t)__builtin_popcountll(state & linear) << (bits - 1) & top);
#endif
        clocks++;
    } while (state != 1);
    return clocks;
}
