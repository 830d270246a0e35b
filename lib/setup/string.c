/* This file has the public strings, which a caller feeds to inputs after the set-up. One is kept as
 * a set-up with no steps, together with copies of the values that it reads. */
#include "setup/packed.h"
#include "text/bit_string.h"

struct nlfsr_string {
    struct setup setup; /* has the parameters of the register, and the nodes of this string alone */
    uint32_t root;
    struct values values; /* points into `secrets` */
    uint8_t *secrets;
    size_t secret_size;
};

void nlfsr_string_free(nlfsr_string *string)
{
    if (!string)
        return;
    nlfsr_setup_clear(&string->setup);
    nlfsr_free_secret(string->secrets, string->secret_size);
    free(string);
}

static bool parse(nlfsr_string *string, const char *text, size_t length, const nlfsr_register *reg,
                  nlfsr_error *error)
{
    struct scanner scanner = {.error = error};
    struct string_parser parser = {.scanner = &scanner, .reg = reg, .pool = &string->setup.strings};
    bool ok = nlfsr_source_open(&scanner.source, text, length, error) &&
              nlfsr_names_enter_all(&scanner.names, reg, error) &&
              nlfsr_parse_whole_string(&parser, &string->root);
    nlfsr_scanner_close(&scanner);
    return ok;
}

static bool check_has_values(const nlfsr_string *string, nlfsr_error *error)
{
    const struct setup *setup = &string->setup;
    for (size_t i = 0; i < setup->strings.nodes.count; i++) {
        const struct string_node *node = &setup->strings.nodes.at[i];
        if (node->kind == STRING_PARAMETER &&
            !nlfsr_check_has_value(&string->values, setup, node->first, error))
            return false;
    }
    return true;
}

/* Moves the values from the caller's memory to the string's own. */
static bool copy_values(nlfsr_string *string, nlfsr_error *error)
{
    const struct setup *setup = &string->setup;
    size_t room = bytes_for(setup->parameter_bits) + setup->parameters.count;
    if (!ALLOCATE(string->secrets, room, error))
        return false;

    for (size_t i = 0; i < setup->parameters.count; i++) {
        if (!string->values.bytes[i])
            continue;
        size_t size = bytes_for(setup->parameters.at[i].length);
        uint8_t *copy = string->secrets + string->secret_size;
        memcpy(copy, string->values.bytes[i], size);
        string->values.bytes[i] = copy;
        string->secret_size += size;
    }
    return true;
}

nlfsr_string *nlfsr_string_parse(const char *text, size_t length, const nlfsr_register *names,
                                 const nlfsr_parameter *parameters, size_t count,
                                 nlfsr_error *error)
{
    const nlfsr_register no_names = {0};
    const nlfsr_register *reg = names ? names : &no_names;
    nlfsr_string *string = NULL;
    if (!ALLOCATE(string, 1, error))
        return NULL;

    struct setup *setup = &string->setup;
    setup->order = reg->setup.order;
    setup->parameter_bits = reg->setup.parameter_bits;
    struct given_values given = {.parameters = parameters, .count = count, .lanes = 1};
    if (!COPY_ARRAY(setup->parameters, reg->setup.parameters, error) ||
        !parse(string, text, length, reg, error) ||
        !nlfsr_match_values(&string->values, setup, given, error) ||
        !check_has_values(string, error) || !copy_values(string, error)) {
        nlfsr_string_free(string);
        return NULL;
    }
    return string;
}

uint64_t nlfsr_string_length(const nlfsr_string *string)
{
    return string ? string_length(&string->setup, string->root) : 0;
}

nlfsr_status nlfsr_string_read(const nlfsr_string *string, uint64_t first, size_t bits,
                               uint8_t *out, size_t size, unsigned flags)
{
    if (!string || (!out && bits > 0) || size != bytes_for(bits) ||
        !check_flags(flags, ORDER_FLAGS, NULL) || !check_one_order(flags, NULL))
        return NLFSR_ERROR_ARGUMENT;
    uint64_t length = nlfsr_string_length(string);
    if (first > length || bits > length - first)
        return NLFSR_ERROR_ARGUMENT;
    if (bits == 0)
        return NLFSR_OK;

    struct packed_sources sources = {.setup = &string->setup, .values = &string->values};
    memset(out, 0, size);
    nlfsr_xor_string(out, &sources, string->root,
                     (struct span){.from = first, .step = 1, .count = bits});
    if (chooses_msb_first(string->setup.order, flags))
        for (size_t i = 0; i < size; i++)
            out[i] = (uint8_t)reverse_each_byte(out[i]);
    return NLFSR_OK;
}
