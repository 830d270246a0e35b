/* This file makes each link into a wire, or else into a "stub", which is a short wire from a name.
 *
 * The wires of one node's value form a "net". Straight and short links are mostly taken first,
 * and each goes the cheapest way to its source or to a wire of its net. If even that way would be a
 * tangle, the link becomes a stub. A gate that a stub names is then given a "flag", which is an
 * arrow from the gate to its name. Cells and inputs need none.
 *
 * The points just outside each port are reserved, so it is rare that a port is walled in by other
 * wires. If one is, the routing starts again, and serves that port first. If that does not help,
 * long names give way to numbers, which a legend explains. */
#include "draw/route.h"

#include "draw/maze.h"

#include <nlfsr/export.h>

enum {
    PORCH = 2, /* the points that are reserved outside a port */
    LONGEST_PORCH = 12,
    MOST_READERS = 8, /* A named gate with more readers has stubs for them all. */
    MOST_ATTEMPTS = 24,
    FULL_NAME_ATTEMPTS = 2, /* After so many, a number stands for each name that is not short. */
    SHORT_NAME = 4,
    MAX_EXITS = 3,

    /* These say what a wire may cost beyond its length. A wire is better than a number, so
     * one from a gate with no name may cost more. */
    ALLOWANCE = 6 * TURN_COST + 24 * CROSSING_COST,
    NAMELESS_ALLOWANCE = 3 * ALLOWANCE,
    STUB_ALLOWANCE = 4 * ALLOWANCE,

    /* Once the searches have examined so many points, only short and simple wires are tried. Each
     * later attempt has fewer. */
    MOST_EFFORT = 4000000,
    SHORT_WIRE = 80,
    HURRIED_ALLOWANCE = 2 * TURN_COST + 2 * CROSSING_COST
};

_Static_assert(FIRST_OWNER + NLFSR_MAX_DRAWING_PARTS <= UINT16_MAX, "each part can be an owner");

struct net {
    struct area extent; /* covers its exits and its wires */
    bool has_stub;
    bool shows_name; /* Its wires lead to a flag, or to an output of the same name. */
};

/* The links are routed in the order of rising ranks. */
struct task {
    int rank;
    size_t link;
};

/* These come first. Any other link has a positive rank. */
enum { URGENT_RANK = -5, STRAIGHT_RANK, STUB_RANK, DETOUR_RANK, HANGING_RANK };

struct router {
    struct diagram *diagram;
    struct sheet *sheet;
    struct maze maze;
    struct net *nets;   /* for each node */
    bool *urgent_flags; /* for each node, whether its flag once found no room */
    struct task *tasks; /* for each link */
    size_t numbers;     /* how many nodes have been given one */
    int attempts;       /* including the present one */
    bool is_stuck;      /* In this attempt, a stub or a flag has found no room. */
    nlfsr_error *error;
};

static uint16_t net_owner(size_t node)
{
    return (uint16_t)(FIRST_OWNER + node);
}

static uint16_t link_owner(const struct router *router, size_t link)
{
    return (uint16_t)(FIRST_OWNER + router->diagram->nodes.count + link);
}

/* Lists the ports at which a node's value can leave, and returns how many there are. A cell has one
 * on its right too, but that is blocked if another cell is drawn there. */
static size_t list_exits(const struct node *node, struct port exits[MAX_EXITS])
{
    size_t count = 0;
    exits[count++] = exit_port(node, node->facing);
    if (node->kind == NODE_CELL && !node->ends_row) {
        exits[count++] = exit_port(node, NORTH);
        exits[count++] = exit_port(node, SOUTH);
    }
    return count;
}

/* ---- Preparing the sheet ---- */

/* Wires may cross the line of a sum between its XOR gates. */
static void block_sum(struct router *router, const struct node *sum)
{
    int y = centre_of(sum->area).y;
    for (int x = sum->area.left; x <= sum->area.right; x++)
        *spot_at(router->sheet, (struct point){x, y}) =
            (struct spot){.owner = {PASSIVE, FREE}, .wired = {true, false}};
    for (size_t i = 1; i < sum->link_count; i++) {
        struct point centre = {links_into(router->diagram, sum)[i].port.at.x, y};
        nlfsr_sheet_block(router->sheet, area_around(centre, 1, 1));
    }
}

/* Reserves the points outside a port, as far as they are free or belong to the owner `replaced`. */
static void reserve_porch(struct sheet *sheet, struct port port, int length, uint16_t owner,
                          uint16_t replaced)
{
    for (int distance = 1; distance <= length; distance++) {
        struct spot *spot = spot_at(sheet, moved(port.at, port.side, distance));
        uint16_t *axis = &spot->owner[is_vertical(port.side)];
        if (*axis != FREE && *axis != replaced)
            return;
        *axis = owner;
    }
}

