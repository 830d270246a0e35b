/* Every reader, on any bytes. Whatever is read must print, and read back as the same. */
#include <nlfsr/nlfsr.h>

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_refusal(const char *text, size_t size, const nlfsr_error *error)
{
    require(error->status != NLFSR_OK && error->status != NLFSR_ERROR_MEMORY && error->message[0]);
    for (const char *c = error->message; *c; c++)
        require(*c >= ' ' && *c <= '~');
    char *excerpt =
        error->line ? nlfsr_text_excerpt(text, size, error->line, error->column, NULL) : NULL;
    require(!error->line || (excerpt && strlen(excerpt) < 512));
    nlfsr_text_free(excerpt);
}

static void check_register(nlfsr_register *reg)
{
    nlfsr_warning warning;
    size_t warnings = 0;
    require(nlfsr_register_warnings(reg, &warning, 1, &warnings, NULL) == NLFSR_OK);

    char *text = nlfsr_register_print(reg, NULL);
    nlfsr_register *again = nlfsr_register_parse(text, strlen(text), NULL);
    char *second = nlfsr_register_print(again, NULL);
    require(second && strcmp(text, second) == 0);
    for (size_t bit = 0; bit < nlfsr_register_bit_count(reg); bit++)
        require(nlfsr_anf_compare(nlfsr_register_feedback(reg, bit),
                                  nlfsr_register_feedback(again, bit)) == 0);
    for (size_t i = 0; i < nlfsr_register_output_count(reg); i++)
        require(nlfsr_anf_compare(nlfsr_register_output(reg, i), nlfsr_register_output(again, i)) ==
                0);
    nlfsr_text_free(text);
    nlfsr_text_free(second);
    nlfsr_register_free(again);
    nlfsr_register_free(reg);
}

/* Fixing an input leaves layers to fold, and may drop the set-up. */
static void check_with_variant(nlfsr_register *reg, size_t choice)
{
    size_t inputs = nlfsr_register_input_count(reg);
    if (inputs > 0)
        check_register(nlfsr_register_fix_input(reg, choice / 2 % inputs, choice % 2, NULL));
    check_register(reg);
}

/* The last bits of a string must be the same, whether they are read together or one by one. */
static void check_string(nlfsr_string *string)
{
    uint64_t length = nlfsr_string_length(string);
    size_t bits = length < 200 ? (size_t)length : 200;
    uint8_t together[25];
    require(nlfsr_string_read(string, length - bits, bits, together, (bits + 7) / 8,
                              NLFSR_LSB_FIRST) == NLFSR_OK);
    for (size_t i = 0; i < bits; i++) {
        uint8_t bit = 0;
        require(nlfsr_string_read(string, length - bits + i, 1, &bit, 1, NLFSR_LSB_FIRST) ==
                    NLFSR_OK &&
                bit == (together[i / 8] >> i % 8 & 1));
    }
    nlfsr_string_free(string);
}

static void check_anf(nlfsr_anf *anf, const nlfsr_register *names)
{
    char *text = nlfsr_anf_print(anf, names, NULL);
    nlfsr_anf *again = nlfsr_anf_parse(text, strlen(text), names, NULL);
    require(nlfsr_anf_compare(anf, again) == 0);
    nlfsr_text_free(text);
    nlfsr_anf_free(again);
    nlfsr_anf_free(anf);
}

static void check_state(const nlfsr_register *reg, const uint8_t state[2])
{
    uint8_t again[2];
    char *text = nlfsr_register_print_state(reg, state, 2, NULL);
    require(nlfsr_register_parse_state(reg, text, strlen(text), again, 2, NULL) == NLFSR_OK &&
            memcmp(state, again, 2) == 0);
    nlfsr_text_free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char named[] =
        "register x 9\nregister b 4\ninput u\noutput z = x1 + b2*u\nparameter key 20 msb";
    const char *text = (const char *)data;
    nlfsr_register *names = nlfsr_register_parse(named, sizeof named - 1, NULL);
    nlfsr_error error;
    for (int variant = 0; variant < 2; variant++) {
        nlfsr_register *reg =
            variant ? nlfsr_register_parse_lfsr(text, size, NLFSR_CONVENTION_CONNECTION, &error)
                    : nlfsr_register_parse(text, size, &error);
        reg ? check_with_variant(reg, size) : check_refusal(text, size, &error);
        nlfsr_anf *anf = nlfsr_anf_parse(text, size, variant ? names : NULL, &error);
        anf ? check_anf(anf, variant ? names : NULL) : check_refusal(text, size, &error);
    }
    const nlfsr_parameter key = {
        .name = "key", .bytes = (const uint8_t *)"\x9d\x35\x60", .size = 3};
    nlfsr_string *string = nlfsr_string_parse(text, size, names, &key, 1, &error);
    string ? check_string(string) : check_refusal(text, size, &error);
    uint8_t state[2];
    nlfsr_register_parse_state(names, text, size, state, 2, &error) == NLFSR_OK
        ? check_state(names, state)
        : check_refusal(text, size, &error);
    nlfsr_register_free(names);
    return 0;
}
