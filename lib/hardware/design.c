/* This file takes a request through the steps, and says why if it cannot be met. */
#include "hardware/design.h"

#include "hardware/assembly.h"
#include "hardware/mapping.h"
#include "hardware/pipeline.h"
#include "register/names.h"
#include "transform/origin.h"

/* These are the steps up to a network. They must not be moved. */
struct unrolled {
    struct script script;
    struct network network;
};

static bool unrolled_init(struct unrolled *unrolled, const struct hardware_request *request,
                          const struct ports *ports, nlfsr_error *error)
{
    *unrolled = (struct unrolled){0};
    return nlfsr_script_init(&unrolled->script, request, ports, error) &&
           nlfsr_network_init(&unrolled->network, &unrolled->script, error);
}

static void unrolled_free(struct unrolled *unrolled)
{
    nlfsr_network_free(&unrolled->network);
    nlfsr_script_free(&unrolled->script);
}

/* The tables that have an entry for each position must be bounded before they are allocated. */
static bool check_width(const struct hardware_request *request, nlfsr_error *error)
{
    const nlfsr_register *reg = as_downward(request->reg);
    size_t signals = reg->inputs.count;
    for (size_t function = 0; function < function_count(reg); function++)
        if (is_computed(reg, function))
            signals++;
    if (request->width * signals > MAX_NETWORK_SIZE)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "with %zu computed bits, inputs and outputs, the width can be at most %zu",
                    signals, MAX_NETWORK_SIZE / signals);
    return true;
}

/* LUTs of fewer than LOADING_INPUTS need further levels for a cell that loads, and for the
 * controller. */
static size_t loading_levels(const struct hardware_request *request)
{
    if (request->lut_inputs >= LOADING_INPUTS || (request->is_serial && !request->is_core))
        return 0;
    return LOADING_INPUTS - request->lut_inputs;
}

/* Tells whether the next value of some head reads a bit, other than to shift it in. */
static bool is_tap(const nlfsr_register *reg, size_t bit)
{
    for (size_t head = 0; head < reg->bits.count; head++) {
        if (!is_head(reg, head))
            continue;
        FOR_EACH_TERM (term, anf_terms(function_at(reg, head)))
            if (term_has(term, bit))
                return true;
    }
    return false;
}

/* A cell stands for a different tap at each position that reads it. This gives the nearest. */
static size_t nearest_tap_of_cell(const struct network *network, uint32_t gate)
{
    const nlfsr_register *reg = as_downward(network->request->reg);
    const struct gate *cell = gate_at(&network->circuit, gate);
    size_t head = network->lines.at[cell->source].head;
    size_t passed = (cell->distance - 1) * network->request->width;
    size_t bit = head;
    while (bit > 0 && !is_head(reg, bit - 1) && (head - bit < passed || !is_tap(reg, bit)))
        bit--;
    return from_downward(network->request->reg, bit);
}

static bool can_have_width(bool *is_possible, struct hardware_request request, size_t width,
                           size_t levels, nlfsr_error *error)
{
    request.width = width;
    struct ports ports;
    struct unrolled unrolled = {0};
    bool ok = nlfsr_ports_init(&ports, &request, error) &&
              unrolled_init(&unrolled, &request, &ports, error) &&
              nlfsr_can_pipeline(is_possible, &unrolled.network, levels, error);
    unrolled_free(&unrolled);
    free(ports.list.at);
    return ok;
}

