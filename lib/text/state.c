/* Reading a state that is written as a number. */
#include "text/parser.h"

enum { NO_DIGIT = 16 };

static uint32_t digit_value(uint32_t c)
{
    if (is_digit(c))
        return c - '0';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : NO_DIGIT;
}

/* Reads 0x or 0b, and gives the bits in a digit. */
static bool read_prefix(const struct scanner *scanner, size_t *at, unsigned *digit_bits)
{
    const struct source *source = &scanner->source;
    size_t start = *at;
    bool zero = symbol_take(source, at, '0');
    *digit_bits = zero && symbol_take(source, at, 'x') ? 4 : 1;
    if (*digit_bits == 4 || (zero && symbol_take(source, at, 'b')))
        return true;
    if (digit_value(symbol_peek(source, start)) != NO_DIGIT)
        return SYNTAX(
            scanner, start,
            "bare digits could be binary, decimal or hexadecimal: start a state with 0b or 0x");
    return SYNTAX(scanner, start, "expected a state, as in 0x1f or 0b0111");
}

/* Checks the digits, counts them, and moves past them. */
static bool count_digits(const struct scanner *scanner, size_t *at, unsigned digit_bits,
                         size_t *count)
{
    const struct source *source = &scanner->source;
    for (bool wanted = true;; ++*count) {
        size_t after = *at;
        uint32_t c = symbol_next(source, &after);
        if (!wanted && !is_digit(c) && !is_lower(c))
            return true;
        if (digit_value(c) >> digit_bits)
            return SYNTAX(scanner, *at, "expected a %s digit",
                          digit_bits == 4 ? "hexadecimal" : "binary");
        *at = after;
        wanted = symbol_take(source, at, '_');
    }
}

bool nlfsr_parse_state(struct scanner *scanner, uint8_t *state, struct mention *width)
{
    size_t at = skip_blanks(&scanner->source, scanner->token.end);
    *width = (struct mention){0, at};
    unsigned digit_bits = 0;
    size_t count = 0;
    if (!read_prefix(scanner, &at, &digit_bits))
        return false;
    scanner->token.kind = TOKEN_NUMBER;
    scanner->token.end = at;
    if (!count_digits(scanner, &scanner->token.end, digit_bits, &count))
        return false;
    while (count) {
        uint32_t digit = digit_value(symbol_next(&scanner->source, &at));
        if (digit == NO_DIGIT)
            continue;
        size_t low = --count * digit_bits;
        if (digit && width->count == 0)
            width->count = low + log_up(digit + 1, 2);
        if (low < NLFSR_MAX_BITS)
            state[low / 8] |= (uint8_t)(digit << low % 8);
    }
    return nlfsr_scan(scanner, WORDS_AS_NAMES);
}

bool nlfsr_check_state_width(const struct scanner *scanner, struct mention width, size_t bits)
{
    return width.count <= bits ||
           SYNTAX(scanner, width.place,
                  "the state is too long: it has %zu bits, and the register only %zu", width.count,
                  bits);
}

nlfsr_status nlfsr_register_parse_state(const nlfsr_register *reg, const char *text, size_t length,
                                        uint8_t *state, size_t size, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct scanner scanner = {.error = error};
    uint8_t number[MAX_STATE_SIZE] = {0};
    struct mention width;
    bool ok = check_state(reg, state, size, error) &&
              nlfsr_source_open(&scanner.source, text, length, error) &&
              nlfsr_parse_state(&scanner, number, &width) &&
              nlfsr_scan_text_end(&scanner, "the end of the state") &&
              nlfsr_check_state_width(&scanner, width, reg->bits.count);
    if (ok)
        memcpy(state, number, size);
    nlfsr_wipe(number, sizeof number);
    nlfsr_scanner_close(&scanner);
    return status_of(ok, error);
}
