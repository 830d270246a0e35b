/* Measures how fast this machine runs the register on standard input, on each back end.
 *
 *     cc speed.c $(pkg-config --cflags --libs nlfsr) -o speed && ./speed < trivium.nlfsr
 */
#include <nlfsr/nlfsr.h>

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LANES = 256, CLOCKS = 512, CALLS = 50 };

static double gigabits_a_second(nlfsr_batch *batch, uint64_t *outputs)
{
    double bits = 0;
    clock_t start = clock();
    while (clock() - start < CLOCKS_PER_SEC / 10) {
        for (int i = 0; i < CALLS; i++)
            nlfsr_batch_run(batch, CLOCKS, NULL, outputs);
        bits += (double)CALLS * CLOCKS * LANES;
    }
    return bits * CLOCKS_PER_SEC / (double)(clock() - start) / 1e9;
}

int main(void)
{
    static char text[1 << 20];
    nlfsr_error error;
    size_t length = fread(text, 1, sizeof text, stdin);
    nlfsr_register *reg = nlfsr_register_parse(text, length, &error);
    if (!reg || length == sizeof text) {
        fprintf(stderr, "%s\n",
                reg ? "the description is too long for this example" : error.message);
        nlfsr_register_free(reg);
        return 1;
    }
    uint64_t *outputs = aligned_alloc(64, nlfsr_register_output_count(reg) * CLOCKS * LANES / 8);
    printf("The kernel's speed on %d lanes, on one core:\n", LANES);
    for (unsigned backend = 1U << 31; outputs && backend; backend >>= 1) {
        if (!(nlfsr_backends() & backend))
            continue;
        nlfsr_batch *batch = nlfsr_batch_new(reg, LANES, backend, &error);
        if (batch)
            printf("  %-12s%6.1f Gbit/s\n", nlfsr_backend_name(backend),
                   gigabits_a_second(batch, outputs));
        else
            printf("  %-12s%s\n", nlfsr_backend_name(backend), error.message);
        nlfsr_batch_free(batch);
    }
    int status = outputs ? 0 : 1;
    free(outputs);
    nlfsr_register_free(reg);
    return status;
}
