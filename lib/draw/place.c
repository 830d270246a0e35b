/* This file lays the cells out in rows, has bands.c place the gates, stacks the result, and works
 * out where each link ends. It leaves far more room between the tiers than the wires will need,
 * since what they leave empty is taken out again. */
#include "draw/place.h"

#include "draw/bands.h"

#include <limits.h>

/* These are in steps of the grid. */
enum {
    BROKEN_ROW = 200,  /* the length of the rows of a chain that is too long for one */
    XOR_ROOM = 3,      /* on each side of an XOR that stands between cells */
    ENTRY_ROOM = 5,    /* before a cell that does not take the bit on its left */
    NAME_GAP = 5,      /* from a chain's name to what is on its right */
    LEAST_CHANNEL = 6, /* between two tiers */
    MOST_CHANNEL = 24,
    MARGIN = 24 /* round everything, for wires and names */
};

/* ---- Rows ---- */

static int room_for_xor(const struct diagram *diagram, const struct link *link)
{
    const struct node *source = source_of(diagram, link);
    return is_upright(source) ? MAX(XOR_ROOM, upright_half_width(source) + 1) : XOR_ROOM;
}

/* Lays a node from the column `x` on, and returns the column after it. */
static int lay_node(const struct diagram *diagram, struct node *node, int x)
{
    struct link *links = links_into(diagram, node);
    if (node->kind == NODE_SUM) {
        for (size_t i = 1; i < node->link_count; i++) {
            int room = room_for_xor(diagram, &links[i]);
            links[i].port.at.x = x + room;
            x += 2 * room;
        }
        int last = links[node->link_count - 1].port.at.x;
        node->area = (struct area){links[1].port.at.x - 1, -1, last + 1, 1};
        return x;
    }

    if (x > 0 && node->link_count > 0) {
        const struct node *source = source_of(diagram, links);
        if (source->kind != NODE_SUM || !source->in_row)
            x += ENTRY_ROOM;
    }
    node->area = area_around((struct point){x + CELL_HALF_WIDTH, 0}, CELL_HALF_WIDTH, 2);
    return node->area.right;
}

static struct node *in_sequence(const struct diagram *diagram, size_t index)
{
    return &diagram->nodes.at[diagram->sequence.at[index]];
}

static size_t chain_at(const struct diagram *diagram, size_t index)
{
    return diagram->reg->bits.at[in_sequence(diagram, index)->home.bit].chain;
}

/* A row may end only between two cells, or before the XORs that stand between two. */
static bool can_break_before(const struct diagram *diagram, size_t index)
{
    return in_sequence(diagram, index - 1)->kind == NODE_CELL &&
           in_sequence(diagram, index)->kind != NODE_FOLD;
}

/* Lays the nodes of the sequence from `first` on, until their chain ends or the row is longer than
 * `limit`. Returns the index of the first that is left. */
static size_t lay_row(struct layout *layout, size_t first, int limit, struct row *row)
{
    const struct diagram *diagram = layout->diagram;
    *row = (struct row){.chain = chain_at(diagram, first)};
    size_t next = first;
    while (next < diagram->sequence.count && chain_at(diagram, next) == row->chain) {
        if (row->end > limit && can_break_before(diagram, next))
            break;
        struct node *node = in_sequence(diagram, next++);
        node->row = layout->rows.count;
        row->end = lay_node(diagram, node, row->end);
    }
    return next;
}

static bool lay_rows(struct layout *layout)
{
    struct diagram *diagram = layout->diagram;
    size_t first = 0;
    while (first < diagram->sequence.count) {
        bool carries_on = first > 0 && chain_at(diagram, first - 1) == chain_at(diagram, first);
        if (carries_on && in_sequence(diagram, first)->link_count == 0) {
            struct link link = {.from = diagram->sequence.at[first - 1],
                                .to = diagram->sequence.at[first]};
            if (!nlfsr_diagram_add_link(diagram, link, layout->error))
                return false;
        }

        struct row row;
        size_t next = lay_row(layout, first, LONGEST_ROW, &row);
        if (carries_on || row.end > LONGEST_ROW)
            next = lay_row(layout, first, BROKEN_ROW, &row);
        in_sequence(diagram, next - 1)->ends_row = true;
        if (!PUSH(layout->rows, row, layout->error))
            return false;
        first = next;
    }
    return true;
}

