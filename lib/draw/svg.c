/* This file writes the shapes of a figure in SVG. All of its coordinates are whole pixels.
 *
 * It leaves out the lines of the grid that only vertical wires pass through, so the figure is no
 * taller than it has to be. Each element has a class that says what it is, for those who would
 * restyle the figure. Names have only letters, digits and underscores, so none needs escaping. */
#include "draw/svg.h"

/* These are in pixels. */
enum {
    BORDER = 15,
    ARROW_LENGTH = 7,
    ARROW_HALF_WIDTH = 3,
    DOT_RADIUS = 3,
    BUBBLE_RADIUS = 3,
    TINY_FONT_SIZE = 9,
    /* From the middle of a box down to the middles of its two lines of text. */
    TITLE_OFFSET = -7,
    NOTE_OFFSET = 9,
    LEGEND_PITCH = 20,
    WEIGHT_OFFSET = 13 /* from the middle of a table to the weights of its arguments */
};

/* A cell has room for so many digits in the usual font. */
enum { CELL_DIGITS = 3 };

static const char white[] = " fill=\"#fff\"";
static const char grey[] = " fill=\"#eee\"";
static const char black[] = " fill=\"#000\" stroke=\"none\"";

struct canvas {
    struct writer out;
    const struct diagram *diagram;
    const struct sheet *sheet;
    int *lines; /* for each y of the grid, its pixel */
    int width, height;
    int legend_top;
};

/* Of each run of empty lines, one is kept. */
static void squeeze(struct canvas *canvas)
{
    const struct sheet *sheet = canvas->sheet;
    int pixel = BORDER - GRID;
    for (int y = 1; y < sheet->height; y++) {
        if (sheet->is_used[y] || sheet->is_used[y - 1])
            pixel += GRID;
        canvas->lines[y] = pixel;
    }
    canvas->height = pixel - GRID + BORDER;
    canvas->width = (sheet->right - sheet->left) * GRID + 2 * BORDER;
}

/* The legend, under the circuit, has a line for each name that a number stands for. */
static bool is_in_legend(const struct node *node)
{
    return node->number[0] != '\0' && node->name.text[0] != '\0';
}

static void make_room_for_legend(struct canvas *canvas)
{
    canvas->legend_top = canvas->height;
    for (size_t i = 0; i < canvas->diagram->nodes.count; i++) {
        const struct node *node = &canvas->diagram->nodes.at[i];
        if (!is_in_legend(node))
            continue;
        int width = text_width(node->number, FONT_SIZE) + text_width(" = ", FONT_SIZE) +
                    text_width(node->name.text, FONT_SIZE);
        canvas->width = MAX(canvas->width, width + 2 * BORDER);
        canvas->height += LEGEND_PITCH;
    }
}

static struct point pixel_of(const struct canvas *canvas, struct point point)
{
    return (struct point){(point.x - canvas->sheet->left) * GRID + BORDER, canvas->lines[point.y]};
}

/* Returns the pixels that an area spans, with the given half height. */
static struct area outline_of(const struct canvas *canvas, struct area area, int half_height)
{
    struct point west = pixel_of(canvas, edge_of(area, WEST));
    struct point east = pixel_of(canvas, edge_of(area, EAST));
    return (struct area){west.x, west.y - half_height, east.x, east.y + half_height};
}

/* ---- Elements ---- */

static void write_rectangle(struct writer *out, const char *kind, struct area area,
                            const char *paint)
{
    nlfsr_writef(out, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"%s/>\n", kind,
                 area.left, area.top, area.right - area.left, area.bottom - area.top, paint);
}

static void write_circle(struct writer *out, const char *kind, struct point centre, int radius,
                         const char *paint)
{
    nlfsr_writef(out, "<circle class=\"%s\" cx=\"%d\" cy=\"%d\" r=\"%d\"%s/>\n", kind, centre.x,
                 centre.y, radius, paint);
}

/* Opens a text that is level with a point, and lies to one side of it or, for NORTH and SOUTH, is
 * centred on it. Not every viewer can centre text vertically, so this works out the baseline. */
