/* This file takes a request through the steps, and says why if it cannot be met. */
#include "hardware/design.h"

#include "hardware/assembly.h"
#include "hardware/levels.h"
#include "hardware/mapping.h"
#include "hardware/pipeline.h"
#include "register/names.h"
#include "transform/origin.h"

/* LUTs of fewer than LOADING_INPUTS need further levels for a cell that loads, and for the
 * controller. */
static size_t loading_levels(const struct hardware_request *request)
{
    if (request->lut_inputs >= LOADING_INPUTS || (request->is_serial && !request->is_core))
        return 0;
    return LOADING_INPUTS - request->lut_inputs;
}

/* Says what is in the way, and the greatest width that has so few levels. */
static bool refuse_levels(const struct design *design, size_t max_levels, nlfsr_error *error)
{
    const struct hardware_request *request = &design->request;
    if (max_levels <= loading_levels(request))
        return FAIL(error, NLFSR_ERROR_FORM,
                    "loading a bit takes a function of %d inputs, so functions of %u need at least "
                    "%zu levels",
                    LOADING_INPUTS, request->lut_inputs, loading_levels(request) + 1);

    size_t possible = 0;
    if (!nlfsr_find_greatest_width(&possible, request, max_levels - loading_levels(request), error))
        return false;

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

/* A request with no pipeline has no levels to find, and leaves the count 0. */
static bool choose_levels(struct design *design, struct levels *levels, size_t max_levels,
                          nlfsr_error *error)
{
    *levels = (struct levels){.limiting_tap = NLFSR_NONE};
    if (is_pipelined(&design->request)) {
        if (!nlfsr_find_levels(levels, &design->request, error))
            return false;
        design->report.levels = levels->count + loading_levels(&design->request);
    }
    design->report.limiting_tap = levels->limiting_tap;
    return max_levels == 0 || design->report.levels <= max_levels ||
           refuse_levels(design, max_levels, error);
}

static void report_machine(struct design *design, const struct luts *luts)
{
    nlfsr_hardware_report *report = &design->report;
    const struct machine *machine = &design->machine;
    report->stages = MAX(luts->output_stage - 1, last_line_stage(luts));
    report->latency = design->timetable.latency;
    report->setup_cycles = design->timetable.valid_cycle;
    report->flip_flops = machine->flip_flops.count;
    for (size_t i = 0; i < machine->flip_flops.count; i++)
        if (machine->flip_flops.at[i].role == HOLDS_CONTROL)
            report->control_flip_flops++;
    report->added_flip_flops = (ptrdiff_t)(report->flip_flops - report->control_flip_flops) -
                               (ptrdiff_t)design->source->bits.count;
}

static bool build(struct design *design, size_t levels, nlfsr_error *error)
{
    struct script script = {0};
    struct network network = {0};
    struct luts luts = {0};
    bool ok = nlfsr_ports_init(&design->ports, &design->request, error) &&
              nlfsr_script_init(&script, &design->request, &design->ports, error) &&
              nlfsr_network_init(&network, &script, error) &&
              nlfsr_find_pipeline(&luts, &network, levels, error) &&
              nlfsr_assemble(&design->machine, &design->timetable, &script, &luts, error);
    if (ok)
        report_machine(design, &luts);
    nlfsr_luts_free(&luts);
    nlfsr_network_free(&network);
    nlfsr_script_free(&script);
    return ok;
}

/* Adds to an error of NLFSR_ERROR_LIMIT the greatest width that avoids it, if there is one. */
static void name_greatest_width(const struct hardware_request *request, nlfsr_error *error)
{
    size_t width = 0;
    if (error && error->status == NLFSR_ERROR_LIMIT &&
        nlfsr_find_greatest_width(&width, request, 0, error) && width > 0)
        nlfsr_error_set(error, NLFSR_ERROR_LIMIT, "%.160s; the width can be at most %zu",
                        error->message, width);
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
    struct levels levels;
    if (choose_levels(design, &levels, max_levels, error) && build(design, levels.count, error))
        return true;
    name_greatest_width(&design->request, error);
    return false;
}

void nlfsr_design_free(struct design *design)
{
    nlfsr_machine_free(&design->machine);
    free(design->ports.list.at);
    nlfsr_register_free(design->origin);
}
