/* This file parses an LFSR's polynomial in one variable, such as x^16 + x^5 + 1. Unlike in a
 * description, ^ is a power here and never an XOR. The grammar is
 *
 *     polynomial  =  term { "+" term }
 *     term        =  "1"  |  letter [ exponent ]
 *     exponent    =  "^" NUMBER  |  "^{" NUMBER "}"  |  raised digits
 *
 * The letter may be any, but must be the same in every term. The scanner has no tokens for braces,
 * and gives no value to a raised digit, so those are read as symbols by moving the token's end. */
#include "text/scanner.h"

#include <nlfsr/text.h>

struct polynomial {
    struct scanner scanner;
    char letter;             /* its variable, or 0 until that has been seen */
    ARRAY(size_t) exponents; /* one for each term, in the order written */
};

static bool next_token(struct scanner *scanner)
{
    return nlfsr_scan(scanner, WORDS_AS_NAMES);
}

/* The raised digits are scattered in Unicode. The last four bits of each are its value, except for
 * the 1. */
static size_t raised_digit_value(uint32_t c)
{
    enum { RAISED_ONE = 0xb9 };
    return c == RAISED_ONE ? 1 : c % 16;
}

static bool parse_raised_digits(struct scanner *scanner, size_t *exponent)
{
    size_t at = scanner->token.start;
    size_t value = 0;
    while (symbol_peek(&scanner->source, at) == SUPERSCRIPT) {
        size_t digit = raised_digit_value(source_next(&scanner->source, &at));
        /* Every exponent past the limit is refused alike, so the value need not grow further. */
        value = MIN(value * 10 + digit, NLFSR_MAX_BITS + 1);
    }

    *exponent = value;
    scanner->token.end = at;
    return next_token(scanner);
}

/* The current token must be a TOKEN_POWER. */
static bool parse_exponent(struct scanner *scanner, size_t *exponent)
{
    const struct source *source = &scanner->source;
    struct token *token = &scanner->token;
    if (symbol_peek(source, token->start) == SUPERSCRIPT)
        return parse_raised_digits(scanner, exponent);

    token->end = skip_blanks(source, token->end);
    bool braced = symbol_take(source, &token->end, '{');
    if (!next_token(scanner))
        return false;
    if (token->kind != TOKEN_NUMBER)
        return SYNTAX_ERROR(scanner, token->start, "expected an exponent");
    *exponent = token->number;

    token->end = skip_blanks(source, token->end);
    if (braced && !symbol_take(source, &token->end, '}'))
        return SYNTAX_ERROR(scanner, token->end, "expected '}'");
    return next_token(scanner);
}

/* Records the term's exponent. */
static bool parse_term(struct polynomial *polynomial)
{
    struct scanner *scanner = &polynomial->scanner;
    const struct token *token = &scanner->token;
    bool is_one = token->kind == TOKEN_NUMBER && token->number == 1;
    bool is_letter = token->kind == TOKEN_NAME && token->word[1] == '\0';
    if (!is_one && !is_letter)
        return SYNTAX_ERROR(scanner, token->start, "expected 1, x, or a power such as x^5");

    if (is_letter) {
        if (polynomial->letter && polynomial->letter != token->word[0])
            return SYNTAX_ERROR(scanner, token->start,
                                "an LFSR's polynomial has one variable, here %c",
                                polynomial->letter);
        polynomial->letter = token->word[0];
    }

    /* The longest register's polynomial has at most the exponents 0 to NLFSR_MAX_BITS. */
    if (polynomial->exponents.count > NLFSR_MAX_BITS)
        return FAIL_AT(scanner, token->start, NLFSR_ERROR_LIMIT,
                       "more terms than the limit of %d bits allows", NLFSR_MAX_BITS);

    size_t exponent = is_letter ? 1 : 0;
    if (!next_token(scanner))
        return false;
    if (is_letter && token->kind == TOKEN_POWER && !parse_exponent(scanner, &exponent))
        return false;
    return PUSH(polynomial->exponents, exponent, scanner->error);
}

/* The scanner takes a ^ with no exponent after it as XOR, but that is not a plus here. */
static bool at_plus(const struct scanner *scanner)
{
    return scanner->token.kind == TOKEN_XOR && scanner->source.bytes[scanner->token.start] != '^';
}

/* Parses the whole text, of which nothing has been scanned yet. */
static bool parse_polynomial(struct polynomial *polynomial)
{
    struct scanner *scanner = &polynomial->scanner;
    do {
        if (!next_token(scanner) || !parse_term(polynomial))
            return false;
    } while (at_plus(scanner));

    if (scanner->token.kind == TOKEN_POWER)
        return SYNTAX_ERROR(scanner, scanner->token.start,
                            "only the variable takes a power, and only one");
    return nlfsr_expect_text_end(scanner, "+ or the end of the polynomial");
}

nlfsr_register *nlfsr_register_parse_lfsr(const char *text, size_t length,
                                          nlfsr_convention convention, nlfsr_error *error)
{
    struct polynomial polynomial = {.scanner.error = error};
    if (!nlfsr_source_open(&polynomial.scanner.source, text, length, error))
        return NULL;

    nlfsr_register *reg = NULL;
    if (parse_polynomial(&polynomial))
        reg = nlfsr_register_new_lfsr(polynomial.exponents.at, polynomial.exponents.count,
                                      convention, error);
    free(polynomial.exponents.at);
    nlfsr_scanner_close(&polynomial.scanner);
    return reg;
}