static void reserve_exits(struct router *router, size_t index)
{
    struct port exits[MAX_EXITS];
    size_t count = list_exits(&router->diagram->nodes.at[index], exits);
    struct net *net = &router->nets[index];
    *net = (struct net){.extent = area_around(exits[0].at, 0, 0)};
    for (size_t i = 0; i < count; i++) {
        net->extent = area_union(net->extent, area_around(exits[i].at, 0, 0));
        reserve_porch(router->sheet, exits[i], PORCH, net_owner(index), FREE);
    }
}

/* A wire into a cell may have only one point at which it can turn, so no other may cross there. */
static void reserve_entrance(struct router *router, size_t index)
{
    const struct link *link = &router->diagram->links.at[index];
    uint16_t owner = link_owner(router, index);
    reserve_porch(router->sheet, link->port, PORCH, owner, net_owner(link->from));
    struct spot *turn = spot_at(router->sheet, moved(link->port.at, link->port.side, PORCH));
    if (link->port.reach == 0 && turn->owner[false] == owner && turn->owner[true] == FREE)
        turn->owner[true] = owner;
}

static bool prepare_sheet(struct router *router)
{
    const struct diagram *diagram = router->diagram;
    nlfsr_sheet_clear(router->sheet);
    if (!nlfsr_sheet_start(router->sheet, diagram->width, diagram->height, router->error))
        return false;

    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const struct node *node = &diagram->nodes.at[i];
        if (node->kind == NODE_SUM)
            block_sum(router, node);
        else if (node->kind != NODE_INPUT)
            nlfsr_sheet_block(router->sheet, node->area);
    }
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.at[i].readers > 0 && diagram->nodes.at[i].kind != NODE_INPUT)
            reserve_exits(router, i);
    for (size_t i = 0; i < diagram->links.count; i++)
        reserve_entrance(router, i);

    /* Longer porches leave lanes by which the wires of a crowded gate can get out sideways. */
    int length = MIN(PORCH + router->attempts - 1, LONGEST_PORCH);
    for (size_t i = 0; i < diagram->links.count; i++) {
        uint16_t owner = link_owner(router, i);
        reserve_porch(router->sheet, diagram->links.at[i].port, length, owner, owner);
    }
    return true;
}

/* ---- Wires, stubs and flags ---- */

static bool has_own_name(const struct node *node)
{
    return node->name.text[0] != '\0';
}

/* Returns what the stubs and the flag of a node say. */
static const char *stub_text(struct router *router, struct node *node)
{
    bool is_too_long =
        router->attempts > FULL_NAME_ATTEMPTS && strlen(node->name.text) > SHORT_NAME;
    if (has_own_name(node) && !is_too_long)
        return node->name.text;
    if (node->number[0] == '\0')
        nlfsr_format(node->number, sizeof node->number, "#%zu", ++router->numbers);
    return node->number;
}

static bool is_always_stub(const struct node *source)
{
    return source->kind == NODE_INPUT ||
           (is_gate(source) && has_own_name(source) && source->readers > MOST_READERS);
}

static bool has_detour(const struct link *link)
{
    return link->detour.bottom > 0;
}

static struct end end_at_port(const struct link *link)
{
    return (struct end){link->inverted ? TIP_BUBBLE : TIP_ARROW, link->port.reach};
}

/* Returns the end of a wire that leaves a node's exit, or branches from its net. */
static struct end end_at_source(const struct node *source, struct point point)
{
    struct port exits[MAX_EXITS];
    size_t count = list_exits(source, exits);
    for (size_t i = 0; i < count; i++)
        if (same_point(point, exits[i].at))
            return (struct end){TIP_PLAIN, exits[i].reach};
    return (struct end){TIP_DOT, 0};
}

/* Lays the path that the maze has found. */
static bool lay_path(struct router *router, uint16_t owner, struct end first, struct end last)
{
    const struct end ends[2] = {first, last};
    return nlfsr_sheet_add_wire(router->sheet, router->maze.path.at, router->maze.path.count, owner,
                                ends, router->error);
}

static void extend_net(struct router *router, size_t node)
{
    struct area *extent = &router->nets[node].extent;
    for (size_t i = 0; i < router->maze.path.count; i++)
        *extent = area_union(*extent, area_around(router->maze.path.at[i], 0, 0));
}