/* Gives each node that is not in a row the row of its home, and hangs each enable's tab. */
static void join_rows(struct diagram *diagram)
{
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        struct node *node = &diagram->nodes.at[i];
        if (node->in_row || node->kind == NODE_INPUT)
            continue;
        const struct node *cell = &diagram->nodes.at[diagram->cells[node->home.bit]];
        node->row = cell->row;
        if (node->kind == NODE_ENABLE) {
            node->area = cell->area;
            node->area.top = cell->area.bottom + 1;
            node->area.bottom = node->area.top + 1;
            links_into(diagram, node)->port.at.x = centre_of(cell->area).x;
        }
    }
}

static bool add_chain_names(struct layout *layout)
{
    struct diagram *diagram = layout->diagram;
    int right = 0;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.at[i].kind == NODE_SUM)
            right = MIN(right, diagram->nodes.at[i].area.left);
    right -= NAME_GAP;

    for (size_t r = 0; r < layout->rows.count; r++) {
        const struct chain *chain = &diagram->reg->chains.at[layout->rows.at[r].chain];
        size_t index = 0;
        struct home home = {.bit = chain->start};
        if (!nlfsr_diagram_add_node(diagram, NODE_CHAIN, home, &index, layout->error))
            return false;
        struct node *node = &diagram->nodes.at[index];
        memcpy(node->title.text, chain->name.text, sizeof chain->name.text);
        node->row = r;
        int steps = steps_for(text_width(chain->name.text, LARGE_FONT_SIZE));
        node->area = (struct area){right - steps, -1, right, 1};
    }
    return true;
}

/* ---- Stacking ---- */

/* Sets the pitch of a band, and returns its height from the middle of the row. */
static int measure_band(struct band *band)
{
    int channel = LEAST_CHANNEL + 2 * band->links / MAX(band->tiers, 1);
    band->pitch = 2 * TIER_HALF_HEIGHT + MIN(channel, MOST_CHANNEL);
    return (band->tiers + 1) * band->pitch;
}

static void stack_rows(struct layout *layout)
{
    int y = MARGIN;
    for (size_t r = 0; r < layout->rows.count; r++) {
        struct row *row = &layout->rows.at[r];
        row->y = y + measure_band(&row->bands[false]);
        y = row->y + measure_band(&row->bands[true]);
    }
    layout->diagram->height = y + MARGIN;
}

/* Moves every node to its tier, and the whole diagram clear of the left margin. */
static void move_nodes(struct layout *layout)
{
    struct diagram *diagram = layout->diagram;
    struct area extent = {0};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        extent = area_union(extent, diagram->nodes.at[i].area);
    int right = MARGIN - extent.left;
    diagram->width = extent.right + right + MARGIN;

    for (size_t i = 0; i < diagram->nodes.count; i++) {
        struct node *node = &diagram->nodes.at[i];
        const struct row *row = &layout->rows.at[node->row];
        int offset = (node->tier + 1) * row->bands[node->home.below].pitch;
        int down = node->home.below ? row->y + offset : row->y - offset;
        struct area area = node->area;
        node->area = (struct area){area.left + right, area.top + down, area.right + right,
                                   area.bottom + down};
    }
    for (size_t i = 0; i < diagram->links.count; i++)
        diagram->links.at[i].port.at.x += right;
}

/* ---- Ports ---- */

static struct port port_at(const struct node *node, int x, enum direction side, int reach)
{
    return (struct port){{x, edge_of(node->area, side).y}, side, reach};
}

/* A term enters its XOR from the side that its wire comes from. */
static void set_sum_ports(const struct diagram *diagram, const struct node *sum)
{
    struct link *links = links_into(diagram, sum);
    links[0].port = exit_port(sum, opposite(sum->facing));
    int y = centre_of(sum->area).y;
    for (size_t i = 1; i < sum->link_count; i++) {
        const struct node *source = source_of(diagram, &links[i]);
        int from = centre_of(source->area).y;
        bool from_below = source->kind == NODE_INPUT || from == y ? sum->home.below : from > y;
        links[i].port =
            port_at(sum, links[i].port.at.x, from_below ? SOUTH : NORTH, GRID - XOR_RADIUS);
    }
}

