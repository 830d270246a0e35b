/* A growing string. A failure sticks, so printers write on and check once, at the end. */
#ifndef NLFSR_LIB_BASE_WRITER_H
#define NLFSR_LIB_BASE_WRITER_H

#include "base/error.h"

/* Invariants: `length` is less than `capacity`, unless both are 0, and the text ends in a zero
 * byte. All zero is an empty writer. */
struct writer {
    char *text;
    size_t length, capacity;
    bool failed;
};

void nlfsr_write_bytes(struct writer *out, const char *bytes, size_t length);
void nlfsr_write(struct writer *out, const char *text);
void nlfsr_write_number(struct writer *out, size_t number);

/* The number that the first `bits` bits make, without leading zeros. */
void nlfsr_write_hex(struct writer *out, const uint8_t *bytes, size_t bits);
void nlfsr_writef(struct writer *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* Hands the string over, or frees it and reports the failure. */
char *nlfsr_writer_finish(struct writer *out, nlfsr_error *error);

#endif
