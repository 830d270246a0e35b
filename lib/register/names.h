/* The rules for names, and the names of variables and terms. */
#ifndef NLFSR_LIB_REGISTER_NAMES_H
#define NLFSR_LIB_REGISTER_NAMES_H

#include "base/writer.h"
#include "register/register.h"

enum name_kind { NAME_CHAIN, NAME_INPUT, NAME_OUTPUT, NAME_LET };

/* A table of names maps each to its kind and to its index among that kind. */
static inline enum name_kind meaning_kind(uint32_t meaning)
{
    return (enum name_kind)(meaning & 3);
}

static inline size_t meaning_index(uint32_t meaning)
{
    return meaning >> 2;
}

/* ASCII only: <ctype.h> would follow the caller's locale. */
static inline bool is_lower(uint32_t c)
{
    return c >= 'a' && c <= 'z';
}

static inline bool is_digit(uint32_t c)
{
    return c >= '0' && c <= '9';
}

static inline uint32_t to_lower(uint32_t c)
{
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

/* Folds `text` into `name`, if it is well formed and free. */
bool nlfsr_name_check(const struct table *names, const char *text, enum name_kind kind,
                      struct name *name, nlfsr_error *error);

bool nlfsr_name_enter(struct table *names, const struct name *name, enum name_kind kind,
                      size_t index, nlfsr_error *error);

/* Fails if the name would be read as bits of the chains in `names`, as x1 or x_1x_3 would. */
bool nlfsr_name_check_not_bits(const struct table *names, const char *name, nlfsr_error *error);

/* Short text for messages, returned by value so that it can stand among a call's arguments. */
struct label {
    char text[NLFSR_MAX_NAME_LENGTH + 12];
};

/* "b79", or an input's name. */
struct label nlfsr_variable_label(const nlfsr_register *reg, size_t variable);

/* What an equation for the bit starts with: "f3" or "b79'". */
struct label nlfsr_feedback_label(const nlfsr_register *reg, size_t bit);

/* "x1*x3", cut short if it is long. */
struct label nlfsr_term_label(const nlfsr_register *reg, struct term term);

/* Writes a sum of products, each variable through `write_variable`. */
typedef void (*variable_writer)(struct writer *out, const void *context, size_t variable);
void nlfsr_write_anf(struct writer *out, const nlfsr_anf *anf, variable_writer write_variable,
                     const void *context);

/* A variable_writer whose context is a register, or NULL for x0, x1 and so on. */
void nlfsr_write_variable(struct writer *out, const void *context, size_t variable);

#endif
