/* This file runs loads on symbols in place of values. An atom's number is 0 for the constant 1,
 * then come the state bits, and then the port bits. */
#include "hardware/loads.h"

#include "base/sort.h"

enum { ONE_NUMBER = 0, FIRST_STATE_NUMBER = 1, MAX_ATOMS = 1 << 23 };

/* This is one load under way. The chain keeps its old value until the new one is whole. */
struct loading {
    const struct loads *loads;
    struct loaded_bit *chain;
    size_t atoms; /* how many the whole run has copied */
    bool failed;
    nlfsr_error *error;
};

static size_t first_port_number(const struct loads *loads)
{
    return FIRST_STATE_NUMBER + loads->reg->bits.count;
}

struct atom nlfsr_loaded_atom(const struct loads *loads, size_t bit, size_t index)
{
    size_t number = loads->bits[bit].atoms.at[index];
    if (number == ONE_NUMBER)
        return (struct atom){.kind = ATOM_ONE};
    if (number >= first_port_number(loads))
        return (struct atom){.kind = ATOM_HELD,
                             .index = (uint32_t)(number - first_port_number(loads))};
    return (struct atom){.kind = ATOM_STATE,
                         .index = (uint32_t)to_downward(loads->reg, number - FIRST_STATE_NUMBER)};
}

static bool add_number(struct loading *loading, struct loaded_bit *bit, size_t number)
{
    if (++loading->atoms > MAX_ATOMS)
        return FAIL(loading->error, NLFSR_ERROR_LIMIT,
                    "the set-up's loads add up too many bits for a core");
    return PUSH(bit->atoms, (uint32_t)number, loading->error);
}

static bool add_source(struct loading *loading, struct loaded_bit *bit, const struct run *run,
                       size_t source)
{
    const struct loads *loads = loading->loads;
    if (run->source == STRING_ONE)
        return add_number(loading, bit, ONE_NUMBER);
    if (run->source == STRING_PARAMETER)
        return add_number(loading, bit,
                          first_port_number(loads) +
                              port_bit(loads->ports, PORT_PARAMETER, run->parameter, source));

    const struct loaded_bit *old = &loads->bits[source];
    for (size_t i = 0; i < old->atoms.count; i++)
        if (!add_number(loading, bit, old->atoms.at[i]))
            return false;
    return true;
}

static void xor_run(void *context, const struct run *run)
{
    struct loading *loading = context;
    for (size_t i = 0; i < run->span.count && !loading->failed; i++)
        loading->failed = !add_source(loading, &loading->chain[run->span.to + i], run,
                                      (size_t)span_source(run->span, i));
}

static bool load_chain(struct loads *loads, struct loading *loading, const struct setup_step *step)
{
    size_t length = chain_of(loads->reg, step->first_bit)->length;
    if (!ALLOCATE(loading->chain, length, loading->error))
        return false;
    nlfsr_string_visit(&loads->reg->setup.strings, step->string,
                       (struct span){.step = 1, .count = length},
                       &(struct run_visitor){.xor_run = xor_run, .context = loading});

    for (size_t i = 0; i < length; i++) {
        struct loaded_bit *bit = &loads->bits[step->first_bit + i];
        free(bit->atoms.at);
        *bit = loading->chain[i];
        bit->atoms.count = nlfsr_sort_cancel(bit->atoms.at, bit->atoms.count);
    }
    free(loading->chain);
    return !loading->failed;
}

bool nlfsr_loads_init(struct loads *loads, const nlfsr_register *reg, const struct ports *ports,
                      size_t first, nlfsr_error *error)
{
    *loads = (struct loads){.reg = reg, .ports = ports, .end = first};
    struct loading loading = {.loads = loads, .error = error};
    if (!ALLOCATE(loads->bits, reg->bits.count, error))
        return false;
    for (size_t bit = 0; first > 0 && bit < reg->bits.count; bit++)
        if (!add_number(&loading, &loads->bits[bit], FIRST_STATE_NUMBER + bit))
            return false;

    const struct setup *setup = &reg->setup;
    for (; loads->end < setup->steps.count; loads->end++) {
        const struct setup_step *step = &setup->steps.at[loads->end];
        if (step->kind != STEP_LOAD)
            break;
        if (!load_chain(loads, &loading, step))
            return false;
    }
    return true;
}

void nlfsr_loads_free(struct loads *loads)
{
    for (size_t bit = 0; loads->bits && bit < loads->reg->bits.count; bit++)
        free(loads->bits[bit].atoms.at);
    free(loads->bits);
}
