/* Symbols to tokens. Comments and continued lines end here. */
#ifndef NLFSR_LIB_TEXT_SCANNER_H
#define NLFSR_LIB_TEXT_SCANNER_H

#include "register/names.h"
#include "text/spelling.h"

enum token_kind {
    TOKEN_LINE_END, /* also what precedes the first token */
    TOKEN_TEXT_END,
    TOKEN_NAME,
    TOKEN_BIT,
    TOKEN_NUMBER,
    TOKEN_XOR,
    TOKEN_AND,
    TOKEN_NOT,
    TOKEN_POWER,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_OPEN_BRACKET,
    TOKEN_CLOSE_BRACKET,
    TOKEN_COMMA,
    TOKEN_STOP, /* a full stop or semicolon */
    TOKEN_EQUALS,
    TOKEN_PRIME
};

struct token {
    enum token_kind kind;
    size_t start, end;
    bool touches;     /* nothing lies between it and the token before */
    uint32_t number;  /* a number's value or a bit's index; UINT32_MAX for any that is larger */
    uint32_t meaning; /* of `word` in the table of names, or ABSENT */
    char word[NLFSR_MAX_NAME_LENGTH + 2]; /* a name, or a bit's letters; one over if too long */
};

/* How to take a word. Whether x1 is a name or a bit depends on where it stands. */
enum word_mode {
    WORDS_BY_TABLE, /* a declared name if it is one, or else a bit */
    WORDS_AS_NAMES, /* in a declaration */
    WORDS_AS_BITS   /* at the start of a line */
};

/* Invariant: the token lies within the source, and no scan moves its end backwards. */
struct scanner {
    struct source source;
    struct table names;
    uint32_t letters[26]; /* the meanings of one-letter names, plus one; 0 if not yet met */
    struct token token;   /* the current one */
    nlfsr_error *error;
};

/* Whether a number alone in parentheses starts here. */
bool nlfsr_is_bracketed_number(const struct source *source, size_t at);

/* Moves to the next token. */
bool nlfsr_scan(struct scanner *scanner, enum word_mode mode);

#define FAIL_AT(scanner, at, ...) \
    (nlfsr_error_set((scanner)->error, __VA_ARGS__), located(scanner, at))
#define SYNTAX(scanner, at, ...) FAIL_AT(scanner, at, NLFSR_ERROR_SYNTAX, __VA_ARGS__)

/* Gives a place to the error that a call has just set. Always false. */
static inline bool located(const struct scanner *scanner, size_t at)
{
    nlfsr_source_locate(&scanner->source, at, scanner->error);
    return false;
}

/* Reports that the current token is not what was wanted. */
void nlfsr_scanner_complain(const struct scanner *scanner, const char *wanted);

static inline bool expected(const struct scanner *scanner, const char *wanted)
{
    nlfsr_scanner_complain(scanner, wanted);
    return false;
}

/* Checks the current token, and moves on. */
static inline bool expect(struct scanner *scanner, enum token_kind kind, const char *wanted)
{
    return scanner->token.kind == kind ? nlfsr_scan(scanner, WORDS_BY_TABLE)
                                       : expected(scanner, wanted);
}

/* Moves over closing punctuation, and checks that the line ends there. */
bool nlfsr_scan_line_end(struct scanner *scanner, const char *wanted);

/* The same, for a text that holds one thing only. */
bool nlfsr_scan_text_end(struct scanner *scanner, const char *wanted);

void nlfsr_scanner_close(struct scanner *scanner);

#endif
