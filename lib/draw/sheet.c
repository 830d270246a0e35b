/* This file marks symbols, wires and names on a sheet. The contracts are in sheet.h. */
#include "draw/sheet.h"

bool nlfsr_sheet_start(struct sheet *sheet, int width, int height, nlfsr_error *error)
{
    sheet->width = width;
    sheet->height = height;
    sheet->left = width;
    return ALLOCATE(sheet->spots, size_product((size_t)width, (size_t)height), error) &&
           ALLOCATE(sheet->is_used, (size_t)height, error);
}

void nlfsr_sheet_clear(struct sheet *sheet)
{
    free(sheet->spots);
    free(sheet->is_used);
    free(sheet->corners.at);
    free(sheet->wires.at);
    free(sheet->tags.at);
    *sheet = (struct sheet){0};
}

static void note_use(struct sheet *sheet, struct point point)
{
    sheet->is_used[point.y] = true;
    sheet->left = MIN(sheet->left, point.x);
    sheet->right = MAX(sheet->right, point.x);
}

void nlfsr_sheet_block(struct sheet *sheet, struct area area)
{
    for (int y = area.top; y <= area.bottom; y++) {
        for (int x = area.left; x <= area.right; x++) {
            *spot_at(sheet, (struct point){x, y}) = (struct spot){.owner = {SOLID, SOLID}};
            note_use(sheet, (struct point){x, y});
        }
    }
}

bool nlfsr_sheet_is_free(const struct sheet *sheet, struct area area)
{
    if (!is_on_sheet(sheet, (struct point){area.left, area.top}) ||
        !is_on_sheet(sheet, (struct point){area.right, area.bottom}))
        return false;
    for (int y = area.top; y <= area.bottom; y++) {
        for (int x = area.left; x <= area.right; x++) {
            const struct spot *spot = spot_at(sheet, (struct point){x, y});
            if (spot->owner[false] != FREE || spot->owner[true] != FREE)
                return false;
        }
    }
    return true;
}

/* The end of a wire may be a port, which stays solid, or a point of the wire that it joins. */
static void own(struct spot *spot, bool vertical, uint16_t owner)
{
    if (spot->owner[vertical] != SOLID && !spot->wired[vertical]) {
        spot->owner[vertical] = owner;
        spot->wired[vertical] = true;
    }
}

/* If both axes were reserved for the wire, it gives up the one that it has not needed. */
static void pass_through(struct spot *spot, bool vertical, uint16_t owner)
{
    if (!spot->wired[!vertical] && spot->owner[!vertical] == spot->owner[vertical])
        spot->owner[!vertical] = FREE;
    own(spot, vertical, owner);
}

static bool is_corner(const struct point *path, size_t count, size_t i)
{
    if (i == 0 || i == count - 1)
        return true;
    return path[i - 1].x != path[i + 1].x && path[i - 1].y != path[i + 1].y;
}

bool nlfsr_sheet_add_wire(struct sheet *sheet, const struct point *path, size_t count,
                          uint16_t owner, const struct end ends[2], nlfsr_error *error)
{
    struct wire wire = {.first = sheet->corners.count, .owner = owner, .ends = {ends[0], ends[1]}};
    for (size_t i = 0; i < count; i++) {
        struct spot *spot = spot_at(sheet, path[i]);
        if (!is_corner(path, count, i)) {
            pass_through(spot, path[i - 1].x == path[i].x, owner);
            continue;
        }
        own(spot, false, owner);
        own(spot, true, owner);
        note_use(sheet, path[i]);
        if (!PUSH(sheet->corners, path[i], error))
            return false;
        wire.count++;
    }
    return PUSH(sheet->wires, wire, error);
}

struct area nlfsr_tag_area(struct tag tag)
{
    int width = text_width(tag.text, FONT_SIZE);
    struct point near = moved(tag.at, tag.side, 1);
    struct point far = moved(tag.at, tag.side, 2);
    if (is_vertical(tag.side)) {
        /* Half a step is left spare on each side, so that two names never touch. */
        int half = (width + GRID) / 2 / GRID;
        return area_union(area_around(near, half, 0), area_around(far, half, 0));
    }
    far = moved(tag.at, tag.side, steps_for(width + TAG_GAP));
    return area_union(area_around(near, 0, 1), area_around(far, 0, 1));
}

bool nlfsr_sheet_add_tag(struct sheet *sheet, struct tag tag, nlfsr_error *error)
{
    nlfsr_sheet_block(sheet, nlfsr_tag_area(tag));
    return PUSH(sheet->tags, tag, error);
}
