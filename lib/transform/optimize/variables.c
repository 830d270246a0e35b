/* This file minimises the feedback variables, by branch and bound. Moving a term changes the bits
 * that it reads, so the aim is to move the terms until they share as many bits as they can.
 *
 * The one search, complete_trial(), starts from a trial in which some items are left out. We call
 * those "loose". It tries to put them back so that no more than a given number of bits is read,
 * taking first the item with the least choice. The terminal bits are not chosen beforehand. Each
 * item that is placed narrows their ranges, and that narrows the ranges of the other items.
 *
 * The search is used in two ways. The first gets up to half of the effort, and the second the rest.
 *
 * 1. improve_locally() loosens a few items of the best placement, places them anew, and repeats.
 *    That improves a register of any size quickly, but proves nothing.
 * 2. prove_bound() loosens every item that can move, and searches under a bound that rises by one
 *    at a time. Each bound that is shown to be impossible raises the lower bound, and the first
 *    that can be met is the optimum. */
#include "transform/optimize/variables.h"

enum {
    /* The search recurses once for each loose item, so this bounds its stack. */
    MAX_LOOSE_ITEMS = 256,
    /* A round of local improvement loosens about this many items, which is few enough to search. */
    ITEMS_PER_ROUND = 10,
    /* So that one hard round cannot take all the effort, it gives up after a fixed number of steps,
     * and some more for each bit that each loose item might go to. */
    STEPS_PER_ROUND = 100000,
    STEPS_PER_BIT_AND_ITEM = 16
};

/* This records one end of a terminal bit's range as it was before an item narrowed it. */
struct narrowing {
    uint32_t *end;
    uint32_t old_value;
};

/* Invariants:
 * - `readers` and `variables` count the items that are placed in the trial.
 * - Undoing the whole trail gives the terminal bits the ranges that they started with. */
struct solver {
    struct search *search;
    uint32_t *readers; /* for each bit: the number of placed items that read it */
    size_t variables;  /* the number of bits that have readers */
    size_t best;       /* the same number for the best placement */
    uint32_t loose[MAX_LOOSE_ITEMS];
    size_t loose_count;
    struct narrowing *trail; /* a stack of the narrowings that are in force */
    size_t trail_length;
    uint64_t random; /* the generator always starts from 0, so that results can be repeated */
};

/* The constant is arbitrary, but the forms that are found depend on it. */
static uint32_t random_below(struct solver *solver, size_t limit)
{
    solver->random = hash_mix(solver->random, 0x2545f4914f6cdd1dU) + 1;
    return (uint32_t)((solver->random >> 16) % limit);
}

/* Gives an item's term without its inputs, which do not count as feedback variables. */
static inline struct term state_part(const struct solver *solver, size_t item)
{
    const struct placement *placement = solver->search->placement;
    return without_inputs(placement->reg, placement->items[item].term);
}

static struct range range_of(const struct solver *solver, size_t item)
{
    const struct placement *placement = solver->search->placement;
    return nlfsr_placement_range(placement, &placement->items[item]);
}

/* Moves one end of a terminal bit's range, in a way that can be undone. */
static void narrow(struct solver *solver, uint32_t *end, uint32_t value)
{
    solver->trail[solver->trail_length++] = (struct narrowing){.end = end, .old_value = *end};
    *end = value;
}

/* Undoes the latest narrowings, until the trail has this length. */
static void undo_narrowings(struct solver *solver, size_t trail_length)
{
    while (solver->trail_length > trail_length) {
        solver->trail_length--;
        const struct narrowing *narrowing = &solver->trail[solver->trail_length];
        *narrowing->end = narrowing->old_value;
    }
}

/* Puts an item into the trial. The terminal bit of its chain can then be no higher than its bin,
 * and those of its variables' chains can be no lower than the variables, plus the margin. */
