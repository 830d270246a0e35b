/* This file makes a builder, declares the parts of its register, and builds that. See builder.h. */
#include "register/builder.h"

#include <nlfsr/setup.h>

nlfsr_builder *nlfsr_builder_new(nlfsr_error *error)
{
    nlfsr_builder *builder = NULL;
    if (!ALLOCATE(builder, 1, error))
        return NULL;
    if (!ALLOCATE(builder->draft, 1, error)) {
        free(builder);
        return NULL;
    }
    builder->allowance = NLFSR_MAX_WORK;
    return builder;
}

void nlfsr_builder_free(nlfsr_builder *builder)
{
    if (!builder)
        return;
    for (size_t k = 0; k < builder->expansions.count; k++)
        nlfsr_anf_free(builder->expansions.at[k]);
    for (size_t c = 0; c < builder->enables.count; c++)
        free_both_forms(&builder->enables.at[c]);
    free(builder->expansions.at);
    free(builder->enables.at);
    nlfsr_register_free(builder->draft);
    nlfsr_table_clear(&builder->names);
    free(builder);
}

static bool add_chain(nlfsr_builder *builder, const char *text, size_t length, nlfsr_error *error)
{
    struct name name;
    if (!prepare_name(builder, text, NAME_CHAIN, &name, error))
        return false;

    /* A later chain would renumber the inputs, and could make an earlier name read as its bits. */
    nlfsr_register *draft = builder->draft;
    if (builder->names.count > draft->chains.count)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "chains must be added before inputs and outputs, and all else that has a name");

    size_t index = draft->chains.count;
    if (!RESERVE(builder->enables, index + 1, error) ||
        !nlfsr_draft_add_chain(draft, &name, length, error))
        return false;
    builder->enables.at[builder->enables.count++] = (struct both_forms){0};
    return nlfsr_name_enter(&builder->names, &name, NAME_CHAIN, index, error);
}

nlfsr_status nlfsr_builder_add_chain(nlfsr_builder *builder, const char *name, size_t length,
                                     nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(add_chain(builder, name, length, error), error);
}

nlfsr_status nlfsr_builder_add_upward_chain(nlfsr_builder *builder, const char *name, size_t length,
                                            nlfsr_error *error)
{
    nlfsr_status status = nlfsr_builder_add_chain(builder, name, length, error);
    if (status == NLFSR_OK)
        builder->draft->chains.at[builder->draft->chains.count - 1].upward = true;
    return status;
}

static bool add_input(nlfsr_builder *builder, const char *text, nlfsr_error *error)
{
    struct name name;
    if (!prepare_name(builder, text, NAME_INPUT, &name, error))
        return false;
    nlfsr_register *draft = builder->draft;
    if (draft->layers.count > 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "inputs must be added before layers, which are numbered after them");
    return nlfsr_draft_add_input(draft, &name, error) &&
           nlfsr_name_enter(&builder->names, &name, NAME_INPUT, draft->inputs.count - 1, error);
}

nlfsr_status nlfsr_builder_add_input(nlfsr_builder *builder, const char *name, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(add_input(builder, name, error), error);
}

/* Turns a call's flags into an order, which is unsaid if there are none. */
static bool order_of_flags(unsigned flags, enum bit_order *order, nlfsr_error *error)
{
    if (!check_flags(flags, ORDER_FLAGS, error) || !check_one_order(flags, error))
        return false;
    if (flags == 0)
        *order = ORDER_UNSAID;
    else
        *order = flags == NLFSR_MSB_FIRST ? ORDER_MSB : ORDER_LSB;
    return true;
}

nlfsr_status nlfsr_builder_set_bit_order(nlfsr_builder *builder, unsigned flags, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    bool ok = check_pointers(builder, error) &&
              order_of_flags(flags, &builder->draft->setup.order, error);
    return status_of(ok, error);
}

static bool add_parameter(nlfsr_builder *builder, const char *text, size_t length, unsigned flags,
                          nlfsr_error *error)
{
    struct parameter parameter = {.length = length};
    if (!prepare_name(builder, text, NAME_PARAMETER, &parameter.name, error) ||
        !order_of_flags(flags, &parameter.order, error))
        return false;
    struct setup *setup = &builder->draft->setup;
    return nlfsr_setup_add_parameter(setup, &parameter, error) &&
           nlfsr_name_enter(&builder->names, &parameter.name, NAME_PARAMETER,
                            setup->parameters.count - 1, error);
}

nlfsr_status nlfsr_builder_add_parameter(nlfsr_builder *builder, const char *name, size_t length,
                                         unsigned flags, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(add_parameter(builder, name, length, flags, error), error);
}

static bool add_enables(nlfsr_register *draft, const nlfsr_builder *builder, nlfsr_error *error)
{
    struct work work = {.left = builder->allowance, .error = error};
    for (size_t c = 0; c < builder->enables.count; c++) {
        const struct both_forms *enable = &builder->enables.at[c];
        if (enable->written &&
            !nlfsr_draft_enable_chain(draft, c, enable->expanded, enable->written, &work))
            return false;
    }
    return true;
}

nlfsr_register *nlfsr_builder_build(const nlfsr_builder *builder, nlfsr_error *error)
{
    if (!check_pointers(builder, error))
        return NULL;
    VERIFY(builder->expansions.count == builder->draft->layers.count);
    VERIFY(builder->enables.count == builder->draft->chains.count);

    /* A copy is sealed, so that the builder can go on to make other registers. */
    nlfsr_register *copy = nlfsr_draft_copy(builder->draft, error);
    return nlfsr_draft_seal(copy, copy && add_enables(copy, builder, error), error);
}
