#include "register/names.h"

#include <stdio.h>

static bool is_keyword(const char *name)
{
    static const char keywords[][9] = {"register", "input", "output", "let", "state"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strcmp(name, keywords[i]) == 0)
            return true;
    return false;
}

static bool reads_as_bits(const struct table *names, const char *name)
{
    while (*name) {
        const char *start = name;
        while (is_lower((uint8_t)*name))
            name++;
        uint32_t meaning = nlfsr_table_get(names, start, (size_t)(name - start));
        name += *name == '_';
        if (meaning == ABSENT || meaning_kind(meaning) != NAME_CHAIN || !is_digit((uint8_t)*name))
            return false;
        while (is_digit((uint8_t)*name))
            name++;
    }
    return true;
}

bool nlfsr_name_check_not_bits(const struct table *names, const char *name, nlfsr_error *error)
{
    return !reads_as_bits(names, name) ||
           FAIL(error, NLFSR_ERROR_ARGUMENT, "the name '%s' would be read as bits of the register",
                name);
}

static bool fold_name(const char *text, enum name_kind kind, struct name *name, nlfsr_error *error)
{
    *name = (struct name){""};
    if (!is_lower(to_lower((uint8_t)text[0])))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a name starts with a letter");
    for (size_t i = 0; text[i]; i++) {
        uint32_t c = to_lower((uint8_t)text[i]);
        if (i == NLFSR_MAX_NAME_LENGTH)
            return FAIL(error, NLFSR_ERROR_LIMIT, "a name has more than the limit of %d characters",
                        NLFSR_MAX_NAME_LENGTH);
        if (kind == NAME_CHAIN && !is_lower(c))
            return FAIL(error, NLFSR_ERROR_ARGUMENT, "a chain's name is letters only");
        if (!is_lower(c) && !is_digit(c) && c != '_')
            return FAIL(error, NLFSR_ERROR_ARGUMENT, "a name is letters, digits and _ only");
        name->text[i] = (char)c;
    }
    return true;
}

bool nlfsr_name_check(const struct table *names, const char *text, enum name_kind kind,
                      struct name *name, nlfsr_error *error)
{
    if (!check_pointers(text, error) || !fold_name(text, kind, name, error))
        return false;
    if (nlfsr_table_get(names, name->text, strlen(name->text)) != ABSENT)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the name '%s' is already in use", name->text);
    if (kind != NAME_CHAIN && is_keyword(name->text))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "'%s' is a keyword, and cannot be a name",
                    name->text);
    return nlfsr_name_check_not_bits(names, name->text, error);
}

bool nlfsr_name_enter(struct table *names, const struct name *name, enum name_kind kind,
                      size_t index, nlfsr_error *error)
{
    return nlfsr_table_put(names, name->text, strlen(name->text), (uint32_t)(index << 2 | kind),
                           error);
}

struct label nlfsr_variable_label(const nlfsr_register *reg, size_t variable)
{
    struct label label;
    if (variable < reg->bits.count) {
        const struct chain *chain = chain_of(reg, variable);
        (void)snprintf(label.text, sizeof label.text, "%s%u", chain->name.text,
                       (unsigned)(variable - chain->start));
    } else {
        (void)snprintf(label.text, sizeof label.text, "%s",
                       reg->inputs.at[variable - reg->bits.count].text);
    }
    return label;
}

struct label nlfsr_feedback_label(const nlfsr_register *reg, size_t bit)
{
    struct label label = nlfsr_variable_label(reg, bit);
    if (reg->chains.count == 1 && strcmp(reg->chains.at[0].name.text, "x") == 0)
        label.text[0] = 'f';
    else
        memcpy(label.text + strlen(label.text), "'", 2);
    return label;
}

struct label nlfsr_term_label(const nlfsr_register *reg, struct term term)
{
    struct label label = {"1"};
    size_t used = 0;
    for (size_t i = 0; i < term.degree; i++) {
        struct label factor = nlfsr_variable_label(reg, term.vars[i]);
        size_t length = strlen(factor.text);
        if (i)
            label.text[used++] = '*';
        if (used + length + sizeof "*..." > sizeof label.text) {
            memcpy(label.text + used, "...", sizeof "...");
            break;
        }
        memcpy(label.text + used, factor.text, length + 1);
        used += length;
    }
    return label;
}

void nlfsr_write_variable(struct writer *out, const void *context, size_t variable)
{
    const nlfsr_register *reg = context;
    if (reg && variable >= reg->bits.count) {
        nlfsr_write(out, reg->inputs.at[variable - reg->bits.count].text);
        return;
    }
    nlfsr_write(out, reg ? chain_of(reg, variable)->name.text : "x");
    nlfsr_write_number(out, reg ? variable - chain_of(reg, variable)->start : variable);
}

void nlfsr_write_anf(struct writer *out, const nlfsr_anf *anf, variable_writer write_variable,
                     const void *context)
{
    if (anf->count == 0)
        nlfsr_write(out, "0");
    for (size_t t = 0; t < anf->count; t++) {
        struct term term = anf_term(anf, t);
        nlfsr_write(out, t ? " + " : "");
        nlfsr_write(out, term.degree ? "" : "1");
        for (size_t i = 0; i < term.degree; i++) {
            nlfsr_write(out, i ? "*" : "");
            write_variable(out, context, term.vars[i]);
        }
    }
}
