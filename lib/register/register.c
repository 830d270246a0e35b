/* Looking inside a sealed register. */
#include "register/register.h"

void nlfsr_register_free(nlfsr_register *reg)
{
    if (!reg)
        return;
    for (size_t i = 0; i < function_count(reg); i++)
        nlfsr_anf_free(*function_slot(reg, i));
    nlfsr_free_secret(reg->state, bytes_for(reg->bits.count));
    free(reg->chains.at);
    free(reg->bits.at);
    free(reg->inputs.at);
    free(reg->outputs.at);
    free(reg);
}

bool nlfsr_register_same_shape(const nlfsr_register *a, const nlfsr_register *b)
{
    bool same = a->chains.count == b->chains.count && a->inputs.count == b->inputs.count &&
                a->outputs.count == b->outputs.count;
    for (size_t c = 0; same && c < a->chains.count; c++)
        same = a->chains.at[c].length == b->chains.at[c].length;
    return same;
}

size_t nlfsr_register_bit_count(const nlfsr_register *reg)
{
    return reg ? reg->bits.count : 0;
}

size_t nlfsr_register_state_size(const nlfsr_register *reg)
{
    return reg ? bytes_for(reg->bits.count) : 0;
}

const uint8_t *nlfsr_register_state(const nlfsr_register *reg)
{
    return reg ? reg->state : NULL;
}

size_t nlfsr_register_chain_count(const nlfsr_register *reg)
{
    return reg ? reg->chains.count : 0;
}

const char *nlfsr_register_chain_name(const nlfsr_register *reg, size_t chain)
{
    return reg && chain < reg->chains.count ? reg->chains.at[chain].name.text : NULL;
}

size_t nlfsr_register_chain_start(const nlfsr_register *reg, size_t chain)
{
    return reg && chain < reg->chains.count ? reg->chains.at[chain].start : NLFSR_NONE;
}

size_t nlfsr_register_chain_length(const nlfsr_register *reg, size_t chain)
{
    return reg && chain < reg->chains.count ? reg->chains.at[chain].length : 0;
}

size_t nlfsr_register_input_count(const nlfsr_register *reg)
{
    return reg ? reg->inputs.count : 0;
}

const char *nlfsr_register_input_name(const nlfsr_register *reg, size_t input)
{
    return reg && input < reg->inputs.count ? reg->inputs.at[input].text : NULL;
}

size_t nlfsr_register_output_count(const nlfsr_register *reg)
{
    return reg ? reg->outputs.count : 0;
}

const char *nlfsr_register_output_name(const nlfsr_register *reg, size_t output)
{
    return reg && output < reg->outputs.count ? reg->outputs.at[output].name.text : NULL;
}

const nlfsr_anf *nlfsr_register_output(const nlfsr_register *reg, size_t output)
{
    return reg && output < reg->outputs.count ? reg->outputs.at[output].function : NULL;
}

const nlfsr_anf *nlfsr_register_feedback(const nlfsr_register *reg, size_t bit)
{
    return reg && bit < reg->bits.count ? reg->bits.at[bit].feedback : NULL;
}