/* Writes a name at the end of the path that the maze has found. */
static bool tag_path(struct router *router, const char *name)
{
    const struct point *path = router->maze.path.at;
    struct tag tag = {.at = path[0], .side = direction_between(path[1], path[0]), .text = name};
    return nlfsr_sheet_add_tag(router->sheet, tag, router->error);
}

static bool try_wire(struct router *router, size_t index, bool *laid)
{
    const struct link *link = &router->diagram->links.at[index];
    const struct node *source = source_of(router->diagram, link);
    struct net *net = &router->nets[link->from];
    struct port exits[MAX_EXITS];
    struct quest quest = {.start = link->port,
                          .reserved = link_owner(router, index),
                          .net = net_owner(link->from),
                          .exits = exits,
                          .exit_count = list_exits(source, exits),
                          .target = net->extent,
                          .forbidden = link->detour,
                          .allowance = has_own_name(source) ? ALLOWANCE : NAMELESS_ALLOWANCE};
    if (has_detour(link))
        quest.allowance += 2 * VERTICAL_COST * (source->area.bottom - link->detour.top);
    if (router->maze.effort > MOST_EFFORT / (size_t)router->attempts) {
        if (distance_to(source->area, link->port.at) > SHORT_WIRE)
            return true;
        quest.allowance = HURRIED_ALLOWANCE;
    }
    if (!nlfsr_maze_search(&router->maze, router->sheet, &quest, router->error))
        return false;
    if (router->maze.path.count == 0)
        return true;

    *laid = true;
    const struct node *reader = &router->diagram->nodes.at[link->to];
    if (reader->kind == NODE_OUTPUT && strcmp(reader->title.text, source->name.text) == 0)
        net->shows_name = true;
    extend_net(router, link->from);
    struct end first = end_at_source(source, router->maze.path.at[0]);
    return lay_path(router, quest.net, first, end_at_port(link));
}

static bool add_stub(struct router *router, struct task *task)
{
    const struct link *link = &router->diagram->links.at[task->link];
    const char *name = stub_text(router, source_of(router->diagram, link));
    router->nets[link->from].has_stub = true;

    struct quest quest = {.start = link->port,
                          .reserved = link_owner(router, task->link),
                          .name = name,
                          .allowance = STUB_ALLOWANCE};
    if (!nlfsr_maze_search(&router->maze, router->sheet, &quest, router->error))
        return false;
    if (router->maze.path.count == 0) {
        task->rank = URGENT_RANK - router->attempts;
        router->is_stuck = true;
        return true;
    }
    return lay_path(router, PASSIVE, (struct end){TIP_PLAIN, 0}, end_at_port(link)) &&
           tag_path(router, name);
}

static bool add_flag(struct router *router, size_t index)
{
    struct node *gate = &router->diagram->nodes.at[index];
    struct quest quest = {.start = exit_port(gate, gate->facing),
                          .name = stub_text(router, gate),
                          .net = net_owner(index),
                          .allowance = STUB_ALLOWANCE};
    if (!nlfsr_maze_search(&router->maze, router->sheet, &quest, router->error))
        return false;
    if (router->maze.path.count == 0) {
        router->urgent_flags[index] = true;
        router->is_stuck = true;
        return true;
    }
    router->nets[index].shows_name = true;
    extend_net(router, index);
    struct end last = end_at_source(gate, router->maze.path.at[router->maze.path.count - 1]);
    if (!lay_path(router, quest.net, (struct end){TIP_ARROW, 0}, last))
        return false;

    /* Later wires of the net may branch from the flag, but not from the tip of its arrow. */
    nlfsr_sheet_block(router->sheet, area_around(router->maze.path.at[0], 0, 0));
    return tag_path(router, quest.name);
}

/* Looks for room beside a straight stretch of wire, from its start on. */
static bool find_caption_room(const struct sheet *sheet, struct point from, struct point to,
                              struct tag *tag)
{
    enum direction heading = direction_between(from, to);
    enum direction side = is_vertical(heading) ? EAST : NORTH;
    for (tag->at = moved(from, heading, 1); !same_point(tag->at, to);
         tag->at = moved(tag->at, heading, 1)) {
        if (spot_at(sheet, tag->at)->owner[!is_vertical(heading)] != FREE)
            continue;
        tag->side = side;
        if (nlfsr_sheet_is_free(sheet, nlfsr_tag_area(*tag)))
            return true;
        tag->side = opposite(side);
        if (nlfsr_sheet_is_free(sheet, nlfsr_tag_area(*tag)))
            return true;
    }
    return false;
}

/* Writes a gate's name beside its wire, as near to the gate as there is room. It may be left out,
 * since no stub refers to it. */
