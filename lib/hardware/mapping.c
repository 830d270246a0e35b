/* This file maps each operation in turn, and then the lines, the outputs and the loads. The last
 * LUT of a line has inputs kept free for the logic that loads it, which assembly.c adds. */
#include "hardware/mapping.h"

bool nlfsr_mapper_init(struct mapper *mapper, struct luts *luts, const struct network *network,
                       nlfsr_error *error)
{
    *mapper = (struct mapper){.luts = luts, .packer = {.luts = luts}};
    *luts = (struct luts){.network = network, .port_stage = 1, .output_stage = 1, .load_stage = 1};
    if (!nlfsr_operations_init(&mapper->operations, network, error) ||
        !ALLOCATE(mapper->styles, mapper->operations.list.count, error) ||
        !ALLOCATE(mapper->cones, mapper->operations.list.count, error) ||
        !ALLOCATE(luts->lines, network->lines.count, error) || !ALLOCATE(luts->list.at, 1, error) ||
        !nlfsr_circuit_copy(&luts->logic, &network->circuit))
        return false;

    luts->list.capacity = 1;
    for (size_t line = 0; line < network->lines.count; line++)
        luts->lines[line].stage = 1;
    return true;
}

void nlfsr_mapper_free(struct mapper *mapper)
{
    nlfsr_operations_free(&mapper->operations);
    free(mapper->styles);
    free(mapper->cones);
    free(mapper->packer.pool.at);
    free(mapper->packer.next.at);
}

void nlfsr_luts_free(struct luts *luts)
{
    nlfsr_circuit_free(&luts->logic);
    free(luts->list.at);
    free(luts->lines);
}

static struct cone negate_if(struct luts *luts, struct cone cone, bool is_negated)
{
    if (is_negated)
        cone.gate = nlfsr_circuit_not(&luts->logic, cone.gate);
    return cone;
}

static struct cone literal_cone(struct mapper *mapper, struct literal literal)
{
    uint32_t index = mapper->operations.index_of_gate[literal.gate];
    struct cone cone =
        index == ABSENT ? nlfsr_bare_cone(mapper->luts, literal.gate) : mapper->cones[index];
    return negate_if(mapper->luts, cone, literal.is_negated);
}

static void fill_pool(struct mapper *mapper, const struct operation *operation)
{
    for (size_t i = 0; i < operation->count; i++) {
        struct cone cone =
            literal_cone(mapper, mapper->operations.operands.at[operation->first + i]);
        nlfsr_pool_add(&mapper->packer, &cone);
    }
}

static void map_operation(struct mapper *mapper, size_t index)
{
    struct luts *luts = mapper->luts;
    const struct operation *operation = &mapper->operations.list.at[index];
    const struct style *style = &mapper->styles[index];
    fill_pool(mapper, operation);
    struct cone cone = nlfsr_pack_pool(&mapper->packer, operation->kind, luts->inputs, style);
    cone = negate_if(luts, cone, operation->is_negated);
    if (operation->is_shared && style->closes_shared)
        cone = nlfsr_fit_cone(luts, &cone, 1);
    mapper->cones[index] = cone;
}

/* What a line's value is made of, once its operands are in the pool. */
struct line_value {
    enum gate_kind kind;
    bool is_negated;
    struct style style;
};

static struct line_value pool_line(struct mapper *mapper, size_t line)
{
    const struct network *network = mapper->luts->network;
    struct literal literal = nlfsr_literal_of(&network->circuit, network->lines.at[line].value);
    uint32_t index = mapper->operations.index_of_gate[literal.gate];
    if (index == ABSENT || !mapper->operations.list.at[index].is_line) {
        struct cone cone = literal_cone(mapper, literal);
        nlfsr_pool_add(&mapper->packer, &cone);
        return (struct line_value){.kind = GATE_XOR};
    }

    const struct operation *operation = &mapper->operations.list.at[index];
    fill_pool(mapper, operation);
    return (struct line_value){.kind = operation->kind,
                               .is_negated = operation->is_negated != literal.is_negated,
                               .style = mapper->styles[index]};
}

static struct cone pack_line(struct mapper *mapper, const struct line_value *value, size_t room)
{
    struct cone cone = nlfsr_pack_pool(&mapper->packer, value->kind, room, &value->style);
    return negate_if(mapper->luts, cone, value->is_negated);
}

