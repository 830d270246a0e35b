/* This file turns one written form into gates, or into a box if it is too large.
 *
 * Each gate is given a home among the bits that it reads, so that most wires are short. For the
 * same reason, the terms of a sum that lie in another chain are added up beside that chain, and
 * only their total is brought over. */
#include "draw/formula.h"

/* A function that passes any of these is a box. */
enum {
    MAX_TERMS = 24,
    MAX_PRODUCTS = 6,
    MAX_PRODUCT_FACTORS = 24, /* in all of its products */
    MAX_GATE_INPUTS = 8,
    MAX_TABLE_INPUTS = 6
};

enum {
    MAX_BOX_INPUTS = MAX_LINKS, /* A box with more has no wires into it. */
    MAX_BESIDE_BOX = 4, /* So many terms of a bit's function may be drawn outside its box. */
    MAX_IN_ROW = 3      /* So many XOR gates may stand between two cells. */
};

/* A short list of different variables. One more than a box may have shows that it is too many. */
struct variables {
    uint32_t at[MAX_BOX_INPUTS + 1];
    size_t count;
};

struct signals {
    struct signal at[MAX_BOX_INPUTS];
    size_t count;
};

/* What is known of the terms that go into a box. */
struct contents {
    struct variables variables;
    size_t terms, degree;
};

static const struct home nowhere = {.bit = NLFSR_NONE};

static struct node *node_of(const struct drafter *drafter, struct signal signal)
{
    return &drafter->diagram->nodes.at[signal.node];
}

static void append(struct signals *list, struct signal signal)
{
    VERIFY(list->count < COUNT_OF(list->at));
    list->at[list->count++] = signal;
}

/* ---- Sizes ---- */

static void note_variable(struct variables *list, uint32_t variable)
{
    if (list->count == COUNT_OF(list->at))
        return;
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i] == variable)
            return;
    list->at[list->count++] = variable;
}

static void note_term(struct contents *contents, struct term term)
{
    contents->terms++;
    contents->degree = MAX(contents->degree, term.degree);
    for (size_t i = 0; i < term.degree; i++)
        note_variable(&contents->variables, term.vars[i]);
}

static struct contents contents_of(const nlfsr_anf *form)
{
    struct contents contents = {0};
    FOR_EACH_TERM (term, anf_terms(form))
        note_term(&contents, term);
    return contents;
}

/* A form that is drawn as gates must never count as unwired. */
_Static_assert(MAX_TERMS + MAX_PRODUCT_FACTORS <= (int)MAX_BOX_INPUTS, "gates read few variables");

bool nlfsr_formula_is_unwired(const nlfsr_anf *form)
{
    return contents_of(form).variables.count > MAX_BOX_INPUTS;
}

bool nlfsr_formula_layer_is_unwired(const struct layer *layer)
{
    return layer->operands.count > MAX_BOX_INPUTS;
}

static bool is_too_large(const nlfsr_anf *form)
{
    if (form->count > MAX_TERMS || nlfsr_anf_degree(form) > MAX_GATE_INPUTS)
        return true;
    size_t products = 0;
    size_t factors = 0;
    FOR_EACH_TERM (term, anf_terms(form)) {
        if (term.degree > 1) {
            products++;
            factors += term.degree;
        }
    }
    return products > MAX_PRODUCTS || factors > MAX_PRODUCT_FACTORS;
}

/* ---- Homes ---- */

static bool same_chain(const struct drafter *drafter, size_t bit, size_t other)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    return bit != NLFSR_NONE && other != NLFSR_NONE && chain_of(reg, bit) == chain_of(reg, other);
}

/* Returns the bit that a signal draws its reader towards, or NLFSR_NONE. A gate on the other side
 * of its row has no such pull, since the wire must go round the row in any case. */
static size_t pull_of(const struct drafter *drafter, struct signal signal, struct home home)
{
    const struct node *node = node_of(drafter, signal);
    return node->kind == NODE_CELL || node->home.below == home.below ? node->home.bit : NLFSR_NONE;
}

/* Returns the middle one of some bits, or NLFSR_NONE if there are none. */
static size_t median(const size_t *bits, size_t count)
{
    size_t best = NLFSR_NONE;
    for (size_t i = 0; i < count; i++) {
        size_t no_higher = 0;
        for (size_t k = 0; k < count; k++)
            no_higher += bits[k] <= bits[i];
        if (no_higher > count / 2)
            best = MIN(best, bits[i]);
    }
    return best;
}

