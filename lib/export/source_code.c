#include "export/source_code.h"

#include "transform/cost.h"

/* A subtree heavier than this has its halves on separate lines. */
enum { LINE_WEIGHT = 4 };

bool nlfsr_export_name(const char **name, nlfsr_error *error)
{
    if (!*name)
        *name = "nlfsr";
    size_t length =
        strspn(*name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    return (is_lower(to_lower((uint8_t) * *name)) && (*name)[length] == '\0' &&
            length <= NLFSR_MAX_NAME_LENGTH) ||
           FAIL(error, NLFSR_ERROR_ARGUMENT,
                "a name for generated code is a letter, then letters, digits and _, at most %d in "
                "all",
                NLFSR_MAX_NAME_LENGTH);
}

static void write_product(struct writer *out, struct term term, const struct dialect *dialect)
{
    if (term.degree == 1) {
        dialect->write_variable(out, dialect->context, term.vars[0]);
        return;
    }
    size_t half = term.degree / 2;
    nlfsr_write(out, "(");
    write_product(out, (struct term){term.vars, half}, dialect);
    nlfsr_write(out, term.degree > 8 ? dialect->line_break : " ");
    nlfsr_write(out, "& ");
    write_product(out, (struct term){term.vars + half, term.degree - half}, dialect);
    nlfsr_write(out, ")");
}

/* The terms from `first` to before `end` rise in weight, and weights are powers of two. So the
 * heaviest of them fill one half of the tree exactly. */
static void write_sum(struct writer *out, const nlfsr_anf *anf, size_t first, size_t end,
                      const struct dialect *dialect)
{
    if (end - first == 1) {
        write_product(out, anf_term(anf, first), dialect);
        return;
    }
    uint64_t total = 0;
    for (size_t i = first; i < end; i++)
        total += term_weight(anf_term(anf, i).degree, 0);
    size_t middle = end;
    for (uint64_t room = ((uint64_t)1 << log_up(total, 2)) / 2; room;)
        room -= term_weight(anf_term(anf, --middle).degree, 0);
    nlfsr_write(out, "(");
    write_sum(out, anf, first, middle, dialect);
    nlfsr_write(out, total > LINE_WEIGHT ? dialect->line_break : " ");
    nlfsr_write(out, "^ ");
    write_sum(out, anf, middle, end, dialect);
    nlfsr_write(out, ")");
}

void nlfsr_write_tree(struct writer *out, const nlfsr_anf *anf, const struct dialect *dialect)
{
    size_t first = nlfsr_anf_find(anf, CONSTANT_TERM) != NLFSR_NONE;
    nlfsr_write(out, first ? "~" : "");
    if (first == anf->count)
        nlfsr_write(out, dialect->zero);
    else
        write_sum(out, anf, first, anf->count, dialect);
}

void nlfsr_write_chain_comments(struct writer *out, const nlfsr_register *reg, const char *prefix)
{
    for (size_t c = 0; c < reg->chains.count; c++) {
        const struct chain *chain = &reg->chains.at[c];
        nlfsr_writef(out, "%sChain %s is state bits %zu to %zu.\n", prefix, chain->name.text,
                     chain->start, chain_top(chain));
    }
}
