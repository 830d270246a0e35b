/* Writing a linear model's equations as a matrix, with a row and a column for each signal. */
#include "kernel/compile/connection.h"

#include "linear/determinant.h"

/* Both keep the search to a fraction of a millisecond. */
enum { MAX_MATRIX_WORDS = 1 << 16, MAX_WORK = 1 << 18 };

static bool is_linear(const struct model *model, const nlfsr_anf *function)
{
    for (size_t i = 0; i < function->count; i++) {
        struct term term = anf_term(function, i);
        if (term.degree > 1 && !reads_input(model, term))
            return false;
    }
    return true;
}

static bool is_linear_model(const struct model *model)
{
    for (size_t root = 0; root <= model->signals.count; root++)
        if (!is_linear(model, model_root(model, root)))
            return false;
    return true;
}

static void fill_row(const struct polynomial_matrix *matrix, const struct model *model, size_t row)
{
    add_power(matrix_entry(matrix, row, row), 0);
    const nlfsr_anf *feedback = model_root(model, row);
    for (size_t i = 0; i < feedback->count; i++) {
        struct term term = anf_term(feedback, i);
        if (term.degree == 0 || reads_input(model, term))
            continue;
        struct tap tap = nlfsr_model_tap(model, term.vars[0]);
        add_power(matrix_entry(matrix, row, tap.signal), tap.distance);
    }
}

bool nlfsr_find_connection(struct connection *connection, const struct model *model,
                           nlfsr_error *error)
{
    *connection = (struct connection){0};
    if (model->reg->bits.count > MAX_LINEAR_BITS)
        return true;

    struct polynomial_matrix matrix = {.size = model->signals.count,
                                       .words = words_for_degree(model->reg->bits.count)};
    if (matrix.size * matrix.size > MAX_MATRIX_WORDS / matrix.words || !is_linear_model(model))
        return true;

    if (!ALLOCATE(matrix.entries, matrix.size * matrix.size * matrix.words, error))
        return false;
    for (size_t row = 0; row < matrix.size; row++)
        fill_row(&matrix, model, row);
    connection->exists = nlfsr_determinant(connection->words, &matrix, MAX_WORK);
    free(matrix.entries);
    return true;
}
