/* The loops of rows.h for one instruction set. A file includes this once, having defined:
 *
 *     ROW_LOOPS        the name of the struct row_loops that it is to get;
 *     ATTRIBUTES       what allows a function to use that instruction set, or nothing;
 *     ROW_WORDS        the words in one vector register;
 *     IS_ALL_ONES(v)   the quickest test that every bit of a vector is set. */
#include "kernel/backend/rows.h"

/* GCC warns that the way to return a vector depends on the instruction set. Every function here
 * that returns one is inlined, so that does not matter. */
#pragma GCC diagnostic ignored "-Wpsabi"

typedef uint64_t row __attribute__((vector_size(8 * ROW_WORDS), may_alias));

/* These loops must be unrolled, so that the arrays that they run over stay in registers. */
#define FOR_EACH_ROW(i, count) _Pragma("GCC unroll 12") for (size_t i = 0; (i) < (count); (i)++)

/* Each call of such a function becomes code of its own, for the constants that it passes. */
#define SPECIALISED ATTRIBUTES __attribute__((always_inline)) static inline

SPECIALISED const row *tapped(const row *state, const uint16_t *offset)
{
    return (const row *)((const uint64_t *)state + *offset);
}

/* Gives the feedback of `block` successive states. One trip round each loop serves them all. */
SPECIALISED void feed_back(row *sums, size_t block, const row *state, const struct taps *taps)
{
    const uint16_t *offset = taps->offsets;
    FOR_EACH_ROW (i, block)
        sums[i] = state[i];
    for (const uint16_t *end = offset + taps->linear_count; offset < end; offset++)
        FOR_EACH_ROW (i, block)
            sums[i] ^= tapped(state, offset)[i];

    for (size_t p = 0; p < taps->product_count; p++) {
        const uint16_t *end = offset + taps->degrees[p];
        row products[ROWS_AT_ONCE];
        FOR_EACH_ROW (i, block)
            products[i] = tapped(state, offset)[i] & tapped(state, offset + 1)[i];
        for (offset += 2; offset < end; offset++)
            FOR_EACH_ROW (i, block)
                products[i] &= tapped(state, offset)[i];
        FOR_EACH_ROW (i, block)
            sums[i] ^= products[i];
    }
}

SPECIALISED void extend_in_blocks(row *restrict rows, size_t count, size_t block,
                                  const struct taps *restrict taps)
{
    for (row *next = rows; next < rows + count; next += block) {
        row sums[ROWS_AT_ONCE];
        feed_back(sums, block, next - taps->bits, taps);
        FOR_EACH_ROW (i, block)
            next[i] = sums[i];
    }
}

/* Runs a feedback with so many linear terms, and one or two products of these degrees. Its offsets
 * stay in registers, and it has no inner loops. So it needs no blocks, and any tap may be near. */
SPECIALISED void extend_by_few(row *rows, size_t count, const struct taps *taps,
                               size_t linear_count, size_t first_degree, size_t second_degree)
{
    enum { MOST_OFFSETS = 12 };
    const row *tap_rows[MOST_OFFSETS];
    const row *state = rows - taps->bits;
    FOR_EACH_ROW (i, linear_count + first_degree + second_degree)
        tap_rows[i] = tapped(state, taps->offsets + i);

    const row **first = tap_rows + linear_count;
    const row **second = first + first_degree;
#pragma GCC unroll 2
    for (size_t t = 0; t < count; t++) {
        row product = first[0][t];
        FOR_EACH_ROW (i, first_degree - 1)
            product &= first[i + 1][t];
        row sum = state[t];
        if (second_degree == 2)
            sum ^= second[0][t] & second[1][t];

        /* The last linear term is the nearest, and so should wait for the fewest gates. */
        FOR_EACH_ROW (i, linear_count - 1)
            sum ^= tap_rows[i][t];
        rows[t] = (sum ^ product) ^ tap_rows[linear_count - 1][t];
    }
}

#define FEW(linear_count, first_degree, second_degree) \
    ((linear_count) << 16 | (first_degree) << 8 | (second_degree))