static void place_item(struct solver *solver, size_t item, uint32_t distance)
{
    struct placement *placement = solver->search->placement;
    nlfsr_search_place(solver->search, item, distance);

    struct placed_chain *own = &placement->chains[placement->items[item].chain];
    if (own->terminal.most > own->top - distance)
        narrow(solver, &own->terminal.most, own->top - distance);

    struct term term = state_part(solver, item);
    size_t variables = solver->variables;
    for (size_t i = 0; i < term.degree; i++) {
        uint32_t bit = term.vars[i] - distance;
        struct range *terminal = &placement->chains[placement->reg->bits.at[bit].chain].terminal;
        if (terminal->least < bit + placement->margin)
            narrow(solver, &terminal->least, bit + placement->margin);

        if (solver->readers[bit] == 0)
            variables++;
        solver->readers[bit]++;
    }
    solver->variables = variables;
    solver->search->spent += 4 + 2 * term.degree;
}

/* Takes an item out of the trial. Its narrowings stay until the caller undoes them. */
static void remove_item(struct solver *solver, size_t item)
{
    struct term term = state_part(solver, item);
    uint32_t distance = solver->search->trial[item];
    size_t variables = solver->variables;
    for (size_t i = 0; i < term.degree; i++) {
        uint32_t bit = term.vars[i] - distance;
        solver->readers[bit]--;
        if (solver->readers[bit] == 0)
            variables--;
    }
    solver->variables = variables;
    nlfsr_search_remove(solver->search, item);
}

/* Counts the bits that a term would read at this distance, and that no placed item reads. */
static size_t new_variables(const struct solver *solver, struct term term, uint32_t distance)
{
    size_t count = 0;
    for (size_t i = 0; i < term.degree; i++)
        if (solver->readers[term.vars[i] - distance] == 0)
            count++;
    return count;
}

/* This is the choice that a loose item has, as the trial stands. */
struct choice {
    size_t bins;   /* the number of bins where it fits and keeps within the bound */
    bool can_wait; /* it has several such bins, and in one of them it adds no variable */
};

static struct choice choice_of(const struct solver *solver, size_t item, size_t bound)
{
    struct search *search = solver->search;
    struct range range = range_of(solver, item);
    struct term term = state_part(solver, item);
    size_t bins = 0;
    bool may_add_none = false;
    for (uint32_t distance = range.least; distance <= range.most; distance++) {
        size_t added = new_variables(solver, term, distance);
        if (solver->variables + added > bound || !fits_at(search, item, distance))
            continue;
        bins++;
        if (added == 0)
            may_add_none = true;
    }

    size_t span = range.most - MIN(range.least, range.most);
    search->spent += (2 + term.degree) * (2 + span);
    return (struct choice){.bins = bins, .can_wait = may_add_none && bins > 1};
}

/* An item that must add a variable, or has only one bin, is likelier to show a dead end early. So
 * those come first, and then those with the fewest bins. */
static bool is_more_urgent(struct choice a, struct choice b)
{
    if (a.can_wait != b.can_wait)
        return b.can_wait;
    return a.bins < b.bins;
}

static enum outcome complete_trial(struct solver *solver, size_t bound);

/* Places an item, searches on from there, and takes it out again. */
static enum outcome try_bin(struct solver *solver, size_t item, uint32_t distance, size_t bound)
{
    size_t trail_length = solver->trail_length;
    place_item(solver, item, distance);
    enum outcome outcome = complete_trial(solver, bound);
    remove_item(solver, item);
    undo_narrowings(solver, trail_length);
    return outcome;
}

/* Tries an item in each of its bins, starting with those where it adds the fewest variables. Bins
 * that are equal in that are taken from a random start, so that the same search can end on another
 * placement each time. */
static enum outcome try_each_bin(struct solver *solver, size_t item, size_t bound)
{
    struct search *search = solver->search;
    struct range range = range_of(solver, item);
    struct term term = state_part(solver, item);
    uint32_t width = range.most - range.least + 1;
    uint32_t start = range.least + random_below(solver, width);

