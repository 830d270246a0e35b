/* This file parses a state that is written as a number, in which bit i has the weight 2^i:
 *
 *     state  =  ( "0x" | "0b" ) digit { [ "_" ] digit }
 *
 * The scanner would split 0x1f into a number and a word, so this works on symbols, not on tokens.
 * It passes over the digits twice, because a digit's weight is known only when all are counted. */
#include "text/state.h"

#include <nlfsr/text.h>

struct base {
    unsigned digit_bits; /* divides 8, so that no digit lies across two bytes */
    const char *name;
};

/* This is too large to be a digit in either base. */
enum { NOT_A_DIGIT = 16 };

static uint32_t digit_value(uint32_t c)
{
    if (is_digit(c))
        return c - '0';
    if (c >= 'a' && c <= 'f')
        return c - 'a' + 10;
    return NOT_A_DIGIT;
}

/* Moves `*at` past 0x or 0b, and gives the base that this stands for. */
static bool read_prefix(const struct scanner *scanner, size_t *at, struct base *base)
{
    const struct source *source = &scanner->source;
    size_t start = *at;
    if (symbol_take(source, at, '0')) {
        if (symbol_take(source, at, 'x')) {
            *base = (struct base){.digit_bits = 4, .name = "hexadecimal"};
            return true;
        }
        if (symbol_take(source, at, 'b')) {
            *base = (struct base){.digit_bits = 1, .name = "binary"};
            return true;
        }
    }

    if (digit_value(symbol_peek(source, start)) != NOT_A_DIGIT)
        return SYNTAX_ERROR(
            scanner, start,
            "bare digits could be binary, decimal or hexadecimal: start a state with 0b or 0x");
    return SYNTAX_ERROR(scanner, start, "expected a state, as in 0x1f or 0b0111");
}

/* Checks and counts the digits, and moves `*at` past them. Any letter or digit that touches the
 * number is taken to be part of it, so 0b12 is refused at the 2. */
static bool count_digits(const struct scanner *scanner, size_t *at, struct base base, size_t *count)
{
    const struct source *source = &scanner->source;
    bool needs_digit = true; /* as it does after the prefix, and after each _ */
    *count = 0;
    for (;;) {
        size_t after = *at;
        uint32_t c = symbol_next(source, &after);
        if (!needs_digit && !is_digit(c) && !is_lower(c))
            return true;
        if (digit_value(c) >= 1U << base.digit_bits)
            return SYNTAX_ERROR(scanner, *at, "expected a %s digit", base.name);

        ++*count;
        *at = after;
        needs_digit = symbol_take(source, at, '_');
    }
}

/* Stores the `count` digits that start at `at`, which have been checked. */
static void store_digits(const struct source *source, size_t at, struct base base, size_t count,
                         struct written_state *state)
{
    while (count > 0) {
        uint32_t c = symbol_next(source, &at);
        if (c == '_')
            continue;
        count--;
        uint32_t digit = digit_value(c);
        size_t lowest_bit = count * base.digit_bits;

        /* The first digit that is not 0 decides the width. */
        if (digit != 0 && state->width == 0)
            state->width = lowest_bit + log_up(digit + 1, 2);
        /* A bit that does not fit makes the width too great for every register. */
        if (lowest_bit < NLFSR_MAX_BITS)
            state->bytes[lowest_bit / 8] |= (uint8_t)(digit << lowest_bit % 8);
    }
}

bool nlfsr_parse_state(struct scanner *scanner, struct written_state *state)
{
    state->place = skip_blanks(&scanner->source, scanner->token.end);
    size_t first_digit = state->place;
    struct base base;
    if (!read_prefix(scanner, &first_digit, &base))
        return false;

    size_t end = first_digit;
    size_t count = 0;
    if (!count_digits(scanner, &end, base, &count))
        return false;
    store_digits(&scanner->source, first_digit, base, count, state);

    /* The scanner goes on as if it had read the number itself. */
    scanner->token.kind = TOKEN_NUMBER;
    scanner->token.end = end;
    return nlfsr_scan(scanner, WORDS_AS_NAMES);
}

bool nlfsr_check_state_width(const struct scanner *scanner, const struct written_state *state,
                             size_t bits)
{
    if (state->width > bits)
        return SYNTAX_ERROR(scanner, state->place,
                            "the state is too long: it has %zu bits, and the register only %zu",
                            state->width, bits);
    return true;
}

/* Reads the state of `bits` bits that is the whole of the scanner's text. */
static bool parse_whole_text(struct scanner *scanner, size_t bits, struct written_state *state)
{
    return nlfsr_parse_state(scanner, state) &&
           nlfsr_expect_text_end(scanner, "the end of the state") &&
           nlfsr_check_state_width(scanner, state, bits);
}

nlfsr_status nlfsr_register_parse_state(const nlfsr_register *reg, const char *text, size_t length,
                                        uint8_t *state, size_t size, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct scanner scanner = {.error = error};
    if (!check_state(reg, state, size, error) ||
        !nlfsr_source_open(&scanner.source, text, length, error))
        return error->status;

    /* The caller's state is changed only if the whole text is good. */
    struct written_state written = {0};
    bool ok = parse_whole_text(&scanner, reg->bits.count, &written);
    if (ok)
        memcpy(state, written.bytes, size);

    nlfsr_wipe(&written, sizeof written);
    nlfsr_scanner_close(&scanner);
    return status_of(ok, error);
}
