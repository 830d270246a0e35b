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
    char *text = nlfsr_register_print(reg, NULL);
    nlfsr_register *again = nlfsr_register_parse(text, strlen(text), NULL);
    char *second = nlfsr_register_print(again, NULL);
    require(second && strcmp(text, second) == 0);
    for (size_t bit = 0; bit < nlfsr_register_bit_count(reg); bit++)
        require(nlfsr_anf_compare(nlfsr_register_feedback(reg, bit),
                                  nlfsr_register_feedback(again, bit)) == 0);
    nlfsr_text_free(text);
    nlfsr_text_free(second);
    nlfsr_register_free(again);
    nlfsr_register_free(reg);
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
    static const char named[] = "register x 9\nregister b 4\ninput u\noutput z = x1 + b2*u";
    const char *text = (const char *)data;
    nlfsr_register *names = nlfsr_register_parse(named, sizeof named - 1, NULL);
    nlfsr_error error;
    for (int variant = 0; variant < 2; variant++) {
        nlfsr_register *reg =
            variant ? nlfsr_register_parse_lfsr(text, size, NLFSR_CONVENTION_CONNECTION, &error)
                    : nlfsr_register_parse(text, size, &error);
        reg ? check_register(reg) : check_refusal(text, size, &error);
        nlfsr_anf *anf = nlfsr_anf_parse(text, size, variant ? names : NULL, &error);
        anf ? check_anf(anf, variant ? names : NULL) : check_refusal(text, size, &error);
    }
    uint8_t state[2];
    nlfsr_register_parse_state(names, text, size, state, 2, &error) == NLFSR_OK
        ? check_state(names, state)
        : check_refusal(text, size, &error);
    nlfsr_register_free(names);
    return 0;
}
