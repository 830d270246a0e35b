/* The statements of a description, and the register that they add up to. */
#include "text/parser.h"

/* Charged for each name, since it takes memory even when its value has no term. */
enum { WORK_PER_NAME = 32 };

struct equation {
    uint32_t bit;
    struct sum sum;
};

struct declaration {
    struct name name;
    size_t place;
    size_t output; /* its index among the parser's values, if it is an output; else NLFSR_NONE */
};

/* Sums are sorted into polynomials only at the end, so that a refusal never waits for that.
 *
 * Invariant: no two equations are for one bit, and `has_equation` marks the bits that have one. */
struct reader {
    struct parser parser;
    nlfsr_register *draft;
    ARRAY(struct equation) equations;
    ARRAY(struct declaration) declarations;
    uint8_t has_equation[MAX_STATE_SIZE];
    size_t length; /* the highest bit with an equation, plus one */
    size_t terms;
    size_t short_form;          /* the place of the first "fN =", or NLFSR_NONE */
    struct mention state_width; /* its place is NLFSR_NONE until there is a state */
    uint8_t state[MAX_STATE_SIZE];
};

static bool read_name(struct reader *reader, enum name_kind kind, struct declaration *declaration)
{
    struct scanner *scanner = &reader->parser.scanner;
    if (!nlfsr_scan(scanner, WORDS_AS_NAMES))
        return false;
    if (scanner->token.kind != TOKEN_NAME)
        return expected(scanner, "a name");
    *declaration = (struct declaration){.place = scanner->token.start, .output = NLFSR_NONE};
    return (nlfsr_name_check(&scanner->names, scanner->token.word, kind, &declaration->name,
                             scanner->error) &&
            nlfsr_work_spend(&reader->parser.work, WORK_PER_NAME)) ||
           located(scanner, declaration->place);
}

static bool declare(struct reader *reader, const struct declaration *declaration,
                    enum name_kind kind, size_t index)
{
    struct scanner *scanner = &reader->parser.scanner;
    return nlfsr_name_enter(&scanner->names, &declaration->name, kind, index, scanner->error) &&
           PUSH(reader->declarations, *declaration, scanner->error);
}

static bool uses_undeclared_chain(const struct reader *reader)
{
    return reader->draft->chains.count == 0 && reader->parser.highest.count;
}

/* The chain x has been used without a length; now it gets one. */
static bool close_undeclared_chain(struct reader *reader, size_t length, size_t place)
{
    struct scanner *scanner = &reader->parser.scanner;
    struct mention highest = reader->parser.highest;
    if (highest.count > length)
        return SYNTAX(scanner, highest.place,
                      "x%zu is beyond the register, which has %zu bits; for a longer one, write "
                      "'register x %zu'",
                      highest.count - 1, length, highest.count);
    return nlfsr_draft_add_chain(reader->draft, &(struct name){"x"}, length, scanner->error) ||
           located(scanner, place);
}

static bool read_chain(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    const struct token *token = &scanner->token;
    struct declaration chain;
    bool late = uses_undeclared_chain(reader);
    if (!(late ? nlfsr_scan(scanner, WORDS_AS_NAMES) : read_name(reader, NAME_CHAIN, &chain)))
        return false;
    if (late && (token->kind != TOKEN_NAME || strcmp(token->word, "x") != 0))
        return SYNTAX(
            scanner, token->start,
            "the chain x is used above without a 'register' line; declare every chain first");
    if (!advance(&reader->parser))
        return false;
    if (token->kind != TOKEN_NUMBER)
        return expected(scanner, "the chain's length");
    if (late)
        return close_undeclared_chain(reader, token->number, token->start) &&
               advance(&reader->parser);
    return (nlfsr_draft_add_chain(reader->draft, &chain.name, token->number, scanner->error) ||
            located(scanner, token->start)) &&
           declare(reader, &chain, NAME_CHAIN, reader->draft->chains.count - 1) &&
           advance(&reader->parser);
}

static bool read_input(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    struct declaration input;
    return read_name(reader, NAME_INPUT, &input) &&
           (nlfsr_draft_add_input(reader->draft, &input.name, scanner->error) ||
            located(scanner, input.place)) &&
           declare(reader, &input, NAME_INPUT, reader->draft->inputs.count - 1) &&
           advance(&reader->parser);
}

/* An early form of sealing's check, which leaves out the functions that may be plain shifts. */
static bool count_terms(struct reader *reader, const struct sum *sum, size_t place)
{
    reader->terms += sum->count > 1 ? sum->count : 0;
    return reader->terms <= NLFSR_MAX_TERMS ||
           FAIL_AT(&reader->parser.scanner, place, NLFSR_ERROR_LIMIT,
                   "the register has more than the limit of %d terms", NLFSR_MAX_TERMS);
}