static bool add_caption(struct router *router, size_t index)
{
    struct sheet *sheet = router->sheet;
    struct tag tag = {.text = router->diagram->nodes.at[index].name.text, .is_caption = true};
    for (size_t i = 0; i < sheet->wires.count; i++) {
        const struct wire *wire = &sheet->wires.at[i];
        const struct point *corners = sheet->corners.at + wire->first;
        for (size_t k = 1; wire->owner == net_owner(index) && k < wire->count; k++)
            if (find_caption_room(sheet, corners[k - 1], corners[k], &tag))
                return nlfsr_sheet_add_tag(sheet, tag, router->error);
    }
    return true;
}

/* ---- The order of routing ---- */

static int rank_of(const struct diagram *diagram, const struct link *link)
{
    const struct node *source = source_of(diagram, link);
    if (is_always_stub(source))
        return STUB_RANK;
    struct point from = centre_of(source->area);
    struct point to = link->port.at;
    bool is_in_line = is_vertical(link->port.side) ? from.x == to.x : from.y == to.y;
    if (is_in_line && direction_between(to, from) == link->port.side)
        return STRAIGHT_RANK;
    if (has_detour(link))
        return DETOUR_RANK;

    /* Terms that hang from the wire of a row's last cell come straight down if they are early. */
    bool hangs = source->ends_row && link->port.side == NORTH &&
                 source->row == diagram->nodes.at[link->to].row;
    if (hangs)
        return HANGING_RANK;

    /* A gate with several readers comes late, and its longest wire is the trunk for the others. */
    int length = distance_to(source->area, to);
    return is_gate(source) && source->readers > 1 ? 2 * (diagram->width + diagram->height) - length
                                                  : length;
}

static int compare_tasks(const void *first, const void *second)
{
    const struct task *a = first;
    const struct task *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->link > b->link) - (a->link < b->link);
}

static bool route_link(struct router *router, struct task *task)
{
    const struct link *link = &router->diagram->links.at[task->link];
    const struct node *source = source_of(router->diagram, link);
    bool is_output = router->diagram->nodes.at[link->to].kind == NODE_OUTPUT;
    bool wants_wire = !is_always_stub(source) || (is_output && source->kind != NODE_INPUT);
    bool laid = false;
    if (wants_wire && !try_wire(router, task->link, &laid))
        return false;
    return laid || add_stub(router, task);
}

static bool attempt(struct router *router)
{
    const struct diagram *diagram = router->diagram;
    router->is_stuck = false;
    router->numbers = 0;
    router->maze.effort = 0;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        diagram->nodes.at[i].number[0] = '\0';
    if (!prepare_sheet(router))
        return false;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (router->urgent_flags[i] && !add_flag(router, i))
            return false;

    qsort(router->tasks, diagram->links.count, sizeof *router->tasks, compare_tasks);
    for (size_t i = 0; i < diagram->links.count; i++)
        if (!route_link(router, &router->tasks[i]))
            return false;

    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const struct net *net = &router->nets[i];
        if (is_gate(&diagram->nodes.at[i]) && net->has_stub && !net->shows_name &&
            !add_flag(router, i))
            return false;
    }
    return true;
}

static bool route(struct router *router)
{
    const struct diagram *diagram = router->diagram;
    for (size_t i = 0; i < diagram->links.count; i++)
        router->tasks[i] = (struct task){rank_of(diagram, &diagram->links.at[i]), i};

    do {
        if (router->attempts++ == MOST_ATTEMPTS)
            return FAIL(router->error, NLFSR_ERROR_LIMIT, "the wires are too dense to draw");
        if (!attempt(router))
            return false;
    } while (router->is_stuck);

    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const struct node *node = &diagram->nodes.at[i];
        bool is_untitled = is_gate(node) && strcmp(node->title.text, node->name.text) != 0;
        if (is_untitled && has_own_name(node) && !router->nets[i].shows_name &&
            !add_caption(router, i))
            return false;
    }
    return true;
}

bool nlfsr_diagram_route(struct diagram *diagram, struct sheet *sheet, nlfsr_error *error)
{
    struct router router = {.diagram = diagram, .sheet = sheet, .error = error};
    bool ok = ALLOCATE(router.nets, diagram->nodes.count, error) &&
              ALLOCATE(router.urgent_flags, diagram->nodes.count, error) &&
              ALLOCATE(router.tasks, diagram->links.count, error) && route(&router);
    nlfsr_maze_clear(&router.maze);
    free(router.nets);
    free(router.urgent_flags);
    free(router.tasks);
    return ok;
}
