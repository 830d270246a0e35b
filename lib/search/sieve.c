/* This file lists the short cycles that a register could have, and tests a feedback against them.
 *
 * Each cycle is named by its least rotation, which is a "Lyndon word". There are at most 2^L / L of
 * those with L bits. */
#include "search/sieve.h"

#include "base/bits.h"

#include <nlfsr/batch.h>

enum {
    /* Cycles up to the first length fit in one table, and so cost nothing. Up to the second they
     * take about 10 MiB. */
    MIN_LONGEST = 8,
    MAX_LONGEST = 24,

    /* One more clock of length doubles the sieve's time, and saves one trace in L. A trace's time
     * doubles with each bit, so the best length keeps this distance from the register's. */
    BITS_BEYOND_LONGEST = 6,

    MAX_SEQUENCE_BYTES = (MAX_FEEDBACK_BITS + MAX_LONGEST) / 8
};

/* A cycle that is as long as a full period is no reason to reject. */
static size_t longest_cycle(size_t bits)
{
    size_t longest = bits - MIN(bits, BITS_BEYOND_LONGEST);
    longest = MIN(MAX(longest, MIN_LONGEST), MAX_LONGEST);
    return (size_t)MIN(longest, low_mask(bits) - 1);
}

/* A word's first letter is its lowest bit. */
struct lyndon_word {
    uint64_t letters;
    size_t length;
};

/* Moves to the next Lyndon word of up to `longest` letters, by Duval's rule: repeat the word to
 * that length, drop the ones at its end, and turn the last 0 into a 1. Fails after the last. */
static bool next_lyndon_word(struct lyndon_word *word, size_t longest)
{
    uint64_t letters = repeat_pattern(word->letters, word->length, longest);
    uint64_t zeros = ~letters & low_mask(longest);
    if (zeros == 0)
        return false;
    size_t last_zero = (size_t)(63 - __builtin_clzll(zeros));
    word->letters = (letters & low_mask(last_zero)) | (uint64_t)1 << last_zero;
    word->length = last_zero + 1;
    return true;
}

/* The sequences that wait to be transposed into the next table. */
struct filling {
    struct sieve *sieve;
    size_t count;
    uint8_t sequences[64 * MAX_ROW_WORDS * MAX_SEQUENCE_BYTES];
};

static size_t table_rows(const struct sieve *sieve)
{
    return sieve->bits + sieve->clocks;
}

static void add_sequence(struct filling *filling, struct lyndon_word word)
{
    struct sieve *sieve = filling->sieve;
    size_t size = bytes_for(table_rows(sieve));
    uint64_t letters = repeat_pattern(word.letters, word.length, 64);
    uint8_t sequence[MAX_SEQUENCE_BYTES];
    store_word(sequence, 8, letters);
    store_word(sequence + 8, MAX_SEQUENCE_BYTES - 8, letters >> 64 % word.length);
    memcpy(filling->sequences + filling->count++ * size, sequence, size);

    size_t lanes = 64 * sieve->loops->words;
    if (filling->count < lanes)
        return;
    size_t table_words = table_rows(sieve) * sieve->loops->words;
    uint64_t *table = sieve->tables.words + sieve->table_count++ * table_words;
    nlfsr_lanes_slice(lanes, table_rows(sieve), filling->sequences, lanes * size, table,
                      table_words, 0);
    filling->count = 0;
}

static void fill_tables(struct sieve *sieve, size_t longest)
{
    struct filling filling = {.sieve = sieve};
    for (size_t length = 1; length <= longest; length++) {
        /* The first word is a single 0, which is the one cycle that is allowed. */
        struct lyndon_word word = {.letters = 0, .length = 1};
        while (next_lyndon_word(&word, length))
            if (word.length == length)
                add_sequence(&filling, word);
    }

    /* A lane that was left zero would obey every feedback. */
    while (filling.count != 0)
        add_sequence(&filling, (struct lyndon_word){.letters = 1, .length = 1});
}

bool nlfsr_sieve_init(struct sieve *sieve, size_t bits, const struct row_loops *loops,
                      nlfsr_error *error)
{
    size_t longest = longest_cycle(bits);
    size_t most_words = 0;
    for (size_t length = 1; length <= longest; length++)
        most_words += ((size_t)1 << length) / length;
    size_t most_tables = divide_up(most_words, 64 * loops->words);

    struct sieve made = {.loops = loops,
                         .bits = bits,
                         .clocks = MAX(round_up(longest, GROUP_ROWS), MIN_OBEYED_CLOCKS)};
    *sieve = (struct sieve){0};
    if (!nlfsr_buffer_init(&made.tables, most_tables * table_rows(&made) * loops->words, error))
        return false;
    fill_tables(&made, longest);
    VERIFY(made.table_count <= most_tables);
    *sieve = made;
    return true;
}

void nlfsr_sieve_free(struct sieve *sieve)
{
    nlfsr_buffer_free(&sieve->tables);
    *sieve = (struct sieve){0};
}

bool nlfsr_sieve_rejects(const struct sieve *sieve, const struct feedback *feedback)
{
    /* Products alone are 0 in a state with a single 1, which so comes back after `bits` clocks. */
    if (is_product(feedback->terms[0]))
        return true;

    struct taps taps;
    nlfsr_taps_init(&taps, feedback, sieve->loops);
    return sieve->loops->obeyed(sieve->tables.words, sieve->table_count, sieve->clocks, &taps);
}
