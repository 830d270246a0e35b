/* A "diagram" is a register's circuit as it will be shown: its symbols, which are called "nodes",
 * and the "links" that each bring one node's value to an input of another. draw.c explains the
 * stages that fill it in. */
#ifndef NLFSR_LIB_DRAW_DIAGRAM_H
#define NLFSR_LIB_DRAW_DIAGRAM_H

#include "draw/geometry.h"
#include "register/names.h"

enum node_kind {
    NODE_CELL,   /* a bit; it has no link if it takes the bit that is drawn against its left side */
    NODE_FOLD,   /* a run of bits that only shift, and that nothing reads */
    NODE_CHAIN,  /* the chain's name, beside a row */
    NODE_ENABLE, /* the tab under a row, at which the chain's enable arrives */
    NODE_INPUT,  /* an input or a constant, which has no symbol and is named wherever it is read */
    NODE_OUTPUT,
    NODE_SUM, /* a line that starts with its first link, and has an XOR gate for each other one */
    NODE_AND,
    NODE_OR,
    NODE_TABLE,
    NODE_BOX /* a function that is too large to draw */
};

/* Says where a node belongs, before there are any coordinates. */
struct home {
    size_t bit;          /* It is by this bit's row. NLFSR_NONE is for a node with no home. */
    bool below;          /* It is under that row, and not over it. */
    enum direction flow; /* A sum or a box gives its value at this end, WEST or EAST. */
};

struct node {
    enum node_kind kind;
    size_t first_link, link_count; /* the links into it */
    size_t readers;                /* the number of links out of it */
    struct home home;
    bool in_row;        /* It is a cell, a fold, or a sum that stands between two cells. */
    struct label name;  /* what its value is called; empty if the description has no name for it */
    struct label title; /* the text in the symbol */
    struct label note;  /* a second line of text, in a box */
    bool is_part;       /* It is a box that has only some terms of the function in its title. */

    /* These are set by placing. */
    size_t row;
    bool ends_row;    /* It is the last cell of its row. */
    int tier;         /* counted outwards from the row, from 0; NO_TIER for a node in the row */
    struct area area; /* the points that the symbol keeps other wires from */
    enum direction facing; /* the side on which its value leaves */

    /* Routing may give it a short name, such as "#2", to use in place of its own. */
    char number[sizeof "#4294967295"];
};

enum { NO_TIER = -1 };

/* No node has more links into it. */
enum { MAX_LINKS = 48 };

struct link {
    size_t from, to;
    bool inverted;    /* It ends in a bubble. Only a link into an upright gate or a box may. */
    unsigned weight;  /* which an argument of a table has */
    struct port port; /* where it ends; set by placing */
    /* A link from the last cell of a row may have to keep out of an area, so that it passes over
     * the row and not under it. For any other link this is all zero. */
    struct area detour;
};

/* Invariants: the links into a node are consecutive. A node that is not in a row comes after every
 * gate that it reads. The nodes in rows are listed in `sequence`, chain by chain, in the order in
 * which the bits move through them. */
struct diagram {
    const nlfsr_register *reg;
    ARRAY(struct node) nodes;
    ARRAY(struct link) links;
    ARRAY(size_t) sequence;
    size_t *cells;     /* for each bit, its cell or its fold */
    int width, height; /* in points of the grid; set by placing */
};

static inline struct link *links_into(const struct diagram *diagram, const struct node *node)
{
    return diagram->links.at + node->first_link;
}

static inline struct node *source_of(const struct diagram *diagram, const struct link *link)
{
    return &diagram->nodes.at[link->from];
}

/* An "upright" gate has its inputs side by side, and points up or down. */
static inline bool is_upright(const struct node *node)
{
    return node->kind == NODE_AND || node->kind == NODE_OR || node->kind == NODE_TABLE;
}

static inline bool is_gate(const struct node *node)
{
    return is_upright(node) || node->kind == NODE_SUM || node->kind == NODE_BOX;
}

/* Returns the port at which a node's value leaves on one side. */
static inline struct port exit_port(const struct node *node, enum direction side)
{
    struct port port = {.at = edge_of(node->area, side), .side = side};
    int half_height = (node->area.bottom - node->area.top) / 2 * GRID;
    if (node->kind == NODE_SUM)
        port.reach = GRID - XOR_RADIUS;
    else if (node->kind == NODE_TABLE)
        port.reach = half_height - BOX_HALF_HEIGHT;
    else if (is_vertical(side))
        port.reach = half_height - (node->kind == NODE_CELL ? CELL_HALF_HEIGHT : GATE_HALF_HEIGHT);
    return port;
}

/* Appends a node with no links, and gives its index. This and the next function keep the limit. */
bool nlfsr_diagram_add_node(struct diagram *diagram, enum node_kind kind, struct home home,
                            size_t *index, nlfsr_error *error);

/* Appends a link into the node `link.to`. A node must be given all of its links in one run. */
bool nlfsr_diagram_add_link(struct diagram *diagram, struct link link, nlfsr_error *error);

void nlfsr_diagram_clear(struct diagram *diagram);

#endif
