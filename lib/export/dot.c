/* A feedback graph as DOT. Each chain is a column, its top bit first. Shifts are heavy black edges
 * and taps take the colour of the bit that they feed. Every name is quoted. */
#include "graph/graph.h"

#include <nlfsr/export.h>

/* Up to this many vertices, each is drawn. */
enum { SMALL_GRAPH = 32 };

static bool only_passes_on(const nlfsr_graph *graph, size_t vertex)
{
    const struct vertex *at = &graph->vertices[vertex];
    return at->in_degree == 1 && at->out_degree == 1 && !is_top(graph->reg, vertex) &&
           origins_of(graph, vertex)[0] == vertex + 1;
}

/* Whether the vertex is drawn in one box with the vertex above it. */
static bool is_folded(const nlfsr_graph *graph, size_t vertex)
{
    return nlfsr_graph_vertex_count(graph) > SMALL_GRAPH && only_passes_on(graph, vertex) &&
           only_passes_on(graph, vertex + 1);
}

static size_t drawn_as(const nlfsr_graph *graph, size_t vertex)
{
    while (is_folded(graph, vertex))
        vertex++;
    return vertex;
}

static bool is_shift(const nlfsr_graph *graph, size_t origin, size_t vertex)
{
    return origin == vertex + 1 && !is_top(graph->reg, vertex);
}

static bool has_taps(const nlfsr_graph *graph, size_t vertex)
{
    size_t count = graph->vertices[vertex].in_degree;
    return count > 1 || (count == 1 && !is_shift(graph, origins_of(graph, vertex)[0], vertex));
}

static void write_vertex(struct writer *out, const nlfsr_graph *graph, size_t vertex,
                         const char *colour)
{
    const nlfsr_register *reg = graph->reg;
    struct label name = nlfsr_variable_label(reg, vertex);
    size_t lowest = vertex;
    while (lowest > 0 && is_folded(graph, lowest - 1))
        lowest--;
    nlfsr_writef(out, "    \"%s\" [group=\"%s\"", name.text, chain_of(reg, vertex)->name.text);
    if (lowest < vertex)
        nlfsr_writef(out, ", shape=box, color=gray50, label=\"%s..%s\"", name.text,
                     nlfsr_variable_label(reg, lowest).text);
    if (has_taps(graph, vertex))
        nlfsr_writef(out, ", color=\"%s\", penwidth=2", colour);
    nlfsr_write(out, "];\n");

    for (size_t i = 0; i < graph->vertices[vertex].in_degree; i++) {
        size_t origin = origins_of(graph, vertex)[i];
        nlfsr_writef(out, "    \"%s\" -> \"%s\"",
                     nlfsr_variable_label(reg, drawn_as(graph, origin)).text, name.text);
        if (is_shift(graph, origin, vertex))
            nlfsr_write(out, " [weight=100, penwidth=1.5];\n");
        else
            nlfsr_writef(out, " [color=\"%s\"];\n", colour);
    }
}

char *nlfsr_graph_export_dot(const nlfsr_graph *graph, unsigned flags, nlfsr_error *error)
{
    static const char colours[][8] = {"#0072b2", "#d55e00", "#009e73",
                                      "#cc79a7", "#e69f00", "#56b4e9"};
    if (!check_pointers(graph, error) || !check_flags(flags, 0, error))
        return NULL;
    struct writer out = {0};
    nlfsr_write(&out, "digraph feedback {\n    ranksep=0.2;\n    nodesep=0.2;\n"
                      "    node [fontname=\"Helvetica\", fontsize=11, height=0.3, width=0.5, "
                      "margin=0.03];\n    edge [arrowsize=0.6];\n");
    for (size_t i = 0; i < graph->step_count; i++)
        nlfsr_writef(&out, "    // sub(%s, %s)\n",
                     nlfsr_variable_label(graph->reg, graph->steps[i].removed).text,
                     nlfsr_variable_label(graph->reg, graph->steps[i].predecessor).text);
    for (size_t vertex = graph->reg->bits.count, fed = 0; vertex-- > 0;)
        if (remains(graph, vertex) && !is_folded(graph, vertex)) {
            write_vertex(&out, graph, vertex, colours[fed % COUNT_OF(colours)]);
            fed += has_taps(graph, vertex);
        }
    nlfsr_write(&out, "}\n");
    return nlfsr_writer_finish(&out, error);
}
