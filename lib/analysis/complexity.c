/* Berlekamp-Massey, by halves.
 *
 * The algorithm keeps the connection polynomial C and a helper B. Each step replaces the pair by a
 * linear combination, chosen by one coefficient of the residues C * S and B * S. So k steps are a
 * 2 by 2 matrix of degree at most k, which depends on only k coefficients of the residues. Those
 * matrices are found 64 steps at a time within words, and joined by fast multiplication. */
#include "analysis/carryless.h"
#include "base/bits.h"

#include <nlfsr/sequence.h>

enum { STEPS_PER_REPORT = 1 << 14 };

/* Invariant: `complexity` is that of the first `done` bits, and so is at most `done`. */
struct massey {
    size_t bits, done, complexity;
    uint64_t *scratch;
    struct meter meter;
};

/* A matrix for `words` words of steps has four entries of this many words, row by row. The spare
 * words are zero, and let a product of two smaller entries be added in place. */
static size_t entry_size(size_t words)
{
    return words + 2;
}

static struct polynomial_span entry(const uint64_t *matrix, size_t words, size_t row, size_t column)
{
    return (struct polynomial_span){matrix + (2 * row + column) * entry_size(words), words + 1};
}

/* A row of the matrix, whose entries can reach degree 64, with the residue that it gives. */
struct row {
    uint64_t residue, low[2], high[2];
};

static bool solve_word(struct massey *massey, const uint64_t *const residues[2], uint64_t *matrix)
{
    struct row rows[2] = {{residues[0][0], {1, 0}, {0, 0}}, {residues[1][0], {0, 1}, {0, 0}}};
    for (size_t i = 0; i < 64 && massey->done < massey->bits; i++, massey->done++) {
        struct row old = rows[0];
        if (old.residue >> i & 1) {
            rows[0] = (struct row){old.residue ^ rows[1].residue,
                                   {old.low[0] ^ rows[1].low[0], old.low[1] ^ rows[1].low[1]},
                                   {0, 0}};
            if (2 * massey->complexity <= massey->done) {
                massey->complexity = massey->done + 1 - massey->complexity;
                rows[1] = old;
            }
        }
        struct row *helper = &rows[1];
        *helper = (struct row){helper->residue << 1,
                               {helper->low[0] << 1, helper->low[1] << 1},
                               {helper->low[0] >> 63, helper->low[1] >> 63}};
    }
    for (size_t i = 0; i < 4; i++) {
        matrix[i * entry_size(1)] = rows[i / 2].low[i % 2];
        matrix[i * entry_size(1) + 1] = rows[i / 2].high[i % 2];
    }
    VERIFY(massey->complexity <= massey->done && massey->done <= massey->bits);
    return meter_advance(&massey->meter, massey->done - massey->meter.done);
}

/* Fills `matrix`, which is zero, for the next `words` words of steps. */
static bool solve(struct massey *massey, const uint64_t *const residues[2], size_t words,
                  uint64_t *matrix)
{
    if (words == 1)
        return solve_word(massey, residues, matrix);
    size_t early = words / 2;
    size_t late = words - early;
    size_t residue_size = words + early + 1;
    uint64_t *first = NULL;
    if (!ALLOCATE(first, 4 * (entry_size(early) + entry_size(late)) + 2 * residue_size,
                  massey->meter.error))
        return false;
    uint64_t *second = first + 4 * entry_size(early);
    uint64_t *moved = second + 4 * entry_size(late);

    bool ok = solve(massey, residues, early, first);
    for (size_t i = 0; ok && i < 4; i++)
        ok = nlfsr_carryless_add_product(
            moved + i / 2 * residue_size, entry(first, early, i / 2, i % 2),
            (struct polynomial_span){residues[i % 2], words}, massey->scratch, &massey->meter);
    ok = ok && solve(massey, (const uint64_t *[]){moved + early, moved + residue_size + early},
                     late, second);
    for (size_t i = 0; ok && i < 8; i++)
        ok = nlfsr_carryless_add_product(
            matrix + i / 2 * entry_size(words), entry(second, late, i / 4, i % 2),
            entry(first, early, i % 2, i / 2 % 2), massey->scratch, &massey->meter);
    free(first);
    return ok;
}

static uint64_t times_x(const uint64_t *words, size_t index, uint64_t constant)
{
    return words[index] << 1 | (index ? words[index - 1] >> 63 : constant);
}

/* At the start C is 1 and B is x. B's residue has an extra 1: the discrepancy before any bit. */
static bool run(struct massey *massey, const uint8_t *bytes, uint8_t *connection, size_t size)
{
    size_t words = massey->bits / 64 + 1;
    uint64_t *memory = NULL;
    if (!ALLOCATE(memory, 2 * words + 4 * entry_size(words) + carryless_scratch(words + 1),
                  massey->meter.error))
        return false;
    uint64_t *matrix = memory + 2 * words;
    massey->scratch = matrix + 4 * entry_size(words);
    for (size_t i = 0; 64 * i < massey->bits; i++) {
        memory[i] = load_word(bytes + 8 * i, MIN(8, bytes_for(massey->bits) - 8 * i));
        memory[words + i] = times_x(memory, i, 1);
    }
    bool ok = nlfsr_meter_begin(&massey->meter, massey->bits, STEPS_PER_REPORT) &&
              solve(massey, (const uint64_t *[]){memory, memory + words}, words, matrix);
    if (ok && connection)
        memset(connection, 0, size);
    for (size_t i = 0; ok && i < words && 8 * i < size; i++)
        store_word(connection + 8 * i, MIN(8, size - 8 * i),
                   matrix[i] ^ times_x(matrix + entry_size(words), i, 0));
    free(memory);
    return ok;
}

nlfsr_status nlfsr_sequence_complexity(const uint8_t *bytes, size_t size, size_t bits,
                                       const nlfsr_job *job, size_t *complexity,
                                       uint8_t *connection, size_t connection_size,
                                       nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct massey massey = {.bits = bits, .meter = meter_for(job, error)};
    bool ok =
        check_pointers((bytes || bits == 0) && complexity && (connection || connection_size == 0),
                       error) &&
        job_check(job, error) && check_size(size, bytes_for(bits), "the sequence", error) &&
        (bits <= NLFSR_MAX_SEQUENCE_BITS ||
         FAIL(error, NLFSR_ERROR_LIMIT, "the sequence is longer than the limit of %d bits",
              NLFSR_MAX_SEQUENCE_BITS)) &&
        (!connection || connection_size > bits / 8 ||
         check_size(connection_size, bits / 8 + 1, "the connection polynomial", error)) &&
        run(&massey, bytes, connection, connection_size);
    if (ok)
        *complexity = massey.complexity;
    return status_of(ok, error);
}
