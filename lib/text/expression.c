/* Sums of products, expanded as they are read. */
#include "text/parser.h"

/* A product is its plain variables, on the parser's stack, times one polynomial. Keeping them
 * apart makes a term that is written out cost one insertion. */
struct product {
    size_t first_factor;
    struct sum rest;
    bool has_rest, is_zero;
};

static bool refuse_name(struct parser *parser, const struct token *token)
{
    struct scanner *scanner = &parser->scanner;
    struct token name = *token;
    if (!advance(parser))
        return false;
    if (scanner->token.kind == TOKEN_POWER)
        return expected(scanner, "+");
    if (name.meaning != ABSENT || (parser->reg->chains.count == 0 && strcmp(name.word, "x") == 0))
        return SYNTAX(scanner, name.start, "'%s' needs an index, as in %s0", name.word, name.word);
    return SYNTAX(scanner, name.start, "unknown name '%s'; a name must be declared above its use",
                  name.word);
}

/* A bit's token, read again as a name: k_1 is not the name k1. */
static struct token written_name(const struct scanner *scanner, const struct token *token)
{
    struct scanner again = *scanner;
    again.token.end = token->start;
    nlfsr_scan(&again, WORDS_AS_NAMES);
    return again.token;
}

bool nlfsr_parse_chain(struct parser *parser, const struct token *token, size_t *chain)
{
    struct scanner *scanner = &parser->scanner;
    *chain = 0;
    if (token->meaning != ABSENT && meaning_kind(token->meaning) == NAME_CHAIN) {
        *chain = meaning_index(token->meaning);
        return true;
    }
    if (token->meaning != ABSENT)
        return SYNTAX(scanner, token->start, "'%s' is not a chain, so it has no bits", token->word);
    if (strcmp(token->word, "f") == 0)
        return SYNTAX(scanner, token->start,
                      "unknown name 'f%u': it can only start an equation, as in 'f%u = x0'",
                      token->number, token->number);
    if (parser->reg->chains.count || strcmp(token->word, "x") != 0)
        return SYNTAX(scanner, token->start,
                      "unknown name '%s'; if it is a bit, declare 'register %s LENGTH' above",
                      written_name(scanner, token).word, token->word);
    return nlfsr_name_enter(&scanner->names, &(struct name){"x"}, NAME_CHAIN, 0, scanner->error);
}

bool nlfsr_parse_index(struct parser *parser, const struct token *token, size_t chain,
                       uint32_t *variable)
{
    struct scanner *scanner = &parser->scanner;
    bool declared = parser->reg->chains.count;
    if (token->number >= parser->index_limit)
        return FAIL_AT(scanner, token->start, NLFSR_ERROR_LIMIT,
                       "this index is past the limit of %zu bits", parser->index_limit);
    if (!declared && token->number >= parser->highest.count)
        parser->highest = (struct mention){(size_t)token->number + 1, token->start};
    *variable = token->number;
    if (!declared)
        return true;
    const struct chain *in = &parser->reg->chains.at[chain];
    *variable += (uint32_t)in->start;
    return token->number < in->length ||
           SYNTAX(scanner, token->start,
                  "%s%u is beyond the chain, whose bits are 0 to %zu; it needs at least 'register "
                  "%s %u'",
                  in->name.text, token->number, in->length - 1, in->name.text, token->number + 1);
}

static bool names_kind(const struct token *token, enum name_kind kind)
{
    return token->kind == TOKEN_NAME && token->meaning != ABSENT &&
           meaning_kind(token->meaning) == kind;
}

static bool is_variable(const struct token *token)
{
    return token->kind == TOKEN_BIT || names_kind(token, NAME_INPUT);
}

static bool parse_variable(struct parser *parser, uint32_t *variable)
{
    const struct token *token = &parser->scanner.token;
    size_t chain = 0;
    if (token->kind == TOKEN_BIT)
        return nlfsr_parse_chain(parser, token, &chain) &&
               nlfsr_parse_index(parser, token, chain, variable) && advance(parser);
    *variable = (uint32_t)(parser->input_base + meaning_index(token->meaning));
    return advance(parser);
}

static bool parse_group(struct parser *parser, struct sum *value)
{
    struct scanner *scanner = &parser->scanner;
    if (++parser->nesting > NLFSR_MAX_NESTING)
        return FAIL_AT(scanner, scanner->token.start, NLFSR_ERROR_LIMIT,
                       "parentheses are nested deeper than the limit of %d", NLFSR_MAX_NESTING);
    bool ok = advance(parser) && nlfsr_parse_expression(parser, value) &&
              expect(scanner, TOKEN_CLOSE, "')'");
    parser->nesting--;
    return ok;
}

