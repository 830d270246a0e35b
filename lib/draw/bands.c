/* This file places the gates, so that a tap can most often run straight from its cell.
 *
 * Each band has a "skyline", which is the first free tier in each column. A node takes the lowest
 * tier that is clear of the skyline and of the gates that it reads. Wires can cross the line of a
 * sum but not a box, so boxes are placed last and end up outermost.
 *
 * An operand is "near" if it is a cell of the same row, or a gate already placed in the same band.
 * Most upright gates sit by their near operands, and point away from the row. An "aimed" gate sits
 * at the input that it drives instead, and points back towards the row. */
#include "draw/bands.h"

#include <limits.h>

/* These are in steps of the grid. */
enum {
    LEAST_XOR_PITCH = 3,
    XOR_PITCH = 4,
    FAR_XOR_PITCH = 6, /* leaves room for a name or an aimed gate */
    LEAD = 2,          /* from a gate to the nearest place where its wire can turn */
    STRAY = 24,        /* A gate follows its operands only so far beyond the ends of its row. */
    GATE_SEARCH = 14,  /* An upright gate is tried this far to each side of its operands. */
    COLUMNS = LONGEST_ROW + 2 * OVERHANG
};

/* What counts against a place for an upright gate, beside each step that its wires go sideways. */
enum { BEND_COST = 3, TIER_COST = 30, COVERED_WIRE_COST = 14 };

/* Nodes are placed in these phases, and within one in the order of the diagram. */
enum phase { FIRST_GATES, LINES, BOXES, PHASES };

struct column {
    uint16_t skyline;
    uint16_t wires; /* those that start in this column, to gates that are not yet placed */
};

struct status {
    bool aimed, placed;
    enum phase phase;
    size_t output; /* the first output that shows the node's value, or NLFSR_NONE */
};

struct placer {
    struct layout *layout;
    struct diagram *diagram;
    struct column *columns; /* COLUMNS for each band */
    struct status *status;  /* for each node */
};

static struct status *status_of_node(const struct placer *placer, const struct node *node)
{
    return &placer->status[node - placer->diagram->nodes.at];
}

static struct row *row_of(const struct placer *placer, const struct node *node)
{
    return &placer->layout->rows.at[node->row];
}

/* Returns a column of a node's band. The outermost stand for all that are beyond them. */
static struct column *column_at(const struct placer *placer, const struct node *node, int x)
{
    size_t index = (size_t)MIN(MAX(x + OVERHANG, 0), COLUMNS - 1);
    return &placer->columns[(node->row * 2 + node->home.below) * COLUMNS + index];
}

static bool shares_band(const struct node *source, const struct node *node)
{
    if (source->kind == NODE_INPUT || source->row != node->row)
        return false;
    return source->in_row || source->home.below == node->home.below;
}

static bool is_near(const struct placer *placer, const struct node *source, const struct node *node)
{
    return shares_band(source, node) && status_of_node(placer, source)->placed;
}

/* An input's name and an aimed gate both go wherever their reader takes them in. */
static bool is_placed_by_reader(const struct placer *placer, const struct node *node)
{
    return node->kind == NODE_INPUT || status_of_node(placer, node)->aimed;
}

/* Returns the column in which a node's value can first run up or down. */
static int column_of(const struct placer *placer, const struct node *node)
{
    int x = centre_of(node->area).x;
    if (node->kind == NODE_CELL ? node->ends_row : !is_upright(node))
        x = moved(edge_of(node->area, node->facing), node->facing, LEAD).x;
    return MIN(MAX(x, -STRAY), row_of(placer, node)->end + STRAY);
}

static int home_column(const struct placer *placer, const struct node *node)
{
    const struct diagram *diagram = placer->diagram;
    return centre_of(diagram->nodes.at[diagram->cells[node->home.bit]].area).x;
}

/* ---- Tiers ---- */

static int skyline(const struct placer *placer, const struct node *node, int left, int right)
{
    int tier = 0;
    for (int x = left; x <= right; x++)
        tier = MAX(tier, column_at(placer, node, x)->skyline);
    return tier;
}

/* Returns the first tier beyond the near operands, from the link at `first` on. */
static int tier_past_operands(const struct placer *placer, const struct node *node, size_t first)
{
    int tier = 0;
    for (size_t i = first; i < node->link_count; i++) {
        const struct node *source =
            source_of(placer->diagram, links_into(placer->diagram, node) + i);
        if (is_near(placer, source, node))
            tier = MAX(tier, source->tier + 1);
    }
    return tier;
}

