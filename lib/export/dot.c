/* This file writes a feedback graph in Graphviz's DOT language.
 *
 * Each chain is drawn as a column, with its top bit first. A "shift edge" goes from a bit to the
 * one below it in its chain, and is heavy and black. Every other edge is a "feedback edge", and has
 * the colour of the vertex that it enters. In a large graph, a run of vertices that only pass a
 * value on is "folded" into one box, which takes the name of the highest.
 *
 * Every name is quoted, so that none can be taken for a keyword of DOT. */
#include "graph/graph.h"

#include <nlfsr/export.h>

/* A graph of up to this many vertices is easy to read whole, so nothing in it is folded. */
enum { SMALL_GRAPH = 32 };

/* The vertices that have feedback edges take these colours in turn. */
static const char colours[][sizeof "#rrggbb"] = {"#0072b2", "#d55e00", "#009e73",
                                                 "#cc79a7", "#e69f00", "#56b4e9"};

static bool is_shift_edge(const nlfsr_graph *graph, size_t from, size_t to)
{
    return from == to + 1 && !is_top(graph->reg, to);
}

/* Returns whether any feedback edge enters the vertex. At most one of its edges is a shift edge. */
static bool has_feedback_edge(const nlfsr_graph *graph, size_t vertex)
{
    size_t in_degree = graph->vertices[vertex].in_degree;
    if (in_degree == 1)
        return !is_shift_edge(graph, predecessors_of(graph, vertex)[0], vertex);
    return in_degree > 1;
}

/* Returns whether a shift edge is the only way into the vertex, and one edge leaves it. */
static bool only_passes_on(const nlfsr_graph *graph, size_t vertex)
{
    const struct vertex *entry = &graph->vertices[vertex];
    return entry->in_degree == 1 && entry->out_degree == 1 &&
           is_shift_edge(graph, predecessors_of(graph, vertex)[0], vertex);
}

/* Returns whether the vertex is drawn in one box with the vertex above it. */
static bool is_folded(const nlfsr_graph *graph, size_t vertex)
{
    return nlfsr_graph_vertex_count(graph) > SMALL_GRAPH && only_passes_on(graph, vertex) &&
           only_passes_on(graph, vertex + 1);
}

/* Returns the name of the node that shows a vertex, which for a folded vertex is its box. */
static struct label node_name(const nlfsr_graph *graph, size_t vertex)
{
    while (is_folded(graph, vertex))
        vertex++;
    return nlfsr_variable_label(graph->reg, vertex);
}

/* Writes the node of a vertex that is not folded. It is a box if those below are folded into it. */
static void write_node(struct writer *out, const nlfsr_graph *graph, size_t vertex,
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
    if (has_feedback_edge(graph, vertex))
        nlfsr_writef(out, ", color=\"%s\", penwidth=2", colour);
    nlfsr_write(out, "];\n");
}

/* The great weight of a shift edge has Graphviz keep it short and straight. */
static void write_edges_into(struct writer *out, const nlfsr_graph *graph, size_t vertex,
                             const char *colour)
{
    struct label name = nlfsr_variable_label(graph->reg, vertex);
    for (size_t i = 0; i < graph->vertices[vertex].in_degree; i++) {
        size_t predecessor = predecessors_of(graph, vertex)[i];
        nlfsr_writef(out, "    \"%s\" -> \"%s\"", node_name(graph, predecessor).text, name.text);
        if (is_shift_edge(graph, predecessor, vertex))
            nlfsr_write(out, " [weight=100, penwidth=1.5];\n");
        else
            nlfsr_writef(out, " [color=\"%s\"];\n", colour);
    }
}

static void write_vertices(struct writer *out, const nlfsr_graph *graph)
{
    size_t coloured = 0;
    for (size_t vertex = graph->reg->bits.count; vertex-- > 0;) {
        if (!remains(graph, vertex) || is_folded(graph, vertex))
            continue;
        const char *colour = colours[coloured % COUNT_OF(colours)];
        write_node(out, graph, vertex, colour);
        write_edges_into(out, graph, vertex, colour);
        if (has_feedback_edge(graph, vertex))
            coloured++;
    }
}

/* Lists the substitutions made so far as comments, in the paper's notation. */
static void write_substitutions(struct writer *out, const nlfsr_graph *graph)
{
    for (size_t i = 0; i < graph->step_count; i++) {
        const struct substitution_step *step = &graph->steps[i];
        nlfsr_writef(out, "    // sub(%s, %s)\n",
                     nlfsr_variable_label(graph->reg, step->removed).text,
                     nlfsr_variable_label(graph->reg, step->predecessor).text);
    }
}

char *nlfsr_graph_export_dot(const nlfsr_graph *graph, unsigned flags, nlfsr_error *error)
{
    if (!check_pointers(graph, error) || !check_flags(flags, 0, error))
        return NULL;

    struct writer out = {0};
    nlfsr_write(
        &out,
        "digraph feedback {\n"
        "    ranksep=0.2;\n"
        "    nodesep=0.2;\n"
        "    node [fontname=\"Helvetica\", fontsize=11, height=0.3, width=0.5, margin=0.03];\n"
        "    edge [arrowsize=0.6];\n");
    write_substitutions(&out, graph);
    write_vertices(&out, graph);
    nlfsr_write(&out, "}\n");
    return nlfsr_writer_finish(&out, error);
}
