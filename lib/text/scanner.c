#include "text/scanner.h"

static bool is_subscript(uint32_t c)
{
    return c >= SUBSCRIPT_ZERO && c <= SUBSCRIPT_ZERO + 9;
}

static bool is_word_symbol(uint32_t c)
{
    return is_lower(c) || is_digit(c) || c == '_' || is_subscript(c);
}

/* Reads digits counted from `zero`; false if there are none. */
static bool read_digits(const struct source *source, size_t *at, uint32_t zero, uint32_t *number)
{
    size_t start = *at;
    size_t end = start;
    uint64_t value = 0;
    for (size_t after = start;; end = after) {
        uint32_t digit = symbol_next(source, &after) - zero;
        if (digit > 9)
            break;
        value = MIN(value * 10 + digit, UINT32_MAX);
    }
    *number = (uint32_t)value;
    *at = end;
    return end > start;
}

static bool read_enclosed(const struct source *source, size_t *at, uint32_t close, uint32_t *number)
{
    *at = skip_blanks(source, *at);
    if (!read_digits(source, at, '0', number))
        return false;
    *at = skip_blanks(source, *at);
    return symbol_take(source, at, close);
}

bool nlfsr_is_bracketed_number(const struct source *source, size_t at)
{
    uint32_t number = 0;
    return symbol_take(source, &at, '(') && read_enclosed(source, &at, ')', &number);
}

/* 12, _12, _{12}, [12], or lowered digits. */
static bool read_index(const struct source *source, size_t *at, uint32_t *number)
{
    if (read_digits(source, at, '0', number))
        return true;
    if (symbol_take(source, at, '['))
        return read_enclosed(source, at, ']', number);
    if (!symbol_take(source, at, '_'))
        return read_digits(source, at, SUBSCRIPT_ZERO, number);
    return symbol_take(source, at, '{') ? read_enclosed(source, at, '}', number)
                                        : read_digits(source, at, '0', number);
}

/* Makes the token's word of the letters, or of the whole name, at its start. */
static void read_word(struct scanner *scanner, bool letters_only)
{
    struct token *token = &scanner->token;
    size_t length = 0;
    token->end = token->start;
    for (size_t after = token->end; length < sizeof token->word - 1; token->end = after) {
        uint32_t c = symbol_next(&scanner->source, &after);
        if (letters_only ? !is_lower(c) : !is_word_symbol(c))
            break;
        token->word[length++] = (char)(is_subscript(c) ? '0' + (c - SUBSCRIPT_ZERO) : c);
    }
    token->word[length] = '\0';
    /* A name keeps its meaning, and most words are the one letter of a chain. */
    uint32_t *known = &scanner->letters[token->word[0] - 'a'];
    token->meaning =
        length == 1 && *known ? *known - 1 : nlfsr_table_get(&scanner->names, token->word, length);
    if (length == 1 && token->meaning != ABSENT)
        *known = token->meaning + 1;
}

static bool read_bit(struct scanner *scanner)
{
    struct token *token = &scanner->token;
    token->kind = TOKEN_BIT;
    read_word(scanner, true);
    return read_index(&scanner->source, &token->end, &token->number);
}

static void scan_word(struct scanner *scanner, enum word_mode mode)
{
    struct token *token = &scanner->token;
    bool is_bit = mode != WORDS_AS_NAMES && read_bit(scanner);
    bool of_chain =
        is_bit && token->meaning != ABSENT && meaning_kind(token->meaning) == NAME_CHAIN;
    /* No name reads as one bit of a chain, so the common case needs no second look. */
    if (is_bit && (mode == WORDS_AS_BITS ||
                   (of_chain && !is_word_symbol(symbol_peek(&scanner->source, token->end)))))
        return;
    token->kind = TOKEN_NAME;
    read_word(scanner, false);
    if (is_bit && (token->meaning == ABSENT || meaning_kind(token->meaning) == NAME_CHAIN))
        read_bit(scanner);
}

/* Moves over blanks, comments and line ends. `*line_end` is where the first line ended, if one
 * did. An & that starts a line aligns a LaTeX row. */
static size_t skip_space(const struct source *source, size_t at, bool line_start, size_t *line_end)
{
    for (size_t after = at;; at = after) {
        uint32_t c = symbol_next(source, &after);
        if (c == '#' || (c == '/' && symbol_take(source, &after, '/')))
            while (c != '\n' && c != END_OF_TEXT)
                c = source_next(source, &after);
        if (c == '\n' || c == END_OF_TEXT)
            *line_end = MIN(*line_end, at);
        line_start = line_start || c == '\n';
        if (c == END_OF_TEXT)
            return after;
        if (c != ' ' && c != '\n' && !(c == '&' && line_start))
            return at;
    }
}

static bool refuse_symbol(const struct scanner *scanner, uint32_t c)
{
    const struct token *token = &scanner->token;
    const char *bytes = (const char *)scanner->source.bytes + token->start;
    if (c == UNKNOWN_COMMAND)
        return SYNTAX(scanner, token->start, "unknown LaTeX command '%.*s'",
                      (int)MIN(token->end - token->start, 32), bytes);
    if (c == BAD_BYTE)
        return SYNTAX(scanner, token->start, "byte 0x%02x is not UTF-8; save the file as UTF-8",
                      (uint8_t)*bytes);
    if (c == '|')
        return SYNTAX(scanner, token->start, "there is no OR; write a | b as a + b + a*b");
    if (c == '-' || c == 0x2212)
        return SYNTAX(scanner, token->start, "there is no minus over GF(2); write +");
    if (c > ' ' && c < 0x7f)
        return SYNTAX(scanner, token->start, "unexpected character '%c'", (char)c);
    if (is_subscript(c))
        return SYNTAX(scanner, token->start, "a subscript must follow a chain's name directly");
    return SYNTAX(scanner, token->start, "unexpected character U+%04X", c);
}