/* Returns a key that puts the inputs of an upright gate in an order in which they need not cross.
 * That is the order of their sources, except that wires which must first pass the gate and then
 * turn back into it are nested, with the longest outermost. */
static int input_key(const struct diagram *diagram, const struct node *gate,
                     const struct node *source)
{
    if (source->kind == NODE_INPUT)
        return INT_MIN;
    struct point from = edge_of(source->area, source->kind == NODE_CELL ? NORTH : source->facing);
    struct point to = centre_of(gate->area);
    int across = from.x - to.x;
    bool turns_back = gate->facing == SOUTH ? from.y > to.y : from.y < to.y;
    if (!turns_back)
        return across;
    return across < 0 ? -2 * diagram->width - across : 2 * diagram->width - across;
}

static void set_upright_ports(const struct diagram *diagram, const struct node *gate)
{
    struct link *links = links_into(diagram, gate);
    int keys[MAX_LINKS];
    for (size_t i = 0; i < gate->link_count; i++)
        keys[i] = input_key(diagram, gate, source_of(diagram, &links[i]));
    sort_links(links, keys, gate->link_count);

    struct port middle = exit_port(gate, opposite(gate->facing));
    for (size_t i = 0; i < gate->link_count; i++) {
        int offset = (2 * (int)i + 1 - (int)gate->link_count) * PIN_PITCH / 2;
        links[i].port = middle;
        links[i].port.at.x += offset;
        if (gate->kind == NODE_OR) {
            /* The back of an OR gate is a parabola. */
            int half = gate_half_width(gate->area);
            links[i].port.reach +=
                OR_HOLLOW - OR_HOLLOW * offset * offset * GRID * GRID / (half * half);
        }
    }
}

static void set_ports(const struct diagram *diagram, const struct node *node)
{
    struct link *links = links_into(diagram, node);
    if (node->kind == NODE_SUM) {
        set_sum_ports(diagram, node);
    } else if (is_upright(node)) {
        set_upright_ports(diagram, node);
    } else if (node->kind == NODE_BOX) {
        int reach = TIER_HALF_HEIGHT * GRID - BOX_HALF_HEIGHT;
        for (size_t i = 0; i < node->link_count; i++)
            links[i].port = port_at(node, links[i].port.at.x, links[i].port.side, reach);
    } else if (node->kind == NODE_ENABLE) {
        links->port = port_at(node, links->port.at.x, SOUTH, TAB_REACH);
    } else if (node->link_count > 0) {
        links->port = exit_port(node, WEST);
    }
}

/* The wire from a row's last cell back to its first, or to the start of a feedback line, runs over
 * the row. In a Galois form it is then the wire that the terms hang from. */
static void set_detour(const struct layout *layout, struct link *link)
{
    const struct diagram *diagram = layout->diagram;
    const struct node *source = source_of(diagram, link);
    const struct node *reader = &diagram->nodes.at[link->to];
    if (!source->ends_row || source->row != reader->row)
        return;

    const struct row *row = &layout->rows.at[reader->row];
    struct area detour = {reader->area.left, 0, source->area.right - 1, diagram->height};
    if (reader->kind == NODE_CELL) {
        const struct band *band = &row->bands[false];
        detour.top = row->y - (band->tiers + 1) * band->pitch + TIER_HALF_HEIGHT;
        link->detour = detour;
    } else if (link->port.side == EAST && !reader->home.below && detour.left < detour.right) {
        detour.top = link->port.at.y + 1;
        link->detour = detour;
    }
}

static bool place(struct layout *layout)
{
    struct diagram *diagram = layout->diagram;
    if (!lay_rows(layout))
        return false;
    join_rows(diagram);
    if (!nlfsr_layout_bands(layout) || !add_chain_names(layout))
        return false;
    stack_rows(layout);
    move_nodes(layout);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        set_ports(diagram, &diagram->nodes.at[i]);
    for (size_t i = 0; i < diagram->links.count; i++)
        set_detour(layout, &diagram->links.at[i]);
    return true;
}

bool nlfsr_diagram_place(struct diagram *diagram, nlfsr_error *error)
{
    struct layout layout = {.diagram = diagram, .error = error};
    bool ok = place(&layout);
    free(layout.rows.at);
    return ok;
}
