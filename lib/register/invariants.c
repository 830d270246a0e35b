/* The invariants of a sealed register, for the verifying build. */
#include "register/register.h"

static void verify_chain(const nlfsr_register *reg, const struct chain *chain)
{
    VERIFY(chain->start <= chain->terminal && chain->terminal <= chain_top(chain));
    VERIFY(is_head(reg, chain->terminal));
    for (size_t bit = chain->start; bit <= chain_top(chain); bit++) {
        const struct bit *own = &reg->bits.at[bit];
        VERIFY(chain_of(reg, bit) == chain);
        VERIFY(own->shifts == anf_is_variable(own->feedback, shifted_in(reg, bit)));
        VERIFY(own->shifts || bit >= chain->terminal);
    }
}

void nlfsr_register_verify(const nlfsr_register *reg)
{
    VERIFY(reg->chains.count > 0 && reg->outputs.count > 0);
    size_t bits = 0;
    for (size_t c = 0; c < reg->chains.count; c++) {
        VERIFY(reg->chains.at[c].start == bits && reg->chains.at[c].length > 0);
        verify_chain(reg, &reg->chains.at[c]);
        bits += reg->chains.at[c].length;
    }
    VERIFY(bits == reg->bits.count && bits <= NLFSR_MAX_BITS);
    for (size_t i = 0; i < function_count(reg); i++) {
        size_t greatest = nlfsr_anf_max_index(function_at(reg, i));
        VERIFY(greatest == NLFSR_NONE || greatest < variable_count(reg));
    }
    VERIFY(!reg->state || bits % 8 == 0 || reg->state[bits / 8] >> bits % 8 == 0);
}
