/* This file has the public calls that find a part of a register by its name, and those that look at
 * its parameters. Like those of register.c, they cannot report an error. */
#include "register/register.h"

#include <nlfsr/setup.h>

size_t nlfsr_register_find_chain(const nlfsr_register *reg, const char *name)
{
    for (size_t i = 0; reg && i < reg->chains.count; i++)
        if (name_is(&reg->chains.at[i].name, name))
            return i;
    return NLFSR_NONE;
}

size_t nlfsr_register_find_input(const nlfsr_register *reg, const char *name)
{
    for (size_t i = 0; reg && i < reg->inputs.count; i++)
        if (name_is(&reg->inputs.at[i], name))
            return i;
    return NLFSR_NONE;
}

size_t nlfsr_register_find_output(const nlfsr_register *reg, const char *name)
{
    for (size_t i = 0; reg && i < reg->outputs.count; i++)
        if (name_is(&reg->outputs.at[i].name, name))
            return i;
    return NLFSR_NONE;
}

size_t nlfsr_register_find_parameter(const nlfsr_register *reg, const char *name)
{
    return reg ? nlfsr_setup_find_parameter(&reg->setup, name) : NLFSR_NONE;
}

size_t nlfsr_register_parameter_count(const nlfsr_register *reg)
{
    return reg ? reg->setup.parameters.count : 0;
}

const char *nlfsr_register_parameter_name(const nlfsr_register *reg, size_t parameter)
{
    if (parameter >= nlfsr_register_parameter_count(reg))
        return NULL;
    return reg->setup.parameters.at[parameter].name.text;
}

size_t nlfsr_register_parameter_length(const nlfsr_register *reg, size_t parameter)
{
    if (parameter >= nlfsr_register_parameter_count(reg))
        return 0;
    return reg->setup.parameters.at[parameter].length;
}

unsigned nlfsr_register_parameter_bit_order(const nlfsr_register *reg, size_t parameter)
{
    if (parameter >= nlfsr_register_parameter_count(reg))
        return 0;
    bool msb_first = is_msb_first(&reg->setup, &reg->setup.parameters.at[parameter]);
    return msb_first ? NLFSR_MSB_FIRST : NLFSR_LSB_FIRST;
}

unsigned nlfsr_register_bit_order(const nlfsr_register *reg)
{
    return reg && reg->setup.order == ORDER_MSB ? NLFSR_MSB_FIRST : NLFSR_LSB_FIRST;
}

size_t nlfsr_register_setup_clocks(const nlfsr_register *reg)
{
    return reg && has_setup(&reg->setup) ? reg->setup.clocks : NLFSR_NONE;
}
