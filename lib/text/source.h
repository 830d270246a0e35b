/* Text as it arrives: its encoding, its characters, and places in it. */
#ifndef NLFSR_LIB_TEXT_SOURCE_H
#define NLFSR_LIB_TEXT_SOURCE_H

#include "base/memory.h"

/* Always UTF-8, though not always valid. A place is an offset into `bytes`. */
struct source {
    const uint8_t *bytes;
    size_t length;
    uint8_t *converted; /* owns `bytes` if the text was UTF-16 */
};

enum { END_OF_TEXT = 0x110000, BAD_BYTE }; /* beyond Unicode */

bool nlfsr_source_open(struct source *source, const char *text, size_t length, nlfsr_error *error);
void nlfsr_source_close(struct source *source);

uint32_t nlfsr_source_decode(const struct source *source, size_t *at);

/* The character at `*at`, which moves past it. Every kind of line end comes as one '\n'. */
static inline uint32_t source_next(const struct source *source, size_t *at)
{
    if (*at < source->length && source->bytes[*at] < 0x80 && source->bytes[*at] != '\r')
        return source->bytes[(*at)++];
    return nlfsr_source_decode(source, at);
}

/* Gives the error that was just set its line and column. An argument that is wrong in a text is a
 * syntax error, so that status changes. */
void nlfsr_source_locate(const struct source *source, size_t at, nlfsr_error *error);

#endif