static bool read_definition(struct reader *reader, bool is_output)
{
    struct parser *parser = &reader->parser;
    struct declaration definition;
    struct sum value = {0};
    size_t index = parser->values.count;
    if (!read_name(reader, NAME_LET, &definition) || !advance(parser) ||
        !expect(&parser->scanner, TOKEN_EQUALS, "'='") || !nlfsr_parse_expression(parser, &value) ||
        !PUSH(parser->values, value, parser->scanner.error)) {
        nlfsr_sum_clear(&value);
        return false;
    }
    definition.output = is_output ? index : NLFSR_NONE;
    return declare(reader, &definition, NAME_LET, index) &&
           (!is_output || count_terms(reader, &value, definition.place));
}

static bool read_state(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    if (reader->state_width.place != NLFSR_NONE)
        return SYNTAX(scanner, scanner->token.start, "the state is given twice");
    return advance(&reader->parser) &&
           (scanner->token.kind == TOKEN_EQUALS || expected(scanner, "'='")) &&
           nlfsr_parse_state(scanner, reader->state, &reader->state_width);
}

static bool check_short_form(const struct reader *reader)
{
    const nlfsr_register *draft = reader->draft;
    if (reader->short_form == NLFSR_NONE || draft->chains.count == 0 ||
        (draft->chains.count == 1 && strcmp(draft->chains.at[0].name.text, "x") == 0))
        return true;
    return SYNTAX(&reader->parser.scanner, reader->short_form,
                  "'fN =' is for a register whose only chain is x; name the bit, as in %s0' =",
                  draft->chains.at[0].name.text);
}

/* Reads "b79' =" or "f3 =", and leaves in `target` the bit that it means. */
static bool read_left_side(struct reader *reader, struct token *target)
{
    struct scanner *scanner = &reader->parser.scanner;
    *target = scanner->token;
    if (!advance(&reader->parser))
        return false;
    if (scanner->token.kind == TOKEN_PRIME)
        return advance(&reader->parser) && expect(scanner, TOKEN_EQUALS, "'='");
    if (strcmp(target->word, "f") != 0)
        return expected(scanner, "' after the bit, as in x3' = for the next value of x3");
    reader->short_form = MIN(reader->short_form, target->start);
    target->word[0] = 'x';
    target->meaning = nlfsr_table_get(&scanner->names, "x", 1);
    return check_short_form(reader) &&
           expect(scanner, TOKEN_EQUALS,
                  scanner->token.kind == TOKEN_OPEN ? "'=', with no list of arguments" : "'='");
}

static bool read_equation(struct reader *reader)
{
    struct parser *parser = &reader->parser;
    struct token target;
    struct equation equation = {0};
    size_t chain = 0;
    if (!read_left_side(reader, &target) || !nlfsr_parse_chain(parser, &target, &chain) ||
        !nlfsr_parse_index(parser, &target, chain, &equation.bit))
        return false;
    if (get_bit(reader->has_equation, equation.bit))
        return SYNTAX(&parser->scanner, target.start,
                      "%s%u already has an equation above; a bit takes only one", target.word,
                      target.number);
    xor_bit(reader->has_equation, equation.bit, 1);
    reader->length = MAX(reader->length, (size_t)equation.bit + 1);
    if (!PUSH(reader->equations, equation, parser->scanner.error))
        return false;
    struct sum *sum = &reader->equations.at[reader->equations.count - 1].sum;
    return nlfsr_parse_right_side(parser, chain, sum) && count_terms(reader, sum, target.start);
}

/* Someone who pastes an LFSR's polynomial is best told so. */
static bool refuse_statement(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    struct scanner ahead = *scanner;
    ahead.error = NULL;
    while (ahead.token.kind > TOKEN_TEXT_END && ahead.token.kind != TOKEN_POWER &&
           ahead.token.end - scanner->token.start < 200 && nlfsr_scan(&ahead, WORDS_AS_NAMES))
        continue;
    if (ahead.token.kind == TOKEN_POWER)
        scanner->token = ahead.token;
    return expected(scanner,
                    "an equation such as 'f3 = x0 + x1', or register, input, let, output or state");
}

static bool read_statement(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    const char *word = scanner->token.kind == TOKEN_NAME ? scanner->token.word : "";
    const char *after_expression = "+, * or the end of the line";
    if (scanner->token.kind == TOKEN_BIT)
        return read_equation(reader) && nlfsr_scan_line_end(scanner, after_expression);
    if (strcmp(word, "let") == 0 || strcmp(word, "output") == 0)
        return read_definition(reader, word[0] == 'o') &&
               nlfsr_scan_line_end(scanner, after_expression);
    bool ok = false;
    if (strcmp(word, "register") == 0)
        ok = read_chain(reader);
    else if (strcmp(word, "input") == 0)
        ok = read_input(reader);
    else if (strcmp(word, "state") == 0)
        ok = read_state(reader);
    else
        return refuse_statement(reader);
    return ok && nlfsr_scan_line_end(scanner, "the end of the line");
}

