/* The plain step advances a state by one clock, by evaluating every polynomial in turn. It defines
 * what a register means: the fast code is tested against it, and the benchmarks are measured
 * against it.
 *
 * The state may be a key, so no branch or address here depends on the state or the inputs. */
#include "register/register.h"

/* A point is the value of every variable: the state, then the inputs. NULL inputs are zero. The
 * state's padding must be clear, since the first inputs share its last byte. */
static void fill_point(const nlfsr_register *reg, uint8_t *point, const uint8_t *state,
                       size_t state_size, const uint8_t *inputs)
{
    memset(point, 0, bytes_for(variable_count(reg)));
    if (inputs)
        for (size_t i = 0; i < reg->inputs.count; i++)
            xor_bit(point, reg->bits.count + i, get_bit(inputs, i));
    for (size_t i = 0; i < state_size; i++)
        point[i] |= state[i];
}

nlfsr_status nlfsr_register_step(const nlfsr_register *reg, uint8_t *state, size_t state_size,
                                 const uint8_t *inputs, size_t input_size, uint8_t *outputs,
                                 size_t output_size)
{
    if (!check_state(reg, state, state_size, NULL) ||
        !is_optional_buffer(inputs, input_size, bytes_for(reg->inputs.count)) ||
        !is_optional_buffer(outputs, output_size, bytes_for(reg->outputs.count)))
        return NLFSR_ERROR_ARGUMENT;

    copy_bits(state, state, reg->bits.count); /* which clears the padding */

    /* Every function reads this copy, so the state can be overwritten bit by bit. */
    uint8_t point[MAX_POINT_SIZE];
    fill_point(reg, point, state, state_size, inputs);

    if (outputs) {
        memset(outputs, 0, output_size);
        for (size_t i = 0; i < reg->outputs.count; i++)
            xor_bit(outputs, i, nlfsr_anf_value(reg->outputs.at[i].function, point));
    }

    memset(state, 0, state_size);
    for (size_t i = 0; i < reg->bits.count; i++)
        xor_bit(state, i, nlfsr_anf_value(reg->bits.at[i].feedback, point));

    nlfsr_wipe(point, bytes_for(variable_count(reg)));
    return NLFSR_OK;
}
