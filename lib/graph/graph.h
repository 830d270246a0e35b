/* The inside of a feedback graph. */
#ifndef NLFSR_LIB_GRAPH_GRAPH_H
#define NLFSR_LIB_GRAPH_GRAPH_H

#include "register/names.h"

#include <nlfsr/graph.h>

struct vertex {
    uint32_t merged_into;      /* itself while it remains */
    uint32_t first, in_degree; /* its part of `origins` */
    uint32_t out_degree;
};

struct substitution_step {
    uint32_t removed, predecessor;
};

/* Invariants, once it is tidied, as it is between public calls:
 * - Each step has removed one vertex, which has no edges left.
 * - Each remaining vertex lists its predecessors, which remain too, once each and in order. */
struct nlfsr_graph {
    nlfsr_register *reg; /* a copy, for the names and terminal bits */
    struct vertex *vertices;
    uint32_t *origins;
    struct substitution_step *steps;
    size_t step_count;
};

static inline bool remains(const nlfsr_graph *graph, size_t vertex)
{
    return graph->vertices[vertex].merged_into == vertex;
}

static inline const uint32_t *origins_of(const nlfsr_graph *graph, size_t vertex)
{
    return graph->origins + graph->vertices[vertex].first;
}

/* The vertex's one predecessor, if it has no other and that is not itself; else NLFSR_NONE. */
size_t nlfsr_graph_sole_predecessor(nlfsr_graph *graph, size_t vertex);

/* Records a substitution. The edges follow when the graph is tidied. */
void nlfsr_graph_merge(nlfsr_graph *graph, size_t vertex, size_t predecessor);
void nlfsr_graph_tidy(nlfsr_graph *graph);

#endif