/* Moves a home to the middle of a gate's operands, but keeps to its chain if any is there. */
static struct home home_among(const struct drafter *drafter, const struct signals *operands,
                              struct home home)
{
    size_t all[MAX_BOX_INPUTS];
    size_t own[MAX_BOX_INPUTS];
    size_t all_count = 0;
    size_t own_count = 0;
    for (size_t i = 0; i < operands->count; i++) {
        size_t bit = pull_of(drafter, operands->at[i], home);
        if (bit != NLFSR_NONE)
            all[all_count++] = bit;
        if (same_chain(drafter, bit, home.bit))
            own[own_count++] = bit;
    }
    if (own_count > 0)
        home.bit = median(own, own_count);
    else if (all_count > 0)
        home.bit = median(all, all_count);
    else if (home.bit == NLFSR_NONE)
        home.bit = 0;
    return home;
}

/* ---- Gates ---- */

static bool add_source(struct drafter *drafter, enum node_kind kind, struct home home,
                       struct label name, struct signal *signal)
{
    *signal = (struct signal){0};
    if (!nlfsr_diagram_add_node(drafter->diagram, kind, home, &signal->node, drafter->error))
        return false;
    node_of(drafter, *signal)->name = name;
    return true;
}

static bool add_constant(struct drafter *drafter, bool value, struct signal *signal)
{
    struct label name = {.text = {value ? '1' : '0'}};
    return add_source(drafter, NODE_INPUT, nowhere, name, signal);
}

bool nlfsr_formula_variable(struct drafter *drafter, size_t variable, struct signal *signal)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    struct signal *known = &drafter->signals[variable];
    if (known->node == NLFSR_NONE) {
        VERIFY(variable < variable_count(reg));
        bool is_bit = variable < reg->bits.count;
        struct home home = {.bit = is_bit ? variable : NLFSR_NONE};
        if (!add_source(drafter, is_bit ? NODE_CELL : NODE_INPUT, home,
                        nlfsr_variable_label(reg, variable), known))
            return false;
    }
    *signal = *known;
    return true;
}

static bool read_variables(struct drafter *drafter, const uint32_t *variables, size_t count,
                           struct signals *list)
{
    list->count = count;
    for (size_t i = 0; i < count; i++)
        if (!nlfsr_formula_variable(drafter, variables[i], &list->at[i]))
            return false;
    return true;
}

static bool add_gate(struct drafter *drafter, enum node_kind kind, const struct signals *operands,
                     struct home home, struct signal *signal)
{
    *signal = (struct signal){0};
    if (!nlfsr_diagram_add_node(drafter->diagram, kind, home, &signal->node, drafter->error))
        return false;
    for (size_t i = 0; i < operands->count; i++) {
        struct link link = {.from = operands->at[i].node, .to = signal->node};
        link.inverted = operands->at[i].inverted;
        link.weight = kind == NODE_TABLE ? 1U << i : 0;
        if (!nlfsr_diagram_add_link(drafter->diagram, link, drafter->error))
            return false;
    }
    return true;
}

/* Adds up signals that are not inverted. */
static bool add_sum(struct drafter *drafter, const struct signals *terms, struct home home,
                    struct signal *signal)
{
    if (terms->count == 0)
        return add_constant(drafter, false, signal);
    if (terms->count > 1)
        return add_gate(drafter, NODE_SUM, terms, home, signal);
    *signal = terms->at[0];
    return true;
}

static bool add_box(struct drafter *drafter, const struct contents *contents, const char *title,
                    struct home home, struct signal *signal)
{
    struct signals inputs = {0};
    bool wired = contents->variables.count <= MAX_BOX_INPUTS;
    if (wired &&
        !read_variables(drafter, contents->variables.at, contents->variables.count, &inputs))
        return false;
    if (!add_gate(drafter, NODE_BOX, &inputs, home_among(drafter, &inputs, home), signal))
        return false;

