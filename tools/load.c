/* Reading a description, and the options that change it before a subcommand sees it. */
#include "command.h"

#include <errno.h>
#include <strings.h>

const char *display_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static bool read_stream(FILE *in, size_t most, struct file *file)
{
    for (size_t capacity = 0; file->length == capacity && file->length <= most;) {
        capacity = capacity < most / 2 ? 2 * capacity + 4096 : most + 1;
        capacity = capacity > most ? most + 1 : capacity;
        char *bytes = realloc(file->bytes, capacity);
        if (!bytes)
            return false;
        file->bytes = bytes;
        file->length += fread(bytes + file->length, 1, capacity - file->length, in);
    }
    return !ferror(in);
}

bool read_file(const char *path, size_t most, struct file *file)
{
    *file = (struct file){0};
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    bool ok = in && read_stream(in, most, file);
    if (!ok) {
        complain("cannot read %s: %s", display_name(path), strerror(errno));
        free(file->bytes);
    }
    if (in && in != stdin)
        fclose(in);
    return ok;
}

nlfsr_register *parse_register(const char *path, const struct file *file)
{
    nlfsr_error error;
    nlfsr_register *reg = nlfsr_register_parse(file->bytes, file->length, &error);
    if (!reg)
        report_in_text(path, file->bytes, file->length, &error);
    return reg;
}

nlfsr_register *read_register(const char *path)
{
    struct file file;
    if (!read_file(path, NLFSR_MAX_TEXT_SIZE, &file))
        return NULL;
    nlfsr_register *reg = parse_register(path, &file);
    free(file.bytes);
    return reg;
}

static bool replace_register(nlfsr_register **reg, nlfsr_register *next, const nlfsr_error *error)
{
    if (!next)
        return REFUSE("%s", error->message);
    nlfsr_register_free(*reg);
    *reg = next;
    return true;
}

bool apply_state(const struct arguments *arguments, nlfsr_register **reg)
{
    const char *text = option(arguments, "state");
    uint8_t state[NLFSR_MAX_BITS / 8];
    size_t size = nlfsr_register_state_size(*reg);
    nlfsr_error error;
    if (!text)
        return true;
    if (nlfsr_register_parse_state(*reg, text, strlen(text), state, size, &error) == NLFSR_OK)
        return replace_register(reg, nlfsr_register_with_state(*reg, state, size, &error), &error);
    report_in_text("--state", text, strlen(text), &error);
    return false;
}

bool apply_output(const struct arguments *arguments, nlfsr_register **reg)
{
    const char *name = option(arguments, "output");
    nlfsr_error error;
    for (size_t i = 0; name && i < nlfsr_register_output_count(*reg); i++)
        if (strcasecmp(name, nlfsr_register_output_name(*reg, i)) == 0)
            return replace_register(reg, nlfsr_register_select_output(*reg, i, &error), &error);
    return !name || REFUSE("--output %s: the register has no such output", name);
}

size_t find_input(const nlfsr_register *reg, const char *assignment)
{
    size_t length = strcspn(assignment, "=");
    for (size_t i = 0; i < nlfsr_register_input_count(reg); i++) {
        const char *name = nlfsr_register_input_name(reg, i);
        if (strlen(name) == length && strncasecmp(name, assignment, length) == 0)
            return i;
    }
    return NLFSR_NONE;
}

static bool apply_setting(const char *setting, nlfsr_register **regs, size_t count)
{
    const char *value = setting + strcspn(setting, "=");
    if (strcmp(value, "=0") != 0 && strcmp(value, "=1") != 0)
        return REFUSE("--set takes INPUT=0 or INPUT=1, not '%s'", setting);
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        nlfsr_error error;
        size_t input = find_input(regs[i], setting);
        found = found || input != NLFSR_NONE;
        if (input != NLFSR_NONE &&
            !replace_register(&regs[i],
                              nlfsr_register_fix_input(regs[i], input, value[1] == '1', &error),
                              &error))
            return false;
    }
    return found || REFUSE("--set %s: there is no such input, or it is set twice", setting);
}

bool apply_settings(const struct arguments *arguments, nlfsr_register **regs, size_t count)
{
    size_t cursor = 0;
    for (const char *setting = NULL; (setting = next_option(arguments, "set", &cursor));)
        if (!apply_setting(setting, regs, count))
            return false;
    return true;
}

int use_register(const struct arguments *arguments, nlfsr_register *reg, register_user use)
{
    bool ok = reg && apply_settings(arguments, &reg, 1) && apply_state(arguments, &reg) &&
              apply_output(arguments, &reg);
    int status = ok ? use(arguments, reg) : EXIT_TROUBLE;
    nlfsr_register_free(reg);
    return status;
}

int with_register(const struct arguments *arguments, register_user use)
{
    return use_register(arguments, read_register(arguments->files[0]), use);
}

bool require_state(const struct arguments *arguments, const nlfsr_register *reg)
{
    return nlfsr_register_state(reg) ||
           REFUSE("%s has no state to start from; give --state 0x..., or add a 'state =' line",
                  display_name(arguments->files[0]));
}
