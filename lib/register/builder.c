/* Registers from polynomials: a draft, with every argument checked. */
#include "register/names.h"

/* Invariant: `names` holds each chain, input and output of the draft, and nothing else. */
struct nlfsr_builder {
    nlfsr_register *draft;
    struct table names;
};

nlfsr_builder *nlfsr_builder_new(nlfsr_error *error)
{
    nlfsr_builder *builder = NULL;
    if (ALLOCATE(builder, 1, error) && ALLOCATE(builder->draft, 1, error))
        return builder;
    free(builder);
    return NULL;
}

void nlfsr_builder_free(nlfsr_builder *builder)
{
    if (!builder)
        return;
    nlfsr_register_free(builder->draft);
    nlfsr_table_clear(&builder->names);
    free(builder);
}

static bool check_function(const nlfsr_register *draft, const nlfsr_anf *function,
                           nlfsr_error *error)
{
    size_t greatest = nlfsr_anf_max_index(function);
    return check_pointers(function, error) &&
           (greatest == NLFSR_NONE || greatest < variable_count(draft) ||
            FAIL(error, NLFSR_ERROR_ARGUMENT,
                 "variable %zu is beyond the %zu bits and %zu inputs added so far", greatest,
                 draft->bits.count, draft->inputs.count));
}

/* Room is made in the table before the draft changes, so that a failed call changes nothing. */
static bool begin_name(nlfsr_builder *builder, const char *text, enum name_kind kind,
                       struct name *name, nlfsr_error *error)
{
    return check_pointers(builder, error) &&
           nlfsr_name_check(&builder->names, text, kind, name, error) &&
           nlfsr_table_reserve(&builder->names, sizeof *name, error);
}

nlfsr_status nlfsr_builder_add_chain(nlfsr_builder *builder, const char *name, size_t length,
                                     nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct name folded;
    bool ok =
        begin_name(builder, name, NAME_CHAIN, &folded, error) &&
        (builder->names.count == builder->draft->chains.count ||
         FAIL(error, NLFSR_ERROR_ARGUMENT, "chains must be added before inputs and outputs")) &&
        nlfsr_draft_add_chain(builder->draft, &folded, length, error) &&
        nlfsr_name_enter(&builder->names, &folded, NAME_CHAIN, 0, error);
    return status_of(ok, error);
}

nlfsr_status nlfsr_builder_add_input(nlfsr_builder *builder, const char *name, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct name folded;
    bool ok = begin_name(builder, name, NAME_INPUT, &folded, error) &&
              nlfsr_draft_add_input(builder->draft, &folded, error) &&
              nlfsr_name_enter(&builder->names, &folded, NAME_INPUT, 0, error);
    return status_of(ok, error);
}

nlfsr_status nlfsr_builder_add_output(nlfsr_builder *builder, const char *name,
                                      const nlfsr_anf *function, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct name folded;
    bool ok =
        begin_name(builder, name, NAME_OUTPUT, &folded, error) &&
        check_function(builder->draft, function, error) &&
        nlfsr_draft_add_output(builder->draft, &folded, nlfsr_anf_copy(function, error), error) &&
        nlfsr_name_enter(&builder->names, &folded, NAME_OUTPUT, 0, error);
    return status_of(ok, error);
}

nlfsr_status nlfsr_builder_set_feedback(nlfsr_builder *builder, size_t bit,
                                        const nlfsr_anf *function, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    bool ok = check_pointers(builder, error) && check_function(builder->draft, function, error) &&
              (bit < builder->draft->bits.count ||
               FAIL(error, NLFSR_ERROR_ARGUMENT, "bit %zu is beyond the %zu bits added so far", bit,
                    builder->draft->bits.count)) &&
              nlfsr_draft_set_function(builder->draft, bit, nlfsr_anf_copy(function, error));
    return status_of(ok, error);
}

nlfsr_register *nlfsr_builder_build(const nlfsr_builder *builder, nlfsr_error *error)
{
    if (!check_pointers(builder, error))
        return NULL;
    const nlfsr_register *draft = builder->draft;
    VERIFY(builder->names.count ==
           draft->chains.count + draft->inputs.count + draft->outputs.count);
    return nlfsr_draft_seal(nlfsr_draft_copy(draft, error), true, error);
}