/* Settles a node in the first tier from `lowest` that is free between two columns. */
static void occupy(struct placer *placer, struct node *node, int lowest, int left, int right)
{
    left = MIN(left, node->area.left - 1);
    right = MAX(right, node->area.right + 1);
    if (node->kind == NODE_SUM || node->kind == NODE_BOX) {
        int lead = moved(edge_of(node->area, node->facing), node->facing, LEAD).x;
        left = MIN(left, lead);
        right = MAX(right, lead);
    }
    int free_tier = skyline(placer, node, left, right);
    node->tier = MAX(lowest, free_tier);
    for (int x = left; x <= right; x++)
        column_at(placer, node, x)->skyline = (uint16_t)(node->tier + 1);

    struct band *band = &row_of(placer, node)->bands[node->home.below];
    band->tiers = MAX(band->tiers, node->tier + 1);
    band->links += (int)node->link_count;
    status_of_node(placer, node)->placed = true;
}

/* Counts the taps of a node among the wires of their columns, or takes them off again. */
static void count_taps(struct placer *placer, const struct node *node, int change)
{
    for (size_t i = 0; i < node->link_count; i++) {
        const struct node *source =
            source_of(placer->diagram, links_into(placer->diagram, node) + i);
        if (source->kind == NODE_CELL && source->row == node->row) {
            struct column *column = column_at(placer, node, column_of(placer, source));
            column->wires = (uint16_t)(column->wires + change);
        }
    }
}

/* ---- Upright gates ---- */

static struct area upright_area(const struct node *node, int x)
{
    int half_height = node->kind == NODE_TABLE ? TIER_HALF_HEIGHT : TIER_HALF_HEIGHT - 1;
    return area_around((struct point){x, 0}, upright_half_width(node), half_height);
}

static void place_aimed(struct placer *placer, struct node *gate, const struct node *reader, int x)
{
    gate->row = reader->row;
    gate->home.below = reader->home.below;
    gate->facing = gate->home.below ? NORTH : SOUTH;
    gate->area = upright_area(gate, x);
    occupy(placer, gate, reader->tier + 1, x, x);
}

static void place_aimed_operands(struct placer *placer, const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = links_into(placer->diagram, node) + i;
        if (placer->status[link->from].aimed)
            place_aimed(placer, source_of(placer->diagram, link), node, link->port.at.x);
    }
}

/* Puts the near operands first, in the order in which a wire that runs with `sign` meets them. Then
 * come the other wires, and last the inputs. Gives the near ones' columns times `sign`, and returns
 * how many they are. */
static size_t order_operands(struct placer *placer, const struct node *node, int sign, int *keys)
{
    struct link *links = links_into(placer->diagram, node);
    size_t near = 0;
    for (size_t i = 0; i < node->link_count; i++) {
        const struct node *source = source_of(placer->diagram, &links[i]);
        if (is_near(placer, source, node)) {
            keys[i] = sign * column_of(placer, source);
            near++;
        } else {
            keys[i] = is_placed_by_reader(placer, source) ? INT_MAX : INT_MAX - 1;
        }
    }
    sort_links(links, keys, node->link_count);
    return near;
}

static int cost_of_place(const struct placer *placer, const struct node *gate, int x,
                         const int *columns, size_t near)
{
    struct area area = upright_area(gate, x);
    int cost = TIER_COST * skyline(placer, gate, area.left - 1, area.right + 1);
    for (int covered = area.left; covered <= area.right; covered++)
        if (column_at(placer, gate, covered)->wires > 0)
            cost += COVERED_WIRE_COST;

    int first_pin = x - ((int)gate->link_count - 1) * PIN_PITCH / 2;
    for (size_t i = 0; i < near; i++) {
        int sideways = abs(first_pin + (int)i * PIN_PITCH - columns[i]);
        cost += sideways + (sideways > 1 ? BEND_COST : 0);
    }
    return cost;
}

