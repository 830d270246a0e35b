#include "text/source.h"

#include "base/bits.h"
#include "base/writer.h"

#include <nlfsr/text.h>

static bool starts_with(const struct source *source, const char *mark, size_t length)
{
    return source->length >= length && memcmp(source->bytes, mark, length) == 0;
}

/* Without a mark, UTF-16 shows by the zero half of its ASCII characters. `high` is the half. */
static bool is_utf16(const struct source *source, size_t high)
{
    if (starts_with(source, high ? "\xff\xfe" : "\xfe\xff", 2))
        return true;
    size_t units = MIN(source->length / 2, 256);
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++)
        ascii += source->bytes[2 * i + high] == 0 && source->bytes[2 * i + 1 - high] != 0;
    return ascii >= 2 && ascii > units / 4;
}

static size_t encode_utf8(uint8_t *out, uint32_t c)
{
    if (c < 0x80) {
        out[0] = (uint8_t)c;
        return 1;
    }
    size_t length = 2 + (size_t)(c >= 0x800) + (size_t)(c >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, c >>= 6)
        out[i] = (uint8_t)(0x80 | (c & 0x3f));
    out[0] = (uint8_t)(0xff00 >> length | c);
    return length;
}

static bool convert_utf16(struct source *source, size_t high, nlfsr_error *error)
{
    const uint8_t *in = source->bytes;
    size_t units = source->length / 2;
    if (!ALLOCATE(source->converted, 3 * units + 1, error))
        return false;
    size_t length = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t c = (uint32_t)in[2 * i + high] << 8 | in[2 * i + 1 - high];
        uint32_t low =
            i + 1 < units ? (uint32_t)in[2 * i + 2 + high] << 8 | in[2 * i + 3 - high] : 0;
        if (c >> 10 == 0xd800 >> 10 && low >> 10 == 0xdc00 >> 10) {
            c = 0x10000 + ((c & 0x3ff) << 10 | (low & 0x3ff));
            i++;
        }
        length += encode_utf8(source->converted + length, c);
    }
    /* A character cut in half must not pass for the end of the text. */
    if (source->length % 2)
        source->converted[length++] = 0xff;
    source->bytes = source->converted;
    source->length = length;
    return true;
}

bool nlfsr_source_open(struct source *source, const char *text, size_t length, nlfsr_error *error)
{
    *source = (struct source){(const uint8_t *)text, length, NULL};
    if (!check_pointers(text || length == 0, error))
        return false;
    if (length > NLFSR_MAX_TEXT_SIZE)
        return FAIL(error, NLFSR_ERROR_LIMIT, "the text is longer than the limit of %d bytes",
                    NLFSR_MAX_TEXT_SIZE);
    if (starts_with(source, "\xff\xfe\0\0", 4) || starts_with(source, "\0\0\xfe\xff", 4))
        return FAIL(error, NLFSR_ERROR_SYNTAX, "the text is UTF-32; save it as UTF-8");
    for (size_t high = 0; high < 2; high++)
        if (!source->converted && is_utf16(source, high) && !convert_utf16(source, high, error))
            return false;
    return true;
}

void nlfsr_source_close(struct source *source)
{
    nlfsr_free_secret(source->converted, source->length);
}

uint32_t nlfsr_source_decode(const struct source *source, size_t *at)
{
    if (*at >= source->length)
        return END_OF_TEXT;
    const uint8_t *bytes = source->bytes + *at;
    size_t left = source->length - (*at)++;
    if (bytes[0] == '\r') {
        *at += left > 1 && bytes[1] == '\n';
        return '\n';
    }
    if (bytes[0] < 0x80)
        return bytes[0];
    size_t length = 2 + (size_t)(bytes[0] >= 0xe0) + (size_t)(bytes[0] >= 0xf0);
    if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || length > left)
        return BAD_BYTE;
    uint32_t c = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] >> 6 != 2)
            return BAD_BYTE;
        c = c << 6 | (bytes[i] & 0x3fU);
    }
    uint8_t shortest[4];
    if (c >= END_OF_TEXT || c >> 11 == 0xd800 >> 11 || encode_utf8(shortest, c) != length)
        return BAD_BYTE;
    *at += length - 1;
    return c == 0x2028 || c == 0x2029 ? '\n' : c;
}

