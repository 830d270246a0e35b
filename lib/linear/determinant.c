/* Gaussian elimination on power series.
 *
 * A polynomial with the constant term 1 has an inverse as a power series. The diagonal has such
 * entries, and elimination keeps it so, since every multiple that it adds has no constant term. So
 * no pivot need be sought. The determinant is the product of the diagonal that is left, and its low
 * terms depend only on the low terms of each series. */
#include "linear/determinant.h"

struct eliminator {
    struct polynomial_matrix *matrix;
    size_t words;
    size_t work; /* That which has been done. */
};

/* Adds a multiple of one factor for each term of the other, which is the one that has fewer. */
static void add_product(struct eliminator *eliminator, uint64_t *sum, const uint64_t *a,
                        const uint64_t *b)
{
    size_t words = eliminator->words;
    bool a_is_sparser = count_powers(a, words) < count_powers(b, words);
    const uint64_t *sparse = a_is_sparser ? a : b;
    const uint64_t *dense = a_is_sparser ? b : a;

    eliminator->work += words;
    for (size_t i = 0; i < words; i++) {
        for (uint64_t terms = sparse[i]; terms != 0; terms &= terms - 1) {
            add_multiple(sum, dense, 64 * i + (size_t)__builtin_ctzll(terms), words);
            eliminator->work += words - i;
        }
    }
}

/* This is long division from the lowest term up, which leaves the quotient in place of the
 * dividend. */
static void divide(struct eliminator *eliminator, uint64_t *dividend, const uint64_t *divisor)
{
    size_t words = eliminator->words;
    for (size_t exponent = 0; exponent < 64 * words; exponent++) {
        if (!has_power(dividend, exponent))
            continue;
        add_multiple(dividend, divisor, exponent, words);
        add_power(dividend, exponent);
        eliminator->work += words - exponent / 64;
    }
    eliminator->work += 64 * words;
}

/* Takes the pivot's row from a later one, as often as clears that row's entry below the pivot. */
static void eliminate(struct eliminator *eliminator, size_t pivot, size_t row)
{
    const struct polynomial_matrix *matrix = eliminator->matrix;
    uint64_t *factor = matrix_entry(matrix, row, pivot);
    if (count_powers(factor, matrix->words) == 0)
        return;

    divide(eliminator, factor, matrix_entry(matrix, pivot, pivot));
    for (size_t column = pivot + 1; column < matrix->size; column++)
        add_product(eliminator, matrix_entry(matrix, row, column), factor,
                    matrix_entry(matrix, pivot, column));
}

bool nlfsr_determinant(uint64_t *determinant, struct polynomial_matrix *matrix, size_t work)
{
    VERIFY(matrix->words <= MAX_POLYNOMIAL_WORDS);
    struct eliminator eliminator = {.matrix = matrix, .words = matrix->words};
    size_t size = matrix->words * sizeof *determinant;
    memset(determinant, 0, size);
    determinant[0] = 1;

    for (size_t pivot = 0; pivot < matrix->size; pivot++) {
        VERIFY(has_power(matrix_entry(matrix, pivot, pivot), 0));
        uint64_t product[MAX_POLYNOMIAL_WORDS] = {0};
        add_product(&eliminator, product, determinant, matrix_entry(matrix, pivot, pivot));
        memcpy(determinant, product, size);

        for (size_t row = pivot + 1; row < matrix->size; row++) {
            if (eliminator.work > work)
                return false;
            eliminate(&eliminator, pivot, row);
        }
    }
    return true;
}