    for (size_t added = 0; added <= term.degree && solver->variables + added <= bound; added++) {
        if (!nlfsr_search_spend(search, width * (1 + term.degree)))
            return GAVE_UP;
        for (uint32_t i = start; i < start + width; i++) {
            uint32_t distance = i <= range.most ? i : i - width; /* wraps round within the range */
            if (new_variables(solver, term, distance) != added || !fits_at(search, item, distance))
                continue;
            enum outcome outcome = try_bin(solver, item, distance, bound);
            if (outcome != IMPOSSIBLE)
                return outcome;
        }
    }
    return IMPOSSIBLE;
}

/* Looks for bins for the loose items that are not placed, such that at most `bound` variables are
 * read, and makes that the best placement. Whatever the outcome, the trial is left as it was. */
static enum outcome complete_trial(struct solver *solver, size_t bound)
{
    size_t next = NLFSR_NONE;
    struct choice most_urgent = {.bins = SIZE_MAX, .can_wait = true};
    for (size_t i = 0; i < solver->loose_count; i++) {
        size_t item = solver->loose[i];
        if (solver->search->trial[item] != UNPLACED)
            continue;
        struct choice choice = choice_of(solver, item, bound);
        if (choice.bins == 0)
            return IMPOSSIBLE;
        if (is_more_urgent(choice, most_urgent)) {
            next = item;
            most_urgent = choice;
        }
    }
    if (next != NLFSR_NONE)
        return try_each_bin(solver, next, bound);

    /* Every item is placed. If none was loose, nothing has checked the bound yet. */
    if (solver->variables > bound)
        return IMPOSSIBLE;
    VERIFY(solver->variables <= solver->best);
    nlfsr_search_keep(solver->search);
    solver->best = solver->variables;
    return FOUND;
}

/* Makes the trial a copy of the best placement, with no item loose. */
static void start_from_best(struct solver *solver)
{
    const struct placement *placement = solver->search->placement;
    undo_narrowings(solver, 0);
    nlfsr_search_reset(solver->search);
    memset(solver->readers, 0, placement->reg->bits.count * sizeof *solver->readers);
    solver->variables = 0;
    solver->loose_count = 0;

    for (size_t i = 0; i < placement->item_count; i++)
        place_item(solver, i, placement->items[i].distance);
}

/* Lists an item as loose, unless it cannot move, is listed already, or the list is full. */
static void loosen(struct solver *solver, size_t item)
{
    if (!can_move(&solver->search->placement->items[item]) ||
        solver->loose_count == MAX_LOOSE_ITEMS)
        return;
    for (size_t i = 0; i < solver->loose_count; i++)
        if (solver->loose[i] == item)
            return;
    solver->loose[solver->loose_count++] = (uint32_t)item;
}

/* Takes the loose items out of a complete trial. The trail cannot undo their narrowings alone, so
 * it is undone whole, and each item that stays is placed again to make its own afresh. */
static void remove_loose_items(struct solver *solver)
{
    struct search *search = solver->search;
    for (size_t i = 0; i < solver->loose_count; i++)
        remove_item(solver, solver->loose[i]);
    undo_narrowings(solver, 0);

    for (size_t i = 0; i < search->placement->item_count; i++) {
        uint32_t distance = search->trial[i];
        if (distance == UNPLACED)
            continue;
        remove_item(solver, i);
        place_item(solver, i, distance);
    }
}

/* Picks at random a bit that the item reads in the best placement. That variable can be saved only
 * if all its readers move, so they are loosened together. */
static void loosen_readers(struct solver *solver, size_t item)
{
    const struct placement *placement = solver->search->placement;
    struct term term = state_part(solver, item);
    if (term.degree == 0)
        return;

    size_t bit = term.vars[random_below(solver, term.degree)] - placement->items[item].distance;
    for (size_t i = 0; i < placement->item_count; i++)
        if (term_has(state_part(solver, i), bit + placement->items[i].distance))
            loosen(solver, i);
    solver->search->spent += 2 * placement->item_count;
}

