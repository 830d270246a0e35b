/* This file builds every written form as plain chains of gates, which polishing then balances. */
#include "export/written_gates.h"

#include "circuit/polish.h"
#include "circuit/synthesis.h"

struct builder {
    const nlfsr_register *reg;
    struct circuit *circuit;
    struct synthesizer synthesizer;
    uint32_t *layers; /* the gate of each layer so far */
};

/* Inputs are no different from taps here, since nothing is computed ahead. */
static uint32_t build_variable(struct builder *builder, uint32_t variable)
{
    if (layer_of(builder->reg, variable))
        return builder->layers[variable - variable_count(builder->reg)];
    return nlfsr_circuit_add(builder->circuit,
                             (struct gate){.kind = GATE_TAP, .source = variable, .distance = 1});
}

/* `written` may be NULL, which is built as 0. */
static uint32_t build_sum(struct builder *builder, const nlfsr_anf *written)
{
    uint32_t sum = ZERO_GATE;
    for (size_t t = 0; t < nlfsr_anf_term_count(written); t++) {
        struct term term = anf_term(written, t);
        uint32_t product = ONE_GATE;
        for (size_t i = 0; i < term.degree; i++)
            product =
                nlfsr_circuit_and(builder->circuit, product, build_variable(builder, term.vars[i]));
        sum = nlfsr_circuit_xor(builder->circuit, sum, product);
    }
    return sum;
}

static uint32_t build_table(struct builder *builder, const struct layer *layer)
{
    uint32_t arguments[NLFSR_MAX_TABLE_ARGUMENTS];
    for (size_t i = 0; i < layer->operands.count; i++)
        arguments[i] = build_sum(builder, layer->operands.at[i]);

    builder->circuit->shares_only_leaves = false;
    uint32_t gate =
        nlfsr_synthesize(&builder->synthesizer, layer->table, arguments, layer->operands.count);
    builder->circuit->shares_only_leaves = true;
    return gate;
}

/* A LAYER_SUM is the OR of its one operand. */
static uint32_t build_layer(struct builder *builder, const struct layer *layer)
{
    if (layer->kind == LAYER_TABLE)
        return build_table(builder, layer);

    uint32_t any = ZERO_GATE;
    for (size_t i = 0; i < layer->operands.count; i++)
        any = nlfsr_circuit_or(builder->circuit, any, build_sum(builder, layer->operands.at[i]));
    return any;
}

static bool build_roots(struct builder *builder)
{
    const nlfsr_register *reg = builder->reg;
    uint32_t *roots = builder->circuit->roots;

    /* A gate that two chains shared could not be moved, and so they could not be balanced. Only the
     * gates of a table are shared before that is done. */
    builder->circuit->shares_only_leaves = true;

    for (size_t k = 0; k < reg->layers.count; k++) {
        builder->layers[k] = build_layer(builder, &reg->layers.at[k]);
        if (!is_anonymous(&reg->layers.at[k]))
            roots[layer_root(reg, k)] = builder->layers[k];
    }
    for (size_t i = 0; i < function_count(reg); i++)
        roots[i] = build_sum(builder, *written_slot(reg, i));
    for (size_t c = 0; c < reg->chains.count; c++)
        roots[enable_root(reg, c)] = build_sum(builder, reg->chains.at[c].enable);
    return !builder->circuit->failed;
}

bool nlfsr_make_written_gates(struct circuit *circuit, const nlfsr_register *reg,
                              nlfsr_error *error)
{
    *circuit = (struct circuit){0};
    struct circuit chains;
    struct builder builder = {.reg = reg, .circuit = &chains, .synthesizer = {.circuit = &chains}};
    size_t root_count = function_count(reg) + reg->chains.count + reg->layers.count;
    bool ok = nlfsr_circuit_init(&chains, root_count, error) &&
              ALLOCATE(builder.layers, reg->layers.count, error) && build_roots(&builder) &&
              nlfsr_circuit_polish(circuit, &chains, SHALLOWEST, TERNARY_NONE);

    free(builder.layers);
    free(builder.synthesizer.catalogue);
    nlfsr_circuit_free(&chains);
    return ok;
}
