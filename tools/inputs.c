/* The options that give bits to inputs, and stepping back under them. */
#include "inputs.h"

static bool read_input(const char *name, const char *text, const nlfsr_register *reg,
                       const char **given)
{
    const char *bits = strchr(text, '=');
    if (!bits || bits[1 + strspn(bits + 1, "01")])
        return REFUSE("--%s takes NAME=BITS, where BITS are 0s and 1s, not '%.60s'", name, text);
    int length = (int)(bits - text);
    size_t input = find_input(reg, text);
    if (input == NLFSR_NONE)
        return REFUSE("--%s %.*s: there is no such input, or --set has fixed it", name, length,
                      text);
    if (given[input])
        return REFUSE("--%s %.*s: it is given twice", name, length, text);
    given[input] = bits + 1;
    return true;
}

const char **read_inputs(const struct arguments *arguments, const char *name,
                         const nlfsr_register *reg)
{
    const char **given = allocate(nlfsr_register_input_count(reg), sizeof *given);
    for (size_t i = 0; given && i < arguments->option_count; i++) {
        const char *text = option_value_at(arguments, i, name);
        if (text && !read_input(name, text, reg, given)) {
            free(given);
            return NULL;
        }
    }
    return given;
}

/* Whoever gives --back and --input alone may well expect the input to be used going back. */
static void warn_of_unused_inputs(const struct arguments *arguments, const nlfsr_register *reg,
                                  const char *const *given)
{
    for (size_t i = 0; i < arguments->option_count; i++) {
        const char *text = option_value_at(arguments, i, "input");
        size_t input = text ? find_input(reg, text) : NLFSR_NONE;
        if (input != NLFSR_NONE && !given[input]) {
            const char *name = nlfsr_register_input_name(reg, input);
            complain("warning: --back takes %s as zero, and --input feeds it only afterwards; to "
                     "step back under it, give --back-input %s=BITS",
                     name, name);
        }
    }
}

/* A copy with every input that is given no 1 replaced by 0, since that may make it solvable. The
 * strings of the others move up to fill the gaps. NULL after a complaint. */
static nlfsr_register *without_idle_inputs(const nlfsr_register *reg, const char **given)
{
    nlfsr_error error;
    nlfsr_register *copy = nlfsr_register_with_state(reg, NULL, 0, &error);
    size_t kept = 0;
    for (size_t i = 0; copy && i < nlfsr_register_input_count(reg); i++) {
        if (given[i] && strchr(given[i], '1')) {
            given[kept++] = given[i];
            continue;
        }
        nlfsr_register *fixed = nlfsr_register_fix_input(copy, kept, false, &error);
        nlfsr_register_free(copy);
        copy = fixed;
    }
    if (!copy)
        complain("%s", error.message);
    return copy;
}

static bool undo(const char *path, const nlfsr_register *reg, uint8_t *state, size_t clocks,
                 const uint8_t *inputs, size_t input_size)
{
    nlfsr_error error;
    if (clocks == 0 || nlfsr_register_step_back(reg, state, nlfsr_register_state_size(reg), clocks,
                                                inputs, input_size, &error) == NLFSR_OK)
        return true;
    report(path, &error);
    return false;
}

/* Undoes the earliest clocks, which are as many as the longest string has bits. */
static bool undo_driven(const char *path, const nlfsr_register *reg, uint8_t *state, size_t clocks,
                        const char **given)
{
    nlfsr_register *driven = without_idle_inputs(reg, given);
    size_t count = nlfsr_register_input_count(driven);
    size_t pitch = (clocks + 7) / 8;
    uint8_t *inputs = driven ? allocate(count, pitch) : NULL;
    for (size_t i = 0; inputs && i < count; i++)
        for (size_t t = 0; given[i][t]; t++)
            inputs[i * pitch + t / 8] |= (uint8_t)((given[i][t] - '0') << t % 8);
    bool ok = inputs && undo(path, driven, state, clocks, inputs, count * pitch);
    free(inputs);
    nlfsr_register_free(driven);
    return ok;
}

static bool undo_clocks(const struct arguments *arguments, const nlfsr_register *reg,
                        uint8_t *state, size_t clocks, const char **given)
{
    size_t driven = 0;
    for (size_t i = 0; i < nlfsr_register_input_count(reg); i++) {
        size_t length = given[i] ? strlen(given[i]) : 0;
        if (length > clocks)
            return REFUSE("--back-input %s has %zu bits, but --back undoes %zu clocks",
                          nlfsr_register_input_name(reg, i), length, clocks);
        driven = length > driven ? length : driven;
    }
    if (clocks)
        warn_of_unused_inputs(arguments, reg, given);
    const char *path = arguments->files[0];
    return undo(path, reg, state, clocks - driven, NULL, 0) &&
           (driven == 0 || undo_driven(path, reg, state, driven, given));
}

bool step_back(const struct arguments *arguments, const nlfsr_register *reg, uint8_t *state)
{
    uint64_t clocks = 0;
    if (!number_option(arguments, "back", SIZE_MAX, &clocks))
        return false;
    const char **given = read_inputs(arguments, "back-input", reg);
    bool ok = given && undo_clocks(arguments, reg, state, (size_t)clocks, given);
    free(given);
    return ok;
}
