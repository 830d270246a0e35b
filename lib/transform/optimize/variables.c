/* The fewest feedback variables, by branch and bound.
 *
 * The same search first re-solves small parts of the best placement, which improves it quickly at
 * any size. Then it takes the whole, under a rising bound, which proves what it can. */
#include "transform/optimize/search.h"

enum {
    MAX_FREE_ITEMS = 256, /* bounds the recursion */
    NEIGHBOURHOOD = 10,
    STEPS_PER_NEIGHBOURHOOD = 100000
};

struct saved_bound {
    uint32_t *at;
    uint32_t value;
};

/* Invariant: `readers` and `used` count the items placed in the trial, and undoing the trail gives
 * the terminal bits back the intervals that they started with. */
struct cover {
    struct search *search;
    uint32_t *readers; /* for each bit, the placed terms that read it */
    size_t used;       /* the bits that have readers */
    size_t best;       /* in the best placement */
    uint32_t free_items[MAX_FREE_ITEMS];
    size_t free_count;
    struct saved_bound *trail; /* the bounds on terminal bits that placing has narrowed */
    size_t trail_length;
    uint64_t random;
};

static uint32_t random_below(struct cover *cover, size_t bound)
{
    cover->random = hash_mix(cover->random, 0x2545f4914f6cdd1dU) + 1;
    return (uint32_t)((cover->random >> 16) % bound);
}

/* An item's term without its inputs. */
static struct term state_part(const struct cover *cover, size_t item)
{
    const struct placement *placement = cover->search->placement;
    return without_inputs(placement->reg, placement->items[item].term);
}

static void narrow(struct cover *cover, uint32_t *bound, uint32_t value)
{
    if (*bound != value)
        cover->trail[cover->trail_length++] = (struct saved_bound){bound, *bound};
    *bound = value;
}

static void widen_to(struct cover *cover, size_t trail_length)
{
    while (cover->trail_length > trail_length) {
        cover->trail_length--;
        *cover->trail[cover->trail_length].at = cover->trail[cover->trail_length].value;
    }
}

static void place(struct cover *cover, size_t item, uint32_t distance)
{
    struct placement *placement = cover->search->placement;
    struct terminal *own = &placement->chains[placement->items[item].chain];
    nlfsr_search_place(cover->search, item, distance);
    narrow(cover, &own->high, MIN(own->high, own->top - distance));
    struct term term = state_part(cover, item);
    for (size_t i = 0; i < term.degree; i++) {
        uint32_t bit = term.vars[i] - distance;
        struct terminal *chain = &placement->chains[placement->reg->bits.at[bit].chain];
        narrow(cover, &chain->low, MAX(chain->low, bit + placement->margin));
        cover->used += cover->readers[bit]++ == 0;
    }
    cover->search->spent += 4 + 2 * term.degree;
}

static void unplace(struct cover *cover, size_t item, size_t trail_length)
{
    struct term term = state_part(cover, item);
    for (size_t i = 0; i < term.degree; i++)
        cover->used -= --cover->readers[term.vars[i] - cover->search->trial[item]] == 0;
    nlfsr_search_remove(cover->search, item);
    widen_to(cover, trail_length);
}

static size_t new_variables(const struct cover *cover, struct term term, uint32_t distance)
{
    size_t count = 0;
    for (size_t i = 0; i < term.degree; i++)
        count += cover->readers[term.vars[i] - distance] == 0;
    return count;
}

/* How urgent an item is, 0 meaning that it has no place within the bound. Those that cannot be had
 * for free come first, and then those with the fewest places. */
static size_t rank_item(const struct cover *cover, size_t item, size_t bound)
{
    struct search *search = cover->search;
    struct range range = nlfsr_placement_range(search->placement, &search->placement->items[item]);
    struct term term = state_part(cover, item);
    size_t places = 0;
    bool is_free = false;
    for (uint32_t k = range.least; k <= range.most; k++) {
        size_t count = new_variables(cover, term, k);
        if (cover->used + count > bound || !fits_at(search, item, k))
            continue;
        places++;
        is_free = is_free || count == 0;
    }
    search->spent += (2 + term.degree) * (2 + (size_t)range.most - MIN(range.least, range.most));
    return places + (is_free && places > 1 ? NLFSR_MAX_BITS : 0);
}

static enum outcome extend(struct cover *cover, size_t bound);

/* Tries an item's places, the cheapest first, and equal ones from a random start. */
static enum outcome branch(struct cover *cover, size_t item, size_t bound)
{
    struct search *search = cover->search;
    struct range range = nlfsr_placement_range(search->placement, &search->placement->items[item]);
    struct term term = state_part(cover, item);
    uint32_t width = range.most - range.least + 1;
    uint32_t start = random_below(cover, width);
    size_t trail_length = cover->trail_length;
    for (size_t cost = 0; cost <= term.degree && cover->used + cost <= bound; cost++) {
        if (!nlfsr_search_spend(search, width * (1 + term.degree)))
            return GAVE_UP;
        for (uint32_t i = start; i < start + width; i++) {
            uint32_t k = range.least + (i < width ? i : i - width);
            if (new_variables(cover, term, k) != cost || !fits_at(search, item, k))
                continue;
            place(cover, item, k);
            enum outcome outcome = extend(cover, bound);
            unplace(cover, item, trail_length);
            if (outcome != IMPOSSIBLE)
                return outcome;
        }
    }
    return IMPOSSIBLE;
}

