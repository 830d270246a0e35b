/* Reading an LFSR's polynomial, in which ^ is a power. */
#include "text/parser.h"

struct polynomial {
    struct scanner scanner;
    char letter; /* its variable, once it has been seen */
    ARRAY(size_t) exponents;
};

static bool read_raised_digits(struct scanner *scanner, size_t *exponent)
{
    struct token *token = &scanner->token;
    *exponent = 0;
    for (token->end = token->start; symbol_peek(&scanner->source, token->end) == SUPERSCRIPT;) {
        /* The last four bits of a raised digit are its value, but for the 1 at U+00B9. */
        uint32_t c = source_next(&scanner->source, &token->end);
        *exponent = MIN(*exponent * 10 + (c == 0xb9 ? 1 : c % 16), NLFSR_MAX_BITS + 1);
    }
    return nlfsr_scan(scanner, WORDS_AS_NAMES);
}

/* ^16, ^{16}, or raised digits. */
static bool read_exponent(struct scanner *scanner, size_t *exponent)
{
    struct token *token = &scanner->token;
    if (symbol_peek(&scanner->source, token->start) == SUPERSCRIPT)
        return read_raised_digits(scanner, exponent);
    token->end = skip_blanks(&scanner->source, token->end);
    bool braced = symbol_take(&scanner->source, &token->end, '{');
    if (!nlfsr_scan(scanner, WORDS_AS_NAMES))
        return false;
    if (token->kind != TOKEN_NUMBER)
        return SYNTAX(scanner, token->start, "expected an exponent");
    *exponent = token->number;
    token->end = skip_blanks(&scanner->source, token->end);
    if (braced && !symbol_take(&scanner->source, &token->end, '}'))
        return SYNTAX(scanner, token->end, "expected '}'");
    return nlfsr_scan(scanner, WORDS_AS_NAMES);
}

static bool read_power(struct polynomial *polynomial)
{
    struct scanner *scanner = &polynomial->scanner;
    const struct token *token = &scanner->token;
    if (!nlfsr_scan(scanner, WORDS_AS_NAMES))
        return false;
    size_t exponent = token->kind == TOKEN_NAME;
    if (token->kind == TOKEN_NAME ? token->word[1] != '\0'
                                  : token->kind != TOKEN_NUMBER || token->number != 1)
        return SYNTAX(scanner, token->start, "expected 1, x, or a power such as x^5");
    if (exponent && polynomial->letter && polynomial->letter != token->word[0])
        return SYNTAX(scanner, token->start, "an LFSR's polynomial has one variable, here %c",
                      polynomial->letter);
    if (exponent)
        polynomial->letter = token->word[0];
    if (polynomial->exponents.count > NLFSR_MAX_BITS)
        return FAIL_AT(scanner, token->start, NLFSR_ERROR_LIMIT,
                       "more terms than the limit of %d bits allows", NLFSR_MAX_BITS);
    return nlfsr_scan(scanner, WORDS_AS_NAMES) &&
           (!exponent || token->kind != TOKEN_POWER || read_exponent(scanner, &exponent)) &&
           PUSH(polynomial->exponents, exponent, scanner->error);
}

nlfsr_register *nlfsr_register_parse_lfsr(const char *text, size_t length,
                                          nlfsr_convention convention, nlfsr_error *error)
{
    struct polynomial polynomial = {.scanner.error = error};
    struct scanner *scanner = &polynomial.scanner;
    bool ok = nlfsr_source_open(&scanner->source, text, length, error) && read_power(&polynomial);
    while (ok && scanner->token.kind == TOKEN_XOR &&
           scanner->source.bytes[scanner->token.start] != '^')
        ok = read_power(&polynomial);
    if (ok && scanner->token.kind == TOKEN_POWER)
        ok = SYNTAX(scanner, scanner->token.start, "only the variable takes a power, and only one");
    ok = ok && nlfsr_scan_text_end(scanner, "+ or the end of the polynomial");
    nlfsr_register *reg =
        ok ? nlfsr_register_new_lfsr(polynomial.exponents.at, polynomial.exponents.count,
                                     convention, error)
           : NULL;
    free(polynomial.exponents.at);
    nlfsr_scanner_close(scanner);
    return reg;
}
