/* Finding the best way for one wire through what is already on a sheet. */
#ifndef NLFSR_LIB_DRAW_MAZE_H
#define NLFSR_LIB_DRAW_MAZE_H

#include "draw/sheet.h"

/* What a wire pays for each step, each turn and each wire that it crosses. A vertical step is the
 * cheaper, since most of the height is empty and will be taken out. */
enum { VERTICAL_COST = 1, HORIZONTAL_COST = 2, TURN_COST = 20, CROSSING_COST = 8 };

/* A wire starts at a port, and goes to a signal or to room for a name. */
struct quest {
    struct port start;
    uint16_t reserved; /* the owner of the points that are kept for it at its start */

    /* If there is a name, the wire ends wherever that fits. With a `net`, it may then also start as
     * a branch of that net's wires. */
    const char *name;

    /* Otherwise it ends on a wire of the net, or at one of the exits, which all lie in `target`. */
    uint16_t net;
    const struct port *exits;
    size_t exit_count;
    struct area target;
    struct area forbidden; /* It keeps out of this, unless it is all zero. */

    int allowance; /* what it may cost beyond its distance from the target */
};

struct visit;
struct candidate;

/* This is the memory of the search, which is used again for each wire. All zero is a new one. */
struct maze {
    struct visit *visits;
    ARRAY(uint32_t) visited;
    ARRAY(struct candidate) queue;
    ARRAY(struct point) path; /* the result, from its end to its start; empty if there is none */
    size_t effort;            /* the points examined, since the user last set this to 0 */
};

/* Searches for a wire, and leaves it in the maze's path. It fails only for lack of memory. Every
 * search with one maze must be on a sheet of the same size. */
bool nlfsr_maze_search(struct maze *maze, const struct sheet *sheet, const struct quest *quest,
                       nlfsr_error *error);

void nlfsr_maze_clear(struct maze *maze);

#endif
