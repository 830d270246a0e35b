/* This file reduces a graph, by substituting vertices until none can be. If one vertex is left, it
 * is called the "survivor".
 *
 * Which vertex survives depends on the order of the substitutions, and the caller is promised a
 * terminal bit where that is possible, and otherwise the lowest bit. A graph can be reduced to the
 * vertex r alone exactly when every cycle passes through r, and r reaches all the other vertices.
 * So the reduction takes three steps:
 *
 * 1. A trial reduction of a copy tells whether any vertex can survive alone. If one does, it is
 *    called the "root".
 * 2. A search finds the other vertices that every cycle passes through. Each of these reaches the
 *    root, and through it all the rest, so it could survive too. The best of them is chosen.
 * 3. The graph itself is reduced, sparing that vertex.
 *
 * The search follows the edges backwards from the root, and visits a vertex once all its successors
 * have been visited. It visits every vertex, since there is no cycle that avoids the root. A vertex
 * lies on a cycle if it leads to the root. Call an edge "open" if it leads to a visited vertex on a
 * cycle, and comes from the root or from a vertex that is still to be visited. Every cycle leaves
 * the root and comes back to it, so it has an open edge. If all the open edges come from the vertex
 * that is visited next, then every cycle passes through that vertex. Otherwise some cycle goes
 * round it. */
#include "graph/graph.h"

/* This says which vertices a sweep may not remove. */
struct spared {
    size_t vertex;  /* one vertex, or NLFSR_NONE */
    bool terminals; /* whether the terminal bit of every chain is spared too */
};

static bool is_terminal(const nlfsr_graph *graph, size_t vertex)
{
    return chain_of(graph->reg, vertex)->terminal == vertex;
}

static void try_to_remove(nlfsr_graph *graph, size_t vertex, struct spared spared)
{
    if (vertex == spared.vertex || (spared.terminals && is_terminal(graph, vertex)))
        return;
    size_t predecessor = nlfsr_graph_sole_predecessor(graph, vertex);
    if (predecessor != NLFSR_NONE)
        nlfsr_graph_merge(graph, vertex, predecessor);
}

/* Removes vertices until only spared ones could be removed, and leaves the graph untidy. The passes
 * go up and down in turn, since a substitution can free a neighbour on either side. */
static void sweep(nlfsr_graph *graph, struct spared spared)
{
    size_t bits = graph->reg->bits.count;
    for (bool upwards = true;; upwards = !upwards) {
        size_t steps_before = graph->step_count;
        for (size_t i = 0; i < bits; i++)
            try_to_remove(graph, upwards ? i : bits - 1 - i, spared);
        if (graph->step_count == steps_before)
            return;
    }
}

/* Reduces the graph as far as it goes, removing terminal bits only when no other vertex can go. */
static void reduce_terminals_last(nlfsr_graph *graph)
{
    sweep(graph, (struct spared){.vertex = NLFSR_NONE, .terminals = true});
    sweep(graph, (struct spared){.vertex = NLFSR_NONE, .terminals = false});
    nlfsr_graph_tidy(graph);
}

static void reduce_to(nlfsr_graph *graph, size_t survivor)
{
    sweep(graph, (struct spared){.vertex = survivor, .terminals = false});
    nlfsr_graph_tidy(graph);
}

/* The copy is built afresh from the register, and then has the same substitutions made in it. */
static nlfsr_graph *copy_graph(const nlfsr_graph *graph, nlfsr_error *error)
{
    nlfsr_graph *copy = nlfsr_graph_new(graph->reg, error);
    if (!copy)
        return NULL;
    for (size_t i = 0; i < graph->step_count; i++)
        nlfsr_graph_merge(copy, graph->steps[i].removed, graph->steps[i].predecessor);
    nlfsr_graph_tidy(copy);
    return copy;
}

/* Makes the trial reduction. `root` receives its survivor, or NLFSR_NONE if several vertices are
 * left. */
