/* This file finds the cheapest way for a wire, by an A* search.
 *
 * A "state" is a point together with the axis along which the wire came to it. The search keeps to
 * a window round its start, so its memory does not grow with the height of the figure. Ties are
 * broken by the number of the state, so the same wire is found on every platform. */
#include "draw/maze.h"

enum {
    WINDOW = 400,      /* A wire goes at most so many steps up or down from its start. */
    BRANCH_RANGE = 16, /* A branch to a name leaves its net within so many steps of the start. */
    /* Turning into a line of the grid that is still empty costs this, as it adds to the height. */
    NEW_LINE_COST = 3,
    /* Once its patience is spent, the search expects the rest of a wire to cost a quarter more than
     * it must. It may then miss the best way, but it does not try all that are nearly as good. */
    PATIENCE = 200000,
    PESSIMISM = 4,
    HUGGING_COST = 2,  /* for each step along the side of a symbol */
    CRAMPING_COST = 24 /* for joining or crossing a wire right beside a symbol */
};

struct visit {
    int cost;        /* 0 if the state has not been reached */
    uint8_t heading; /* the direction in which the wire came */
    bool turned;     /* whether it came to the point before along the other axis */
    bool is_start;
};

struct candidate {
    int estimate; /* of the cost of the whole wire */
    int cost;
    uint32_t state;
};

struct search {
    struct maze *maze;
    const struct sheet *sheet;
    const struct quest *quest;
    int top, bottom; /* the window */
    int limit;       /* the most that the wire may cost */
    nlfsr_error *error;
};

static uint32_t state_at(const struct search *search, struct point point, bool vertical)
{
    return (uint32_t)((point.y - search->top) * search->sheet->width + point.x) * 2 + vertical;
}

static struct point point_of(const struct search *search, uint32_t state)
{
    int index = (int)(state / 2);
    return (struct point){index % search->sheet->width, search->top + index / search->sheet->width};
}

static uint32_t state_before(const struct search *search, uint32_t state)
{
    const struct visit *visit = &search->maze->visits[state];
    enum direction heading = (enum direction)visit->heading;
    struct point point = moved(point_of(search, state), heading, -1);
    return state_at(search, point, is_vertical(heading) != visit->turned);
}

/* ---- The queue, which is a binary heap ---- */

/* Of two that promise the same, the one that has come further is nearer to an answer. */
static bool comes_first(struct candidate a, struct candidate b)
{
    if (a.estimate != b.estimate)
        return a.estimate < b.estimate;
    return a.cost != b.cost ? a.cost > b.cost : a.state < b.state;
}

static bool enqueue(struct maze *maze, struct candidate candidate, nlfsr_error *error)
{
    if (!PUSH(maze->queue, candidate, error))
        return false;
    size_t i = maze->queue.count - 1;
    for (; i > 0 && comes_first(candidate, maze->queue.at[(i - 1) / 2]); i = (i - 1) / 2)
        maze->queue.at[i] = maze->queue.at[(i - 1) / 2];
    maze->queue.at[i] = candidate;
    return true;
}

static struct candidate dequeue(struct maze *maze)
{
    struct candidate *heap = maze->queue.at;
    struct candidate first = heap[0];
    size_t count = --maze->queue.count;
    size_t i = 0;
    for (size_t child = 1; child < count; child = 2 * i + 1) {
        if (child + 1 < count && comes_first(heap[child + 1], heap[child]))
            child++;
        if (!comes_first(heap[child], heap[count]))
            break;
        heap[i] = heap[child];
        i = child;
    }
    heap[i] = heap[count];
    return first;
}

/* ---- Steps ---- */

static int least_remaining(const struct quest *quest, struct point point, bool vertical)
{
    if (quest->name)
        return 0;
    struct area target = quest->target;
    bool must_turn = vertical ? point.x < target.left || point.x > target.right
                              : point.y < target.top || point.y > target.bottom;
    int across = distance_to(target, (struct point){point.x, target.top});
    int down = distance_to(target, (struct point){target.left, point.y});
    return HORIZONTAL_COST * across + VERTICAL_COST * down + (must_turn ? TURN_COST : 0);
}

