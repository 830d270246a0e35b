/* This file decides what to draw: which layers are shown and on which side of their rows, which
 * bits have cells of their own, and which are folded. formula.c makes the gates. */
#include "draw/build.h"

#include "draw/formula.h"

enum {
    SHORT_CHAIN = 12, /* Nothing is folded in a chain of up to so many bits. */
    SHORTEST_FOLD = 2
};

/* The plan of a layer. One that is read from several places follows the first to be planned. */
struct plan {
    bool shown, is_output;
    struct home home;
};

static const struct home output_home = {.bit = NLFSR_NONE, .below = true, .flow = EAST};
static const struct home feedback_home = {.bit = NLFSR_NONE, .below = false, .flow = WEST};

/* Returns the bit that is drawn at a position in a chain, counted from its entry. */
static size_t bit_at(const struct chain *chain, size_t position)
{
    return chain->upward ? chain->start + position : chain_top(chain) - position;
}

static struct home enable_home(const struct chain *chain)
{
    return (struct home){.bit = bit_at(chain, 0), .below = true, .flow = WEST};
}

static bool only_shifts(const nlfsr_register *reg, size_t bit)
{
    return !is_entry(reg, bit) && anf_is_variable(written_at(reg, bit), neighbour(reg, bit));
}

/* ---- Layers ---- */

/* An anonymous layer stays with its reader, but a named one finds a place of its own. */
static void plan_reads(const nlfsr_register *reg, const nlfsr_anf *form, struct home home,
                       struct plan *plans)
{
    if (!form || !reads_layer(reg, form) || nlfsr_formula_is_unwired(form))
        return;
    FOR_EACH_TERM (term, anf_terms(form)) {
        for (size_t i = 0; i < term.degree; i++) {
            const struct layer *layer = layer_of(reg, term.vars[i]);
            struct plan *plan = layer ? &plans[layer - reg->layers.at] : NULL;
            if (!plan || plan->shown)
                continue;
            *plan = (struct plan){.shown = true, .home = home};
            if (!is_anonymous(layer))
                plan->home = home.below ? output_home : feedback_home;
        }
    }
}

/* Layers read only earlier ones, so one pass from the last reaches all that are needed. */
static void plan_operands(const nlfsr_register *reg, struct plan *plans)
{
    for (size_t k = reg->layers.count; k-- > 0;) {
        const struct layer *layer = &reg->layers.at[k];
        if (!plans[k].shown || nlfsr_formula_layer_is_unwired(layer))
            continue;
        for (size_t i = 0; i < layer->operands.count; i++)
            plan_reads(reg, layer->operands.at[i], plans[k].home, plans);
    }
}

/* Whatever an output needs is planned first, so it is under the rows even if it also feeds back. */
static void plan_layers(const nlfsr_register *reg, struct plan *plans)
{
    for (size_t i = 0; i < reg->outputs.count; i++)
        plan_reads(reg, written_at(reg, reg->bits.count + i), output_home, plans);
    plan_operands(reg, plans);

    for (size_t c = 0; c < reg->chains.count; c++)
        plan_reads(reg, reg->chains.at[c].enable, enable_home(&reg->chains.at[c]), plans);
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        plan_reads(reg, written_at(reg, bit), (struct home){.bit = bit, .flow = WEST}, plans);
    plan_operands(reg, plans);

    for (size_t i = 0; i < reg->outputs.count; i++)
        if (output_layer(reg, i) != NLFSR_NONE)
            plans[output_layer(reg, i)].is_output = true;
}

/* A gate keeps the first name that it is given. */
static void name_gate(struct node *node, const struct name *name)
{
    if (is_gate(node) && node->name.text[0] == '\0')
        memcpy(node->name.text, name->text, sizeof name->text);
}

static bool add_layer(struct drafter *drafter, const struct layer *layer, const struct plan *plan,
                      struct signal *signal)
{
    if (plan->is_output)
        return nlfsr_formula_of_form(drafter, layer->operands.at[0], layer->name.text, plan->home,
                                     signal);
    return nlfsr_formula_of_layer(drafter, layer, plan->home, signal);
}

static bool add_layers(struct drafter *drafter, const struct plan *plans)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    for (size_t k = 0; k < reg->layers.count; k++) {
        if (!plans[k].shown)
            continue;
        struct signal *signal = &drafter->signals[variable_count(reg) + k];
        if (!add_layer(drafter, &reg->layers.at[k], &plans[k], signal))
            return false;
        name_gate(&drafter->diagram->nodes.at[signal->node], &reg->layers.at[k].name);
    }
    return true;
}

/* ---- Outputs, enables and feedback ---- */

static bool add_link(struct drafter *drafter, struct signal signal, size_t to)
{
    VERIFY(!signal.inverted);
    struct link link = {.from = signal.node, .to = to};
    return nlfsr_diagram_add_link(drafter->diagram, link, drafter->error);
}

