/* What the parsers of expressions, lists and descriptions share. */
#ifndef NLFSR_LIB_TEXT_PARSER_H
#define NLFSR_LIB_TEXT_PARSER_H

#include "text/scanner.h"

#include <nlfsr/text.h>

/* An index that the text used, and where. */
struct mention {
    size_t count; /* the index plus one; 0 if there was none */
    size_t place;
};

/* Invariant: reading an expression whole leaves `nesting` and `factors` as they were. */
struct parser {
    struct scanner scanner;
    struct work work;
    const nlfsr_register *reg; /* the chains so far; none if the text has declared none */
    size_t input_base;         /* the variable of input 0 */
    size_t index_limit;        /* for the undeclared chain x */
    struct mention highest;    /* of the undeclared chain x, whose length is known only later */
    ARRAY(struct sum) values;  /* of the names that `let` and `output` give */
    ARRAY(uint32_t) factors;   /* a stack: the variables of the products being read */
    size_t nesting;
    bool not_latex; /* the text has been searched for \oplus in vain */
};

static inline bool advance(struct parser *parser)
{
    return nlfsr_scan(&parser->scanner, WORDS_BY_TABLE);
}

/* The chain that a bit token names. The first use of x may declare it. */
bool nlfsr_parse_chain(struct parser *parser, const struct token *token, size_t *chain);

/* The variable for the token's number, taken as an index in a chain. */
bool nlfsr_parse_index(struct parser *parser, const struct token *token, size_t chain,
                       uint32_t *variable);

/* Adds the expression that starts at the current token. */
bool nlfsr_parse_expression(struct parser *parser, struct sum *sum);

/* The same, but a list of indices in `chain` may stand in place of the expression. */
bool nlfsr_parse_right_side(struct parser *parser, size_t chain, struct sum *sum);

/* Reads the number after the current token into `state`, which has MAX_STATE_SIZE zero bytes, and
 * moves on to the token after it. `width` gets the number's significant bits. */
bool nlfsr_parse_state(struct scanner *scanner, uint8_t *state, struct mention *width);
bool nlfsr_check_state_width(const struct scanner *scanner, struct mention width, size_t bits);

void nlfsr_parser_close(struct parser *parser);

#endif
