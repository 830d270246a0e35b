/* Grain-128AEADv2's initialisation, driven through the register's inputs, and then its keystream.
 * The key and IV are those of NIST's known answers. The authenticator is left out.
 *
 *     cc grain128aead.c $(pkg-config --cflags --libs nlfsr) -o grain128aead
 *     ./grain128aead < "$(pkg-config --variable=registerdir nlfsr)/grain-128aead.nlfsr"
 */
#include <nlfsr/nlfsr.h>

#include <stdio.h>
#include <string.h>

enum { INIT, KB, KS, INPUTS };  /* in the order that the description declares them */
enum { SETUP_BYTES = 512 / 8 }; /* 384 clocks of mixing, and 128 that fill the authenticator */

static nlfsr_status initialise(nlfsr_stream *stream, const uint8_t key[16], const uint8_t iv[12])
{
    uint8_t state[32];
    memcpy(state, key, 16);
    memcpy(state + 16, iv, 12);
    memcpy(state + 28, (const uint8_t[]){0xff, 0xff, 0xff, 0x7f}, 4);

    uint8_t inputs[INPUTS][SETUP_BYTES] = {{0}};
    memset(inputs[INIT], 0xff, 384 / 8);
    memcpy(inputs[KB] + 320 / 8, key, 8);
    memcpy(inputs[KS] + 320 / 8, key + 8, 8);
    nlfsr_status status = nlfsr_stream_set_state(stream, state, sizeof state);
    if (status != NLFSR_OK)
        return status;
    return nlfsr_stream_run(stream, (size_t)8 * SETUP_BYTES, (const uint8_t *)inputs, sizeof inputs,
                            NULL, 0);
}

/* The even bits encrypt, and the odd ones authenticate. */
static unsigned keystream_byte(nlfsr_stream *stream)
{
    uint8_t bits[2];
    unsigned byte = 0;
    nlfsr_stream_read(stream, bits, sizeof bits);
    for (unsigned i = 0; i < 8; i++)
        byte |= ((unsigned)bits[i / 4] >> 2 * (i % 4) & 1) << i;
    return byte;
}

int main(void)
{
    char text[4096];
    nlfsr_error error;
    nlfsr_register *reg = nlfsr_register_parse(text, fread(text, 1, sizeof text, stdin), &error);
    nlfsr_stream *stream = reg ? nlfsr_stream_new(reg, 0, &error) : NULL;
    nlfsr_register_free(reg);

    const uint8_t counting[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    bool ok = stream && initialise(stream, counting, counting) == NLFSR_OK;
    if (ok) {
        keystream_byte(stream); /* goes with the byte that gives the associated data's length */
        for (int i = 0; i < 16; i++)
            printf("%02x", keystream_byte(stream));
        putchar('\n');
    } else {
        fprintf(stderr, "%s\n", stream ? "this register is not Grain-128AEAD" : error.message);
    }
    nlfsr_stream_free(stream);
    return ok ? 0 : 1;
}
