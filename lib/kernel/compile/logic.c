/* Describing a model's functions to gates/, with each state bit as a tap of its signal. */
#include "kernel/compile/logic.h"

#include "gates/gates.h"

static void list_functions(size_t *functions, const struct model *model)
{
    const nlfsr_register *reg = model->reg;
    for (size_t s = 0; s < model->signals.count; s++)
        functions[s] = signal_head(&model->signals.at[s]);
    for (size_t o = 0; o < reg->outputs.count; o++)
        functions[model->signals.count + o] = reg->bits.count + o;
}

static void list_leaves(struct gate *leaves, const struct model *model, enum input_mode mode,
                        struct usage usage)
{
    for (uint32_t s = 0; s < model->signals.count; s++) {
        const struct signal *signal = &model->signals.at[s];
        for (uint32_t distance = 1; distance <= signal->length; distance++)
            leaves[signal_head(signal) + 1 - distance] =
                (struct gate){.kind = GATE_TAP, .source = s, .distance = distance};
    }

    /* The inputs are numbered after the state bits. */
    struct gate *inputs = leaves + model->reg->bits.count;
    for (uint32_t i = 0; i < model->reg->inputs.count; i++) {
        enum gate_kind kind = GATE_ZERO;
        if (mode == DRIVEN)
            kind = usage.driven_inputs ? usage.driven_inputs[i] : GATE_INPUT;
        inputs[i] = (struct gate){
            .kind = (uint16_t)kind, .source = kind == GATE_INPUT ? i : 0, .distance = FAR_AWAY};
    }
}

static bool make_circuit(struct circuit *circuit, const struct model *model, enum input_mode mode,
                         enum ternary_gates ternary, struct usage usage, nlfsr_error *error)
{
    size_t root_count = model->signals.count + model->reg->outputs.count;
    size_t *functions = NULL;
    struct gate *leaves = NULL;
    if (!ALLOCATE(functions, root_count, error) ||
        !ALLOCATE(leaves, variable_count(model->reg), error)) {
        free(functions);
        return false;
    }

    list_functions(functions, model);
    list_leaves(leaves, model, mode, usage);
    struct gate_request request = {.reg = model->reg,
                                   .functions = functions,
                                   .function_count = root_count,
                                   .leaves = leaves,
                                   .ternary = ternary};
    bool ok = nlfsr_gates_make(circuit, &request, error);
    free(functions);
    free(leaves);
    return ok;
}

bool nlfsr_logic_init_for(struct logic *logic, const struct model *model,
                          enum ternary_gates ternary, struct usage usage, nlfsr_error *error)
{
    *logic = (struct logic){.signal_count = model->signals.count,
                            .input_count = model->reg->inputs.count,
                            .output_count = model->reg->outputs.count,
                            .discards_outputs = usage.discards_outputs,
                            .repeated_clocks = usage.repeated_clocks};
    if (!ALLOCATE(logic->lengths, logic->signal_count, error))
        return false;
    for (size_t s = 0; s < logic->signal_count; s++)
        logic->lengths[s] = model->signals.at[s].length;

    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        if (!logic_has_mode(logic, mode))
            continue;
        if (!make_circuit(&logic->circuits[mode], model, mode, ternary, usage, error))
            return false;
    }
    return true;
}

bool nlfsr_logic_init(struct logic *logic, const struct model *model, enum ternary_gates ternary,
                      nlfsr_error *error)
{
    return nlfsr_logic_init_for(logic, model, ternary, (struct usage){0}, error);
}

void nlfsr_logic_free(struct logic *logic)
{
    free(logic->lengths);
    free(logic->constants.at);
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++)
        nlfsr_circuit_free(&logic->circuits[mode]);
}

static void verify_taps(const struct logic *logic, const struct circuit *circuit)
{
    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        const struct gate *gate = gate_at(circuit, index);
        if (gate->kind != GATE_TAP)
            continue;
        VERIFY(gate->source < logic->signal_count);
        VERIFY(gate->distance > 0 && gate->distance <= logic->lengths[gate->source]);
    }
}

void nlfsr_logic_verify(const struct logic *logic)
{
    for (enum input_mode mode = 0; mode < INPUT_MODES; mode++) {
        if (!logic_has_mode(logic, mode))
            continue;
        const struct circuit *circuit = &logic->circuits[mode];
        VERIFY(circuit->root_count == logic->signal_count + logic->output_count);
        nlfsr_circuit_verify(circuit);
        verify_taps(logic, circuit);
    }
}