/* An alignment & may stand on either side of the =. */
static enum token_kind scan_equals(const struct source *source, size_t *end)
{
    size_t after = skip_blanks(source, *end);
    if (symbol_take(source, &after, '&'))
        *end = after;
    return TOKEN_EQUALS;
}

static enum token_kind scan_ampersand(const struct source *source, size_t *end)
{
    size_t after = skip_blanks(source, *end);
    if (!symbol_take(source, &after, '='))
        return TOKEN_AND;
    *end = after;
    return scan_equals(source, end);
}

static bool scan_punctuation(struct scanner *scanner, uint32_t c)
{
    static const char symbols[] = "+*~()[],.;'";
    static const uint8_t kinds[] = {
        TOKEN_XOR,           TOKEN_AND,   TOKEN_NOT,  TOKEN_OPEN, TOKEN_CLOSE, TOKEN_OPEN_BRACKET,
        TOKEN_CLOSE_BRACKET, TOKEN_COMMA, TOKEN_STOP, TOKEN_STOP, TOKEN_PRIME};
    const struct source *source = &scanner->source;
    struct token *token = &scanner->token;
    for (size_t i = 0; i < sizeof kinds; i++)
        if (c == (uint32_t)symbols[i]) {
            token->kind = (enum token_kind)kinds[i];
            return true;
        }
    if (c == '^') {
        size_t after = skip_blanks(source, token->end);
        uint32_t next = symbol_peek(source, after);
        token->kind = is_digit(next) || next == '{' || nlfsr_is_bracketed_number(source, after)
                          ? TOKEN_POWER
                          : TOKEN_XOR;
    } else if (c == SUPERSCRIPT) {
        token->kind = TOKEN_POWER;
    } else if (c == '&') {
        token->kind = scan_ampersand(source, &token->end);
    } else if (c == '=') {
        token->kind = scan_equals(source, &token->end);
    } else {
        return refuse_symbol(scanner, c);
    }
    return true;
}

bool nlfsr_scan(struct scanner *scanner, enum word_mode mode)
{
    const struct source *source = &scanner->source;
    struct token *token = &scanner->token;
    enum token_kind previous = token->kind;
    size_t line_end = NLFSR_NONE;
    size_t start = skip_space(source, token->end, previous == TOKEN_LINE_END, &line_end);
    VERIFY(token->end <= start && start <= source->length);
    token->touches = start == token->end;
    token->start = token->end = start;
    uint32_t c = symbol_next(source, &token->end);

    bool continued = previous == TOKEN_LINE_END || previous == TOKEN_XOR || c == '+' || c == '^';
    if (c == END_OF_TEXT || (line_end != NLFSR_NONE && !continued)) {
        token->kind = c == END_OF_TEXT ? TOKEN_TEXT_END : TOKEN_LINE_END;
        token->start = line_end;
        token->end = start;
    } else if (is_lower(c)) {
        scan_word(scanner, mode);
    } else if (is_digit(c)) {
        token->kind = TOKEN_NUMBER;
        token->end = start;
        read_digits(source, &token->end, '0', &token->number);
    } else {
        return scan_punctuation(scanner, c);
    }
    return true;
}

void nlfsr_scanner_complain(const struct scanner *scanner, const char *wanted)
{
    const struct token *token = &scanner->token;
    if (token->kind == TOKEN_POWER)
        (void)SYNTAX(
            scanner, token->start,
            "this may be a power: write + for XOR, or give an LFSR's polynomial to 'nlfsr lfsr'");
    else if (token->kind == TOKEN_PRIME)
        (void)SYNTAX(scanner, token->start,
                     "a prime belongs left of the =; write ~ for NOT, and end no line in + before "
                     "an equation");
    else if (token->kind == TOKEN_LINE_END || token->kind == TOKEN_TEXT_END)
        (void)SYNTAX(scanner, token->start, "expected %s, but the line ends", wanted);
    else
        (void)SYNTAX(scanner, token->start, "expected %s", wanted);
}

bool nlfsr_scan_line_end(struct scanner *scanner, const char *wanted)
{
    const struct token *token = &scanner->token;
    if (token->kind == TOKEN_COMMA || token->kind == TOKEN_STOP) {
        if (!nlfsr_scan(scanner, WORDS_BY_TABLE))
            return false;
        wanted = "the line to end after its closing punctuation";
    }
    return token->kind == TOKEN_LINE_END || token->kind == TOKEN_TEXT_END ||
           expected(scanner, wanted);
}

bool nlfsr_scan_text_end(struct scanner *scanner, const char *wanted)
{
    return nlfsr_scan_line_end(scanner, wanted) &&
           (scanner->token.kind == TOKEN_TEXT_END ||
            SYNTAX(scanner, scanner->token.end, "expected the text to end"));
}

void nlfsr_scanner_close(struct scanner *scanner)
{
    nlfsr_source_close(&scanner->source);
    nlfsr_table_clear(&scanner->names);
}
