/* This file writes a register as a C function that clocks 64 copies of it, with a word for each
 * bit.
 *
 * The generated code does not shift the state at every clock. The register is cut into "delay
 * lines", each of which is a head with its history (see is_head()). A line has an array of the
 * head's successive values, in which a clock appends one value and moves none. For
 * f3 = x0 + x1*x2, whose four bits are one line, a clock is
 *
 *     h0[t + 4] = (h0[t + 0] ^ (h0[t + 1] & h0[t + 2]));
 *
 * The arrays lie on the stack, so the clocks are run in "chunks" of a bounded length. Each chunk
 * starts the arrays from the state, runs its clocks, and writes the state back.
 *
 * A short register is copied into the arrays whole. A long one would overflow a thread's small
 * stack, so only the highest chunk - 1 bits of each line are copied. They are the only bits that a
 * new value can reach while the chunk is still reading. Every lower bit i has at clock t the value
 * that bit i + t had when the chunk began, and so it is read in place, as state[t + i]. */
#include "export/source_code.h"

/* These sizes keep the arrays within the stack that nlfsr_register_export_c() promises. */
enum {
    MAX_BITS_COPIED_WHOLE = 2048, /* a register of up to this many bits counts as short */
    WORDS_FOR_NEW_VALUES = 2048,  /* the lines share about this much room for a chunk's values */
    MAX_CHUNK = 256               /* the most clocks in a chunk, however few lines there are */
};

struct delay_line {
    size_t bottom; /* its lowest state bit, which names its array: h0, h80 and so on */
    size_t length; /* its number of bits, of which the highest is the head */
    size_t copied; /* how many of its highest bits the array starts with */
};

/* This says where the generated code keeps each bit. */
struct layout {
    const nlfsr_register *reg;
    ARRAY(struct delay_line) lines;
    uint32_t *line_of_bit; /* for each state bit, its index in `lines` */
    size_t chunk;          /* the most clocks in a chunk */
};

static size_t head_of(const struct delay_line *line)
{
    return line->bottom + line->length - 1;
}

/* Returns the state bit that is element 0 of the line's array when a chunk begins. */
static size_t first_copied(const struct delay_line *line)
{
    return line->bottom + line->length - line->copied;
}

static bool find_delay_lines(struct layout *layout, nlfsr_error *error)
{
    const nlfsr_register *reg = layout->reg;
    if (!ALLOCATE(layout->line_of_bit, reg->bits.count, error))
        return false;

    size_t bottom = 0;
    for (size_t bit = 0; bit < reg->bits.count; bit++) {
        layout->line_of_bit[bit] = (uint32_t)layout->lines.count;
        if (!is_head(reg, bit))
            continue;
        struct delay_line line = {.bottom = bottom, .length = bit + 1 - bottom};
        if (!PUSH(layout->lines, line, error))
            return false;
        bottom = bit + 1;
    }
    return true;
}

/* Chooses the length of a chunk, and how much of each line is copied. */
static void size_arrays(struct layout *layout)
{
    /* There is always a line, since the last bit is a head, but static analysis cannot tell. */
    size_t words_per_line = divide_up(WORDS_FOR_NEW_VALUES, MAX(layout->lines.count, 1));
    layout->chunk = MIN(words_per_line, MAX_CHUNK);

    bool is_short = layout->reg->bits.count <= MAX_BITS_COPIED_WHOLE;
    for (size_t i = 0; i < layout->lines.count; i++) {
        struct delay_line *line = &layout->lines.at[i];
        line->copied = is_short ? line->length : MIN(line->length, layout->chunk - 1);
    }
}

static size_t array_bytes(const struct layout *layout)
{
    size_t words = 0;
    for (size_t i = 0; i < layout->lines.count; i++)
        words += layout->lines.at[i].copied + layout->chunk;
    return words * sizeof(uint64_t);
}

/* This variable_writer writes a variable as it is at clock t. Its context is the layout. */
static void write_element(struct writer *out, const void *context, size_t variable)
{
    const struct layout *layout = context;
    size_t bits = layout->reg->bits.count;
    if (variable >= bits) {
        nlfsr_writef(out, "in[%zu]", variable - bits);
        return;
    }

    const struct delay_line *line = &layout->lines.at[layout->line_of_bit[variable]];
    if (variable < first_copied(line))
        nlfsr_writef(out, "state[t + %zu]", variable);
    else
        nlfsr_writef(out, "h%zu[t + %zu]", line->bottom, variable - first_copied(line));
}

static void write_expression(struct writer *out, const struct layout *layout, const nlfsr_anf *anf,
                             const char *line_break)
{
    const struct dialect c = {
        .zero = "(uint64_t)0",
        .line_break = line_break,
        .write_variable = write_element,
        .context = layout,
    };
    nlfsr_write_tree(out, anf, &c);
}

static void write_opening_comment(struct writer *out, const struct layout *layout)
{
    const nlfsr_register *reg = layout->reg;
    nlfsr_write(out, "/* Generated by libnlfsr. Clocks 64 copies of a register: "
                     "bit l of every word is copy l's.\n"
                     " * `state` has a word for each state bit. "
                     "For each clock, `inputs` has a word for each input and\n"
                     " * `outputs` gets one for each output. "
                     "NULL inputs are zero; NULL outputs are discarded.\n"
                     " *\n");
    nlfsr_write_chain_comments(out, reg, " * ");
    for (size_t i = 0; i < reg->inputs.count; i++)
        nlfsr_writef(out, " * Input %zu is %s.\n", i, reg->inputs.at[i].text);
    for (size_t i = 0; i < reg->outputs.count; i++) {
        const char *name = reg->outputs.at[i].name.text;
        nlfsr_writef(out, " * Output %zu is %s.\n", i, name[0] ? name : "state bit 0");
    }
    nlfsr_writef(out,
                 " * Its arrays take %zu bytes of stack.\n"
                 " */\n",
                 array_bytes(layout));
}

