#include "text/spelling.h"

#include "register/names.h"

static const struct {
    uint32_t first, last, symbol;
} characters[] = {
    {0x00a0, 0x00a0, ' '},                                 /* no-break space */
    {0x00ac, 0x00ac, '~'},                                 /* not sign */
    {0x00b2, 0x00b3, SUPERSCRIPT}, {0x00b4, 0x00b4, '\''}, /* acute accent */
    {0x00b7, 0x00b7, '*'},                                 /* middle dot */
    {0x00b9, 0x00b9, SUPERSCRIPT}, {0x00d7, 0x00d7, '*'},  /* multiplication sign */
    {0x02b9, 0x02b9, '\''},                                /* modifier prime */
    {0x02bc, 0x02bc, '\''},                                /* modifier apostrophe */
    {0x2000, 0x200b, ' '},                                 /* typographic spaces */
    {0x2018, 0x2019, '\''},                                /* single quotation marks */
    {0x202f, 0x202f, ' '},                                 /* narrow no-break space */
    {0x2032, 0x2032, '\''},                                /* prime */
    {0x205f, 0x2062, ' '}, /* mathematical space, word joiner, invisible times */
    {0x2070, 0x2070, SUPERSCRIPT}, {0x2074, 0x2079, SUPERSCRIPT},
    {0x210e, 0x210e, 'h'}, /* the italic h, which is not with the other letters */
    {0x2217, 0x2217, '*'}, /* asterisk operator */
    {0x2219, 0x2219, '*'}, /* bullet operator */
    {0x2227, 0x2227, '*'}, /* logical and */
    {0x2295, 0x2295, '+'}, /* circled plus */
    {0x22c5, 0x22c5, '*'}, /* dot operator */
    {0x2a01, 0x2a01, '+'}, /* large circled plus */
    {0x3000, 0x3000, ' '}, /* ideographic space */
    {0xfeff, 0xfeff, ' '}, /* byte-order mark */
};

static const struct {
    char name[7], symbol;
} commands[] = {{"oplus", '+'}, {"cdot", '*'}, {"times", '*'}, {"land", '*'},
                {"wedge", '*'}, {"neg", '~'},  {"lnot", '~'},  {"quad", ' '},
                {"qquad", ' '}, {"left", ' '}, {"right", ' '}};

/* The extra space that may follow a row's end, as in \\[1mm]. */
static void skip_row_spacing(const struct source *source, size_t *at)
{
    size_t after = *at;
    if (source_next(source, &after) != '[')
        return;
    uint32_t c = 0;
    do
        c = source_next(source, &after);
    while (is_digit(c) || is_lower(c) || c == '.' || c == '-');
    if (c == ']' && is_lower(source->bytes[after - 2]))
        *at = after;
}

/* What follows a backslash. */
static uint32_t read_command(const struct source *source, size_t *at)
{
    size_t after = *at;
    uint32_t c = source_next(source, &after);
    if (c == '\n' || c == END_OF_TEXT)
        return ' '; /* "\ " whose blank an editor has trimmed */
    if (c == '\\') {
        *at = after;
        skip_row_spacing(source, at);
        return '\n';
    }
    if (c == ' ' || c == '\t' || c == 0xa0 || c == ',' || c == ';' || c == ':' || c == '!') {
        *at = after;
        return ' ';
    }
    size_t start = *at;
    while (*at < source->length && is_lower(to_lower(source->bytes[*at])))
        ++*at;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strlen(commands[i].name) == *at - start &&
            memcmp(commands[i].name, source->bytes + start, *at - start) == 0)
            return (uint32_t)commands[i].symbol;
    return UNKNOWN_COMMAND;
}

static uint32_t fold_unicode(uint32_t c)
{
    if (c >= 0x1d400 && c <= 0x1d6a3) /* thirteen mathematical alphabets, capitals first */
        return 'a' + (c - 0x1d400) % 26;
    if (c >= 0x1d7ce && c <= 0x1d7ff)
        return '0' + (c - 0x1d7ce) % 10;
    if (c >= 0x2080 && c <= 0x2089)
        return SUBSCRIPT_ZERO + (c - 0x2080);
    for (size_t i = 0; i < COUNT_OF(characters) && characters[i].first <= c; i++)
        if (c <= characters[i].last)
            return characters[i].symbol;
    return c;
}

uint32_t nlfsr_spelling_next(const struct source *source, size_t *at)
{
    uint32_t c = source_next(source, at);
    switch (c) {
    case '\t':
    case '\f':
    case '\v':
    case '$':
        return ' ';
    case '!':
        return '~';
    case '\\':
        return read_command(source, at);
    case BAD_BYTE: /* 0xa0 is the no-break space of the legacy code pages */
        return source->bytes[*at - 1] == 0xa0 ? ' ' : c;
    default:
        return c < 0x80 ? to_lower(c) : fold_unicode(c);
    }
}