/* Says what is in the way, and by bisection the greatest width that has so few levels. */
static bool refuse_levels(const struct design *design, size_t max_levels, nlfsr_error *error)
{
    const struct hardware_request *request = &design->request;
    if (max_levels <= loading_levels(request))
        return FAIL(error, NLFSR_ERROR_FORM,
                    "loading a bit takes a function of %d inputs, so functions of %u need at least "
                    "%zu levels",
                    LOADING_INPUTS, request->lut_inputs, loading_levels(request) + 1);

    size_t possible = 0;
    for (size_t too_wide = request->width; possible + 1 < too_wide;) {
        size_t width = (possible + too_wide) / 2;
        bool is_possible = false;
        if (!can_have_width(&is_possible, *request, width, max_levels - loading_levels(request),
                            error))
            return false;
        *(is_possible ? &possible : &too_wide) = width;
    }

    struct label narrower = {.text = "no width allows"};
    if (possible > 0)
        nlfsr_format(narrower.text, sizeof narrower.text, "a width of at most %zu allows",
                     possible);
    struct label tap = {.text = "of a loop"};
    if (design->report.limiting_tap != NLFSR_NONE)
        tap = nlfsr_variable_label(request->reg, design->report.limiting_tap);
    return FAIL(error, NLFSR_ERROR_FORM,
                "the tap %s is too near its feedback: a width of %zu needs %zu levels, and %s %zu",
                tap.text, request->width, design->report.levels, narrower.text, max_levels);
}

static void report_pipeline(struct design *design, const struct luts *luts, uint32_t obstacle)
{
    nlfsr_hardware_report *report = &design->report;
    report->stages = MAX(luts->output_stage - 1, 1);
    for (size_t line = 0; line < luts->network->lines.count; line++)
        report->stages = MAX(report->stages, luts->lines[line].stage);
    if (is_pipelined(&design->request))
        report->levels = (size_t)luts->levels + loading_levels(&design->request);
    report->limiting_tap =
        obstacle == ABSENT ? NLFSR_NONE : nearest_tap_of_cell(luts->network, obstacle);
}

static void report_machine(struct design *design)
{
    nlfsr_hardware_report *report = &design->report;
    const struct machine *machine = &design->machine;
    report->latency = design->timetable.latency;
    report->setup_cycles = design->timetable.valid_cycle;
    report->flip_flops = machine->flip_flops.count;
    for (size_t i = 0; i < machine->flip_flops.count; i++)
        if (machine->flip_flops.at[i].role == HOLDS_CONTROL)
            report->control_flip_flops++;
    report->added_flip_flops = (ptrdiff_t)(report->flip_flops - report->control_flip_flops) -
                               (ptrdiff_t)design->source->bits.count;
}

static bool build(struct design *design, const struct unrolled *unrolled, struct luts *luts,
                  size_t max_levels, nlfsr_error *error)
{
    uint32_t obstacle = ABSENT;
    if (!nlfsr_find_pipeline(luts, &obstacle, &unrolled->network, error))
        return false;
    report_pipeline(design, luts, obstacle);
    if (max_levels > 0 && design->report.levels > max_levels)
        return refuse_levels(design, max_levels, error);

    if (!nlfsr_assemble(&design->machine, &design->timetable, &unrolled->script, luts, error))
        return false;
    report_machine(design);
    return true;
}

bool nlfsr_design_init(struct design *design, const struct hardware_request *request,
                       size_t max_levels, nlfsr_error *error)
{
    *design = (struct design){.source = request->reg, .request = *request};

    /* A state map would be large in gates, and the pipeline shifts terms anew in any case. */
    if (request->is_core && is_recorded(&request->reg->setup.origin)) {
        design->request.reg = design->origin = nlfsr_origin_form(request->reg, error);
        if (!design->origin)
            return false;
    }
    if (!check_width(&design->request, error) ||
        !nlfsr_ports_init(&design->ports, &design->request, error))
        return false;

    struct unrolled unrolled;
    struct luts luts = {0};
    bool ok = unrolled_init(&unrolled, &design->request, &design->ports, error) &&
              build(design, &unrolled, &luts, max_levels, error);
    nlfsr_luts_free(&luts);
    unrolled_free(&unrolled);
    return ok;
}

void nlfsr_design_free(struct design *design)
{
    nlfsr_machine_free(&design->machine);
    free(design->ports.list.at);
    nlfsr_register_free(design->origin);
}