/* Places the free items so that at most `bound` variables are read, and keeps the result. */
static enum outcome extend(struct cover *cover, size_t bound)
{
    size_t chosen = NLFSR_NONE;
    size_t least_rank = SIZE_MAX;
    for (size_t i = 0; i < cover->free_count && least_rank; i++) {
        size_t item = cover->free_items[i];
        size_t rank =
            cover->search->trial[item] == UNPLACED ? rank_item(cover, item, bound) : SIZE_MAX;
        chosen = rank < least_rank ? item : chosen;
        least_rank = MIN(least_rank, rank);
    }
    if (least_rank == 0 || cover->used > bound)
        return IMPOSSIBLE;
    if (chosen != NLFSR_NONE)
        return branch(cover, chosen, bound);
    VERIFY(cover->used <= cover->best);
    nlfsr_search_keep(cover->search);
    cover->best = cover->used;
    return FOUND;
}

/* Starts a trial from the best placement. */
static void place_all(struct cover *cover)
{
    struct search *search = cover->search;
    widen_to(cover, 0);
    nlfsr_search_reset(search);
    memset(cover->readers, 0, search->placement->reg->bits.count * sizeof *cover->readers);
    cover->used = 0;
    for (size_t i = 0; i < search->placement->item_count; i++)
        place(cover, i, search->placement->items[i].distance);
}

/* Takes the free items out again. The others must then narrow the terminal bits afresh. */
static void release_free_items(struct cover *cover)
{
    struct search *search = cover->search;
    for (size_t i = 0; i < cover->free_count; i++)
        unplace(cover, cover->free_items[i], 0);
    for (size_t i = 0; i < search->placement->item_count; i++) {
        uint32_t distance = search->trial[i];
        if (distance == UNPLACED)
            continue;
        unplace(cover, i, cover->trail_length);
        place(cover, i, distance);
    }
}

static void set_free(struct cover *cover, size_t item)
{
    for (size_t i = 0; i < cover->free_count; i++)
        if (cover->free_items[i] == item)
            return;
    if (can_move(&cover->search->placement->items[item]) && cover->free_count < MAX_FREE_ITEMS)
        cover->free_items[cover->free_count++] = (uint32_t)item;
}

/* A variable can go only if all its readers move, so they are freed together. */
static void free_readers(struct cover *cover, size_t item)
{
    const struct placement *placement = cover->search->placement;
    struct term term = state_part(cover, item);
    if (term.degree == 0)
        return;
    size_t bit = term.vars[random_below(cover, term.degree)] - placement->items[item].distance;
    for (size_t i = 0; i < placement->item_count; i++)
        if (term_has(state_part(cover, i), bit + placement->items[i].distance))
            set_free(cover, i);
    cover->search->spent += 2 * placement->item_count;
}

/* A placement as good as the best replaces it, so the search drifts across plateaus. */
static void improve_locally(struct cover *cover)
{
    struct search *search = cover->search;
    size_t items = search->placement->item_count;
    uint64_t stop = search->stop;
    for (size_t idle = 0; idle < items * items && nlfsr_search_spend(search, 1); idle++) {
        size_t before = cover->best;
        place_all(cover);
        cover->free_count = 0;
        for (size_t i = 0; i < NEIGHBOURHOOD / 2 && cover->free_count < NEIGHBOURHOOD; i++) {
            free_readers(cover, random_below(cover, items));
            set_free(cover, random_below(cover, items));
        }
        release_free_items(cover);
        search->stop = MIN(stop, search->spent + STEPS_PER_NEIGHBOURHOOD +
                                     16 * search->placement->reg->bits.count * cover->free_count);
        if (extend(cover, before - (before > 0)) != FOUND)
            extend(cover, before);
        search->stop = stop;
        idle = cover->best < before ? 0 : idle;
    }
}

static size_t prove_bound(struct cover *cover)
{
    const struct placement *placement = cover->search->placement;
    place_all(cover);
    cover->free_count = 0;
    size_t movable = 0;
    size_t bound = 0;
    for (size_t i = 0; i < placement->item_count; i++) {
        bound = MAX(bound, state_part(cover, i).degree);
        if (can_move(&placement->items[i]) && movable++ < MAX_FREE_ITEMS)
            set_free(cover, i);
    }
    if (movable > MAX_FREE_ITEMS)
        return bound;
    release_free_items(cover);
    while (bound < cover->best && extend(cover, bound) == IMPOSSIBLE)
        bound++;
    return bound;
}

bool nlfsr_minimize_variables(struct search *search, nlfsr_optimum *optimum)
{
    const struct placement *placement = search->placement;
    size_t narrowings = 0;
    for (size_t i = 0; i < placement->item_count; i++)
        narrowings += 1 + placement->items[i].term.degree;
    struct cover cover = {.search = search};
    bool ok = ALLOCATE(cover.readers, placement->reg->bits.count, search->error) &&
              ALLOCATE(cover.trail, narrowings, search->error);
    if (ok) {
        place_all(&cover);
        cover.best = cover.used;
        nlfsr_search_allow(search, 2);
        improve_locally(&cover);
        nlfsr_search_allow(search, 1);
        optimum->lower_bound = prove_bound(&cover);
        optimum->cost = cover.best;
        widen_to(&cover, 0);
    }
    free(cover.readers);
    free(cover.trail);
    return ok;
}