static void open_text(struct writer *out, const char *kind, struct point at, enum direction side,
                      int size)
{
    nlfsr_writef(out, "<text class=\"%s\" x=\"%d\" y=\"%d\"", kind, at.x, at.y + (size + 1) / 3);
    if (!is_vertical(side))
        nlfsr_writef(out, " text-anchor=\"%s\"", side == EAST ? "start" : "end");
    if (size != FONT_SIZE)
        nlfsr_writef(out, " font-size=\"%d\"", size);
    nlfsr_write(out, ">");
}

static void write_text(struct writer *out, const char *kind, struct point at, enum direction side,
                       int size, const char *text)
{
    open_text(out, kind, at, side, size);
    nlfsr_writef(out, "%s</text>\n", text);
}

/* ---- Wires ---- */

/* Draws the tip of a wire whose last stretch runs from `before` to `at`. Returns the pixel at which
 * the line itself must stop. */
static struct point write_tip(struct writer *out, struct point before, struct point at,
                              struct end end)
{
    enum direction heading = direction_between(before, at);
    struct point tip = moved(at, heading, end.reach);
    if (end.tip == TIP_DOT) {
        write_circle(out, "dot", tip, DOT_RADIUS, black);
    } else if (end.tip == TIP_BUBBLE) {
        write_circle(out, "not", moved(tip, heading, -BUBBLE_RADIUS), BUBBLE_RADIUS, white);
        return moved(tip, heading, -2 * BUBBLE_RADIUS);
    } else if (end.tip == TIP_ARROW) {
        struct point base = moved(tip, heading, -ARROW_LENGTH);
        enum direction across = is_vertical(heading) ? EAST : SOUTH;
        struct point a = moved(base, across, ARROW_HALF_WIDTH);
        struct point b = moved(base, across, -ARROW_HALF_WIDTH);
        nlfsr_writef(out, "<polygon class=\"arrow\" points=\"%d,%d %d,%d %d,%d\"%s/>\n", tip.x,
                     tip.y, a.x, a.y, b.x, b.y, black);
        return base;
    }
    return tip;
}

/* Draws a wire through at least two pixels. */
static void write_line(struct writer *out, const struct point *corners, size_t count,
                       const struct end ends[2])
{
    struct point first = write_tip(out, corners[1], corners[0], ends[0]);
    struct point last = write_tip(out, corners[count - 2], corners[count - 1], ends[1]);
    nlfsr_writef(out, "<polyline class=\"wire\" points=\"%d,%d", first.x, first.y);
    for (size_t i = 1; i + 1 < count; i++)
        nlfsr_writef(out, " %d,%d", corners[i].x, corners[i].y);
    nlfsr_writef(out, " %d,%d\"/>\n", last.x, last.y);
}

/* ---- Symbols ---- */

static void write_sum(struct canvas *canvas, const struct node *sum)
{
    const struct link *links = links_into(canvas->diagram, sum);
    struct writer *out = &canvas->out;
    struct point before = {0};
    for (size_t i = 1; i < sum->link_count; i++) {
        struct point at =
            pixel_of(canvas, (struct point){links[i].port.at.x, centre_of(sum->area).y});
        write_circle(out, "xor", at, XOR_RADIUS, white);
        nlfsr_writef(out, "<path class=\"plus\" d=\"M%d %dh%dM%d %dv%d\"/>\n", at.x - XOR_RADIUS,
                     at.y, 2 * XOR_RADIUS, at.x, at.y - XOR_RADIUS, 2 * XOR_RADIUS);
        if (i > 1) {
            struct point line[] = {before, at};
            struct end ends[] = {{TIP_PLAIN, -XOR_RADIUS}, {TIP_ARROW, -XOR_RADIUS}};
            write_line(out, line, COUNT_OF(line), ends);
        }
        before = at;
    }
}

