/* Full reduction, and the choice of the vertex that survives it.
 *
 * A graph reduces to the vertex r alone when every cycle passes through r and r reaches the rest.
 * So one trial reduction tells whether any vertex can survive alone, and the cycles tell which. */
#include "graph/graph.h"

static bool is_terminal(const nlfsr_graph *graph, size_t vertex)
{
    return chain_of(graph->reg, vertex)->terminal == vertex;
}

/* Sweeps up and down in turn, since a substitution can free a neighbour on either side. */
static void sweep(nlfsr_graph *graph, size_t kept, bool keep_terminals)
{
    size_t bits = graph->reg->bits.count;
    bool upwards = true;
    for (size_t before = NLFSR_NONE; before != graph->step_count; upwards = !upwards) {
        before = graph->step_count;
        for (size_t i = 0; i < bits; i++) {
            size_t vertex = upwards ? i : bits - 1 - i;
            if (vertex == kept || (keep_terminals && is_terminal(graph, vertex)))
                continue;
            size_t predecessor = nlfsr_graph_sole_predecessor(graph, vertex);
            if (predecessor != NLFSR_NONE)
                nlfsr_graph_merge(graph, vertex, predecessor);
        }
    }
}

static void reduce_keeping(nlfsr_graph *graph, size_t kept)
{
    sweep(graph, kept, kept == NLFSR_NONE);
    sweep(graph, kept, false);
    nlfsr_graph_tidy(graph);
}

static nlfsr_graph *copy_graph(const nlfsr_graph *graph, nlfsr_error *error)
{
    nlfsr_graph *copy = nlfsr_graph_new(graph->reg, error);
    for (size_t i = 0; copy && i < graph->step_count; i++)
        nlfsr_graph_merge(copy, graph->steps[i].removed, graph->steps[i].predecessor);
    if (copy)
        nlfsr_graph_tidy(copy);
    return copy;
}

static size_t preferred(const nlfsr_graph *graph, size_t a, size_t b)
{
    if (is_terminal(graph, a) != is_terminal(graph, b))
        return is_terminal(graph, a) ? a : b;
    return MIN(a, b);
}

/* Walks back from `root`, which is on every cycle, taking a vertex once all its edges are crossed.
 * Where the edges still open all come from one vertex, every cycle passes through that one too.
 * `waiting` counts each vertex's edges not yet crossed, and `open` those crossed from the root. */
static size_t best_survivor(const nlfsr_graph *graph, size_t root, uint32_t *waiting,
                            uint32_t *open, uint32_t *ready)
{
    size_t count = 0;
    for (uint32_t v = 0; v < graph->reg->bits.count; v++) {
        waiting[v] = graph->vertices[v].out_degree;
        if (v != root && remains(graph, v) && waiting[v] == 0)
            ready[count++] = v;
    }
    ready[count++] = (uint32_t)root;
    size_t best = root;
    size_t open_edges = 0;
    for (size_t next = 0; next < count; next++) {
        uint32_t vertex = ready[next];
        bool on_cycle = vertex == root || open[vertex];
        if (vertex != root && on_cycle && open[vertex] == open_edges)
            best = preferred(graph, best, vertex);
        open_edges -= vertex == root ? 0 : open[vertex];
        for (size_t i = 0; i < graph->vertices[vertex].in_degree; i++) {
            uint32_t origin = origins_of(graph, vertex)[i];
            open[origin] += on_cycle;
            open_edges += on_cycle;
            if (--waiting[origin] == 0 && origin != root)
                ready[count++] = origin;
        }
    }
    return best;
}

static bool reduce(nlfsr_graph *graph, nlfsr_error *error)
{
    size_t bits = graph->reg->bits.count;
    nlfsr_graph *trial = copy_graph(graph, error);
    uint32_t *scratch = NULL;
    bool ok = trial && ALLOCATE(scratch, 3 * bits, error);
    if (ok) {
        reduce_keeping(trial, NLFSR_NONE);
        size_t root = 0;
        while (!remains(trial, root))
            root++;
        bool alone = nlfsr_graph_vertex_count(trial) == 1;
        reduce_keeping(
            graph, alone ? best_survivor(graph, root, scratch, scratch + bits, scratch + 2 * bits)
                         : NLFSR_NONE);
    }
    free(scratch);
    nlfsr_graph_free(trial);
    return ok;
}

nlfsr_status nlfsr_graph_reduce(nlfsr_graph *graph, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(check_pointers(graph, error) && reduce(graph, error), error);
}
