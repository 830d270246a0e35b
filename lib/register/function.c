/* This file finds a register's function by its name. An output's or a bit's polynomial is at hand,
 * but a layer is kept only in written form (layer.h), and has to be multiplied out. */
#include "register/names.h"

/* The polynomial of each layer that has been multiplied out so far, or NULL. */
struct expansion {
    const nlfsr_register *reg;
    nlfsr_anf **of_layer;
};

/* This is a substitution, whose context is an expansion. */
static const nlfsr_anf *polynomial_of(const void *context, uint32_t variable)
{
    const struct expansion *expansion = context;
    size_t first_layer = variable_count(expansion->reg);
    return variable < first_layer ? NULL : expansion->of_layer[variable - first_layer];
}

/* The operands go first, as they did when the layer was read. A table or an OR of few operands can
 * be far smaller than the same in the variables that those operands name. */
static nlfsr_anf *multiply_out(const struct expansion *expansion, const struct layer *written,
                               struct work *work)
{
    struct layer layer = {.kind = written->kind, .table = written->table};
    bool ok = true;
    for (size_t i = 0; i < written->operands.count && ok; i++) {
        struct sum operand = {0};
        ok = nlfsr_sum_add_substituted(&operand, anf_terms(written->operands.at[i]), polynomial_of,
                                       expansion, work);
        ok = nlfsr_layer_add_operand(&layer, nlfsr_sum_finish(&operand, ok, work->error),
                                     work->error);
    }

    struct sum sum = {0};
    ok = ok && nlfsr_layer_multiply_out(&sum, &layer, work);
    layer.table = NULL; /* It was only borrowed. */
    nlfsr_layer_clear(&layer);
    return nlfsr_sum_finish(&sum, ok, work->error);
}

static bool expand_up_to(struct expansion *expansion, size_t last, nlfsr_error *error)
{
    const nlfsr_register *reg = expansion->reg;
    bool *is_needed = NULL;
    if (!ALLOCATE(is_needed, reg->layers.count, error))
        return false;
    is_needed[last] = true;
    mark_operands(reg, is_needed);

    struct work work = FULL_WORK(error);
    bool ok = true;
    for (size_t k = 0; k <= last && ok; k++) {
        if (!is_needed[k])
            continue;
        expansion->of_layer[k] = multiply_out(expansion, &reg->layers.at[k], &work);
        ok = expansion->of_layer[k] != NULL;
    }
    free(is_needed);
    return ok;
}

static nlfsr_anf *layer_polynomial(const nlfsr_register *reg, size_t layer, nlfsr_error *error)
{
    struct expansion expansion = {
        .reg = reg, .of_layer = nlfsr_allocate(layer + 1, sizeof(nlfsr_anf *), error)};
    if (!expansion.of_layer)
        return NULL;

    nlfsr_anf *polynomial =
        expand_up_to(&expansion, layer, error) ? expansion.of_layer[layer] : NULL;
    for (size_t k = 0; k < layer; k++)
        nlfsr_anf_free(expansion.of_layer[k]);
    free(expansion.of_layer);
    return polynomial;
}

/* Tells whether a caller's text is the label, in either case, followed by the ending. */
static bool is_spelt(const char *text, struct label label, const char *ending)
{
    size_t i = 0;
    while (label.text[i] != '\0' && to_lower((uint8_t)text[i]) == (uint8_t)label.text[i])
        i++;
    return label.text[i] == '\0' && strcmp(text + i, ending) == 0;
}

static void list_name(char *list, size_t size, const struct name *name)
{
    size_t used = strlen(list);
    if (name->text[0] != '\0')
        nlfsr_format(list + used, size - used, "%s, ", name->text);
}

static void refuse_name(const nlfsr_register *reg, const char *name, nlfsr_error *error)
{
    char known[100] = "";
    for (size_t k = 0; k < reg->layers.count; k++)
        list_name(known, sizeof known, &reg->layers.at[k].name);
    for (size_t i = 0; i < reg->outputs.count; i++)
        if (output_layer(reg, i) == NLFSR_NONE)
            list_name(known, sizeof known, &reg->outputs.at[i].name);
    nlfsr_error_set(error, NLFSR_ERROR_ARGUMENT,
                    "'%.64s' is no output, no let and no bit's next value, such as %s%s", name,
                    known, nlfsr_feedback_label(reg, chain_top(&reg->chains.at[0])).text);
}

nlfsr_anf *nlfsr_register_function(const nlfsr_register *reg, const char *name, nlfsr_error *error)
{
    if (!check_pointers(reg && name, error))
        return NULL;

    size_t output = nlfsr_register_find_output(reg, name);
    if (output != NLFSR_NONE)
        return nlfsr_anf_copy(reg->outputs.at[output].function, error);

    for (size_t k = 0; k < reg->layers.count; k++)
        if (!is_anonymous(&reg->layers.at[k]) && name_is(&reg->layers.at[k].name, name))
            return layer_polynomial(reg, k, error);

    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (is_spelt(name, nlfsr_variable_label(reg, bit), "'") ||
            is_spelt(name, nlfsr_feedback_label(reg, bit), ""))
            return nlfsr_anf_copy(reg->bits.at[bit].feedback, error);

    refuse_name(reg, name, error);
    return NULL;
}
