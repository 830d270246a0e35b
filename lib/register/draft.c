/* Filling in a draft, and sealing it. */
#include "register/register.h"

static bool check_room(size_t count, const char *what, nlfsr_error *error)
{
    return count < NLFSR_MAX_NAMES ||
           FAIL(error, NLFSR_ERROR_LIMIT, "more than the limit of %d %s", NLFSR_MAX_NAMES, what);
}

bool nlfsr_draft_add_chain(nlfsr_register *draft, const struct name *name, size_t length,
                           nlfsr_error *error)
{
    size_t start = draft->bits.count;
    if (length == 0)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a chain needs at least one bit");
    if (length > NLFSR_MAX_BITS - start)
        return FAIL(error, NLFSR_ERROR_LIMIT, "more than the limit of %d bits", NLFSR_MAX_BITS);
    struct chain chain = {*name, start, length, 0};
    if (!check_room(draft->chains.count, "chains", error) ||
        !RESERVE(draft->bits, start + length, error) || !PUSH(draft->chains, chain, error))
        return false;
    while (draft->bits.count < start + length)
        draft->bits.at[draft->bits.count++] =
            (struct bit){.chain = (uint32_t)draft->chains.count - 1};
    return true;
}

bool nlfsr_draft_add_input(nlfsr_register *draft, const struct name *name, nlfsr_error *error)
{
    return check_room(draft->inputs.count, "inputs", error) && PUSH(draft->inputs, *name, error);
}

bool nlfsr_draft_add_output(nlfsr_register *draft, const struct name *name, nlfsr_anf *function,
                            nlfsr_error *error)
{
    struct output output = {*name, function};
    if (function && check_room(draft->outputs.count, "outputs", error) &&
        PUSH(draft->outputs, output, error))
        return true;
    nlfsr_anf_free(function);
    return false;
}

bool nlfsr_draft_set_function(nlfsr_register *draft, size_t index, nlfsr_anf *function)
{
    if (!function)
        return false;
    nlfsr_anf_free(*function_slot(draft, index));
    *function_slot(draft, index) = function;
    return true;
}

bool nlfsr_draft_set_state(nlfsr_register *draft, const uint8_t *state, nlfsr_error *error)
{
    size_t size = bytes_for(draft->bits.count);
    nlfsr_free_secret(draft->state, size);
    draft->state = NULL;
    if (state && !ALLOCATE(draft->state, size, error))
        return false;
    if (state)
        copy_bits(draft->state, state, draft->bits.count);
    return true;
}

void nlfsr_draft_drop_outputs(nlfsr_register *draft)
{
    while (draft->outputs.count)
        nlfsr_anf_free(draft->outputs.at[--draft->outputs.count].function);
}

nlfsr_register *nlfsr_draft_copy(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = NULL;
    bool ok = ALLOCATE(draft, 1, error);
    for (size_t c = 0; ok && c < reg->chains.count; c++)
        ok = nlfsr_draft_add_chain(draft, &reg->chains.at[c].name, reg->chains.at[c].length, error);
    for (size_t i = 0; ok && i < reg->inputs.count; i++)
        ok = nlfsr_draft_add_input(draft, &reg->inputs.at[i], error);
    for (size_t i = 0; ok && i < reg->bits.count; i++)
        ok = !function_at(reg, i) ||
             nlfsr_draft_set_function(draft, i, nlfsr_anf_copy(function_at(reg, i), error));
    for (size_t i = 0; ok && i < reg->outputs.count; i++)
        ok = nlfsr_draft_add_output(draft, &reg->outputs.at[i].name,
                                    nlfsr_anf_copy(reg->outputs.at[i].function, error), error);
    if (ok && nlfsr_draft_set_state(draft, reg->state, error))
        return draft;
    nlfsr_register_free(draft);
    return NULL;
}

static bool complete_chain(nlfsr_register *draft, struct chain *chain, nlfsr_error *error)
{
    chain->terminal = chain_top(chain);
    for (size_t i = chain->start; i <= chain_top(chain); i++) {
        struct bit *bit = &draft->bits.at[i];
        if (!bit->feedback)
            bit->feedback = nlfsr_anf_variable(shifted_in(draft, i), error);
        if (!bit->feedback)
            return false;
        bit->shifts = anf_is_variable(bit->feedback, shifted_in(draft, i));
        if (!bit->shifts)
            chain->terminal = MIN(chain->terminal, i);
    }
    return true;
}

/* At least the characters that the polynomial prints as: a factor has a name, up to five digits
 * and a sign, and a term has " + " or is "1". */
static size_t printed_length(const nlfsr_register *reg, const nlfsr_anf *anf)
{
    size_t length = 0;
    FOR_EACH_TERM (term, anf_terms(anf)) {
        length += term.degree ? 2 : 4;
        for (size_t i = 0; i < term.degree; i++) {
            size_t v = term.vars[i];
            length += v < reg->bits.count ? strlen(chain_of(reg, v)->name.text) + 6
                                          : strlen(reg->inputs.at[v - reg->bits.count].text) + 1;
        }
    }
    return length;
}

/* These limits are what lets every register be printed and read back. */
static bool check_limits(const nlfsr_register *reg, nlfsr_error *error)
{
    enum { LINE = NLFSR_MAX_NAME_LENGTH + 20 }; /* a declaration, or the start of an equation */
    uint64_t terms = 0;
    uint64_t factors = 0;
    uint64_t text = LINE * (reg->chains.count + reg->inputs.count + 1) + reg->bits.count / 4;
    for (size_t i = 0; i < function_count(reg); i++) {
        if (i < reg->bits.count ? reg->bits.at[i].shifts : !reg->outputs.at[0].name.text[0])
            continue;
        terms += function_at(reg, i)->count;
        factors += anf_factors(function_at(reg, i));
        text += LINE + printed_length(reg, function_at(reg, i));
    }
    if (terms > NLFSR_MAX_TERMS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "the register has more than the limit of %d terms",
                    NLFSR_MAX_TERMS);
    if (factors > NLFSR_MAX_FACTORS)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "the register's terms have more than the limit of %d factors",
                    NLFSR_MAX_FACTORS);
    return text <= NLFSR_MAX_TEXT_SIZE ||
           FAIL(error, NLFSR_ERROR_LIMIT,
                "the register would print as more than the limit of %d bytes; use shorter names",
                NLFSR_MAX_TEXT_SIZE);
}

nlfsr_register *nlfsr_draft_seal(nlfsr_register *draft, bool ok, nlfsr_error *error)
{
    ok = ok && draft &&
         (draft->chains.count ||
          FAIL(error, NLFSR_ERROR_ARGUMENT, "a register needs at least one chain"));
    for (size_t c = 0; ok && c < draft->chains.count; c++)
        ok = complete_chain(draft, &draft->chains.at[c], error);
    if (ok && draft->outputs.count == 0)
        ok = nlfsr_draft_add_output(draft, &(struct name){""}, nlfsr_anf_variable(0, error), error);
    if (ok && check_limits(draft, error)) {
        VERIFY_WITH(nlfsr_register_verify(draft));
        return draft;
    }
    nlfsr_register_free(draft);
    return NULL;
}