/* Both outlines start at a corner of the gate's back. */
static void write_gate(struct canvas *canvas, const struct node *gate)
{
    struct point centre = pixel_of(canvas, centre_of(gate->area));
    int half = gate_half_width(gate->area);
    int forward = gate->facing == SOUTH ? 1 : -1;
    int length = 2 * GATE_HALF_HEIGHT * forward;
    int back = centre.y - length / 2;
    struct writer *out = &canvas->out;
    if (gate->kind == NODE_AND) {
        int curve = MIN(half, 3 * GATE_HALF_HEIGHT / 2);
        int straight = length - curve * forward;
        nlfsr_writef(out, "<path class=\"and\" d=\"M%d %dv%da%d %d 0 0 %d %d 0v%dz\"%s/>\n",
                     centre.x - half, back, straight, half, curve, forward < 0, 2 * half, -straight,
                     white);
    } else {
        int shoulder = 2 * length / 3;
        nlfsr_writef(out,
                     "<path class=\"or\" d=\"M%d %dq0 %d %d %dq%d %d %d %dq%d %d %d 0z\"%s/>\n",
                     centre.x - half, back, shoulder, half, length, half, shoulder - length, half,
                     -length, -half, 2 * OR_HOLLOW * forward, -2 * half, white);
    }
}

/* An enable's tab hangs from the bottom of the cell above its area. */
static struct area tab_outline(const struct canvas *canvas, const struct node *tab)
{
    struct area outline = outline_of(canvas, tab->area, 0);
    outline.top -= 3 * GRID - CELL_HALF_HEIGHT;
    outline.bottom += GRID - TAB_REACH;
    return outline;
}

static void write_symbol(struct canvas *canvas, const struct node *node)
{
    struct writer *out = &canvas->out;
    struct area cell = outline_of(canvas, node->area, CELL_HALF_HEIGHT);
    struct area box = outline_of(canvas, node->area, BOX_HALF_HEIGHT);
    if (node->kind == NODE_CELL)
        write_rectangle(out, "cell", cell, white);
    else if (node->kind == NODE_FOLD)
        write_rectangle(out, "fold", cell, white);
    else if (node->kind == NODE_ENABLE)
        write_rectangle(out, "enable", tab_outline(canvas, node), grey);
    else if (node->kind == NODE_TABLE)
        write_rectangle(out, "table", box, grey);
    else if (node->kind == NODE_BOX)
        write_rectangle(out, "box", box, grey);
    else if (node->kind == NODE_SUM)
        write_sum(canvas, node);
    else if (is_upright(node))
        write_gate(canvas, node);
}

/* ---- Lettering ---- */

static void letter_table(struct canvas *canvas, const struct node *table, struct point centre)
{
    struct point title = moved(centre, table->facing, -TITLE_OFFSET);
    write_text(&canvas->out, "title", title, NORTH, FONT_SIZE, table->title.text);
    for (size_t i = 0; i < table->link_count; i++) {
        const struct link *link = links_into(canvas->diagram, table) + i;
        struct point at = {pixel_of(canvas, link->port.at).x, centre.y};
        open_text(&canvas->out, "weight", moved(at, link->port.side, WEIGHT_OFFSET), NORTH,
                  TINY_FONT_SIZE);
        nlfsr_writef(&canvas->out, "%u</text>\n", link->weight);
    }
}

static void letter_box(struct writer *out, const struct node *box, struct point centre)
{
    if (box->title.text[0] != '\0') {
        open_text(out, "title", moved(centre, SOUTH, TITLE_OFFSET), NORTH, FONT_SIZE);
        nlfsr_writef(out, "%s%s</text>\n", box->is_part ? PART_OF : "", box->title.text);
        centre.y += NOTE_OFFSET;
    }
    write_text(out, "note", centre, NORTH, SMALL_FONT_SIZE, box->note.text);
}

static void letter_symbol(struct canvas *canvas, const struct node *node)
{
    struct writer *out = &canvas->out;
    struct area line = outline_of(canvas, node->area, 0);
    struct point centre = centre_of(line);
    const char *title = node->title.text;
    if (node->kind == NODE_CELL)
        write_text(out, "index", centre, NORTH,
                   strlen(title) > CELL_DIGITS ? SMALL_FONT_SIZE : FONT_SIZE, title);
    else if (node->kind == NODE_FOLD)
        write_text(out, "ellipsis", centre, NORTH, FONT_SIZE, "&#183; &#183; &#183;");
    else if (node->kind == NODE_CHAIN)
        write_text(out, "chain", edge_of(line, EAST), WEST, LARGE_FONT_SIZE, title);
    else if (node->kind == NODE_OUTPUT)
        write_text(out, "output", moved(edge_of(line, WEST), EAST, TAG_GAP), EAST, FONT_SIZE,
                   title);
    else if (node->kind == NODE_ENABLE)
        write_text(out, "note", centre_of(tab_outline(canvas, node)), NORTH, TINY_FONT_SIZE,
                   "enable");
    else if (node->kind == NODE_TABLE)
        letter_table(canvas, node, centre);
    else if (node->kind == NODE_BOX)
        letter_box(out, node, centre);
}

