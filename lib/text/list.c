/* This file parses the notations of the published lists of registers, which give a function by the
 * indices of its terms. Both [[0], [1], [3, 7]] and 0,1,(3,7) mean x0 + x1 + x3*x7. The grammar is
 *
 *     list     =  terms  |  "[" terms "]"
 *     terms    =  term { "," term }
 *     term     =  index  |  "(" indices ")"  |  "[" indices "]"
 *     indices  =  index { "," index }
 *     index    =  NUMBER
 *
 * Below, a "bracket" is either a square or a round one. While any is open, the list may run on over
 * several lines.
 *
 * Two choices need a look at the tokens ahead. A list may start as an expression does, with a
 * number or a parenthesis, and a first "[" may belong to the list or to its first term. */
#include "text/list.h"

struct list {
    struct parser *parser;
    size_t chain;         /* the chain whose indices these are */
    struct sum *sum;      /* receives the terms */
    size_t open_brackets; /* 0, 1 or 2 */
};

static bool opens_bracket(enum token_kind kind)
{
    return kind == TOKEN_OPEN || kind == TOKEN_OPEN_BRACKET;
}

/* Moves a copy from look_ahead() to its next token, and returns the kind of that. A bad symbol
 * counts as a name, which is no part of a list either. */
static enum token_kind next_kind(struct scanner *ahead)
{
    if (!nlfsr_scan(ahead, WORDS_AS_NAMES))
        return TOKEN_NAME;
    return ahead->token.kind;
}

/* A list is known by a square bracket at its start, or by a comma after its first number. A
 * parenthesis before that, or after the number, is passed over, as in "(3), 7". */
bool nlfsr_starts_list(const struct scanner *scanner)
{
    struct scanner ahead = look_ahead(scanner);
    enum token_kind kind = ahead.token.kind;
    if (kind == TOKEN_OPEN)
        kind = next_kind(&ahead);
    if (kind == TOKEN_OPEN_BRACKET)
        return true;
    if (kind != TOKEN_NUMBER)
        return false;

    kind = next_kind(&ahead);
    if (kind == TOKEN_CLOSE)
        kind = next_kind(&ahead);
    return kind == TOKEN_COMMA;
}

/* Tells whether the current token is a "[" round the whole list. It is if another bracket opens
 * before it closes, since a term holds none. */
static bool encloses_list(const struct scanner *scanner)
{
    if (scanner->token.kind != TOKEN_OPEN_BRACKET)
        return false;

    struct scanner ahead = look_ahead(scanner);
    enum token_kind kind = next_kind(&ahead);
    while (kind == TOKEN_NUMBER || kind == TOKEN_COMMA || kind == TOKEN_LINE_END)
        kind = next_kind(&ahead);
    return opens_bracket(kind);
}

/* Tells whether the current token is a comma that leads to another term. Outside all brackets, a
 * comma at the end of a line is the statement's closing punctuation instead. */
static bool has_next_term(const struct list *list)
{
    const struct scanner *scanner = &list->parser->scanner;
    if (scanner->token.kind != TOKEN_COMMA)
        return false;
    if (list->open_brackets > 0)
        return true;

    struct scanner ahead = look_ahead(scanner);
    return !ends_line(next_kind(&ahead));
}

/* Moves to the next token, and past the end of a line if a bracket is open. */
static bool advance_in_list(struct list *list)
{
    struct parser *parser = list->parser;
    if (!advance(parser))
        return false;
    if (list->open_brackets > 0 && parser->scanner.token.kind == TOKEN_LINE_END)
        return advance(parser);
    return true;
}

static bool open_bracket(struct list *list)
{
    list->open_brackets++;
    return advance_in_list(list);
}

/* Checks that the current token closes a bracket of the kind `opening`, and moves past it. */
static bool close_bracket(struct list *list, enum token_kind opening)
{
    const struct scanner *scanner = &list->parser->scanner;
    if (opening == TOKEN_OPEN && scanner->token.kind != TOKEN_CLOSE)
        return fail_expected(scanner, "',' or ')'");
    if (opening == TOKEN_OPEN_BRACKET && scanner->token.kind != TOKEN_CLOSE_BRACKET)
        return fail_expected(scanner, "',' or ']'");

    list->open_brackets--;
    return advance_in_list(list);
}