static bool reach(struct search *search, struct point point, struct visit visit)
{
    struct maze *maze = search->maze;
    bool vertical = is_vertical((enum direction)visit.heading);
    uint32_t state = state_at(search, point, vertical);
    int known = maze->visits[state].cost;
    if (known != 0 && known <= visit.cost)
        return true;
    int remaining = least_remaining(search->quest, point, vertical);
    if (visit.cost + remaining > search->limit)
        return true;
    if (known == 0 && !PUSH(maze->visited, state, search->error))
        return false;
    maze->visits[state] = visit;
    int estimate = visit.cost + remaining;
    if (maze->effort > PATIENCE)
        estimate += remaining / PESSIMISM;
    return enqueue(maze, (struct candidate){estimate, visit.cost, state}, search->error);
}

/* Tells whether the wire may take one axis of a point. */
static bool is_open(const struct quest *quest, const struct spot *spot, bool vertical)
{
    uint16_t owner = spot->owner[vertical];
    return !spot->wired[vertical] &&
           (owner == FREE || owner == quest->reserved || owner == quest->net);
}

static bool is_at_signal(const struct search *search, struct point point, enum direction heading)
{
    const struct quest *quest = search->quest;
    if (quest->name)
        return false;
    const struct spot *spot = spot_at(search->sheet, point);
    for (size_t i = 0; spot->owner[false] == SOLID && i < quest->exit_count; i++)
        if (same_point(point, quest->exits[i].at) && heading == opposite(quest->exits[i].side))
            return true;
    return can_join(spot, quest->net);
}

static bool is_solid(const struct sheet *sheet, struct point point)
{
    return spot_at(sheet, point)->owner[false] == SOLID;
}

static bool is_beside_symbol(const struct sheet *sheet, struct point point, bool vertical)
{
    enum direction across = vertical ? EAST : SOUTH;
    return !is_solid(sheet, point) &&
           (is_solid(sheet, moved(point, across, 1)) || is_solid(sheet, moved(point, across, -1)));
}

static bool step(struct search *search, struct point from, const struct visit *before,
                 enum direction heading)
{
    const struct sheet *sheet = search->sheet;
    struct point point = moved(from, heading, 1);
    if (point.x <= 0 || point.x >= sheet->width - 1 || point.y <= search->top ||
        point.y >= search->bottom || distance_to(search->quest->forbidden, point) == 0)
        return true;
    bool vertical = is_vertical(heading);
    const struct spot *spot = spot_at(sheet, point);
    bool is_end = is_at_signal(search, point, heading);
    if (!is_end && !is_open(search->quest, spot, vertical))
        return true;

    struct visit visit = {.cost = before->cost, .heading = (uint8_t)heading};
    visit.cost += vertical ? VERTICAL_COST : HORIZONTAL_COST;
    visit.turned = vertical != is_vertical((enum direction)before->heading);
    if (visit.turned)
        visit.cost += TURN_COST + (vertical || sheet->is_used[point.y] ? 0 : NEW_LINE_COST);
    bool crosses = !is_end && !is_open(search->quest, spot, !vertical);
    if (crosses)
        visit.cost += CROSSING_COST;
    if (is_beside_symbol(sheet, point, vertical))
        visit.cost += is_end || crosses ? CRAMPING_COST : HUGGING_COST;
    return reach(search, point, visit);
}

/* A wire cannot turn where it crosses another, nor so near its port that an arrowhead is bent. */
static bool may_turn(const struct search *search, struct point point, const struct visit *visit)
{
    const struct port *start = &search->quest->start;
    if (visit->is_start ||
        (start->reach == 0 && same_point(point, moved(start->at, start->side, 1))))
        return false;
    bool vertical = is_vertical((enum direction)visit->heading);
    return is_open(search->quest, spot_at(search->sheet, point), !vertical);
}

static bool expand(struct search *search, uint32_t state)
{
    struct visit visit = search->maze->visits[state];
    struct point point = point_of(search, state);
    enum direction heading = (enum direction)visit.heading;
    if (!step(search, point, &visit, heading))
        return false;
    if (!may_turn(search, point, &visit))
        return true;
    enum direction across = is_vertical(heading) ? EAST : SOUTH;
    return step(search, point, &visit, across) && step(search, point, &visit, opposite(across));
}

/* ---- Starts and ends ---- */