    struct node *box = node_of(drafter, *signal);
    const char *plural = contents->terms == 1 ? "" : "s";
    nlfsr_format(box->title.text, sizeof box->title.text, "%s", title);
    if (wired)
        nlfsr_format(box->note.text, sizeof box->note.text, "%zu term%s, degree %zu",
                     contents->terms, plural, contents->degree);
    else
        nlfsr_format(box->note.text, sizeof box->note.text,
                     "%zu term%s, degree %zu, over %d inputs", contents->terms, plural,
                     contents->degree, MAX_BOX_INPUTS);
    return true;
}

/* ---- Sums ---- */

/* The terms of a sum. Its constant term and all its negations are gathered in `inverted`. */
struct summands {
    struct signals terms;
    bool inverted;
};

static bool add_term(struct drafter *drafter, struct term term, struct home home,
                     struct summands *sum)
{
    struct signals factors;
    if (!read_variables(drafter, term.vars, term.degree, &factors))
        return false;
    if (term.degree == 0) {
        sum->inverted = !sum->inverted;
        return true;
    }

    struct signal signal = factors.at[0];
    if (term.degree > 1 &&
        !add_gate(drafter, NODE_AND, &factors, home_among(drafter, &factors, home), &signal))
        return false;
    sum->inverted = sum->inverted != signal.inverted;
    append(&sum->terms, (struct signal){.node = signal.node});
    return true;
}

/* Makes a sum's negation a term of it, for a reader that cannot have a bubble. */
static bool spell_out_negation(struct drafter *drafter, struct summands *sum)
{
    if (!sum->inverted)
        return true;
    struct signal one;
    if (!add_constant(drafter, true, &one))
        return false;
    append(&sum->terms, one);
    sum->inverted = false;
    return true;
}

/* Replaces the terms that lie in each chain other than the home's by their total. */
static bool gather_by_chain(struct drafter *drafter, struct signals *terms, struct home home)
{
    struct signals rest = *terms;
    terms->count = 0;
    while (rest.count > 0) {
        struct home there = {pull_of(drafter, rest.at[0], home), home.below, EAST};
        bool foreign = !same_chain(drafter, there.bit, home.bit);
        struct signals group = {.at = {rest.at[0]}, .count = 1};
        struct signals others = {0};
        for (size_t i = 1; i < rest.count; i++) {
            size_t bit = pull_of(drafter, rest.at[i], home);
            append(foreign && same_chain(drafter, bit, there.bit) ? &group : &others, rest.at[i]);
        }

        struct signal total;
        if (!add_sum(drafter, &group, there, &total))
            return false;
        append(terms, total);
        rest = others;
    }
    return true;
}

/* Finds the home of a form that has none. With `between`, one whose other bits are all in earlier
 * chains goes over its row, where it is between them. */
static bool settle(struct drafter *drafter, const struct contents *contents, bool between,
                   struct home *home)
{
    struct signals read = {0};
    const struct variables *variables = &contents->variables;
    if (variables->count <= MAX_BOX_INPUTS &&
        !read_variables(drafter, variables->at, variables->count, &read))
        return false;

    *home = home_among(drafter, &read, *home);
    const struct chain *chain = chain_of(drafter->diagram->reg, home->bit);
    bool reads_earlier = false;
    bool reads_later = false;
    for (size_t i = 0; i < read.count; i++) {
        size_t bit = variables->at[i];
        reads_earlier = reads_earlier || bit < chain->start;
        reads_later =
            reads_later || (bit > chain_top(chain) && bit < drafter->diagram->reg->bits.count);
    }
    if (between && reads_earlier && !reads_later)
        home->below = false;
    return true;
}

/* Brings home the products that have just been made, which are the nodes from `first_new` on, if
 * they have gone to another chain although they read more than one. */
static void keep_together(struct drafter *drafter, const struct signals *terms, size_t first_new,
                          struct home home)
{
    const struct diagram *diagram = drafter->diagram;
    for (size_t i = 0; i < terms->count; i++) {
        struct node *node = node_of(drafter, terms->at[i]);
        if (terms->at[i].node < first_new || same_chain(drafter, node->home.bit, home.bit))
            continue;
        for (size_t k = 0; k < node->link_count; k++) {
            size_t bit = source_of(diagram, links_into(diagram, node) + k)->home.bit;
            if (bit != NLFSR_NONE && !same_chain(drafter, bit, node->home.bit))
                node->home.bit = home.bit;
        }
    }
}

