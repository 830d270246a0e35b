/* A "feed" is one bit a word that comes to the register from outside it: an input at one position,
 * say, or the value that a bit is loaded with. It is an XOR of "parts", each of which is an "atom"
 * during a "window" of words, and 0 at other times.
 *
 * With `clock 64 with u = ~key[0..63]` and W = 1, the feed of u has two parts. One is the constant
 * 1, and the other a selector that goes through the key. Both have the window from word 0 to 63. */
#ifndef NLFSR_LIB_HARDWARE_FEEDS_H
#define NLFSR_LIB_HARDWARE_FEEDS_H

#include "base/table.h"

enum atom_kind {
    ATOM_ONE,
    ATOM_HELD,    /* The port bit `index`, which stays as it is while it is wanted. */
    ATOM_PORT,    /* The port bit `index`, which has a value for each word, `age` words ago. */
    ATOM_STATE,   /* The bit `index` of as_downward(reg), as it was `age` clocks ago. */
    ATOM_SELECTOR /* The selector `index`. */
};

struct atom {
    uint32_t kind; /* An enum atom_kind. An atom is compared by its bytes. */
    uint32_t index;
    uint32_t age;
};

/* A window opens or closes at each of its "edges", which are words. Once it is finished, they rise
 * strictly from 1 or later. A window and its negation then have the same edges, and are one signal.
 */
struct window {
    bool begins_open;
    ARRAY(uint32_t) edges;
};

/* As the end of a span of words, this means that it has none. */
#define FOR_EVER UINT32_MAX

/* A selector gives a bit of a parameter in each word. It repeats, so one selector serves for a key
 * that is fed in many times. It belongs to one phase: see script.h. */
struct selector {
    uint32_t *bits; /* the port bit for each word modulo the period, or ABSENT if any will do */
    size_t phase;
    uint32_t first_word; /* the first in which it is wanted */
};

struct part {
    struct atom atom;
    struct window window;
    uint32_t window_index; /* Once finished, it is the first part with the same edges. */
    uint32_t next;         /* the next part of the same feed, or ABSENT */
};

struct feeds {
    uint32_t *first_part; /* for each feed, or ABSENT */
    ARRAY(struct part) parts;
    ARRAY(struct selector) selectors;
    size_t period; /* of every selector, in words; a power of two */

    struct table part_of_atom;
    size_t work; /* how much has been added, which is bounded */

    /* A failure sticks, and later additions are ignored. nlfsr_feeds_finish() reports it. */
    bool failed;
    nlfsr_error *error;
};

/* Makes `count` feeds that are 0. They must be freed even on failure. */
bool nlfsr_feeds_init(struct feeds *feeds, size_t count, size_t period, nlfsr_error *error);
void nlfsr_feeds_free(struct feeds *feeds);

/* XORs an atom into a feed, in the words from `first` up to, but not including, `end`. */
void nlfsr_feed_add(struct feeds *feeds, size_t feed, struct atom atom, uint32_t first,
                    uint32_t end);

/* XORs a held port bit into a feed for one word, by way of a selector. */
void nlfsr_feed_select(struct feeds *feeds, size_t feed, uint32_t bit, size_t phase, uint32_t word);

/* Puts the windows in order, and finds those that are equal. Nothing may be added after this. */
bool nlfsr_feeds_finish(struct feeds *feeds);

#endif
