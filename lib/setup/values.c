/* This file checks the values of parameters. They are secret, so of a value it looks only at the
 * spare bits, which are no part of it. */
#include "setup/values.h"

bool nlfsr_require_parameter(const struct setup *setup, const char *name, size_t *index,
                             nlfsr_error *error)
{
    *index = nlfsr_setup_find_parameter(setup, name);
    if (*index != NLFSR_NONE)
        return true;

    char known[120] = "none";
    size_t used = 0;
    for (size_t i = 0; i < setup->parameters.count; i++) {
        nlfsr_format(known + used, sizeof known - used, "%s%s", i > 0 ? ", " : "",
                     setup->parameters.at[i].name.text);
        used = strlen(known);
    }
    return FAIL(error, NLFSR_ERROR_ARGUMENT, "there is no parameter '%.64s': the register has %s",
                name, known);
}

static bool refuse_size(const struct parameter *parameter, size_t size, size_t lanes,
                        nlfsr_error *error)
{
    size_t wanted = bytes_for(parameter->length);
    if (lanes == 1)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "the parameter %s has %zu bits, so it needs %zu bytes, not %zu",
                    parameter->name.text, parameter->length, wanted, size);
    return FAIL(error, NLFSR_ERROR_ARGUMENT,
                "the parameter %s has %zu bits, so it needs %zu bytes for a shared value, or %llu "
                "for one in each of %zu lanes, not %zu",
                parameter->name.text, parameter->length, wanted, (unsigned long long)wanted * lanes,
                lanes, size);
}

/* A set spare bit most often means that the bits are in the other order, or at the other end. */
static bool check_spare_bits(const struct setup *setup, const struct parameter *parameter,
                             const nlfsr_parameter *value, nlfsr_error *error)
{
    unsigned used = parameter->length % 8;
    if (used == 0)
        return true;

    bool msb_first = is_msb_first(setup, parameter);
    unsigned spare = msb_first ? 0xffU >> used : 0xffU << used;
    size_t size = bytes_for(parameter->length);
    unsigned seen = 0;
    for (size_t end = size; end <= value->size; end += size)
        seen |= value->bytes[end - 1] & spare;
    if (seen)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "the parameter %s has %zu bits, so the %s %u of its last byte must be 0",
                    parameter->name.text, parameter->length, msb_first ? "lowest" : "highest",
                    8 - used);
    return true;
}

static bool match_value(struct values *values, const struct setup *setup,
                        const nlfsr_parameter *value, size_t lanes, nlfsr_error *error)
{
    size_t index = NLFSR_NONE;
    if (!check_pointers(value->name && value->bytes, error) ||
        !nlfsr_require_parameter(setup, value->name, &index, error))
        return false;

    const struct parameter *parameter = &setup->parameters.at[index];
    if (values->bytes[index])
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the parameter %s is given twice",
                    parameter->name.text);
    size_t size = bytes_for(parameter->length);
    if (value->size != size && (value->size % size != 0 || value->size / size != lanes))
        return refuse_size(parameter, value->size, lanes, error);

    values->bytes[index] = value->bytes;
    values->is_per_lane[index] = value->size != size;
    return check_spare_bits(setup, parameter, value, error);
}

bool nlfsr_match_values(struct values *values, const struct setup *setup, struct given_values given,
                        nlfsr_error *error)
{
    *values = (struct values){0};
    if (!check_pointers(given.parameters || given.count == 0, error))
        return false;
    for (size_t i = 0; i < given.count; i++)
        if (!match_value(values, setup, &given.parameters[i], given.lanes, error))
            return false;
    return true;
}

bool nlfsr_check_has_value(const struct values *values, const struct setup *setup, size_t parameter,
                           nlfsr_error *error)
{
    const struct parameter *wanted = &setup->parameters.at[parameter];
    if (!values->bytes[parameter])
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the parameter %s, of %zu bits, is missing",
                    wanted->name.text, wanted->length);
    return true;
}

bool nlfsr_match_all_values(struct values *values, const struct setup *setup,
                            struct given_values given, nlfsr_error *error)
{
    if (!has_setup(setup))
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "the register has no parameters and no set-up; give it a state instead");
    if (!nlfsr_match_values(values, setup, given, error))
        return false;
    for (size_t i = 0; i < setup->parameters.count; i++)
        if (!nlfsr_check_has_value(values, setup, i, error))
            return false;
    return true;
}