#define CASE_OF_FEW(...)                               \
    case FEW(__VA_ARGS__):                             \
        extend_by_few(rows, count, taps, __VA_ARGS__); \
        return true

/* Few terms make the cheapest registers, so those are what most searches are for. The counts leave
 * out x0. With it, every case has an even number of terms, as a full period needs. */
SPECIALISED bool extend_if_few(row *rows, size_t count, const struct taps *taps)
{
    if (taps->product_count == 0 || taps->product_count > 2)
        return false;
    size_t second_degree = taps->product_count == 2 ? taps->degrees[1] : 0;
    switch (FEW(taps->linear_count, (size_t)taps->degrees[0], second_degree)) {
        CASE_OF_FEW(2, 2, 0);
        CASE_OF_FEW(4, 2, 0);
        CASE_OF_FEW(6, 2, 0);
        CASE_OF_FEW(8, 2, 0);
        CASE_OF_FEW(2, 3, 0);
        CASE_OF_FEW(4, 3, 0);
        CASE_OF_FEW(6, 3, 0);
        CASE_OF_FEW(1, 2, 2);
        CASE_OF_FEW(3, 2, 2);
        CASE_OF_FEW(5, 2, 2);
    default:
        return false;
    }
}

ATTRIBUTES static void extend(uint64_t *words, size_t count, const struct taps *taps)
{
    row *rows = (row *)words;
    if (extend_if_few(rows, count, taps))
        return;

    /* A block must not read its own rows, so the nearest tap bounds it. */
    if (taps->nearest >= 8)
        extend_in_blocks(rows, count, 8, taps);
    else if (taps->nearest >= 4)
        extend_in_blocks(rows, count, 4, taps);
    else if (taps->nearest >= 2)
        extend_in_blocks(rows, count, 2, taps);
    else
        extend_in_blocks(rows, count, 1, taps);
}

/* Four runs can end in a group. Their zeros share a "middle" of all but three, which ends with the
 * group's first row. With the rows a0 to a3 before the middle and b0 to b2 after it, they are
 *
 *     a0 = 1, then zeros in  a1 a2 a3 middle
 *     a1 = 1, then zeros in     a2 a3 middle b0
 *     a2 = 1, then zeros in        a3 middle b0 b1
 *     a3 = 1, then zeros in           middle b0 b1 b2
 *
 * This has a 1 for each lane in which the rows outside the middle fit none of the four. */
SPECIALISED row spoilt_at_edges(const row *a, const row *b)
{
    row spoils_first_two = a[2] | a[3] | (a[1] & b[0]) | ~(a[0] | a[1]);
    row spoils_last_two = b[0] | b[1] | (a[3] & b[2]) | ~(a[2] | a[3]);
    return spoils_first_two & spoils_last_two;
}

SPECIALISED row or_of_four(const row *last)
{
    return last[0] | last[-1] | last[-2] | last[-3];
}

/* Returns the OR of a group's middle. That is made of "fours" and up to three rows more. Each four
 * serves several groups, so they are kept from one group to the next, with the newest first. */
SPECIALISED row next_middle(row *fours, const row *group, size_t middle_rows)
{
    size_t four_count = middle_rows / 4;
    FOR_EACH_ROW (i, four_count - 1)
        fours[four_count - 1 - i] = fours[four_count - 2 - i];
    fours[0] = or_of_four(group);

    row middle = {0};
    FOR_EACH_ROW (i, four_count)
        middle |= fours[four_count - 1 - i];
    FOR_EACH_ROW (i, middle_rows % 4)
        middle |= *(group - 4 * four_count - i);
    return middle;
}