/* A byte-order mark is no column. */
static size_t first_place(const struct source *source)
{
    return starts_with(source, "\xef\xbb\xbf", 3) ? 3 : 0;
}

/* Passes up to `most` characters that are printable ASCII, eight at a time, and counts them. */
static uint32_t skip_plain(const struct source *source, size_t *at, size_t most)
{
    const uint64_t ones = 0x0101010101010101U;
    size_t start = *at;
    for (size_t left = MIN(most, source->length - start); left >= 8; left -= 8, *at += 8) {
        uint64_t word = load_word(source->bytes + *at, 8);
        if ((word | (word - ' ' * ones)) & 0x80 * ones)
            break;
    }
    return (uint32_t)(*at - start);
}

void nlfsr_source_locate(const struct source *source, size_t at, nlfsr_error *error)
{
    if (!error || error->status == NLFSR_ERROR_MEMORY)
        return;
    if (error->status == NLFSR_ERROR_ARGUMENT)
        error->status = NLFSR_ERROR_SYNTAX;
    uint32_t line = 1;
    uint32_t column = 1;
    for (size_t i = first_place(source); i < MIN(at, source->length);) {
        column += skip_plain(source, &i, at - i - 1);
        bool ends_line = source_next(source, &i) == '\n';
        line += ends_line;
        column = ends_line ? 1 : column + 1;
    }
    error->line = line;
    error->column = column;
}

/* Control characters could command a terminal, and the direction marks could reorder the line. */
static bool is_printable(uint32_t c)
{
    return c >= ' ' && (c < 0x7f || c >= 0xa0) && c < END_OF_TEXT && (c < 0x200b || c > 0x200f) &&
           (c < 0x202a || c > 0x202e) && (c < 0x2060 || c > 0x2069) && c != 0xfeff;
}

static void write_excerpt(struct writer *out, const struct source *source, size_t at,
                          uint32_t column)
{
    enum { BEFORE = 48, AFTER = 24 };
    uint32_t first = column > BEFORE + 3 ? column - BEFORE : 1;
    int indent = first > 1 ? 3 : 0;
    nlfsr_write(out, first > 1 ? "..." : "");
    for (uint32_t here = 1 + skip_plain(source, &at, first - 1);; here++) {
        size_t start = at;
        uint32_t c = source_next(source, &at);
        if (c == '\n' || c == END_OF_TEXT)
            break;
        if (here > first + BEFORE + AFTER) {
            nlfsr_write(out, "...");
            break;
        }
        if (here < first)
            continue;
        indent += here < column;
        if (is_printable(c))
            nlfsr_write_bytes(out, (const char *)source->bytes + start, at - start);
        else
            nlfsr_write(out, c == '\t' ? " " : "?");
    }
    nlfsr_writef(out, "\n%*s^\n", indent, "");
}

char *nlfsr_text_excerpt(const char *text, size_t length, uint32_t line, uint32_t column,
                         nlfsr_error *error)
{
    struct source source;
    if (!nlfsr_source_open(&source, text, length, error))
        return NULL;
    size_t at = first_place(&source);
    uint32_t here = 1;
    while (here < line && at < source.length)
        here += source_next(&source, &at) == '\n';
    struct writer out = {0};
    bool found = here == line || FAIL(error, NLFSR_ERROR_ARGUMENT, "the text has no line %u", line);
    if (found)
        write_excerpt(&out, &source, at, column);
    nlfsr_source_close(&source);
    return found ? nlfsr_writer_finish(&out, error) : NULL;
}