/* Adds a variable, a named expression or a group to `value`. */
static bool parse_operand(struct parser *parser, struct sum *value)
{
    struct scanner *scanner = &parser->scanner;
    const struct token *token = &scanner->token;
    size_t start = token->start;
    uint32_t variable = 0;
    if (token->kind == TOKEN_OPEN)
        return parse_group(parser, value);
    if (is_variable(token))
        return parse_variable(parser, &variable) &&
               (nlfsr_sum_add_variable(value, variable, &parser->work) || located(scanner, start));
    if (token->kind != TOKEN_NAME)
        return expected(scanner, "a bit, a name, 0, 1 or '('");
    if (!names_kind(token, NAME_LET) && !names_kind(token, NAME_OUTPUT))
        return refuse_name(parser, token);
    size_t index = meaning_index(token->meaning);
    struct terms terms = names_kind(token, NAME_LET)
                             ? sum_terms(&parser->values.at[index])
                             : anf_terms(parser->reg->outputs.at[index].function);
    return (nlfsr_sum_add_multiple(value, CONSTANT_TERM, terms, &parser->work) ||
            located(scanner, start)) &&
           advance(parser);
}

static bool parse_polynomial_factor(struct parser *parser, struct product *product, bool negated)
{
    size_t start = parser->scanner.token.start;
    struct sum value = {0};
    bool ok = parse_operand(parser, product->has_rest ? &value : &product->rest);
    if (ok && negated)
        ok = nlfsr_sum_add(product->has_rest ? &value : &product->rest, CONSTANT_TERM,
                           &parser->work) ||
             located(&parser->scanner, start);
    if (ok && product->has_rest)
        ok = nlfsr_sum_multiply(&product->rest, sum_terms(&value), &parser->work) ||
             located(&parser->scanner, start);
    product->has_rest = true;
    nlfsr_sum_clear(&value);
    return ok;
}

static bool starts_factor(const struct token *token)
{
    return token->kind == TOKEN_BIT || token->kind == TOKEN_NAME || token->kind == TOKEN_OPEN ||
           token->kind == TOKEN_NOT;
}

/* A constant is never juxtaposed: "x1 0" may be a broken x10, and "0x1" a number. */
static bool parse_constant(struct parser *parser, struct product *product, bool negated)
{
    struct scanner *scanner = &parser->scanner;
    const struct token *token = &scanner->token;
    size_t start = token->start;
    if (token->number > 1 || (token->end - start > 1 && scanner->source.bytes[start] == '0'))
        return SYNTAX(scanner, start, "the only constants are 0 and 1; a bit is written as in x3");
    product->is_zero = product->is_zero || (token->number == 1) == negated;
    return advance(parser) &&
           (!starts_factor(token) || expected(scanner, "+ or * after a constant"));
}

static bool parse_factor(struct parser *parser, struct product *product)
{
    struct scanner *scanner = &parser->scanner;
    bool negated = false;
    for (; scanner->token.kind == TOKEN_NOT; negated = !negated)
        if (!advance(parser))
            return false;
    if (scanner->token.kind == TOKEN_NUMBER)
        return parse_constant(parser, product, negated);
    if (negated || !is_variable(&scanner->token))
        return parse_polynomial_factor(parser, product, negated);
    if (parser->factors.count >= NLFSR_MAX_FACTORS)
        return FAIL_AT(scanner, scanner->token.start, NLFSR_ERROR_LIMIT,
                       "a product has more than the limit of %d factors", NLFSR_MAX_FACTORS);
    uint32_t variable = 0;
    return parse_variable(parser, &variable) && PUSH(parser->factors, variable, scanner->error);
}

static bool add_product(struct parser *parser, const struct product *product, struct sum *sum)
{
    size_t count = parser->factors.count - product->first_factor;
    uint32_t *vars = count ? parser->factors.at + product->first_factor : NULL;
    struct term term = {vars, nlfsr_sort_unique(vars, count)};
    return product->has_rest
               ? nlfsr_sum_add_multiple(sum, term, sum_terms(&product->rest), &parser->work)
               : nlfsr_sum_add(sum, term, &parser->work);
}