/* Each pass loosens the readers of one variable and one more item, so it adds about two or more. */
static void loosen_at_random(struct solver *solver)
{
    size_t items = solver->search->placement->item_count;
    for (size_t i = 0; i < ITEMS_PER_ROUND / 2 && solver->loose_count < ITEMS_PER_ROUND; i++) {
        loosen_readers(solver, random_below(solver, items));
        loosen(solver, random_below(solver, items));
    }
}

/* Places a few items of the best placement anew. If that saves no variable, it takes a placement
 * that is just as good, so that the next round has something different to start from. */
static void run_round(struct solver *solver)
{
    struct search *search = solver->search;
    start_from_best(solver);
    loosen_at_random(solver);
    remove_loose_items(solver);

    size_t bits = search->placement->reg->bits.count;
    uint64_t steps = STEPS_PER_ROUND + STEPS_PER_BIT_AND_ITEM * bits * solver->loose_count;
    uint64_t stop = search->stop;
    search->stop = MIN(stop, search->spent + steps);

    size_t as_many = solver->best;
    size_t fewer = as_many > 0 ? as_many - 1 : 0;
    if (complete_trial(solver, fewer) != FOUND)
        complete_trial(solver, as_many);
    search->stop = stop;
}

/* Runs rounds until the effort is spent, or there has been no gain for as many rounds as there are
 * pairs of items. */
static void improve_locally(struct solver *solver)
{
    uint64_t items = solver->search->placement->item_count; /* its square may not fit a size_t */
    for (uint64_t since_gain = 0; since_gain < items * items; since_gain++) {
        if (!nlfsr_search_spend(solver->search, 1))
            return;
        size_t before = solver->best;
        run_round(solver);
        if (solver->best < before)
            since_gain = 0;
    }
}

/* Gives a lower bound on the variables. If it finds the optimum on the way, it keeps that. */
static size_t prove_bound(struct solver *solver)
{
    const struct placement *placement = solver->search->placement;
    start_from_best(solver);

    /* No placement reads fewer bits than its longest term does. */
    size_t bound = 0;
    size_t movable = 0;
    for (size_t i = 0; i < placement->item_count; i++) {
        bound = MAX(bound, state_part(solver, i).degree);
        if (can_move(&placement->items[i]))
            movable++;
    }

    /* A search proves something only if every item that can move is loose. */
    if (movable > MAX_LOOSE_ITEMS)
        return bound;
    for (size_t i = 0; i < placement->item_count; i++)
        loosen(solver, i);
    remove_loose_items(solver);

    for (; bound < solver->best; bound++)
        if (complete_trial(solver, bound) != IMPOSSIBLE)
            break;
    return bound;
}

static void solve(struct solver *solver, nlfsr_optimum *optimum)
{
    start_from_best(solver);
    solver->best = solver->variables;

    nlfsr_search_allow(solver->search, 2);
    improve_locally(solver);
    nlfsr_search_allow(solver->search, 1);
    optimum->lower_bound = prove_bound(solver);
    optimum->cost = solver->best;
    undo_narrowings(solver, 0);
}

bool nlfsr_minimize_variables(struct search *search, nlfsr_optimum *optimum)
{
    /* An item narrows at most one range for its bin, and one for each of its variables. */
    const struct placement *placement = search->placement;
    size_t most_narrowings = 0;
    for (size_t i = 0; i < placement->item_count; i++)
        most_narrowings += 1 + placement->items[i].term.degree;

    struct solver solver = {.search = search};
    bool allocated = ALLOCATE(solver.readers, placement->reg->bits.count, search->meter->error) &&
                     ALLOCATE(solver.trail, most_narrowings, search->meter->error);
    if (allocated)
        solve(&solver, optimum);
    free(solver.readers);
    free(solver.trail);
    return allocated;
}