/* Puts the index's variable on the parser's stack of factors. */
static bool parse_index(struct list *list)
{
    struct parser *parser = list->parser;
    const struct scanner *scanner = &parser->scanner;
    if (scanner->token.kind != TOKEN_NUMBER)
        return fail_expected(scanner, "the index of a bit");

    /* Paying for each index bounds the stack of factors, however long one term is. */
    if (!nlfsr_work_spend(&parser->work, 1))
        return locate_error(scanner, scanner->token.start);

    uint32_t variable = 0;
    return nlfsr_resolve_index(parser, &scanner->token, list->chain, &variable) &&
           PUSH(parser->factors, variable, scanner->error) && advance_in_list(list);
}

/* Parses indices together with the brackets round them. */
static bool parse_bracketed_indices(struct list *list)
{
    const struct token *token = &list->parser->scanner.token;
    enum token_kind opening = token->kind;
    if (!open_bracket(list) || !parse_index(list))
        return false;
    while (token->kind == TOKEN_COMMA)
        if (!advance_in_list(list) || !parse_index(list))
            return false;
    return close_bracket(list, opening);
}

/* Adds the term to the sum. Its variables are then all that the stack of factors holds. */
static bool parse_term(struct list *list)
{
    struct parser *parser = list->parser;
    const struct token *token = &parser->scanner.token;
    size_t start = token->start;
    parser->factors.count = 0;

    bool parsed = opens_bracket(token->kind) ? parse_bracketed_indices(list) : parse_index(list);
    if (!parsed)
        return false;
    if (!nlfsr_sum_add_unsorted(list->sum, parser->factors.at, parser->factors.count,
                                &parser->work))
        return locate_error(&parser->scanner, start);
    return true;
}

/* Parses the terms that follow the first. */
static bool parse_other_terms(struct list *list)
{
    while (has_next_term(list))
        if (!advance_in_list(list) || !parse_term(list))
            return false;
    return true;
}

/* The list is the one term that has just been read, with no bracket round the list. This refuses
 * the two such lists that have a second reading. `first` is the term's first token. */
static bool check_lone_term(const struct list *list, const struct token *first)
{
    const struct parser *parser = list->parser;

    /* The bracket of [3, 7] may be the list's or the term's. */
    if (first->kind == TOKEN_OPEN_BRACKET) {
        if (parser->factors.count > 1)
            return SYNTAX_ERROR(&parser->scanner, first->start,
                                "this may be a sum or a product: write [[3], [7]] or [[3, 7]]");
        return true;
    }

    /* "0," and "1," may each be a constant with closing punctuation. */
    size_t index = parser->factors.at[0];
    if (has_declared_chains(parser))
        index -= parser->reg->chains.at[list->chain].start;
    if (parser->factors.count == 1 && index <= 1)
        return SYNTAX_ERROR(
            &parser->scanner, first->start,
            "this may be a constant or a list of one bit: drop the comma, or use [ ]");
    return true;
}

static bool parse_enclosed_list(struct list *list)
{
    if (!open_bracket(list) || !parse_term(list) || !parse_other_terms(list))
        return false;
    return close_bracket(list, TOKEN_OPEN_BRACKET);
}

static bool parse_bare_list(struct list *list)
{
    struct token first = list->parser->scanner.token;
    if (!parse_term(list))
        return false;
    if (!has_next_term(list))
        return check_lone_term(list, &first);
    return parse_other_terms(list);
}

bool nlfsr_parse_list(struct parser *parser, size_t chain, struct sum *sum)
{
    struct list list = {.parser = parser, .chain = chain, .sum = sum};
    bool ok = encloses_list(&parser->scanner) ? parse_enclosed_list(&list) : parse_bare_list(&list);
    parser->factors.count = 0;
    return ok;
}
