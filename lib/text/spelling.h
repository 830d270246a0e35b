/* The many ways to write each symbol, reduced to one ASCII character. */
#ifndef NLFSR_LIB_TEXT_SPELLING_H
#define NLFSR_LIB_TEXT_SPELLING_H

#include "text/source.h"

enum {
    SUPERSCRIPT = BAD_BYTE + 1, /* a raised digit */
    UNKNOWN_COMMAND,            /* of LaTeX */
    SUBSCRIPT_ZERO              /* the lowered digits follow it */
};

uint32_t nlfsr_spelling_next(const struct source *source, size_t *at);

/* The next symbol. Letters come in lower case, every blank as ' ', and a LaTeX row's end as '\n'.
 */
static inline uint32_t symbol_next(const struct source *source, size_t *at)
{
    uint32_t c = *at < source->length ? source->bytes[*at] : 0;
    if ((c >= 'a' && c <= 'z') || (c >= '\'' && c <= '9') || c == ' ') {
        ++*at;
        return c;
    }
    size_t after = *at; /* a copy, so that the caller's can stay in a register */
    c = nlfsr_spelling_next(source, &after);
    *at = after;
    return c;
}

static inline uint32_t symbol_peek(const struct source *source, size_t at)
{
    return symbol_next(source, &at);
}

/* Moves past the next symbol if it is the one wanted. */
static inline bool symbol_take(const struct source *source, size_t *at, uint32_t wanted)
{
    size_t after = *at;
    if (symbol_next(source, &after) != wanted)
        return false;
    *at = after;
    return true;
}

static inline size_t skip_blanks(const struct source *source, size_t at)
{
    while (symbol_take(source, &at, ' '))
        continue;
    return at;
}

#endif
