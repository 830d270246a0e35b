/* Each layer that the roots need is built once, in order, and its gate then stands for its variable
 * in the polynomials that read it. A bit of an enabled chain selects between its written form and
 * its own value. */
#include "gates/layered.h"

#include "circuit/factor.h"
#include "circuit/synthesis.h"
#include "circuit/ternary.h"

struct builder {
    struct circuit *circuit;
    const struct gate_request *request;
    struct factoring factoring;
    struct synthesizer synthesizer;
    bool *is_needed;   /* For each layer. */
    uint32_t *layers;  /* The gate of each layer. */
    uint32_t *enables; /* The gate of each chain's enable, or ABSENT if it is not needed. */
};

/* Returns NULL unless the function is the next value of a bit in a chain with an enable. */
static const nlfsr_anf *enable_of(const nlfsr_register *reg, size_t function)
{
    return function < reg->bits.count ? chain_of(reg, function)->enable : NULL;
}

static void mark_what_is_needed(struct builder *builder)
{
    const struct gate_request *request = builder->request;
    const nlfsr_register *reg = request->reg;
    for (size_t c = 0; c < reg->chains.count; c++)
        builder->enables[c] = ABSENT;

    for (size_t i = 0; i < request->function_count; i++) {
        size_t function = request->functions[i];
        mark_layers_read(reg, written_at(reg, function), builder->is_needed);
        if (enable_of(reg, function))
            builder->enables[reg->bits.at[function].chain] = ZERO_GATE;
    }
    for (size_t c = 0; c < reg->chains.count; c++)
        if (builder->enables[c] != ABSENT)
            mark_layers_read(reg, reg->chains.at[c].enable, builder->is_needed);
    mark_operands(reg, builder->is_needed);
}

/* Most operands are a single variable, and are spared the factoring. */
static bool build_written(struct builder *builder, uint32_t *gate, const nlfsr_anf *written)
{
    if (written->count != 1 || anf_term(written, 0).degree != 1)
        return nlfsr_factor(&builder->factoring, gate, &written, 1);
    *gate = nlfsr_variable_gate(&builder->factoring, anf_term(written, 0).vars[0]);
    return true;
}

/* By De Morgan's law this is the negation of a product, which puts its operands in a good order. */
static bool build_or(struct builder *builder, uint32_t *gate, const struct layer *layer)
{
    struct circuit *circuit = builder->circuit;
    struct operand_stack stack = {.circuit = circuit};
    bool ok = true;
    for (size_t i = 0; ok && i < layer->operands.count; i++) {
        uint32_t operand = ZERO_GATE;
        ok = build_written(builder, &operand, layer->operands.at[i]);
        nlfsr_push_operand(&stack, nlfsr_circuit_not(circuit, operand));
    }
    *gate = nlfsr_circuit_not(circuit, nlfsr_pop_product(&stack, 0));
    free(stack.operands.at);
    return ok;
}

static bool build_table(struct builder *builder, uint32_t *gate, const struct layer *layer)
{
    uint32_t arguments[NLFSR_MAX_TABLE_ARGUMENTS];
    for (size_t i = 0; i < layer->operands.count; i++)
        if (!build_written(builder, &arguments[i], layer->operands.at[i]))
            return false;
    *gate = nlfsr_synthesize(&builder->synthesizer, layer->table, arguments, layer->operands.count);
    return true;
}

static bool build_layer(struct builder *builder, uint32_t *gate, const struct layer *layer)
{
    if (layer->kind == LAYER_OR)
        return build_or(builder, gate, layer);
    if (layer->kind == LAYER_TABLE)
        return build_table(builder, gate, layer);
    return build_written(builder, gate, layer->operands.at[0]);
}

/* The roots are factored together, so that they can share terms. */
static bool build_roots(struct builder *builder)
{
    const struct gate_request *request = builder->request;
    size_t count = request->function_count;
    const nlfsr_anf **written = nlfsr_allocate(count, sizeof(nlfsr_anf *), builder->circuit->error);
    if (!written)
        return false;
    for (size_t i = 0; i < count; i++)
        written[i] = written_at(request->reg, request->functions[i]);
    bool ok = nlfsr_factor(&builder->factoring, builder->circuit->roots, written, count);
    free(written);
    return ok;
}

static uint32_t add_enable(struct builder *builder, size_t bit, uint32_t next)
{
    uint32_t enable = builder->enables[builder->request->reg->bits.at[bit].chain];
    uint32_t present = nlfsr_variable_gate(&builder->factoring, bit);
    if (!builder->synthesizer.ternary)
        return nlfsr_circuit_select(builder->circuit, enable, next, present);
    return nlfsr_circuit_ternary(builder->circuit, TABLE_SELECT,
                                 (uint32_t[]){enable, next, present});
}

static bool build_all(struct builder *builder)
{
    const struct gate_request *request = builder->request;
    const nlfsr_register *reg = request->reg;
    mark_what_is_needed(builder);

    for (size_t k = 0; k < reg->layers.count; k++)
        if (builder->is_needed[k] && !build_layer(builder, &builder->layers[k], &reg->layers.at[k]))
            return false;
    for (size_t c = 0; c < reg->chains.count; c++)
        if (builder->enables[c] != ABSENT &&
            !build_written(builder, &builder->enables[c], reg->chains.at[c].enable))
            return false;
    if (!build_roots(builder))
        return false;

    uint32_t *roots = builder->circuit->roots;
    for (size_t i = 0; i < request->function_count; i++)
        if (enable_of(reg, request->functions[i]))
            roots[i] = add_enable(builder, request->functions[i], roots[i]);
    return !builder->circuit->failed;
}

static bool start_building(struct builder *builder)
{
    const struct gate_request *request = builder->request;
    const nlfsr_register *reg = request->reg;
    nlfsr_error *error = builder->circuit->error;
    if (!ALLOCATE(builder->is_needed, reg->layers.count, error) ||
        !ALLOCATE(builder->layers, reg->layers.count, error) ||
        !ALLOCATE(builder->enables, reg->chains.count, error))
        return false;

    struct variables variables = {.leaves = request->leaves,
                                  .leaf_count = variable_count(reg),
                                  .gates = builder->layers,
                                  .gate_count = reg->layers.count};
    return nlfsr_factoring_init(&builder->factoring, builder->circuit, variables, request->ternary);
}

bool nlfsr_add_layered_roots(struct circuit *circuit, const struct gate_request *request)
{
    struct builder builder = {
        .circuit = circuit,
        .request = request,
        .synthesizer = {.circuit = circuit, .ternary = request->ternary == TERNARY_ANY}};
    bool ok = start_building(&builder) && build_all(&builder);

    nlfsr_factoring_free(&builder.factoring);
    free(builder.synthesizer.catalogue);
    free(builder.is_needed);
    free(builder.layers);
    free(builder.enables);
    return ok;
}
