/* The graph's edges, and one substitution. */
#include "graph/graph.h"

static void add_edges(nlfsr_graph *graph)
{
    const nlfsr_register *reg = graph->reg;
    uint32_t used = 0;
    for (uint32_t bit = 0; bit < reg->bits.count; bit++) {
        uint32_t first = used;
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            for (size_t i = 0; i < term.degree && term.vars[i] < reg->bits.count; i++)
                graph->origins[used++] = term.vars[i];
        graph->vertices[bit] = (struct vertex){bit, first, used - first, 0};
    }
    nlfsr_graph_tidy(graph);
}

nlfsr_graph *nlfsr_graph_new(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_graph *graph = NULL;
    if (!check_pointers(reg, error) || !ALLOCATE(graph, 1, error))
        return NULL;
    size_t factors = 0;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        factors += anf_factors(function_at(reg, bit));
    graph->reg = nlfsr_register_with_state(reg, NULL, 0, error);
    if (!graph->reg || !ALLOCATE(graph->vertices, reg->bits.count, error) ||
        !ALLOCATE(graph->origins, factors, error) ||
        !ALLOCATE(graph->steps, reg->bits.count, error)) {
        nlfsr_graph_free(graph);
        return NULL;
    }
    add_edges(graph);
    return graph;
}

void nlfsr_graph_free(nlfsr_graph *graph)
{
    if (!graph)
        return;
    nlfsr_register_free(graph->reg);
    free(graph->vertices);
    free(graph->origins);
    free(graph->steps);
    free(graph);
}

/* The remaining vertex that has taken over this one's edges. */
static uint32_t heir_of(nlfsr_graph *graph, uint32_t vertex)
{
    struct vertex *vertices = graph->vertices;
    while (!remains(graph, vertex)) {
        vertices[vertex].merged_into = vertices[vertices[vertex].merged_into].merged_into;
        vertex = vertices[vertex].merged_into;
    }
    return vertex;
}

static void verify_graph(const nlfsr_graph *graph)
{
    size_t removed = 0;
    for (size_t v = 0; v < graph->reg->bits.count; v++) {
        const struct vertex *vertex = &graph->vertices[v];
        const uint32_t *origins = origins_of(graph, v);
        removed += !remains(graph, v);
        VERIFY(remains(graph, v) || (vertex->in_degree == 0 && vertex->out_degree == 0));
        for (size_t i = 0; i < vertex->in_degree; i++)
            VERIFY(remains(graph, origins[i]) && (i == 0 || origins[i - 1] < origins[i]));
    }
    VERIFY(removed == graph->step_count);
}

void nlfsr_graph_tidy(nlfsr_graph *graph)
{
    size_t bits = graph->reg->bits.count;
    for (size_t v = 0; v < bits; v++)
        graph->vertices[v].out_degree = 0;
    for (size_t v = 0; v < bits; v++) {
        struct vertex *vertex = &graph->vertices[v];
        uint32_t *origins = graph->origins + vertex->first;
        for (size_t i = 0; i < vertex->in_degree; i++)
            origins[i] = heir_of(graph, origins[i]);
        vertex->in_degree = (uint32_t)nlfsr_sort_unique(origins, vertex->in_degree);
        for (size_t i = 0; i < vertex->in_degree; i++)
            graph->vertices[origins[i]].out_degree++;
    }
    VERIFY_WITH(verify_graph(graph));
}

/* Repeats are dropped as they are met, so asking again and again costs little. */
size_t nlfsr_graph_sole_predecessor(nlfsr_graph *graph, size_t vertex)
{
    uint32_t *count = &graph->vertices[vertex].in_degree;
    if (*count == 0)
        return NLFSR_NONE;
    const uint32_t *origins = origins_of(graph, vertex);
    uint32_t first = heir_of(graph, origins[0]);
    while (*count > 1 && heir_of(graph, origins[*count - 1]) == first)
        --*count;
    return *count == 1 && first != vertex ? first : NLFSR_NONE;
}

void nlfsr_graph_merge(nlfsr_graph *graph, size_t vertex, size_t predecessor)
{
    graph->vertices[vertex].merged_into = (uint32_t)predecessor;
    graph->vertices[vertex].in_degree = 0;
    graph->steps[graph->step_count++] =
        (struct substitution_step){(uint32_t)vertex, (uint32_t)predecessor};
}

static bool substitute(nlfsr_graph *graph, size_t vertex, nlfsr_error *error)
{
    if (!nlfsr_graph_has_vertex(graph, vertex))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "the graph has no vertex %zu", vertex);
    size_t predecessor = nlfsr_graph_sole_predecessor(graph, vertex);
    struct label name = nlfsr_variable_label(graph->reg, vertex);
    if (predecessor == NLFSR_NONE && graph->vertices[vertex].in_degree == 1)
        return FAIL(error, NLFSR_ERROR_FORM, "the only predecessor of %s is itself", name.text);
    if (predecessor == NLFSR_NONE)
        return FAIL(error, NLFSR_ERROR_FORM, "%s has %u predecessors, not one", name.text,
                    graph->vertices[vertex].in_degree);
    nlfsr_graph_merge(graph, vertex, predecessor);
    nlfsr_graph_tidy(graph);
    return true;
}

nlfsr_status nlfsr_graph_substitute(nlfsr_graph *graph, size_t vertex, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(check_pointers(graph, error) && substitute(graph, vertex, error), error);
}

size_t nlfsr_graph_vertex_count(const nlfsr_graph *graph)
{
    return graph ? graph->reg->bits.count - graph->step_count : 0;
}

bool nlfsr_graph_has_vertex(const nlfsr_graph *graph, size_t vertex)
{
    return graph && vertex < graph->reg->bits.count && remains(graph, vertex);
}

size_t nlfsr_graph_in_degree(const nlfsr_graph *graph, size_t vertex)
{
    return nlfsr_graph_has_vertex(graph, vertex) ? graph->vertices[vertex].in_degree : 0;
}

size_t nlfsr_graph_out_degree(const nlfsr_graph *graph, size_t vertex)
{
    return nlfsr_graph_has_vertex(graph, vertex) ? graph->vertices[vertex].out_degree : 0;
}

size_t nlfsr_graph_predecessor(const nlfsr_graph *graph, size_t vertex, size_t index)
{
    return index < nlfsr_graph_in_degree(graph, vertex) ? origins_of(graph, vertex)[index]
                                                        : NLFSR_NONE;
}

size_t nlfsr_graph_step_count(const nlfsr_graph *graph)
{
    return graph ? graph->step_count : 0;
}

nlfsr_status nlfsr_graph_step(const nlfsr_graph *graph, size_t index, size_t *removed,
                              size_t *predecessor)
{
    if (!graph || !removed || !predecessor || index >= graph->step_count)
        return NLFSR_ERROR_ARGUMENT;
    *removed = graph->steps[index].removed;
    *predecessor = graph->steps[index].predecessor;
    return NLFSR_OK;
}
