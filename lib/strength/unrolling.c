/* This file moves symbols through a register. The terms are in unrolling.h. */
#include "strength/unrolling.h"

#include "base/sort.h"
#include "transform/origin.h"

static bool list_functions(struct unrolling *unrolling)
{
    const nlfsr_register *reg = unrolling->reg;
    if (!PUSH(unrolling->functions, reg->bits.count, unrolling->error))
        return false;

    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        const nlfsr_anf *function = function_at(reg, bit);
        if (function->count == 1 && anf_term(function, 0).degree == 1) {
            unrolling->sources[bit] = anf_term(function, 0).vars[0];
            continue;
        }
        unrolling->sources[bit] = (uint32_t)(variable_count(reg) + unrolling->functions.count);
        if (!PUSH(unrolling->functions, bit, unrolling->error))
            return false;
    }
    return true;
}

static bool make_symbols(struct unrolling *unrolling)
{
    const struct setup *setup = unrolling->setup;
    size_t variables = variable_count(unrolling->reg);
    unrolling->symbol_count = variables + unrolling->functions.count + setup->parameter_bits;
    if (!ALLOCATE(unrolling->variables, unrolling->symbol_count, unrolling->error))
        return false;
    unrolling->results = unrolling->variables + variables;
    unrolling->parameters = unrolling->results + unrolling->functions.count;
    for (size_t i = 1; i < setup->parameters.count; i++)
        unrolling->first_bit[i] = unrolling->first_bit[i - 1] + setup->parameters.at[i - 1].length;
    return true;
}

bool nlfsr_unrolling_init(struct unrolling *unrolling, const nlfsr_register *reg,
                          enum starting_point start, struct adder adder, nlfsr_error *error)
{
    static const struct setup no_setup;
    *unrolling = (struct unrolling){.reg = reg,
                                    .setup = start == FROM_STATE ? &no_setup : &reg->setup,
                                    .adder = adder,
                                    .error = error};
    if (is_recorded(&unrolling->setup->origin)) {
        unrolling->origin = nlfsr_origin_form(reg, error);
        if (!unrolling->origin)
            return false;
        unrolling->reg = unrolling->origin;
    }
    return ALLOCATE(unrolling->sources, reg->bits.count, error) &&
           ALLOCATE(unrolling->scratch, reg->bits.count, error) && list_functions(unrolling) &&
           make_symbols(unrolling);
}

/* The symbols may spell out a key. */
void nlfsr_unrolling_free(struct unrolling *unrolling)
{
    nlfsr_free_secret(unrolling->variables, unrolling->symbol_count * sizeof(uint32_t));
    nlfsr_free_secret(unrolling->scratch, unrolling->reg->bits.count * sizeof(uint32_t));
    free(unrolling->addends.at);
    free(unrolling->sources);
    free(unrolling->functions.at);
    nlfsr_register_free(unrolling->origin);
}

void nlfsr_unrolling_set_values(const struct unrolling *unrolling, const struct values *values)
{
    const struct setup *setup = unrolling->setup;
    for (size_t i = 0; i < setup->parameters.count; i++)
        for (size_t bit = 0; values->bytes[i] && bit < setup->parameters.at[i].length; bit++)
            unrolling->parameters[unrolling->first_bit[i] + bit] = value_bit(values, setup, i, bit);
}

struct collector {
    struct unrolling *unrolling;
    bool failed;
};

/* This is the function of a run_visitor, for runs of one bit. Its context is a collector. */
static void collect_addend(void *context, const struct run *run)
{
    struct collector *collector = context;
    struct unrolling *unrolling = collector->unrolling;
    uint32_t symbol = SYMBOL_ONE;
    if (run->source == STRING_PARAMETER)
        symbol = unrolling->parameters[unrolling->first_bit[run->parameter] + run->span.from];
    else if (run->source == STRING_CHAIN)
        symbol = unrolling->variables[run->span.from];

    if (symbol != SYMBOL_ZERO && !PUSH(unrolling->addends, symbol, unrolling->error))
        collector->failed = true;
}

/* Finds the symbol of the one bit of a string that the span takes. */
static bool read_string(struct unrolling *unrolling, uint32_t string, struct span span,
                        uint32_t *symbol)
{
    struct collector collector = {.unrolling = unrolling};
    struct run_visitor visitor = {.xor_run = collect_addend, .context = &collector};
    unrolling->addends.count = 0;
    nlfsr_string_visit(&unrolling->setup->strings, string, span, &visitor);
    if (collector.failed)
        return false;

    uint32_t *addends = unrolling->addends.at;
    size_t count = addends ? nlfsr_sort_cancel(addends, unrolling->addends.count) : 0;
    if (count > 1)
        return unrolling->adder.add(unrolling->adder.context, addends, count, symbol);
    *symbol = count == 1 ? addends[0] : SYMBOL_ZERO;
    return true;
}

/* The string may read the chain itself, so it is worked out apart. */
static bool load(struct unrolling *unrolling, const struct setup_step *step)
{
    size_t length = (size_t)string_length(unrolling->setup, step->string);
    for (size_t i = 0; i < length; i++)
        if (!read_string(unrolling, step->string, (struct span){.from = i, .step = 1, .count = 1},
                         &unrolling->scratch[i]))
            return false;
    memcpy(unrolling->variables + step->first_bit, unrolling->scratch, length * sizeof(uint32_t));
    return true;
}

static bool drive_inputs(struct unrolling *unrolling, const struct setup_step *step)
{
    const struct setup *setup = unrolling->setup;
    uint32_t *inputs = unrolling->variables + unrolling->reg->bits.count;
    for (size_t i = 0; i < step->drive_count; i++) {
        const struct drive *drive = &setup->drives.at[step->first_drive + i];
        if (!read_string(unrolling, drive->string, drive_span(setup, drive, unrolling->done, 1),
                         &inputs[drive->input]))
            return false;
    }
    return true;
}

bool nlfsr_unrolling_begin_clock(struct unrolling *unrolling)
{
    const nlfsr_register *reg = unrolling->reg;
    for (size_t i = 0; i < reg->inputs.count; i++)
        unrolling->variables[reg->bits.count + i] = SYMBOL_ZERO;

    for (; unrolling->step < unrolling->setup->steps.count; unrolling->step++) {
        const struct setup_step *step = &unrolling->setup->steps.at[unrolling->step];
        if (step->kind == STEP_CLOCK && unrolling->done < step->clocks)
            return drive_inputs(unrolling, step);
        if (step->kind == STEP_LOAD && !load(unrolling, step))
            return false;
        unrolling->done = 0;
    }
    return true;
}

void nlfsr_unrolling_end_clock(struct unrolling *unrolling)
{
    size_t bits = unrolling->reg->bits.count;
    for (size_t bit = 0; bit < bits; bit++)
        unrolling->scratch[bit] = unrolling->variables[unrolling->sources[bit]];
    memcpy(unrolling->variables, unrolling->scratch, bits * sizeof(uint32_t));
    unrolling->done++;
}