static bool find_root(const nlfsr_graph *graph, size_t *root, nlfsr_error *error)
{
    nlfsr_graph *trial = copy_graph(graph, error);
    if (!trial)
        return false;
    reduce_terminals_last(trial);
    *root = nlfsr_graph_survivor(trial);
    nlfsr_graph_free(trial);
    return true;
}

/* This is the backward search from the root that the opening comment describes. */
struct cycle_search {
    const nlfsr_graph *graph;
    size_t root;
    uint32_t *waiting;   /* for each vertex, how many of its successors are still to be visited */
    uint32_t *open_from; /* for each vertex, how many of its edges have been opened */
    size_t open_edges;   /* how many edges are open in all */
    uint32_t *queue;     /* the vertices that are or were ready to be visited, in that order */
    size_t queued;
};

/* Queues the vertices that have no successor, and then the root. */
static void start_search(struct cycle_search *search)
{
    const nlfsr_graph *graph = search->graph;
    for (uint32_t v = 0; v < graph->reg->bits.count; v++) {
        search->waiting[v] = graph->vertices[v].out_degree;
        if (v != search->root && remains(graph, v) && search->waiting[v] == 0)
            search->queue[search->queued++] = v;
    }
    search->queue[search->queued++] = (uint32_t)search->root;
}

/* Closes the edges out of a vertex, opens those into it if it is on a cycle, and queues the
 * predecessors that were waiting only for it. */
static void visit(struct cycle_search *search, uint32_t vertex)
{
    bool on_cycle = vertex == search->root || search->open_from[vertex] > 0;
    if (vertex != search->root)
        search->open_edges -= search->open_from[vertex];

    const uint32_t *predecessors = predecessors_of(search->graph, vertex);
    for (size_t i = 0; i < search->graph->vertices[vertex].in_degree; i++) {
        uint32_t predecessor = predecessors[i];
        if (on_cycle) {
            search->open_from[predecessor]++;
            search->open_edges++;
        }
        search->waiting[predecessor]--;
        if (search->waiting[predecessor] == 0 && predecessor != search->root)
            search->queue[search->queued++] = predecessor;
    }
}

/* A terminal bit is the better survivor. Between two of the same kind, the lower one is. */
static size_t better_survivor(const nlfsr_graph *graph, size_t a, size_t b)
{
    if (is_terminal(graph, a) != is_terminal(graph, b))
        return is_terminal(graph, a) ? a : b;
    return MIN(a, b);
}

static size_t search_for_best_survivor(struct cycle_search *search)
{
    size_t best = search->root;
    start_search(search);
    for (size_t next = 0; next < search->queued; next++) {
        uint32_t vertex = search->queue[next];
        bool on_every_cycle =
            search->open_edges > 0 && search->open_from[vertex] == search->open_edges;
        if (on_every_cycle)
            best = better_survivor(search->graph, best, vertex);
        visit(search, vertex);
    }
    return best;
}

static bool choose_survivor(const nlfsr_graph *graph, size_t root, size_t *survivor,
                            nlfsr_error *error)
{
    size_t bits = graph->reg->bits.count;
    struct cycle_search search = {.graph = graph, .root = root};
    bool ok = ALLOCATE(search.waiting, bits, error) && ALLOCATE(search.open_from, bits, error) &&
              ALLOCATE(search.queue, bits, error);
    if (ok)
        *survivor = search_for_best_survivor(&search);
    free(search.waiting);
    free(search.open_from);
    free(search.queue);
    return ok;
}

/* All that can fail comes before the first change to the graph. */
static bool reduce(nlfsr_graph *graph, nlfsr_error *error)
{
    size_t root = NLFSR_NONE;
    if (!check_pointers(graph, error) || !find_root(graph, &root, error))
        return false;
    if (root == NLFSR_NONE) {
        reduce_terminals_last(graph);
        return true;
    }

    size_t survivor = root;
    if (!choose_survivor(graph, root, &survivor, error))
        return false;
    reduce_to(graph, survivor);
    return true;
}

nlfsr_status nlfsr_graph_reduce(nlfsr_graph *graph, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(reduce(graph, error), error);
}