/* What a form is for decides how it may be drawn. */
enum use {
    AS_OPERAND, /* Its signal may be inverted. */
    AS_LET,     /* It is kept together in one place. */
    AS_RESULT
};

static bool add_form(struct drafter *drafter, const nlfsr_anf *form, const char *title,
                     enum use use, struct home home, struct signal *signal)
{
    struct contents contents = contents_of(form);
    if (home.bit == NLFSR_NONE && !settle(drafter, &contents, use == AS_LET, &home))
        return false;
    if (is_too_large(form))
        return add_box(drafter, &contents, title, home, signal);

    size_t first_new = drafter->diagram->nodes.count;
    struct summands sum = {0};
    FOR_EACH_TERM (term, anf_terms(form))
        if (!add_term(drafter, term, home, &sum))
            return false;
    if (use == AS_LET)
        keep_together(drafter, &sum.terms, first_new, home);
    if ((use != AS_OPERAND || sum.terms.count == 0) && !spell_out_negation(drafter, &sum))
        return false;
    if (!gather_by_chain(drafter, &sum.terms, home) || !add_sum(drafter, &sum.terms, home, signal))
        return false;
    signal->inverted = sum.inverted;
    return true;
}

bool nlfsr_formula_of_form(struct drafter *drafter, const nlfsr_anf *form, const char *title,
                           struct home home, struct signal *signal)
{
    return add_form(drafter, form, title, AS_RESULT, home, signal);
}

/* ---- Layers ---- */

static void write_table_title(struct node *node, const struct layer *layer)
{
    enum { DIGIT_BITS = 4, BYTE_DIGITS = 2, DIGIT_MASK = 15 };
    char digits[(1 << MAX_TABLE_INPUTS) / DIGIT_BITS + 1] = {0};
    size_t count = divide_up(table_bits(layer), DIGIT_BITS);
    for (size_t i = 0; i < count; i++) {
        unsigned byte = layer->table[i / BYTE_DIGITS];
        unsigned digit = (byte >> (i % BYTE_DIGITS * DIGIT_BITS)) & DIGIT_MASK;
        digits[count - 1 - i] = "0123456789abcdef"[digit];
    }
    nlfsr_format(node->title.text, sizeof node->title.text, "0x%s", digits);
}

/* Adds the box of an OR or a table that has too many operands for its usual symbol. */
static bool add_layer_box(struct drafter *drafter, const struct layer *layer,
                          const struct signals *operands, struct home home, struct signal *signal)
{
    if (!add_gate(drafter, NODE_BOX, operands, home, signal))
        return false;
    struct node *box = node_of(drafter, *signal);
    nlfsr_format(box->note.text, sizeof box->note.text, "%s of %zu operands",
                 layer->kind == LAYER_OR ? "an OR" : "a table", layer->operands.count);
    return true;
}

bool nlfsr_formula_of_layer(struct drafter *drafter, const struct layer *layer, struct home home,
                            struct signal *signal)
{
    if (layer->kind == LAYER_SUM) {
        enum use use = is_anonymous(layer) ? AS_OPERAND : AS_LET;
        return add_form(drafter, layer->operands.at[0], layer->name.text, use, home, signal);
    }

    struct signals operands = {0};
    if (!nlfsr_formula_layer_is_unwired(layer))
        operands.count = layer->operands.count;
    for (size_t i = 0; i < operands.count; i++)
        if (!add_form(drafter, layer->operands.at[i], "", AS_OPERAND, home, &operands.at[i]))
            return false;

    home = home_among(drafter, &operands, home);
    bool is_table = layer->kind == LAYER_TABLE;
    if (layer->operands.count > (is_table ? MAX_TABLE_INPUTS : MAX_GATE_INPUTS))
        return add_layer_box(drafter, layer, &operands, home, signal);
    if (!add_gate(drafter, is_table ? NODE_TABLE : NODE_OR, &operands, home, signal))
        return false;
    if (is_table)
        write_table_title(node_of(drafter, *signal), layer);
    return true;
}

/* ---- The next value of a bit ---- */

/* Returns the bit that is drawn just before this one, or NLFSR_NONE at the entry of a chain. */
static size_t bit_before(const nlfsr_register *reg, size_t bit)
{
    return is_entry(reg, bit) ? NLFSR_NONE : neighbour(reg, bit);
}

