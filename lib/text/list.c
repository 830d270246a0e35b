/* The notations of the published lists: [[0], [1], [3, 7]] and 0,1,(3,7). */
#include "text/parser.h"

static bool is_open(enum token_kind kind)
{
    return kind == TOKEN_OPEN || kind == TOKEN_OPEN_BRACKET;
}

/* Looks ahead on a copy, which reports nothing: a bad symbol will be met again. */
static struct scanner look_ahead(const struct scanner *scanner)
{
    struct scanner ahead = *scanner;
    ahead.error = NULL;
    return ahead;
}

static enum token_kind next_kind(struct scanner *ahead)
{
    return nlfsr_scan(ahead, WORDS_AS_NAMES) ? ahead->token.kind : TOKEN_NAME;
}

/* A list starts with a bracket, or with a number that a comma follows. */
static bool starts_list(const struct scanner *scanner)
{
    struct scanner ahead = look_ahead(scanner);
    enum token_kind kind = ahead.token.kind == TOKEN_OPEN ? next_kind(&ahead) : ahead.token.kind;
    if (kind != TOKEN_NUMBER)
        return kind == TOKEN_OPEN_BRACKET;
    kind = next_kind(&ahead);
    return (kind == TOKEN_CLOSE ? next_kind(&ahead) : kind) == TOKEN_COMMA;
}

/* Whether the current bracket holds brackets, and so is the list's and not a term's. */
static bool encloses_list(const struct scanner *scanner)
{
    struct scanner ahead = look_ahead(scanner);
    enum token_kind kind = next_kind(&ahead);
    while (kind == TOKEN_NUMBER || kind == TOKEN_COMMA || kind == TOKEN_LINE_END)
        kind = next_kind(&ahead);
    return is_open(kind);
}

/* Inside brackets a list may run over several lines. */
static bool step(struct parser *parser)
{
    bool ok = advance(parser);
    return ok && parser->nesting && parser->scanner.token.kind == TOKEN_LINE_END ? advance(parser)
                                                                                 : ok;
}

static bool open_bracket(struct parser *parser, enum token_kind *close)
{
    *close = parser->scanner.token.kind == TOKEN_OPEN ? TOKEN_CLOSE : TOKEN_CLOSE_BRACKET;
    parser->nesting++;
    return step(parser);
}

static bool close_bracket(struct parser *parser, enum token_kind close)
{
    parser->nesting--;
    return parser->scanner.token.kind == close
               ? step(parser)
               : expected(&parser->scanner, close == TOKEN_CLOSE ? "',' or ')'" : "',' or ']'");
}

static bool parse_entry(struct parser *parser, size_t chain)
{
    struct scanner *scanner = &parser->scanner;
    uint32_t variable = 0;
    if (scanner->token.kind != TOKEN_NUMBER)
        return expected(scanner, "the index of a bit");
    return (nlfsr_work_spend(&parser->work, 1) || located(scanner, scanner->token.start)) &&
           nlfsr_parse_index(parser, &scanner->token, chain, &variable) &&
           PUSH(parser->factors, variable, scanner->error) && step(parser);
}

/* An index, or a bracket of them. Its variables stay on the parser's stack. */
static bool parse_term(struct parser *parser, size_t chain, struct sum *sum)
{
    const struct token *token = &parser->scanner.token;
    size_t start = token->start;
    enum token_kind close = TOKEN_CLOSE;
    bool bracketed = is_open(token->kind);
    parser->factors.count = 0;
    bool ok = (!bracketed || open_bracket(parser, &close)) && parse_entry(parser, chain);
    while (ok && bracketed && token->kind == TOKEN_COMMA)
        ok = step(parser) && parse_entry(parser, chain);
    return ok && (!bracketed || close_bracket(parser, close)) &&
           (nlfsr_sum_add_unsorted(sum, parser->factors.at, parser->factors.count, &parser->work) ||
            located(&parser->scanner, start));
}

/* Outside brackets, a comma with nothing after it closes the line. */
static bool has_next_term(const struct parser *parser)
{
    if (parser->scanner.token.kind != TOKEN_COMMA || parser->nesting)
        return parser->scanner.token.kind == TOKEN_COMMA;
    struct scanner ahead = look_ahead(&parser->scanner);
    enum token_kind kind = next_kind(&ahead);
    return kind != TOKEN_LINE_END && kind != TOKEN_TEXT_END;
}

/* A list of one term, with no bracket round the list, has a second reading. */
static bool check_lone_term(struct parser *parser, const struct token *first)
{
    struct scanner *scanner = &parser->scanner;
    if (first->kind == TOKEN_OPEN_BRACKET && parser->factors.count > 1)
        return SYNTAX(scanner, first->start,
                      "this may be a sum or a product: write [[3], [7]] or [[3, 7]]");
    size_t start =
        parser->reg->chains.count ? chain_of(parser->reg, parser->factors.at[0])->start : 0;
    if (first->kind != TOKEN_OPEN_BRACKET && parser->factors.count == 1 &&
        parser->factors.at[0] - start <= 1)
        return SYNTAX(scanner, first->start,
                      "this may be a constant or a list of one bit: drop the comma, or use [ ]");
    return true;
}

static bool parse_list(struct parser *parser, size_t chain, struct sum *sum)
{
    struct token first = parser->scanner.token;
    enum token_kind close = TOKEN_CLOSE;
    bool enclosed = first.kind == TOKEN_OPEN_BRACKET && encloses_list(&parser->scanner);
    bool ok = (!enclosed || open_bracket(parser, &close)) && parse_term(parser, chain, sum);
    if (ok && !enclosed && !has_next_term(parser))
        ok = check_lone_term(parser, &first);
    while (ok && has_next_term(parser))
        ok = step(parser) && parse_term(parser, chain, sum);
    parser->factors.count = 0;
    return ok && (!enclosed || close_bracket(parser, close));
}

bool nlfsr_parse_right_side(struct parser *parser, size_t chain, struct sum *sum)
{
    return starts_list(&parser->scanner) ? parse_list(parser, chain, sum)
                                         : nlfsr_parse_expression(parser, sum);
}