static void letter_tag(struct canvas *canvas, const struct tag *tag)
{
    int gap = is_vertical(tag->side) ? TAG_GAP + FONT_SIZE / 2 : TAG_GAP;
    struct point at = moved(pixel_of(canvas, tag->at), tag->side, gap);
    write_text(&canvas->out, tag->is_caption ? "caption" : "name", at, tag->side, FONT_SIZE,
               tag->text);
}

static void letter_legend(struct canvas *canvas)
{
    struct point at = {BORDER, canvas->legend_top};
    for (size_t i = 0; i < canvas->diagram->nodes.count; i++) {
        const struct node *node = &canvas->diagram->nodes.at[i];
        if (!is_in_legend(node))
            continue;
        open_text(&canvas->out, "legend", at, EAST, FONT_SIZE);
        nlfsr_writef(&canvas->out, "%s = %s</text>\n", node->number, node->name.text);
        at.y += LEGEND_PITCH;
    }
}

/* ---- The whole figure ---- */

static void write_header(struct canvas *canvas)
{
    struct writer *out = &canvas->out;
    const nlfsr_register *reg = canvas->diagram->reg;
    int width = canvas->width;
    nlfsr_writef(out,
                 "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                 "viewBox=\"0 0 %d %d\">\n",
                 width, canvas->height, width, canvas->height);
    nlfsr_writef(out, "<title>A feedback shift register of %zu bit%s</title>\n", reg->bits.count,
                 reg->bits.count == 1 ? "" : "s");
    write_rectangle(out, "page", (struct area){0, 0, width, canvas->height}, white);
}

static void write_figure(struct canvas *canvas, struct point *pixels)
{
    struct writer *out = &canvas->out;
    const struct diagram *diagram = canvas->diagram;
    const struct sheet *sheet = canvas->sheet;
    write_header(canvas);

    nlfsr_write(out, "<g fill=\"none\" stroke=\"#000\" stroke-width=\"1.3\">\n");
    for (size_t i = 0; i < diagram->nodes.count; i++)
        write_symbol(canvas, &diagram->nodes.at[i]);
    for (size_t i = 0; i < sheet->corners.count; i++)
        pixels[i] = pixel_of(canvas, sheet->corners.at[i]);
    for (size_t i = 0; i < sheet->wires.count; i++) {
        const struct wire *wire = &sheet->wires.at[i];
        write_line(out, pixels + wire->first, wire->count, wire->ends);
    }

    nlfsr_writef(out,
                 "</g>\n<g font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%d\" "
                 "text-anchor=\"middle\">\n",
                 FONT_SIZE);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        letter_symbol(canvas, &diagram->nodes.at[i]);
    for (size_t i = 0; i < sheet->tags.count; i++)
        letter_tag(canvas, &sheet->tags.at[i]);
    letter_legend(canvas);
    nlfsr_write(out, "</g>\n</svg>\n");
}

char *nlfsr_diagram_svg(const struct diagram *diagram, const struct sheet *sheet,
                        nlfsr_error *error)
{
    struct canvas canvas = {.diagram = diagram, .sheet = sheet};
    struct point *pixels = NULL;
    char *text = NULL;
    if (ALLOCATE(canvas.lines, (size_t)sheet->height, error) &&
        ALLOCATE(pixels, sheet->corners.count, error)) {
        squeeze(&canvas);
        make_room_for_legend(&canvas);
        write_figure(&canvas, pixels);
        text = nlfsr_writer_finish(&canvas.out, error);
    }
    free(canvas.lines);
    free(pixels);
    return text;
}
