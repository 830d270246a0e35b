/* A "source" is a text that is being read, whatever its encoding was. This file turns its bytes
 * into characters. It is the lowest of the steps that parser.h lists.
 *
 * A "place" is an offset into a source's bytes. Everything above this file remembers places, and
 * only an error's place is ever turned into a line and a column (place.h). */
#ifndef NLFSR_LIB_TEXT_SOURCE_H
#define NLFSR_LIB_TEXT_SOURCE_H

#include "base/memory.h"

/* The bytes are always taken as UTF-8, but they need not be valid: a comment may hold anything. */
struct source {
    const uint8_t *bytes; /* the caller's text, or else `converted` */
    size_t length;
    uint8_t *converted; /* the source's own copy in UTF-8 if the text was UTF-16, and else NULL */
};

/* A character is a Unicode code point, or one of these two values beyond Unicode. */
enum {
    END_OF_TEXT = 0x110000,
    BAD_BYTE = 0x110001 /* one byte that does not start a valid UTF-8 sequence */
};

/* Makes a source of `text`, which must outlive it. Fails if the text is missing, too long or
 * UTF-32, or if memory runs out. A source that failed to open holds nothing, and may be closed. */
bool nlfsr_source_open(struct source *source, const char *text, size_t length, nlfsr_error *error);

/* Frees the source's copy of the text. It wipes that copy first, since it may hold a state. */
void nlfsr_source_close(struct source *source);

/* Returns the place of the first character, which is after the byte-order mark if there is one. */
size_t nlfsr_source_start(const struct source *source);

/* This is the general case of source_next(), which is the one to call. */
uint32_t nlfsr_source_decode(const struct source *source, size_t *at);

/* Returns the character at `*at`, and moves `*at` past it. Every kind of line end comes as one
 * '\n'. At the end of the text, `*at` stays where it is. */
static inline uint32_t source_next(const struct source *source, size_t *at)
{
    if (*at < source->length && source->bytes[*at] < 0x80 && source->bytes[*at] != '\r')
        return source->bytes[(*at)++];
    return nlfsr_source_decode(source, at);
}

#endif
