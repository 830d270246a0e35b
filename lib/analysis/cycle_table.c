/* This file builds a cycle structure, and holds the public calls that read one. */
#include "analysis/cycle_table.h"

#include "base/bits.h"

nlfsr_cycles *nlfsr_cycles_new(size_t bits, nlfsr_error *error)
{
    nlfsr_cycles *cycles = NULL;
    if (ALLOCATE(cycles, 1, error))
        cycles->bits = bits;
    return cycles;
}

void nlfsr_cycles_free(nlfsr_cycles *cycles)
{
    if (!cycles)
        return;
    for (size_t i = 0; i < cycles->rows.count; i++) {
        free(cycles->rows.at[i].length);
        free(cycles->rows.at[i].count);
        free(cycles->rows.at[i].state);
    }
    free(cycles->rows.at);
    free(cycles->tail_states);
    free(cycles);
}

bool nlfsr_cycles_add(nlfsr_cycles *cycles, const struct natural *length,
                      const struct natural *count, const uint8_t *state, nlfsr_error *error)
{
    /* The table owns the row from the start, and so frees whatever part of it has been made. */
    if (!PUSH(cycles->rows, (struct cycle_row){0}, error))
        return false;
    struct cycle_row *row = &cycles->rows.at[cycles->rows.count - 1];
    row->length = nlfsr_natural_text(length, error);
    row->count = nlfsr_natural_text(count, error);
    if (!row->length || !row->count || !ALLOCATE(row->state, bytes_for(cycles->bits), error))
        return false;
    copy_bits(row->state, state, cycles->bits);
    return true;
}

static int compare_rows(const void *left, const void *right)
{
    const char *a = ((const struct cycle_row *)left)->length;
    const char *b = ((const struct cycle_row *)right)->length;
    if (strlen(a) != strlen(b))
        return strlen(a) < strlen(b) ? -1 : 1;
    return strcmp(a, b);
}

static bool count_tail_states(nlfsr_cycles *cycles, const struct natural *on_cycles,
                              nlfsr_error *error)
{
    struct natural rest;
    nlfsr_natural_set_power_of_two(&rest, cycles->bits);
    if (cycles->rows.count == 0 || nlfsr_natural_compare(on_cycles, &rest) > 0)
        return FAIL_INTERNALLY(error, "the cycles hold no states, or more than there are");
    nlfsr_natural_subtract(&rest, on_cycles);
    cycles->tail_states = nlfsr_natural_text(&rest, error);
    return cycles->tail_states != NULL;
}

nlfsr_cycles *nlfsr_cycles_finish(nlfsr_cycles *cycles, bool ok, const struct natural *on_cycles,
                                  nlfsr_error *error)
{
    if (!ok || !count_tail_states(cycles, on_cycles, error)) {
        nlfsr_cycles_free(cycles);
        return NULL;
    }
    qsort(cycles->rows.at, cycles->rows.count, sizeof *cycles->rows.at, compare_rows);
    return cycles;
}

size_t nlfsr_cycles_length_count(const nlfsr_cycles *cycles)
{
    return cycles ? cycles->rows.count : 0;
}

nlfsr_status nlfsr_cycles_get_text(const nlfsr_cycles *cycles, size_t index, const char **length,
                                   const char **count, uint8_t *state, size_t size)
{
    if (!cycles || !length || !count || !state)
        return NLFSR_ERROR_ARGUMENT;
    if (index >= cycles->rows.count || size != bytes_for(cycles->bits))
        return NLFSR_ERROR_ARGUMENT;

    const struct cycle_row *row = &cycles->rows.at[index];
    *length = row->length;
    *count = row->count;
    memcpy(state, row->state, size);
    return NLFSR_OK;
}

/* Tells whether a decimal number fits in a word, and if so gives it. */
static bool read_word(const char *digits, uint64_t *value)
{
    struct natural number;
    nlfsr_natural_set_decimal(&number, digits);
    return nlfsr_natural_get(&number, value);
}

nlfsr_status nlfsr_cycles_get(const nlfsr_cycles *cycles, size_t index, uint64_t *length,
                              uint64_t *count, uint8_t *state, size_t size)
{
    if (!cycles || !length || !count || !state)
        return NLFSR_ERROR_ARGUMENT;
    if (index >= cycles->rows.count || size != bytes_for(cycles->bits))
        return NLFSR_ERROR_ARGUMENT;

    const struct cycle_row *row = &cycles->rows.at[index];
    uint64_t values[2];
    if (!read_word(row->length, &values[0]) || !read_word(row->count, &values[1]))
        return NLFSR_ERROR_LIMIT;
    *length = values[0];
    *count = values[1];
    memcpy(state, row->state, size);
    return NLFSR_OK;
}

const char *nlfsr_cycles_tail_states_text(const nlfsr_cycles *cycles)
{
    return cycles ? cycles->tail_states : NULL;
}

uint64_t nlfsr_cycles_tail_states(const nlfsr_cycles *cycles)
{
    uint64_t count = 0;
    return !cycles || read_word(cycles->tail_states, &count) ? count : UINT64_MAX;
}