static bool add_output(struct drafter *drafter, size_t output)
{
    struct diagram *diagram = drafter->diagram;
    const nlfsr_register *reg = diagram->reg;
    const char *name = reg->outputs.at[output].name.text;
    if (name[0] == '\0')
        name = "output";

    struct signal signal;
    const nlfsr_anf *form = written_at(reg, reg->bits.count + output);
    if (!nlfsr_formula_of_form(drafter, form, name, output_home, &signal))
        return false;

    const struct node *source = &diagram->nodes.at[signal.node];
    struct home home = is_gate(source) ? source->home : output_home;
    home.bit = source->kind == NODE_INPUT ? 0 : source->home.bit;
    size_t index = 0;
    if (!nlfsr_diagram_add_node(diagram, NODE_OUTPUT, home, &index, drafter->error))
        return false;
    struct label *title = &diagram->nodes.at[index].title;
    nlfsr_format(title->text, sizeof title->text, "%s", name);
    return add_link(drafter, signal, index);
}

static bool add_enable(struct drafter *drafter, const struct chain *chain)
{
    struct signal signal;
    size_t index = 0;
    struct home home = enable_home(chain);
    return nlfsr_formula_of_form(drafter, chain->enable, "enable", home, &signal) &&
           nlfsr_diagram_add_node(drafter->diagram, NODE_ENABLE, home, &index, drafter->error) &&
           add_link(drafter, signal, index);
}

static bool add_feedback(struct drafter *drafter, size_t bit)
{
    struct signal next;
    struct signal cell;
    return nlfsr_formula_of_bit(drafter, bit, &next) &&
           nlfsr_formula_variable(drafter, bit, &cell) && add_link(drafter, next, cell.node);
}

static bool add_functions(struct drafter *drafter)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    for (size_t i = 0; i < reg->outputs.count; i++)
        if (!add_output(drafter, i))
            return false;
    for (size_t c = 0; c < reg->chains.count; c++)
        if (reg->chains.at[c].enable && !add_enable(drafter, &reg->chains.at[c]))
            return false;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        if (!only_shifts(reg, bit) && !add_feedback(drafter, bit))
            return false;
    return true;
}

/* ---- Cells and folds ---- */

/* Counts the bits from a position on that can be folded. So far, only bits that are computed or
 * read have nodes. The last bit of a chain is always shown, and so is one before a computed bit,
 * so that a fold has a cell against each side to show which bits it stands for. */
static size_t foldable_run(const struct drafter *drafter, const struct chain *chain, size_t first)
{
    size_t end = first;
    while (chain->length > SHORT_CHAIN && end + 1 < chain->length &&
           drafter->signals[bit_at(chain, end)].node == NLFSR_NONE &&
           only_shifts(drafter->diagram->reg, bit_at(chain, end + 1)))
        end++;
    return end - first;
}

static bool append_to_rows(struct drafter *drafter, size_t index)
{
    drafter->diagram->nodes.at[index].in_row = true;
    return PUSH(drafter->diagram->sequence, index, drafter->error);
}

static bool append_cell(struct drafter *drafter, size_t bit)
{
    struct diagram *diagram = drafter->diagram;
    struct signal signal;
    if (!nlfsr_formula_variable(drafter, bit, &signal))
        return false;
    diagram->cells[bit] = signal.node;

    struct node *cell = &diagram->nodes.at[signal.node];
    nlfsr_format(cell->title.text, sizeof cell->title.text, "%zu",
                 index_in_chain(diagram->reg, bit));
    if (cell->link_count > 0) {
        const struct link *link = links_into(diagram, cell);
        const struct node *source = source_of(diagram, link);
        if (source->kind == NODE_SUM && source->in_row && !append_to_rows(drafter, link->from))
            return false;
    }
    return append_to_rows(drafter, signal.node);
}

static bool append_fold(struct drafter *drafter, const struct chain *chain, size_t first,
                        size_t count)
{
    size_t index = 0;
    struct home home = {.bit = bit_at(chain, first)};
    if (!nlfsr_diagram_add_node(drafter->diagram, NODE_FOLD, home, &index, drafter->error))
        return false;
    for (size_t position = first; position < first + count; position++)
        drafter->diagram->cells[bit_at(chain, position)] = index;
    return append_to_rows(drafter, index);
}

static bool append_chain(struct drafter *drafter, const struct chain *chain)
{
    size_t position = 0;
    while (position < chain->length) {
        size_t bit = bit_at(chain, position);
        size_t run = foldable_run(drafter, chain, position);
        bool folds = run >= SHORTEST_FOLD;
        if (!(folds ? append_fold(drafter, chain, position, run) : append_cell(drafter, bit)))
            return false;
        position += folds ? run : 1;
    }
    return true;
}

static bool build(struct drafter *drafter, struct plan *plans)
{
    const nlfsr_register *reg = drafter->diagram->reg;
    for (size_t i = 0; i < variable_count(reg) + reg->layers.count; i++)
        drafter->signals[i].node = NLFSR_NONE;

    plan_layers(reg, plans);
    if (!add_layers(drafter, plans) || !add_functions(drafter))
        return false;
    for (size_t c = 0; c < reg->chains.count; c++)
        if (!append_chain(drafter, &reg->chains.at[c]))
            return false;
    return true;
}

bool nlfsr_diagram_build(struct diagram *diagram, nlfsr_error *error)
{
    const nlfsr_register *reg = diagram->reg;
    struct drafter drafter = {.diagram = diagram, .error = error};
    struct plan *plans = NULL;
    bool ok = ALLOCATE(diagram->cells, reg->bits.count, error) &&
              ALLOCATE(drafter.signals, variable_count(reg) + reg->layers.count, error) &&
              ALLOCATE(plans, reg->layers.count, error) && build(&drafter, plans);
    free(drafter.signals);
    free(plans);
    return ok;
}
