/* The canonical text of polynomials, states and registers. */
#include "register/names.h"

#include <nlfsr/text.h>

char *nlfsr_anf_print(const nlfsr_anf *anf, const nlfsr_register *names, nlfsr_error *error)
{
    if (!check_pointers(anf, error))
        return NULL;
    if (names && nlfsr_anf_degree(anf) && nlfsr_anf_max_index(anf) >= variable_count(names)) {
        nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT, "the register has no variable %zu",
                        nlfsr_anf_max_index(anf));
        return NULL;
    }
    struct writer out = {0};
    nlfsr_write_anf(&out, anf, nlfsr_write_variable, names);
    return nlfsr_writer_finish(&out, error);
}

char *nlfsr_register_print_state(const nlfsr_register *reg, const uint8_t *state, size_t size,
                                 nlfsr_error *error)
{
    if (!check_state(reg, state, size, error))
        return NULL;
    struct writer out = {0};
    nlfsr_write(&out, "0x");
    nlfsr_write_hex(&out, state, reg->bits.count);
    return nlfsr_writer_finish(&out, error);
}

static void write_function(struct writer *out, const nlfsr_register *reg, const char *keyword,
                           const char *name, const nlfsr_anf *function)
{
    nlfsr_writef(out, "%s%s = ", keyword, name);
    nlfsr_write_anf(out, function, nlfsr_write_variable, reg);
    nlfsr_write(out, "\n");
}

char *nlfsr_register_print(const nlfsr_register *reg, nlfsr_error *error)
{
    if (!check_pointers(reg, error))
        return NULL;
    struct writer out = {0};
    for (size_t c = 0; c < reg->chains.count; c++)
        nlfsr_writef(&out, "register %s %zu\n", reg->chains.at[c].name.text,
                     reg->chains.at[c].length);
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(&out, "input %s\n", reg->inputs.at[i].text);
    for (size_t bit = reg->bits.count; bit-- > 0;)
        if (!reg->bits.at[bit].shifts)
            write_function(&out, reg, "", nlfsr_feedback_label(reg, bit).text,
                           function_at(reg, bit));
    for (size_t i = 0; i < reg->outputs.count && reg->outputs.at[i].name.text[0]; i++)
        write_function(&out, reg, "output ", reg->outputs.at[i].name.text,
                       reg->outputs.at[i].function);
    if (reg->state) {
        nlfsr_write(&out, "state = 0x");
        nlfsr_write_hex(&out, reg->state, reg->bits.count);
        nlfsr_write(&out, "\n");
    }
    return nlfsr_writer_finish(&out, error);
}