static void place_upright(struct placer *placer, struct node *gate)
{
    int columns[MAX_LINKS] = {home_column(placer, gate)};
    size_t near = order_operands(placer, gate, 1, columns);
    if (near == 0)
        columns[near++] = home_column(placer, gate);

    int best = columns[0];
    int least = INT_MAX;
    for (int x = columns[0] - GATE_SEARCH; x <= columns[near - 1] + GATE_SEARCH; x++) {
        int cost = cost_of_place(placer, gate, x, columns, near);
        if (cost < least) {
            least = cost;
            best = x;
        }
    }
    gate->facing = gate->home.below ? SOUTH : NORTH;
    gate->area = upright_area(gate, best);
    occupy(placer, gate, tier_past_operands(placer, gate, 0), best, best);
}

/* ---- Sums ---- */

/* Tells whether a sum is a bit's own feedback, whose line runs back to that bit. */
static bool runs_back(const struct node *sum)
{
    return sum->home.flow == WEST && sum->name.text[0] == '\0';
}

/* Returns the column that suits the XOR for an operand that is not near. `later` of them follow. */
static int far_column(const struct placer *placer, const struct node *sum,
                      const struct node *source, int later)
{
    bool is_late = is_placed_by_reader(placer, source);
    if (runs_back(sum)) {
        /* A wire from a later row comes straight up past the entry of this one. */
        bool is_at_entry = home_column(placer, sum) == CELL_HALF_WIDTH && !sum->home.below;
        if (is_at_entry && !is_late && source->row > sum->row)
            return -FAR_XOR_PITCH;
        return home_column(placer, sum) + later * FAR_XOR_PITCH;
    }
    if (sum->home.flow == WEST)
        return row_of(placer, sum)->end;
    if (is_late)
        return 0;

    /* A wire from the facing band comes straight over. Any other must get round a row. */
    size_t facing_row = sum->home.below ? sum->row + 1 : sum->row - 1;
    bool is_facing =
        source->row == facing_row && (source->in_row || source->home.below != sum->home.below);
    if (is_facing && status_of_node(placer, source)->placed)
        return column_of(placer, source);
    return MAX(row_of(placer, sum)->end, row_of(placer, source)->end) + XOR_PITCH;
}

/* A feedback line starts with the wire from another chain, as if the chains made one ring, unless
 * its own chain's last bit or a gate is there to start it. */
static bool starts_from_afar(const struct placer *placer, const struct node *sum, size_t near)
{
    if (near == 0 || near == sum->link_count || !runs_back(sum))
        return false;
    const struct link *links = links_into(placer->diagram, sum);
    const struct node *first = source_of(placer->diagram, &links[0]);
    return first->kind == NODE_CELL && !first->ends_row &&
           !is_placed_by_reader(placer, source_of(placer->diagram, &links[near]));
}

/* Gives each XOR of a sum its column. The keys are those of order_operands(), so they rise along
 * the line whichever way it runs. */
static void space_xors(struct placer *placer, struct node *sum, int sign, const int *keys,
                       size_t near)
{
    struct link *links = links_into(placer->diagram, sum);
    int along = near > 0 ? keys[0] : -COLUMNS;
    for (size_t i = 1; i < sum->link_count; i++) {
        if (i < near) {
            along = MAX(along + LEAST_XOR_PITCH, keys[i]);
        } else {
            const struct node *source = source_of(placer->diagram, &links[i]);
            int wanted = far_column(placer, sum, source, (int)(sum->link_count - 1 - i));
            along = MAX(along + FAR_XOR_PITCH, sign * wanted);
        }
        links[i].port.at.x = sign * along;
    }
    int first = links[1].port.at.x;
    int last = sign * along;
    sum->area = (struct area){MIN(first, last) - 1, -1, MAX(first, last) + 1, 1};
    links[0].port.at.x = first - sign * XOR_PITCH;
}

/* Tells whether an operand is a line or a box whose value leaves the same way as the sum's. */
static bool runs_alongside(const struct node *source, const struct node *sum)
{
    return !source->in_row && source->facing == sum->facing;
}

/* Where a sum adds up several lines or boxes, it starts beyond them all. It carries on from the
 * outermost, and the others come to it in turn, so that none has to cross another or get past it.
 */