SPECIALISED uint64_t find_runs_of(const row *rows, size_t count, size_t zeros, row *others)
{
    /* A middle of this length is seldom zero in any lane, so a branch on it is well predicted. */
    enum { RARE_MIDDLE = 11, MAX_FOURS = (MAX_SOUGHT_ZEROS - 3) / 4 };
    size_t middle_rows = zeros - 3;
    row fours[MAX_FOURS];
    FOR_EACH_ROW (i, middle_rows / 4 - 1)
        fours[i] = or_of_four(rows - 4 * (i + 1));

    /* That branch takes as long as a middle does, so two groups share it. */
    uint64_t groups_with_runs = 0;
    for (size_t first = 0; first < count / GROUP_ROWS; first += 2) {
        row middles[2];
        FOR_EACH_ROW (i, 2)
            middles[i] = next_middle(fours, rows + GROUP_ROWS * (first + i), middle_rows);
        row both = middles[0] & middles[1];
        if (middle_rows >= RARE_MIDDLE && __builtin_expect(IS_ALL_ONES(both), 1))
            continue;

        FOR_EACH_ROW (i, 2) {
            const row *group = rows + GROUP_ROWS * (first + i);
            row without_run = middles[i] | spoilt_at_edges(group - zeros, group + 1);
            others[first + i] = without_run;
            groups_with_runs |= (uint64_t)!IS_ALL_ONES(without_run) << (first + i);
        }
    }
    return groups_with_runs;
}

#define CASE_OF_ZEROS(zeros) \
    case zeros:              \
        return find_runs_of((const row *)rows, count, zeros, (row *)others)

ATTRIBUTES static uint64_t find_runs(const uint64_t *rows, size_t count, size_t zeros,
                                     uint64_t *others)
{
    switch (zeros) {
        CASE_OF_ZEROS(MIN_SOUGHT_ZEROS);
        CASE_OF_ZEROS(8);
        CASE_OF_ZEROS(9);
        CASE_OF_ZEROS(10);
        CASE_OF_ZEROS(11);
        CASE_OF_ZEROS(12);
        CASE_OF_ZEROS(13);
        CASE_OF_ZEROS(14);
        CASE_OF_ZEROS(15);
        CASE_OF_ZEROS(16);
        CASE_OF_ZEROS(17);
        CASE_OF_ZEROS(18);
        CASE_OF_ZEROS(MAX_SOUGHT_ZEROS);
    default:
        VERIFY(false);
        return 0;
    }
}

/* Has a 1 for each lane that breaks the recurrence within `block` clocks from `state`. */
SPECIALISED row disobeying(const row *state, size_t block, const struct taps *taps)
{
    row sums[ROWS_AT_ONCE];
    feed_back(sums, block, state, taps);
    row wrong = {0};
    FOR_EACH_ROW (i, block)
        wrong |= sums[i] ^ state[taps->bits + i];
    return wrong;
}

SPECIALISED void prefetch(const row *rows, size_t count)
{
    for (size_t i = 0; i < count; i += MAX_ROW_WORDS / ROW_WORDS)
        __builtin_prefetch(rows + i);
}

ATTRIBUTES static bool obeyed(const uint64_t *tables, size_t count, size_t clocks,
                              const struct taps *taps)
{
    /* Many tables outgrow the second level of cache, and the taps jump about too much for the
     * processor to see that they are read in order. */
    enum { CACHED_TABLES = 256, AHEAD = 4, HALF = MIN_OBEYED_CLOCKS / 2 };
    for (size_t i = 0; i < count; i++) {
        const row *table = (const row *)tables + i * (taps->bits + clocks);
        if (count > CACHED_TABLES && i + AHEAD < count)
            prefetch(table + AHEAD * (taps->bits + clocks), taps->bits + MIN_OBEYED_CLOCKS);

        row wrong = disobeying(table, HALF, taps) | disobeying(table + HALF, HALF, taps);
        for (size_t clock = MIN_OBEYED_CLOCKS; !IS_ALL_ONES(wrong); clock += GROUP_ROWS) {
            if (clock == clocks)
                return true;
            wrong |= disobeying(table + clock, GROUP_ROWS, taps);
        }
    }
    return false;
}

const struct row_loops ROW_LOOPS = {
    .words = ROW_WORDS, .extend = extend, .find_runs = find_runs, .obeyed = obeyed};