/* A name needs two straight steps of wire before it, and must not cover the wire itself. */
static bool is_at_room_for_name(const struct search *search, uint32_t state)
{
    const struct visit *visits = search->maze->visits;
    if (visits[state].turned || visits[state_before(search, state)].is_start)
        return false;
    struct tag tag = {.at = point_of(search, state), .text = search->quest->name};
    tag.side = (enum direction)visits[state].heading;
    struct area area = nlfsr_tag_area(tag);
    if (!is_open(search->quest, spot_at(search->sheet, tag.at), !is_vertical(tag.side)) ||
        !nlfsr_sheet_is_free(search->sheet, area))
        return false;
    for (; !visits[state].is_start; state = state_before(search, state))
        if (distance_to(area, point_of(search, state)) == 0)
            return false;
    return true;
}

static bool is_finished(const struct search *search, uint32_t state)
{
    const struct visit *visit = &search->maze->visits[state];
    if (visit->is_start)
        return false;
    if (search->quest->name)
        return is_at_room_for_name(search, state);
    return is_at_signal(search, point_of(search, state), (enum direction)visit->heading);
}

static bool start_at(struct search *search, struct point point, enum direction heading)
{
    struct visit visit = {.cost = 1, .heading = (uint8_t)heading, .is_start = true};
    uint32_t state = state_at(search, point, is_vertical(heading));
    if (search->maze->visits[state].cost == 0 && !PUSH(search->maze->visited, state, search->error))
        return false;
    search->maze->visits[state] = visit;
    return step(search, point, &visit, heading);
}

static bool start_branches(struct search *search)
{
    struct area range = area_around(search->quest->start.at, BRANCH_RANGE, BRANCH_RANGE);
    for (int y = range.top; y <= range.bottom; y++) {
        for (int x = range.left; x <= range.right; x++) {
            struct point point = {x, y};
            if (!is_on_sheet(search->sheet, point) ||
                !can_join(spot_at(search->sheet, point), search->quest->net))
                continue;
            for (enum direction heading = EAST; heading < DIRECTIONS; heading++)
                if (!start_at(search, point, heading))
                    return false;
        }
    }
    return true;
}

static bool trace_back(struct search *search, uint32_t state)
{
    struct maze *maze = search->maze;
    for (; !maze->visits[state].is_start; state = state_before(search, state))
        if (!PUSH(maze->path, point_of(search, state), search->error))
            return false;
    return PUSH(maze->path, point_of(search, state), search->error);
}

static bool explore(struct search *search)
{
    struct maze *maze = search->maze;
    const struct quest *quest = search->quest;
    if (!start_at(search, quest->start.at, quest->start.side))
        return false;
    if (quest->name && quest->net != FREE && !start_branches(search))
        return false;

    while (maze->queue.count > 0) {
        struct candidate next = dequeue(maze);
        if (next.cost != maze->visits[next.state].cost)
            continue;
        if (is_finished(search, next.state))
            return trace_back(search, next.state);
        if (!expand(search, next.state))
            return false;
    }
    return true;
}

bool nlfsr_maze_search(struct maze *maze, const struct sheet *sheet, const struct quest *quest,
                       nlfsr_error *error)
{
    size_t states = 2 * (size_t)sheet->width * (size_t)MIN(sheet->height, 2 * WINDOW + 1);
    if (!maze->visits && !ALLOCATE(maze->visits, states, error))
        return false;
    for (size_t i = 0; i < maze->visited.count; i++)
        maze->visits[maze->visited.at[i]].cost = 0;
    maze->visited.count = 0;
    maze->queue.count = 0;
    maze->path.count = 0;

    struct point start = quest->start.at;
    struct search search = {.maze = maze, .sheet = sheet, .quest = quest, .error = error};
    search.top = MAX(start.y - WINDOW, 0);
    search.bottom = MIN(start.y + WINDOW, sheet->height - 1);
    search.limit = least_remaining(quest, start, is_vertical(quest->start.side)) + quest->allowance;
    if (!quest->name && (quest->target.bottom <= search.top || quest->target.top >= search.bottom))
        return true;

    bool ok = explore(&search);
    maze->effort += maze->visited.count;
    return ok;
}

void nlfsr_maze_clear(struct maze *maze)
{
    free(maze->visits);
    free(maze->visited.at);
    free(maze->queue.at);
    free(maze->path.at);
}
