/* Trivium keystream for 64 keys at once. The first key is that of eSTREAM's first test vector.
 *
 *     cc trivium.c $(pkg-config --cflags --libs nlfsr) -o trivium
 */
#include <nlfsr/nlfsr.h>

#include <stdio.h>
#include <string.h>

enum { KEYS = 64, BYTES = 32, STATE_SIZE = 36, SETUP_CLOCKS = 1152 };

static const char trivium[] = "register a 93\nregister b 84\nregister c 111\n"
                              "a92'  = c45 + c0 + c2*c1 + a24\n"
                              "b83'  = a27 + a0 + a2*a1 + b6\n"
                              "c110' = b15 + b0 + b2*b1 + c24\n"
                              "output z = a27 + a0 + b15 + b0 + c45 + c0\n";

static void place_bits(uint8_t *state, size_t first, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        state[(first + i) / 8] |= (uint8_t)((bytes[i / 8] >> i % 8 & 1) << (first + i) % 8);
}

static void load_key(nlfsr_batch *batch, size_t lane, const uint8_t key[10], const uint8_t iv[10])
{
    const uint8_t ones = 7;
    uint8_t state[STATE_SIZE] = {0};
    place_bits(state, 13, key, 80);
    place_bits(state, 97, iv, 80);
    place_bits(state, 177, &ones, 3);
    nlfsr_batch_set_state(batch, lane, state, sizeof state);
}

int main(void)
{
    nlfsr_error error;
    nlfsr_register *reg = nlfsr_register_parse(trivium, strlen(trivium), &error);
    nlfsr_batch *batch = reg ? nlfsr_batch_new(reg, KEYS, 0, &error) : NULL;
    nlfsr_register_free(reg);
    if (!batch) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    const uint8_t iv[10] = {0};
    for (size_t lane = 0; lane < KEYS; lane++) {
        const uint8_t key[10] = {0x80, (uint8_t)lane};
        load_key(batch, lane, key, iv);
    }
    uint8_t keystreams[KEYS][BYTES];
    nlfsr_batch_run(batch, SETUP_CLOCKS, NULL, NULL);
    nlfsr_batch_read(batch, (uint8_t *)keystreams, sizeof keystreams, 0);
    nlfsr_batch_free(batch);

    for (size_t lane = 0; lane < KEYS; lane++)
        for (size_t i = 0; i < BYTES; i++)
            printf("%02x%s", keystreams[lane][i], i + 1 < BYTES ? "" : "\n");
    return 0;
}
