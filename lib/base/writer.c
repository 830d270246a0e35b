/* This file builds strings and frees them. The contracts are in writer.h. */
#include "base/writer.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    MIN_CAPACITY = 256,     /* enough that a short text is allocated only once */
    MAX_DECIMAL_DIGITS = 20 /* those of 2^64 - 1 */
};

/* Moves the text to a block with room for `more` bytes after it. This does not use realloc(), which
 * would leave the old copy unwiped. */
static bool grow(struct writer *out, size_t more)
{
    size_t doubled = size_product(MAX(out->capacity, more), 2);
    size_t capacity = MAX(doubled, MIN_CAPACITY);
    char *text = nlfsr_allocate(capacity, 1, NULL);
    if (!text) {
        out->failed = true;
        return false;
    }

    if (out->text)
        memcpy(text, out->text, out->length);
    nlfsr_free_secret(out->text, out->length);
    out->text = text;
    out->capacity = capacity;
    return true;
}

/* Makes room for `more` bytes and a terminating zero. Returns false if the writer has failed. */
static bool make_room(struct writer *out, size_t more)
{
    if (out->failed)
        return false;
    if (more < out->capacity - out->length)
        return true;
    return grow(out, more);
}

void nlfsr_write_bytes(struct writer *out, const char *bytes, size_t length)
{
    if (!make_room(out, length))
        return;
    memcpy(out->text + out->length, bytes, length);
    out->length += length;
}

void nlfsr_write(struct writer *out, const char *text)
{
    nlfsr_write_bytes(out, text, strlen(text));
}

void nlfsr_write_number(struct writer *out, size_t number)
{
    char digits[MAX_DECIMAL_DIGITS];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    nlfsr_write_bytes(out, digits + first, sizeof digits - first);
}

/* Returns the hexadecimal digit of weight 16^place in a vector of `bits` bits, without padding. */
static unsigned hex_digit(const uint8_t *bytes, size_t bits, size_t place)
{
    size_t first = 4 * place;
    size_t width = MIN(bits - first, 4);
    return ((unsigned)bytes[first / 8] >> (first % 8)) & ((1U << width) - 1);
}

void nlfsr_write_hex(struct writer *out, const uint8_t *bytes, size_t bits)
{
    static const char symbols[] = "0123456789abcdef";

    size_t digits = divide_up(bits, 4);
    while (digits > 1 && hex_digit(bytes, bits, digits - 1) == 0)
        digits--;
    for (size_t place = digits; place-- > 0;)
        nlfsr_write_bytes(out, &symbols[hex_digit(bytes, bits, place)], 1);
}

void nlfsr_writef(struct writer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(out, length))
        return;

    va_start(arguments, format);
    (void)vsnprintf(out->text + out->length, length + 1, format, arguments);
    va_end(arguments);
    out->length += length;
}

char *nlfsr_writer_finish(struct writer *out, nlfsr_error *error)
{
    /* Asking for no room finds an earlier failure, and gives an unused writer an empty string. */
    if (!make_room(out, 0)) {
        nlfsr_free_secret(out->text, out->length);
        nlfsr_error_set(error, NLFSR_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    VERIFY(out->length < out->capacity && strlen(out->text) == out->length);
    return out->text;
}

void nlfsr_text_free(char *text)
{
    if (text)
        nlfsr_free_secret(text, strlen(text));
}