static bool is_latex(struct parser *parser)
{
    const struct source *source = &parser->scanner.source;
    for (size_t at = 0; !parser->not_latex && at + 6 <= source->length; at++)
        if (source->bytes[at] == '\\' && memcmp(source->bytes + at, "\\oplus", 6) == 0)
            return true;
    parser->not_latex = true;
    return false;
}

/* A factor with no sign before it may be something else. */
static bool check_juxtaposed(struct parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    const struct token *token = &scanner->token;
    if (token->kind == TOKEN_OPEN && nlfsr_is_bracketed_number(&scanner->source, token->start))
        return SYNTAX(scanner, token->start,
                      "this may be a time or a label; to multiply by a constant, write *");
    if (token->kind == TOKEN_NAME && token->touches &&
        is_digit(scanner->source.bytes[token->start - 1]))
        return SYNTAX(scanner, token->start, "unknown name; to multiply a bit by '%s', write *",
                      token->word);
    if (token->kind == TOKEN_NOT && scanner->source.bytes[token->start] == '~' && is_latex(parser))
        return SYNTAX(scanner, token->start,
                      "in LaTeX this ~ may be a space: drop it, or write \\neg for NOT");
    return true;
}

static bool parse_product(struct parser *parser, struct sum *sum)
{
    const struct token *token = &parser->scanner.token;
    size_t start = token->start;
    struct product product = {.first_factor = parser->factors.count};
    bool ok = parse_factor(parser, &product);
    while (ok && (token->kind == TOKEN_AND || starts_factor(token)))
        ok = (token->kind == TOKEN_AND ? advance(parser) : check_juxtaposed(parser)) &&
             parse_factor(parser, &product);
    ok = ok && (product.is_zero || add_product(parser, &product, sum) ||
                located(&parser->scanner, start));
    parser->factors.count = product.first_factor;
    if (product.has_rest)
        nlfsr_sum_clear(&product.rest);
    return ok;
}

bool nlfsr_parse_expression(struct parser *parser, struct sum *sum)
{
    size_t nesting = parser->nesting;
    size_t factors = parser->factors.count;
    bool ok = parse_product(parser, sum);
    while (ok && parser->scanner.token.kind == TOKEN_XOR)
        ok = advance(parser) && parse_product(parser, sum);
    VERIFY(!ok || (parser->nesting == nesting && parser->factors.count == factors));
    return ok;
}

void nlfsr_parser_close(struct parser *parser)
{
    for (size_t i = 0; i < parser->values.count; i++)
        nlfsr_sum_clear(&parser->values.at[i]);
    free(parser->values.at);
    free(parser->factors.at);
    nlfsr_scanner_close(&parser->scanner);
}

static bool enter_names(struct table *names, const nlfsr_register *reg, nlfsr_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < reg->chains.count; i++)
        ok = nlfsr_name_enter(names, &reg->chains.at[i].name, NAME_CHAIN, i, error);
    for (size_t i = 0; ok && i < reg->inputs.count; i++)
        ok = nlfsr_name_enter(names, &reg->inputs.at[i], NAME_INPUT, i, error);
    for (size_t i = 0; ok && i < reg->outputs.count && reg->outputs.at[i].name.text[0]; i++)
        ok = nlfsr_name_enter(names, &reg->outputs.at[i].name, NAME_OUTPUT, i, error);
    return ok;
}

nlfsr_anf *nlfsr_anf_parse(const char *text, size_t length, const nlfsr_register *names,
                           nlfsr_error *error)
{
    const nlfsr_register nameless = {0};
    const nlfsr_register *reg = names ? names : &nameless;
    struct parser parser = {.scanner.error = error,
                            .work = FULL_WORK(error),
                            .reg = reg,
                            .input_base = reg->bits.count,
                            .index_limit = (size_t)NLFSR_MAX_VARIABLE + 1};
    struct sum sum = {0};
    bool ok = nlfsr_source_open(&parser.scanner.source, text, length, error) &&
              enter_names(&parser.scanner.names, reg, error) && advance(&parser) &&
              (reg->chains.count > 1 ? nlfsr_parse_expression(&parser, &sum)
                                     : nlfsr_parse_right_side(&parser, 0, &sum)) &&
              nlfsr_scan_text_end(&parser.scanner, "+, * or the end of the expression");
    nlfsr_parser_close(&parser);
    return nlfsr_sum_finish(&sum, ok, error);
}
