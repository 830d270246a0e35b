/* Runs the C that export.test has just generated, in two calls, and prints what one lane did. */
#include "core.c"

#include <stdio.h>

enum { CLOCKS = 1000, FIRST_CALL = 301, LANE = 37 };

int main(void)
{
    static uint64_t state[core_BITS + 3] = {(uint64_t)1 << LANE};
    static uint64_t inputs[FIRST_CALL * core_INPUTS + 1];
    static uint64_t outputs[CLOCKS * core_OUTPUTS];
    for (int i = 0; i < core_INPUTS; i++)
        for (int t = 0; t < 7 + i; t++)
            inputs[t * core_INPUTS + i] = ~(uint64_t)0;
    core_run(state, FIRST_CALL, inputs, outputs);
    core_run(state, CLOCKS - FIRST_CALL, NULL, outputs + (size_t)FIRST_CALL * core_OUTPUTS);

    for (size_t t = 0; t < CLOCKS; t++)
        putchar(outputs[t * core_OUTPUTS] >> LANE & 1 ? '1' : '0');
    fputs("\n0x", stdout);
    unsigned any = 0;
    for (size_t digit = (core_BITS + 3) / 4; digit-- > 0;) {
        unsigned value = 0;
        for (size_t bit = 0; bit < 4; bit++)
            value |= (unsigned)(state[4 * digit + bit] >> LANE & 1) << bit;
        any |= value;
        if (any || digit == 0)
            printf("%x", value);
    }
    putchar('\n');
    return 0;
}
