/* This file gathers what is added to feeds into as few parts as it can. */
#include "hardware/feeds.h"

#include "base/sort.h"

enum {
    /* These bound the additions to all feeds with the room in their selectors, and the edges of all
     * different windows. Each edge takes a few flip-flops of the controller. */
    MAX_WORK = 1 << 23,
    MAX_EDGES = 1 << 14
};

bool nlfsr_feeds_init(struct feeds *feeds, size_t count, size_t period, nlfsr_error *error)
{
    *feeds = (struct feeds){.period = period, .error = error};
    if (!ALLOCATE(feeds->first_part, count, error))
        return false;
    for (size_t feed = 0; feed < count; feed++)
        feeds->first_part[feed] = ABSENT;
    return true;
}

void nlfsr_feeds_free(struct feeds *feeds)
{
    for (size_t i = 0; i < feeds->parts.count; i++)
        free(feeds->parts.at[i].window.edges.at);
    for (size_t i = 0; i < feeds->selectors.count; i++)
        free(feeds->selectors.at[i].bits);
    free(feeds->first_part);
    free(feeds->parts.at);
    free(feeds->selectors.at);
    nlfsr_table_clear(&feeds->part_of_atom);
}

static bool spend(struct feeds *feeds, size_t work)
{
    feeds->work += work;
    if (feeds->work > MAX_WORK)
        return FAIL(feeds->error, NLFSR_ERROR_LIMIT,
                    "the set-up's strings have too many bits of parameters for a core to select");
    return true;
}

/* Returns the feed's part for an atom, which is added if need be, or NULL on failure. */
static struct part *part_for(struct feeds *feeds, size_t feed, struct atom atom)
{
    const uint32_t key[] = {(uint32_t)feed, atom.kind, atom.index, atom.age};
    uint32_t next = (uint32_t)feeds->parts.count;
    uint32_t index =
        nlfsr_table_get_or_put(&feeds->part_of_atom, key, sizeof key, next, feeds->error);
    if (index == next) {
        struct part part = {.atom = atom, .next = feeds->first_part[feed]};
        if (!PUSH(feeds->parts, part, feeds->error))
            return NULL;
        feeds->first_part[feed] = index;
    }
    return index == ABSENT ? NULL : &feeds->parts.at[index];
}

/* Most spans begin where the last one ended, and then the two edges cancel at once. */
static bool add_edge(struct window *window, uint32_t word, nlfsr_error *error)
{
    if (window->edges.count > 0 && window->edges.at[window->edges.count - 1] == word) {
        window->edges.count--;
        return true;
    }
    if (word == 0) {
        window->begins_open = !window->begins_open;
        return true;
    }
    return word == FOR_EVER || PUSH(window->edges, word, error);
}

static bool add_span(struct feeds *feeds, size_t feed, struct atom atom, uint32_t first,
                     uint32_t end)
{
    struct part *part = spend(feeds, 1) ? part_for(feeds, feed, atom) : NULL;
    return part && add_edge(&part->window, first, feeds->error) &&
           add_edge(&part->window, end, feeds->error);
}

void nlfsr_feed_add(struct feeds *feeds, size_t feed, struct atom atom, uint32_t first,
                    uint32_t end)
{
    if (!feeds->failed && first < end)
        feeds->failed = !add_span(feeds, feed, atom, first, end);
}

/* Prefers a selector of the feed that gives this bit at this point of the period already, and then
 * one that is free there. Returns ABSENT if there is neither. */
static uint32_t find_selector(struct feeds *feeds, size_t feed, uint32_t bit, size_t phase,
                              size_t slot)
{
    uint32_t found = ABSENT;
    for (uint32_t i = feeds->first_part[feed]; i != ABSENT; i = feeds->parts.at[i].next) {
        struct atom atom = feeds->parts.at[i].atom;
        feeds->work++;
        if (atom.kind != ATOM_SELECTOR || feeds->selectors.at[atom.index].phase != phase)
            continue;
        uint32_t present = feeds->selectors.at[atom.index].bits[slot];
        if (present == bit)
            return atom.index;
        if (present == ABSENT)
            found = atom.index;
    }
    return found;
}

static bool add_selector(struct feeds *feeds, size_t phase)
{
    struct selector selector = {.phase = phase, .first_word = FOR_EVER};
    if (!spend(feeds, feeds->period) ||
        !RESERVE(feeds->selectors, feeds->selectors.count + 1, feeds->error) ||
        !ALLOCATE(selector.bits, feeds->period, feeds->error))
        return false;
    for (size_t slot = 0; slot < feeds->period; slot++)
        selector.bits[slot] = ABSENT;
    feeds->selectors.at[feeds->selectors.count++] = selector;
    return true;
}

void nlfsr_feed_select(struct feeds *feeds, size_t feed, uint32_t bit, size_t phase, uint32_t word)
{
    if (feeds->failed)
        return;
    size_t slot = word % feeds->period;
    uint32_t index = find_selector(feeds, feed, bit, phase, slot);
    if (index == ABSENT) {
        index = (uint32_t)feeds->selectors.count;
        feeds->failed = !add_selector(feeds, phase);
        if (feeds->failed)
            return;
    }

    struct selector *selector = &feeds->selectors.at[index];
    selector->bits[slot] = bit;
    selector->first_word = MIN(selector->first_word, word);
    nlfsr_feed_add(feeds, feed, (struct atom){.kind = ATOM_SELECTOR, .index = index}, word,
                   word + 1);
}

/* A selector that has only one bit to give needs no hardware. */
static struct atom simplify(const struct feeds *feeds, struct atom atom)
{
    if (atom.kind != ATOM_SELECTOR)
        return atom;
    const struct selector *selector = &feeds->selectors.at[atom.index];
    uint32_t bit = selector->bits[selector->first_word % feeds->period];
    for (size_t slot = 0; slot < feeds->period; slot++)
        if (selector->bits[slot] != ABSENT && selector->bits[slot] != bit)
            return atom;
    return (struct atom){.kind = ATOM_HELD, .index = bit};
}

static bool finish_parts(struct feeds *feeds, struct table *windows)
{
    size_t edges = 0;
    for (uint32_t i = 0; i < feeds->parts.count; i++) {
        struct part *part = &feeds->parts.at[i];
        struct window *window = &part->window;
        part->atom = simplify(feeds, part->atom);
        window->edges.count = nlfsr_sort_cancel(window->edges.at, window->edges.count);
        if (window->edges.count == 0)
            continue;

        part->window_index = nlfsr_table_get_or_put(
            windows, window->edges.at, window->edges.count * sizeof(uint32_t), i, feeds->error);
        if (part->window_index == ABSENT)
            return false;
        if (part->window_index == i)
            edges += window->edges.count;
    }
    if (edges > MAX_EDGES)
        return FAIL(feeds->error, NLFSR_ERROR_LIMIT,
                    "the set-up's strings change %zu times, and a core's controller can follow %d",
                    edges, MAX_EDGES);
    return true;
}

bool nlfsr_feeds_finish(struct feeds *feeds)
{
    struct table windows = {0};
    bool ok = !feeds->failed && finish_parts(feeds, &windows);
    nlfsr_table_clear(&windows);
    return ok;
}
