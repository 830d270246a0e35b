/* What the files that place a diagram share.
 *
 * A "row" holds a chain's cells, or some of them if the chain is very long. Over it and under it is
 * a "band" of gates, which lie in "tiers". Placing first gives every node its columns and its tier,
 * with its area centred on y = 0, and then stacks the rows and the tiers. */
#ifndef NLFSR_LIB_DRAW_LAYOUT_H
#define NLFSR_LIB_DRAW_LAYOUT_H

#include "draw/diagram.h"

/* These are in steps of the grid. */
enum {
    CELL_HALF_WIDTH = 2,
    PIN_PITCH = 2, /* between the inputs of a gate */
    TIER_HALF_HEIGHT = 3,
    LONGEST_ROW = 640, /* A longer chain takes several rows. */
    OVERHANG = 128     /* A band keeps track of so many columns beyond the ends of a row. */
};

struct band {
    int tiers;
    int links; /* the number of links into its gates */
    int pitch; /* the distance between its tiers */
};

struct row {
    size_t chain;
    int end; /* the column of its right edge; its left edge is column 0 */
    int y;
    struct band bands[2]; /* indexed by `below` */
};

struct layout {
    struct diagram *diagram;
    ARRAY(struct row) rows;
    nlfsr_error *error;
};

/* Returns half the width of an upright gate. */
static inline int upright_half_width(const struct node *node)
{
    enum { PADDING = 6 };
    int for_title = steps_for(text_width(node->title.text, FONT_SIZE) / 2 + PADDING);
    return MAX((int)node->link_count * PIN_PITCH / 2, for_title);
}

/* Puts links in the order of rising keys. The keys are moved with them, and equal ones keep their
 * order. */
static inline void sort_links(struct link *links, int *keys, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        struct link link = links[i];
        int key = keys[i];
        size_t k = i;
        for (; k > 0 && keys[k - 1] > key; k--) {
            links[k] = links[k - 1];
            keys[k] = keys[k - 1];
        }
        links[k] = link;
        keys[k] = key;
    }
}

#endif