static void write_signature(struct writer *out, const char *name)
{
    nlfsr_writef(
        out,
        "void %s_run(uint64_t *state, size_t clocks, const uint64_t *inputs, uint64_t *outputs)",
        name);
}

/* The function is declared before it is defined, or -Wmissing-prototypes would warn of it. */
static void write_declarations(struct writer *out, const nlfsr_register *reg, const char *name)
{
    nlfsr_writef(out,
                 "#include <stddef.h>\n"
                 "#include <stdint.h>\n"
                 "#include <string.h>\n"
                 "\n"
                 "enum { %s_BITS = %zu, %s_INPUTS = %zu, %s_OUTPUTS = %zu };\n"
                 "\n",
                 name, reg->bits.count, name, reg->inputs.count, name, reg->outputs.count);
    write_signature(out, name);
    nlfsr_write(out, ";\n"
                     "\n");
}

/* Declares a line's array, and starts it from the state. */
static void write_array(struct writer *out, const struct delay_line *line, size_t chunk)
{
    nlfsr_writef(out, "        uint64_t h%zu[%zu + %zu];\n", line->bottom, line->copied, chunk);
    if (line->copied > 0)
        nlfsr_writef(out, "        memcpy(h%zu, state + %zu, %zu * sizeof *state);\n", line->bottom,
                     first_copied(line), line->copied);
}

/* Writes clock t of a chunk, which gives the outputs and appends a value to every array. */
static void write_clock(struct writer *out, const struct layout *layout)
{
    const nlfsr_register *reg = layout->reg;
    if (reg->inputs.count > 0)
        nlfsr_writef(
            out,
            "            const uint64_t *in = inputs ? inputs + %zu * (done + t) : zeros;\n"
            "            (void)in;\n",
            reg->inputs.count);

    for (size_t i = 0; i < reg->outputs.count; i++) {
        nlfsr_writef(out,
                     "            if (outputs)\n"
                     "                outputs[%zu * (done + t) + %zu] = ",
                     reg->outputs.count, i);
        write_expression(out, layout, reg->outputs.at[i].function, "\n                    ");
        nlfsr_write(out, ";\n");
    }

    for (size_t i = 0; i < layout->lines.count; i++) {
        const struct delay_line *line = &layout->lines.at[i];
        nlfsr_writef(out, "            h%zu[t + %zu] = ", line->bottom, line->copied);
        write_expression(out, layout, function_at(reg, head_of(line)), "\n                ");
        nlfsr_write(out, ";\n");
    }
}

/* Writes the code that brings a line's part of the state up to date, after `count` clocks. */
static void write_state_update(struct writer *out, const struct delay_line *line)
{
    size_t bottom = line->bottom;
    if (line->copied == line->length) {
        nlfsr_writef(out, "        memcpy(state + %zu, h%zu + count, %zu * sizeof *state);\n",
                     bottom, bottom, line->length);
        return;
    }

    /* The old values move down within the state, and the new ones go above them. A line that is not
     * copied whole is at least a chunk long, so all the new values have a place in it. */
    nlfsr_writef(
        out, "        memmove(state + %zu, state + %zu + count, (%zu - count) * sizeof *state);\n",
        bottom, bottom, line->length);
    nlfsr_writef(out, "        memcpy(state + %zu - count, h%zu + %zu, count * sizeof *state);\n",
                 bottom + line->length, bottom, line->copied);
}

static void write_function(struct writer *out, const struct layout *layout, const char *name)
{
    const nlfsr_register *reg = layout->reg;
    write_signature(out, name);
    nlfsr_write(out, "\n"
                     "{\n");
    if (reg->inputs.count > 0)
        nlfsr_writef(out, "    static const uint64_t zeros[%zu] = {0};\n", reg->inputs.count);
    else
        nlfsr_write(out, "    (void)inputs;\n");

    nlfsr_writef(out,
                 "    for (size_t done = 0, count = 0; done < clocks; done += count) {\n"
                 "        count = clocks - done < %zu ? clocks - done : %zu;\n",
                 layout->chunk, layout->chunk);
    for (size_t i = 0; i < layout->lines.count; i++)
        write_array(out, &layout->lines.at[i], layout->chunk);

    nlfsr_write(out, "        for (size_t t = 0; t < count; t++) {\n");
    write_clock(out, layout);
    nlfsr_write(out, "        }\n");

    for (size_t i = 0; i < layout->lines.count; i++)
        write_state_update(out, &layout->lines.at[i]);
    nlfsr_write(out, "    }\n"
                     "}\n");
}

/* Fills in the layout, which the caller frees, and returns the source text. */
static char *generate(struct layout *layout, const char *name, nlfsr_error *error)
{
    if (!find_delay_lines(layout, error))
        return NULL;
    size_arrays(layout);

    struct writer out = {0};
    write_opening_comment(&out, layout);
    write_declarations(&out, layout->reg, name);
    write_function(&out, layout, name);
    return nlfsr_writer_finish(&out, error);
}

char *nlfsr_register_export_c(const nlfsr_register *reg, const char *name, unsigned flags,
                              nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !check_flags(flags, 0, error))
        return NULL;
    name = nlfsr_export_name(name, error);
    if (!name)
        return NULL;

    struct layout layout = {.reg = reg};
    char *text = generate(&layout, name, error);
    free(layout.lines.at);
    free(layout.line_of_bit);
    return text;
}
