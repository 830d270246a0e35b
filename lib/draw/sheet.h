/* A "sheet" is the grid on which wires are laid, and the record of what has been laid on it.
 *
 * Each point has an owner along each of its two axes. A wire that runs straight through a point
 * owns one, so another wire can cross it there. A wire that turns, joins or ends owns both. So two
 * signals never share a stretch, and touch only where they plainly cross. */
#ifndef NLFSR_LIB_DRAW_SHEET_H
#define NLFSR_LIB_DRAW_SHEET_H

#include "base/memory.h"
#include "draw/geometry.h"

/* An owner is one of these, or any higher number that the user of the sheet chooses. */
enum {
    FREE,
    SOLID,   /* a symbol or a text, which no wire may enter */
    PASSIVE, /* a wire that others may cross, but that none may join */
    FIRST_OWNER
};

/* Both arrays are indexed by is_vertical(). An owner without a wire has only reserved its axis. */
struct spot {
    uint16_t owner[2];
    bool wired[2];
};

enum tip { TIP_PLAIN, TIP_DOT, TIP_ARROW, TIP_BUBBLE };

struct end {
    enum tip tip;
    int reach; /* the pixels by which the wire goes on past its point */
};

/* A wire runs through `count` of the sheet's corners, from `first`. */
struct wire {
    size_t first, count;
    uint16_t owner;
    struct end ends[2];
};

/* A name is beside a point of a wire. If it is not a caption, the wire ends there. */
struct tag {
    struct point at;
    enum direction side;
    const char *text; /* borrowed from the diagram */
    bool is_caption;
};

struct sheet {
    int width, height;
    struct spot *spots;
    bool *is_used;   /* for each y, whether it has anything but vertical wires */
    int left, right; /* the outermost columns with anything in them */
    ARRAY(struct point) corners;
    ARRAY(struct wire) wires;
    ARRAY(struct tag) tags;
};

static inline bool is_on_sheet(const struct sheet *sheet, struct point point)
{
    return point.x >= 0 && point.x < sheet->width && point.y >= 0 && point.y < sheet->height;
}

static inline struct spot *spot_at(const struct sheet *sheet, struct point point)
{
    VERIFY(is_on_sheet(sheet, point));
    return &sheet->spots[(size_t)point.y * (size_t)sheet->width + (size_t)point.x];
}

/* Tells whether a point has the owner's wire and no other, so that a branch may start there. */
static inline bool can_join(const struct spot *spot, uint16_t owner)
{
    for (int axis = 0; axis < 2; axis++)
        if (spot->owner[axis] != FREE && spot->owner[axis] != owner)
            return false;
    return spot->wired[false] || spot->wired[true];
}

/* Makes an empty sheet out of one that is all zero. It must be cleared even on failure. */
bool nlfsr_sheet_start(struct sheet *sheet, int width, int height, nlfsr_error *error);

/* Frees what the sheet holds, and leaves it all zero. */
void nlfsr_sheet_clear(struct sheet *sheet);

/* Keeps all wires out of an area. */
void nlfsr_sheet_block(struct sheet *sheet, struct area area);

/* Tells whether an area is on the sheet, with nothing in it and nothing reserved. */
bool nlfsr_sheet_is_free(const struct sheet *sheet, struct area area);

/* Lays a wire along a path of at least two points, each next to the one before. */
bool nlfsr_sheet_add_wire(struct sheet *sheet, const struct point *path, size_t count,
                          uint16_t owner, const struct end ends[2], nlfsr_error *error);

/* Returns the points that a tag covers. */
struct area nlfsr_tag_area(struct tag tag);

bool nlfsr_sheet_add_tag(struct sheet *sheet, struct tag tag, nlfsr_error *error);

#endif