/* The terms that stay outside a box are those that show how the chains are joined: the bit that is
 * shifted in, and any small term that reads nothing of the bit's own chain. */
static bool stays_outside(const struct drafter *drafter, size_t bit, struct term term)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    if (term_is_variable(term, bit_before(reg, bit)))
        return true;
    for (size_t i = 0; i < term.degree; i++)
        if (term.vars[i] < reg->bits.count && same_chain(drafter, term.vars[i], bit))
            return false;
    return term.degree > 0 && term.degree <= MAX_GATE_INPUTS;
}

static bool add_boxed_terms(struct drafter *drafter, size_t bit, struct home home,
                            struct summands *sum)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    const nlfsr_anf *form = written_at(reg, bit);
    size_t outside = 0;
    FOR_EACH_TERM (term, anf_terms(form))
        outside += stays_outside(drafter, bit, term);
    bool is_part = outside > 0 && outside <= MAX_BESIDE_BOX && outside < form->count &&
                   !nlfsr_formula_is_unwired(form);

    struct contents contents = {0};
    FOR_EACH_TERM (term, anf_terms(form)) {
        if (!is_part || !stays_outside(drafter, bit, term))
            note_term(&contents, term);
        else if (!add_term(drafter, term, home, sum))
            return false;
    }

    struct signal box;
    if (!add_box(drafter, &contents, nlfsr_feedback_label(reg, bit).text, home, &box))
        return false;
    node_of(drafter, box)->is_part = is_part;
    append(&sum->terms, box);
    return true;
}

/* Takes a bit's own cell out of the terms, and tells whether it was among them. */
static bool take_cell(const struct drafter *drafter, struct signals *terms, size_t bit)
{
    for (size_t i = 0; bit != NLFSR_NONE && i < terms->count; i++) {
        if (terms->at[i].node == drafter->signals[bit].node) {
            terms->count--;
            memmove(&terms->at[i], &terms->at[i + 1], (terms->count - i) * sizeof terms->at[0]);
            return true;
        }
    }
    return false;
}

/* Tells whether a signal is a cell, other than the last of its chain. */
static bool is_inner_tap(const struct drafter *drafter, struct signal signal)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    const struct node *node = node_of(drafter, signal);
    if (node->kind != NODE_CELL)
        return false;
    const struct chain *chain = chain_of(reg, node->home.bit);
    return node->home.bit != (chain->upward ? chain_top(chain) : chain->start);
}

/* Adds terms to the bit that is shifted in, with XOR gates that stand between the two cells. */
static bool add_in_row(struct drafter *drafter, size_t before, const struct signals *terms,
                       struct home home, struct signal *signal)
{
    struct signals line = {.at = {drafter->signals[before]}, .count = 1};
    if (terms->count > MAX_IN_ROW) {
        if (!add_sum(drafter, terms, home, &line.at[line.count++]))
            return false;
    } else {
        /* The taps come last, so that their wires from the right pass under no gate. */
        for (size_t i = 0; i < terms->count; i++)
            if (!is_inner_tap(drafter, terms->at[i]))
                append(&line, terms->at[i]);
        for (size_t i = 0; i < terms->count; i++)
            if (is_inner_tap(drafter, terms->at[i]))
                append(&line, terms->at[i]);
    }
    if (!add_sum(drafter, &line, home, signal))
        return false;
    node_of(drafter, *signal)->in_row = true;
    return true;
}

bool nlfsr_formula_of_bit(struct drafter *drafter, size_t bit, struct signal *signal)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    const nlfsr_anf *form = written_at(reg, bit);
    struct home home = {.bit = bit, .flow = WEST};
    struct summands sum = {0};
    if (is_too_large(form)) {
        if (!add_boxed_terms(drafter, bit, home, &sum))
            return false;
    } else {
        FOR_EACH_TERM (term, anf_terms(form))
            if (!add_term(drafter, term, home, &sum))
                return false;
    }

    size_t before = bit_before(reg, bit);
    bool shifts_in = take_cell(drafter, &sum.terms, before);
    if (!spell_out_negation(drafter, &sum) || !gather_by_chain(drafter, &sum.terms, home))
        return false;
    if (shifts_in)
        return add_in_row(drafter, before, &sum.terms, home, signal);
    return add_sum(drafter, &sum.terms, home, signal);
}
