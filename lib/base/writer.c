#include "base/writer.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

/* Not realloc: the text may hold a state, and the old copy must be wiped. */
static bool make_room(struct writer *out, size_t more)
{
    if (out->failed || more < out->capacity - out->length)
        return !out->failed;
    size_t capacity = size_product(MAX(MAX(out->capacity, more), 128), 2);
    char *text = nlfsr_allocate(capacity, 1, NULL);
    out->failed = !text;
    if (!text)
        return false;
    if (out->text)
        memcpy(text, out->text, out->length);
    nlfsr_free_secret(out->text, out->length);
    out->text = text;
    out->capacity = capacity;
    return true;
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
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    nlfsr_write_bytes(out, digits + first, sizeof digits - first);
}

void nlfsr_write_hex(struct writer *out, const uint8_t *bytes, size_t bits)
{
    bool started = false;
    for (size_t i = divide_up(bits, 4); i-- > 0;) {
        size_t digit = (size_t)bytes[i / 2] >> i % 2 * 4 & ((1U << MIN(bits - 4 * i, 4)) - 1);
        started = started || digit || i == 0;
        if (started)
            nlfsr_write_bytes(out, &"0123456789abcdef"[digit], 1);
    }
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
    if (make_room(out, 0)) {
        VERIFY(out->length < out->capacity && strlen(out->text) == out->length);
        return out->text;
    }
    nlfsr_free_secret(out->text, out->length);
    nlfsr_error_set(error, NLFSR_ERROR_MEMORY, "out of memory");
    return NULL;
}

void nlfsr_text_free(char *text)
{
    nlfsr_free_secret(text, text ? strlen(text) : 0);
}