static void line_up_operands(struct placer *placer, const struct node *sum, int *keys, size_t near)
{
    struct link *links = links_into(placer->diagram, sum);
    int furthest = INT_MIN;
    int outermost = 0;
    for (size_t i = 0; i < near; i++) {
        const struct node *source = source_of(placer->diagram, &links[i]);
        if (runs_alongside(source, sum)) {
            furthest = MAX(furthest, keys[i]);
            outermost = MAX(outermost, source->tier);
        }
    }
    for (size_t i = 0; i < near; i++) {
        const struct node *source = source_of(placer->diagram, &links[i]);
        if (runs_alongside(source, sum))
            keys[i] = furthest + MIN(outermost - source->tier, STRAY);
    }
    sort_links(links, keys, near);
}

/* Tells whether a node lies wholly beyond the end of a sum or a box, with nothing else in that
 * one's tier as far as the node reaches. */
static bool is_clear_after(const struct placer *placer, const struct node *first,
                           const struct node *node)
{
    int left = first->facing == EAST ? first->area.right + LEAD + 1 : node->area.left - LEAD;
    int right = first->facing == EAST ? node->area.right + LEAD : first->area.left - LEAD - 1;
    return left < node->area.left && node->area.right < right &&
           skyline(placer, node, left, right) <= first->tier;
}

static void place_sum(struct placer *placer, struct node *sum)
{
    int sign = sum->home.flow == EAST ? 1 : -1;
    int keys[MAX_LINKS] = {0};
    size_t near = order_operands(placer, sum, sign, keys);
    sum->facing = sum->home.flow;
    line_up_operands(placer, sum, keys, near);
    struct link *links = links_into(placer->diagram, sum);
    if (starts_from_afar(placer, sum, near)) {
        keys[near] = MIN(-row_of(placer, sum)->end, keys[0] - XOR_PITCH);
        sort_links(links, keys, ++near);
    }
    space_xors(placer, sum, sign, keys, near);

    /* The line carries on from a sum or a box that runs the same way, and so may share its tier.
     * It then claims only the columns after the last that the other has claimed. */
    const struct node *first = source_of(placer->diagram, &links[0]);
    int start = near > 0 ? sign * keys[0] : links[0].port.at.x;
    int lowest = tier_past_operands(placer, sum, 0);
    if (is_near(placer, first, sum) && runs_alongside(first, sum)) {
        lowest = MAX(first->tier, tier_past_operands(placer, sum, 1));
        if (lowest == first->tier && is_clear_after(placer, first, sum))
            start += sign;
    }

    int finish = start;
    if (runs_back(sum))
        finish = home_column(placer, sum);
    else if (sum->name.text[0] == '\0')
        finish = row_of(placer, sum)->end;
    occupy(placer, sum, lowest, MIN(start, finish), MAX(start, finish));
    place_aimed_operands(placer, sum);
}

/* ---- Boxes and outputs ---- */

static int box_text_steps(const struct node *box)
{
    int title = text_width(box->title.text, FONT_SIZE);
    if (box->is_part)
        title += text_width(PART_OF, FONT_SIZE);
    return steps_for(MAX(title, text_width(box->note.text, SMALL_FONT_SIZE))) + 2;
}

/* A box is as wide as its near operands, which run straight into it. The others enter from the
 * side that is away from the row. */
static void place_box(struct placer *placer, struct node *box)
{
    int columns[MAX_LINKS] = {0};
    size_t near = order_operands(placer, box, 1, columns);
    struct link *links = links_into(placer->diagram, box);
    int left = near > 0 ? columns[0] : home_column(placer, box);
    int right = left;
    int x = left - PIN_PITCH;
    for (size_t i = 0; i < box->link_count; i++) {
        if (i == near)
            x = left - XOR_PITCH;
        x = i < near ? MAX(x + PIN_PITCH, columns[i]) : x + XOR_PITCH;
        links[i].port.at.x = x;
        links[i].port.side = (i < near) == box->home.below ? NORTH : SOUTH;
        right = MAX(right, x);
    }

    int missing = box_text_steps(box) - (right - left);
    int margin = MAX(CELL_HALF_WIDTH, (missing + 1) / 2);
    box->area = (struct area){left - margin, -TIER_HALF_HEIGHT, right + margin, TIER_HALF_HEIGHT};
    box->facing = box->home.flow;
    occupy(placer, box, tier_past_operands(placer, box, 0), left, right);
}