static uint32_t add_line_lut(struct luts *luts, const struct cone *cone, enum lut_role role,
                             size_t line)
{
    uint32_t index = nlfsr_add_lut(luts, cone, role);
    luts->list.at[index].line = (uint32_t)line;
    return index;
}

/* Returns the inputs that a LUT has left when it is a cell that loads in parallel. Where K is too
 * small for that, the choice between the two values takes levels of its own. */
static size_t room_beside_load(const struct luts *luts)
{
    bool has_choice = !luts->network->request->is_serial && luts->inputs >= LOADING_INPUTS;
    return has_choice ? luts->inputs - 2 : luts->inputs;
}

/* A core's controller makes a mask as one signal. Elsewhere the `load` port is a second. */
static size_t mask_inputs(const struct luts *luts)
{
    return luts->network->request->is_core || luts->inputs < LOADING_INPUTS ? 1 : 2;
}

static void map_masked_line(struct mapper *mapper, size_t line, const struct line_value *value)
{
    struct luts *luts = mapper->luts;
    struct line_plan *plan = &luts->lines[line];
    size_t room = room_beside_load(luts);
    struct cone leading = nlfsr_bare_cone(luts, ZERO_GATE);
    if (value->kind == GATE_XOR)
        leading = nlfsr_pack_leading(&mapper->packer, room - MIN(room, value->style.trails));
    plan->leading = add_line_lut(luts, &leading, LUT_LEADING, line);

    /* Cell S also reads the cell before it. If the masked value fits beside that, it needs no LUT
     * of its own. */
    struct cone rest = pack_line(mapper, value, luts->inputs - mask_inputs(luts));
    if (rest.input_count + mask_inputs(luts) + 1 <= room) {
        plan->result = plan->masked = add_line_lut(luts, &rest, LUT_RESULT, line);
        return;
    }
    plan->masked = add_line_lut(luts, &rest, LUT_INNER, line);
    struct cone masked = nlfsr_lut_cone(luts, plan->masked);
    plan->result = add_line_lut(luts, &masked, LUT_RESULT, line);
}

static void map_line(struct mapper *mapper, size_t line)
{
    struct luts *luts = mapper->luts;
    struct line_plan *plan = &luts->lines[line];
    plan->result = plan->leading = plan->masked = ABSENT;
    if (luts->network->lines.at[line].value == ABSENT)
        return;

    struct line_value value = pool_line(mapper, line);
    if (plan->stage > 1 && !luts->network->request->is_serial &&
        (value.style.masks || !can_choose(luts))) {
        map_masked_line(mapper, line, &value);
        return;
    }
    struct cone cone = pack_line(mapper, &value, room_beside_load(luts));
    plan->result = add_line_lut(luts, &cone, LUT_RESULT, line);
}

/* An operation that an output or a load reads is closed, and stays so for the next such reader. */
static void close_for_reading(struct mapper *mapper, uint32_t gate)
{
    struct literal literal = nlfsr_literal_of(&mapper->luts->network->circuit, gate);
    uint32_t index = mapper->operations.index_of_gate[literal.gate];
    if (index != ABSENT)
        mapper->cones[index] = nlfsr_fit_cone(mapper->luts, &mapper->cones[index], 1);
}

static void add_reader(struct mapper *mapper, uint32_t gate, enum lut_role role)
{
    struct cone cone =
        literal_cone(mapper, nlfsr_literal_of(&mapper->luts->network->circuit, gate));
    nlfsr_add_lut(mapper->luts, &cone, role);
}

bool nlfsr_map_luts(struct mapper *mapper)
{
    struct luts *luts = mapper->luts;
    const struct network *network = luts->network;
    luts->logic.gates.count = network->circuit.gates.count;
    luts->list.count = 0;

    for (size_t i = 0; i < mapper->operations.list.count; i++)
        if (!mapper->operations.list.at[i].is_line)
            map_operation(mapper, i);
    for (size_t line = 0; line < network->lines.count; line++)
        map_line(mapper, line);

    for (size_t i = 0; i < network->outputs.count; i++)
        close_for_reading(mapper, network->outputs.at[i]);
    for (size_t i = 0; i < network->loads.count; i++)
        close_for_reading(mapper, network->loads.at[i]);
    luts->first_output = luts->list.count;
    for (size_t i = 0; i < network->outputs.count; i++)
        add_reader(mapper, network->outputs.at[i], LUT_OUTPUT);
    for (size_t i = 0; i < network->loads.count; i++)
        add_reader(mapper, network->loads.at[i], LUT_LOAD);
    return !luts->logic.failed;
}
