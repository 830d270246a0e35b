/* The grid on which a figure is laid out, and the sizes that all the stages must agree on.
 * Coordinates count points of the grid, from the top left, unless they are said to be in pixels. */
#ifndef NLFSR_LIB_DRAW_GEOMETRY_H
#define NLFSR_LIB_DRAW_GEOMETRY_H

#include "base/arithmetic.h"

#include <stdlib.h>

/* These are in pixels. */
enum {
    GRID = 10,
    XOR_RADIUS = 8,
    CELL_HALF_HEIGHT = 15,
    GATE_HALF_HEIGHT = 15,
    BOX_HALF_HEIGHT = 20,
    OR_HOLLOW = 6, /* the depth of the curve at the back of an OR gate */
    TAB_REACH = 7, /* from an enable's port to its tab */
    TAG_GAP = 4,   /* from a wire to the name beside it */
    LARGE_FONT_SIZE = 18,
    FONT_SIZE = 14,
    SMALL_FONT_SIZE = 11
};

enum direction { EAST, SOUTH, WEST, NORTH, DIRECTIONS };

struct point {
    int x, y;
};

/* A rectangle of points, which includes its edges. */
struct area {
    int left, top, right, bottom;
};

/* A wire meets a symbol at a "port", which is a point on the edge of the symbol's area. */
struct port {
    struct point at;
    enum direction side; /* The wire lies in this direction from the port. */
    int reach;           /* The symbol's outline is this many pixels further in. */
};

static inline enum direction opposite(enum direction direction)
{
    return (enum direction)((direction + 2) % DIRECTIONS);
}

static inline bool is_vertical(enum direction direction)
{
    return direction == NORTH || direction == SOUTH;
}

static inline struct point moved(struct point point, enum direction direction, int distance)
{
    if (direction == WEST || direction == NORTH)
        distance = -distance;
    if (is_vertical(direction))
        return (struct point){point.x, point.y + distance};
    return (struct point){point.x + distance, point.y};
}

static inline bool same_point(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

/* The two points must differ, and lie on one line of the grid. */
static inline enum direction direction_between(struct point from, struct point to)
{
    if (from.x == to.x)
        return to.y > from.y ? SOUTH : NORTH;
    return to.x > from.x ? EAST : WEST;
}

static inline struct area area_around(struct point centre, int half_width, int half_height)
{
    return (struct area){centre.x - half_width, centre.y - half_height, centre.x + half_width,
                         centre.y + half_height};
}

static inline struct point centre_of(struct area area)
{
    return (struct point){area.left + (area.right - area.left) / 2,
                          area.top + (area.bottom - area.top) / 2};
}

/* Returns the middle of one side. */
static inline struct point edge_of(struct area area, enum direction side)
{
    struct point centre = centre_of(area);
    if (is_vertical(side))
        return (struct point){centre.x, side == NORTH ? area.top : area.bottom};
    return (struct point){side == WEST ? area.left : area.right, centre.y};
}

/* Returns half the pixels across an AND or an OR gate, which is a little narrower than its area. */
static inline int gate_half_width(struct area area)
{
    enum { INSET = 3 };
    return (area.right - area.left) * GRID / 2 - INSET;
}

/* Returns the least area that covers both. */
static inline struct area area_union(struct area a, struct area b)
{
    return (struct area){MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right),
                         MAX(a.bottom, b.bottom)};
}

/* Returns the number of steps from a point to the nearest point of an area. */
static inline int distance_to(struct area area, struct point point)
{
    int across = MAX(area.left - point.x, point.x - area.right);
    int down = MAX(area.top - point.y, point.y - area.bottom);
    return MAX(across, 0) + MAX(down, 0);
}

/* Returns the pixels that a text may need. The viewer chooses the font, so this allows for the
 * widest of the common ones. The widths of letters are in hundredths of the font's size. */
static inline int text_width(const char *text, int font_size)
{
    enum { NARROW = 42, ORDINARY = 64, WIDE = 98 };
    int width = 0;
    for (; *text; text++) {
        char c = *text;
        if (c == 'm' || c == 'w' || c == '#')
            width += WIDE;
        else if (c == 'i' || c == 'j' || c == 'l' || c == 't' || c == 'f' || c == 'r' || c == ' ')
            width += NARROW;
        else
            width += ORDINARY;
    }
    return (width * font_size + 99) / 100;
}

/* Returns the steps of the grid that cover so many pixels. */
static inline int steps_for(int pixels)
{
    return (pixels + GRID - 1) / GRID;
}

/* The title of a box that has only some of a function's terms starts with these words. */
#define PART_OF "part of "

#endif