/* The first output of a node that faces east is put in line with it. */
static void place_output(struct placer *placer, struct node *output, bool is_first)
{
    const struct node *source = source_of(placer->diagram, links_into(placer->diagram, output));
    bool is_near_source = is_near(placer, source, output);
    int start = is_near_source ? column_of(placer, source) : row_of(placer, output)->end;
    int left = start + XOR_PITCH;
    int steps = steps_for(text_width(output->title.text, FONT_SIZE)) + 1;
    bool in_line = is_first && is_near_source && source->facing == EAST &&
                   (source->ends_row || !source->in_row);
    if (in_line)
        left = MAX(left, source->area.right + XOR_PITCH);
    output->area = (struct area){left, -1, left + steps, 1};

    if (in_line && source->ends_row)
        status_of_node(placer, output)->placed = true;
    else if (in_line && is_clear_after(placer, source, output))
        occupy(placer, output, source->tier, left, left);
    else
        occupy(placer, output, tier_past_operands(placer, output, 0), start, left);
}

static void place_first_output(struct placer *placer, const struct node *node)
{
    size_t output = status_of_node(placer, node)->output;
    if (output != NLFSR_NONE)
        place_output(placer, &placer->diagram->nodes.at[output], true);
}

/* ---- The order of placing ---- */

static bool has_operand_in_band(const struct diagram *diagram, const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (shares_band(source_of(diagram, links_into(diagram, node) + i), node))
            return true;
    return false;
}

static bool is_aimed_at(const struct diagram *diagram, const struct node *gate,
                        const struct node *reader)
{
    if (!is_upright(gate) || gate->readers != 1)
        return false;
    if (reader->kind != NODE_SUM && reader->kind != NODE_ENABLE)
        return false;
    bool reader_is_at_row = reader->in_row || reader->kind == NODE_ENABLE;
    return (reader_is_at_row && gate->row == reader->row) || !has_operand_in_band(diagram, gate);
}

static void survey(struct placer *placer, struct node *node)
{
    struct status *status = status_of_node(placer, node);
    status->placed = node->in_row || node->kind == NODE_ENABLE || node->kind == NODE_INPUT;
    status->phase = is_upright(node) ? FIRST_GATES : node->kind == NODE_SUM ? LINES : BOXES;
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = links_into(placer->diagram, node) + i;
        const struct node *source = source_of(placer->diagram, link);
        struct status *operand = &placer->status[link->from];
        operand->aimed = is_aimed_at(placer->diagram, source, node);
        if (is_gate(source) && !operand->aimed && shares_band(source, node))
            status->phase = MAX(status->phase, operand->phase);
        if (node->kind == NODE_OUTPUT && operand->output == NLFSR_NONE)
            operand->output = link->to;
    }
    if (is_gate(node) && !node->in_row)
        count_taps(placer, node, 1);
}

static void place_node(struct placer *placer, struct node *node)
{
    if (node->kind == NODE_OUTPUT) {
        place_output(placer, node, false);
        return;
    }
    count_taps(placer, node, -1);
    if (node->kind == NODE_SUM)
        place_sum(placer, node);
    else if (node->kind == NODE_BOX)
        place_box(placer, node);
    else
        place_upright(placer, node);
    place_first_output(placer, node);
}

static void place_all(struct placer *placer)
{
    struct node *nodes = placer->diagram->nodes.at;
    size_t count = placer->diagram->nodes.count;
    for (size_t i = 0; i < count; i++)
        placer->status[i].output = NLFSR_NONE;
    for (size_t i = 0; i < count; i++)
        survey(placer, &nodes[i]);

    for (size_t i = 0; i < count; i++) {
        if (nodes[i].in_row || nodes[i].kind == NODE_ENABLE)
            place_aimed_operands(placer, &nodes[i]);
        if (nodes[i].ends_row)
            place_first_output(placer, &nodes[i]);
    }
    for (enum phase phase = FIRST_GATES; phase < PHASES; phase++) {
        for (size_t i = 0; i < count; i++) {
            const struct status *status = &placer->status[i];
            if (status->phase == phase && !status->placed && !status->aimed)
                place_node(placer, &nodes[i]);
        }
    }
}

bool nlfsr_layout_bands(struct layout *layout)
{
    struct placer placer = {.layout = layout, .diagram = layout->diagram};
    bool ok = ALLOCATE(placer.columns, layout->rows.count * 2 * COLUMNS, layout->error) &&
              ALLOCATE(placer.status, layout->diagram->nodes.count, layout->error);
    if (ok)
        place_all(&placer);
    free(placer.columns);
    free(placer.status);
    return ok;
}
