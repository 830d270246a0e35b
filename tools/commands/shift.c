#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static nlfsr_anf *parse_option(const char *name, const char *text, const nlfsr_register *reg)
{
    nlfsr_error error;
    nlfsr_anf *anf = nlfsr_anf_parse(text, strlen(text), reg, &error);
    if (!anf)
        report_in_text(name, text, strlen(text), &error);
    return anf;
}

/* `name` is the option with its dashes. */
static bool read_bit(const struct arguments *arguments, const char *name, const nlfsr_register *reg,
                     size_t *bit)
{
    const char *text = option_value(arguments, name + 2);
    if (!text)
        return REFUSE("%s BIT is needed", name);
    if (*text >= '0' && *text <= '9') {
        uint64_t index = 0;
        bool ok = (nlfsr_register_chain_count(reg) == 1 ||
                   REFUSE("%s %s: with several chains, name the bit, as in %s%s", name, text,
                          nlfsr_register_chain_name(reg, 0), text)) &&
                  number_option(arguments, name + 2, nlfsr_register_bit_count(reg) - 1, &index);
        *bit = (size_t)index;
        return ok;
    }
    nlfsr_anf *anf = parse_option(name, text, reg);
    *bit = nlfsr_anf_max_index(anf);
    bool ok = anf && ((nlfsr_anf_term_count(anf) == 1 && nlfsr_anf_degree(anf) == 1 &&
                       *bit < nlfsr_register_bit_count(reg)) ||
                      REFUSE("%s takes one bit, not '%s'", name, text));
    nlfsr_anf_free(anf);
    return ok;
}

static bool add_terms(nlfsr_anf **terms, const char *text, const nlfsr_register *reg)
{
    nlfsr_anf *more = parse_option("--term", text, reg);
    if (!more || !*terms) {
        *terms = *terms ? *terms : more;
        return more != NULL;
    }
    nlfsr_error error;
    size_t count = nlfsr_anf_term_count(*terms) + nlfsr_anf_term_count(more);
    nlfsr_anf *sum = nlfsr_anf_add(*terms, more, &error);
    nlfsr_anf_free(more);
    nlfsr_anf_free(*terms);
    *terms = sum;
    return (sum || REFUSE("%s", error.message)) &&
           (nlfsr_anf_term_count(sum) == count || REFUSE("--term %s is given twice", text));
}

static int print_range(const struct arguments *arguments, const nlfsr_register *reg,
                       const nlfsr_anf *terms, size_t from, unsigned flags)
{
    nlfsr_error error;
    size_t lowest = 0;
    size_t highest = 0;
    if (nlfsr_register_shift_range(reg, terms, from, flags, &lowest, &highest, &error) != NLFSR_OK)
        return report(arguments->files[0], &error);
    print_bit_name(stdout, reg, lowest);
    putchar(' ');
    print_bit_name(stdout, reg, highest);
    putchar('\n');
    return EXIT_SUCCESS;
}

static int move_terms(const struct arguments *arguments, const nlfsr_register *reg,
                      const nlfsr_anf *terms)
{
    size_t from = 0;
    size_t to = 0;
    unsigned flags = option_value(arguments, "rewrite-outputs") ? NLFSR_REWRITE_OUTPUTS : 0;
    if (!read_bit(arguments, "--from", reg, &from))
        return EXIT_TROUBLE;
    if (option_value(arguments, "range"))
        return print_range(arguments, reg, terms, from, flags);
    if (!read_bit(arguments, "--to", reg, &to))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_register *shifted = nlfsr_register_shift(
        reg, terms, from, to, option_value(arguments, "unchecked") ? NLFSR_UNCHECKED : flags, NULL,
        &error);
    int status = print_register(shifted, arguments->files[0], &error);
    nlfsr_register_free(shifted);
    return status;
}

static int shift(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_anf *terms = NULL;
    bool ok = (option_value(arguments, "term") || REFUSE("--term TERM is needed")) &&
              (!option_value(arguments, "unchecked") ||
               !(option_value(arguments, "range") || option_value(arguments, "rewrite-outputs")) ||
               REFUSE("--unchecked has no range, and no map to rewrite outputs through"));
    for (size_t i = 0; ok && i < arguments->option_count; i++) {
        const char *text = option_value_at(arguments, i, "term");
        ok = !text || add_terms(&terms, text, reg);
    }
    int status = ok ? move_terms(arguments, reg, terms) : EXIT_TROUBLE;
    nlfsr_anf_free(terms);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, shift);
}

static const struct option_spec options[] = {
    {"term", "TERM", "a term to move, such as x1*x3; can repeat"},
    {"from", "BIT", "the bit that has it: a name, or an index in a lone chain"},
    {"to", "BIT", "the bit that gets it"},
    {"range", NULL, "print the lowest and highest bits that it may go to"},
    REWRITE_OPTION,
    {"unchecked", NULL, "shift modulo n, with no promise of equivalence"},
    {0}};

const struct command shift_command = {"shift",
                                      "FILE --term TERM --from BIT --to BIT",
                                      "move terms from one bit to another",
                                      1,
                                      options,
                                      run};
