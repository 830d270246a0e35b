/* A writer builds a string of any length. Every string that a caller must free comes from one.
 *
 * If a writer runs out of memory, it remembers that and ignores all later writes. So a printer
 * writes on without checking, and learns of a failure once, at the end:
 *
 *     struct writer out = {0};
 *     nlfsr_writef(&out, "module %s;\n", name);
 *     return nlfsr_writer_finish(&out, error);
 *
 * The text may hold a state, so every copy of it is wiped before it is freed. */
#ifndef NLFSR_LIB_BASE_WRITER_H
#define NLFSR_LIB_BASE_WRITER_H

#include "base/error.h"

/* All zero is an empty writer.
 *
 * Invariant: once there is a `text`, `length` is less than `capacity`, and the bytes from `length`
 * on are zero. So the text is always terminated. */
struct writer {
    char *text;
    size_t length;
    size_t capacity;
    bool failed; /* memory ran out, so the text is incomplete */
};

/* Appends `length` bytes, none of which may be zero. */
void nlfsr_write_bytes(struct writer *out, const char *bytes, size_t length);

/* Appends a string as it is. */
void nlfsr_write(struct writer *out, const char *text);

/* Appends a number in decimal. It is much quicker than nlfsr_writef(). */
void nlfsr_write_number(struct writer *out, size_t number);

/* Appends, in hexadecimal, the number that the first `bits` bits of a bit vector make. There is no
 * prefix, and there are no leading zeros. */
void nlfsr_write_hex(struct writer *out, const uint8_t *bytes, size_t bits);

/* Appends what printf() would print. */
void nlfsr_writef(struct writer *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* Ends the use of a writer, and returns its string, which the caller frees with nlfsr_text_free().
 * If any write failed, it frees the string and fails with NLFSR_ERROR_MEMORY instead. */
char *nlfsr_writer_finish(struct writer *out, nlfsr_error *error);

#endif
