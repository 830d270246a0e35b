/* A cube sum for Trivium: the XOR of an output bit over every value of some IV bits. Each lane
 * takes one value, so the sum is the parity of a row. It is zero for as long as the output's degree
 * in those bits is below their number, which shows how fast the cipher mixes.
 *
 *     cc cube.c $(pkg-config --cflags --libs nlfsr) -o cube
 *     ./cube < "$(pkg-config --variable=registerdir nlfsr)/trivium.nlfsr"
 */
#include <nlfsr/nlfsr.h>

#include <stdio.h>
#include <string.h>

enum { DIMENSION = 12, LANES = 1 << DIMENSION, WORDS = LANES / 64 };
enum { BITS = 288, KEY_START = 13, IV_START = 97, ONES_START = 177, ROUNDS = 1152 };

static const size_t cube[DIMENSION] = {1, 8, 14, 21, 27, 34, 40, 47, 53, 60, 66, 73};
static const uint8_t key[10] = {0x0f, 0x62, 0xb5, 0x08, 0x5b, 0xae, 0x01, 0x54, 0xa7, 0xfa};

static nlfsr_status load_cube(nlfsr_batch *batch)
{
    static uint64_t rows[BITS][WORDS];
    for (size_t i = 0; i < 80; i++)
        memset(rows[KEY_START + i], key[i / 8] >> i % 8 & 1 ? 0xff : 0, sizeof rows[0]);
    for (size_t i = 0; i < 3; i++)
        memset(rows[ONES_START + i], 0xff, sizeof rows[0]);
    for (size_t i = 0; i < DIMENSION; i++)
        for (size_t lane = 0; lane < LANES; lane++)
            rows[IV_START + cube[i]][lane / 64] |= (uint64_t)(lane >> i & 1) << lane % 64;
    return nlfsr_batch_set_sliced(batch, (const uint64_t *)rows, (size_t)BITS * WORDS);
}

static unsigned next_sum(nlfsr_batch *batch)
{
    uint64_t row[WORDS];
    uint64_t sum = 0;
    nlfsr_batch_run(batch, 1, NULL, row);
    for (size_t w = 0; w < WORDS; w++)
        sum ^= row[w];
    for (unsigned shift = 32; shift; shift /= 2)
        sum ^= sum >> shift;
    return sum & 1;
}

int main(void)
{
    char text[4096];
    nlfsr_error error;
    nlfsr_register *reg = nlfsr_register_parse(text, fread(text, 1, sizeof text, stdin), &error);
    nlfsr_batch *batch = reg ? nlfsr_batch_new(reg, LANES, 0, &error) : NULL;
    bool ok = batch && nlfsr_register_output_count(reg) == 1 && load_cube(batch) == NLFSR_OK;
    if (ok) {
        int round = 0;
        while (round < ROUNDS && next_sum(batch) == 0)
            round++;
        printf("the sum over %d IV bits is zero for the first %d rounds\n", DIMENSION, round);
    } else {
        fprintf(stderr, "%s\n", batch ? "this register is not Trivium" : error.message);
    }
    nlfsr_batch_free(batch);
    nlfsr_register_free(reg);
    return ok ? 0 : 1;
}