static bool read_statements(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    bool ok = nlfsr_scan(scanner, WORDS_AS_BITS);
    if (ok && scanner->token.kind == TOKEN_TEXT_END)
        return SYNTAX(scanner, 0,
                      "the description is empty; it needs an equation such as 'f3 = x0 + x1'");
    while (ok && scanner->token.kind != TOKEN_TEXT_END)
        ok = read_statement(reader) && nlfsr_scan(scanner, WORDS_AS_BITS);
    return ok;
}

/* The checks that have to wait for the last line. */
static bool check_whole(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    if (reader->draft->chains.count == 0 && reader->length == 0)
        return SYNTAX(scanner, 0,
                      "the register has no length: give an equation such as 'f3 = x0 + x1', or a "
                      "line such as 'register x 4'");
    if (reader->draft->chains.count == 0 && !close_undeclared_chain(reader, reader->length, 0))
        return false;
    for (size_t i = 0; i < reader->declarations.count; i++) {
        const struct declaration *declaration = &reader->declarations.at[i];
        if (!nlfsr_name_check_not_bits(&scanner->names, declaration->name.text, scanner->error))
            return located(scanner, declaration->place);
    }
    return check_short_form(reader) &&
           nlfsr_check_state_width(scanner, reader->state_width, reader->draft->bits.count);
}

/* Inputs were numbered above every possible bit. Closing the gap keeps each term in order. */
static nlfsr_anf *finish_function(const struct reader *reader, struct sum *sum)
{
    uint32_t gap = (uint32_t)(reader->parser.input_base - reader->draft->bits.count);
    FOR_EACH_TERM (term, sum_terms(sum)) {
        uint32_t *vars = sum->words.at + (term.vars - sum->words.at);
        for (size_t i = term.degree; i > 0 && vars[i - 1] >= reader->parser.input_base; i--)
            vars[i - 1] -= gap;
    }
    return nlfsr_sum_finish(sum, true, reader->parser.scanner.error);
}

static bool fill_draft(struct reader *reader)
{
    struct scanner *scanner = &reader->parser.scanner;
    bool ok = reader->state_width.place == NLFSR_NONE ||
              nlfsr_draft_set_state(reader->draft, reader->state, scanner->error);
    for (size_t i = 0; ok && i < reader->declarations.count; i++) {
        const struct declaration *declaration = &reader->declarations.at[i];
        if (declaration->output != NLFSR_NONE)
            ok = nlfsr_draft_add_output(
                     reader->draft, &declaration->name,
                     finish_function(reader, &reader->parser.values.at[declaration->output]),
                     scanner->error) ||
                 located(scanner, declaration->place);
    }
    for (size_t i = 0; ok && i < reader->equations.count; i++) {
        struct equation *equation = &reader->equations.at[i];
        VERIFY(get_bit(reader->has_equation, equation->bit));
        VERIFY(!function_at(reader->draft, equation->bit));
        ok = nlfsr_draft_set_function(reader->draft, equation->bit,
                                      finish_function(reader, &equation->sum));
    }
    return ok;
}

nlfsr_register *nlfsr_register_parse(const char *text, size_t length, nlfsr_error *error)
{
    struct reader *reader = NULL;
    if (!ALLOCATE(reader, 1, error))
        return NULL;
    bool ok = ALLOCATE(reader->draft, 1, error);
    reader->parser = (struct parser){.scanner.error = error,
                                     .work = FULL_WORK(error),
                                     .reg = reader->draft,
                                     .input_base = NLFSR_MAX_BITS,
                                     .index_limit = NLFSR_MAX_BITS};
    reader->short_form = reader->state_width.place = NLFSR_NONE;
    ok = ok && nlfsr_source_open(&reader->parser.scanner.source, text, length, error) &&
         read_statements(reader) && check_whole(reader) && fill_draft(reader);
    nlfsr_register *reg = nlfsr_draft_seal(reader->draft, ok, error);

    for (size_t i = 0; i < reader->equations.count; i++)
        nlfsr_sum_clear(&reader->equations.at[i].sum);
    free(reader->equations.at);
    free(reader->declarations.at);
    nlfsr_parser_close(&reader->parser);
    nlfsr_free_secret(reader, sizeof *reader);
    return reg;
}
