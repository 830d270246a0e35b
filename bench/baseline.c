/* The code that a careful user would write for one fixed register. It is generated through the
 * public API alone, and shares nothing with the library's planner. */
#include "bench.h"

enum style {
    HISTORY, /* lanes: h[t + n] = f(h[t], ...) */
    SHIFTED, /* a stream: the state in 64-bit variables, shifted along at each step */
    WINDOWS  /* a stream: a variable for every step's view of the last 64 bits */
};

struct generator {
    FILE *out;
    const nlfsr_register *reg;
    size_t bits;
    size_t bottom[NLFSR_MAX_BITS],
        top[NLFSR_MAX_BITS]; /* of the run of shifting bits that each is in */
    enum style style;
    size_t step;
    bool driven;
};

static bool only_shifts(const nlfsr_register *reg, size_t bit)
{
    for (size_t c = 0; c < nlfsr_register_chain_count(reg); c++)
        if (nlfsr_register_chain_start(reg, c) == bit + 1)
            return false;
    const nlfsr_anf *f = nlfsr_register_feedback(reg, bit);
    return bit + 1 < nlfsr_register_bit_count(reg) && nlfsr_anf_term_count(f) == 1 &&
           nlfsr_anf_degree(f) == 1 && nlfsr_anf_min_index(f) == bit + 1;
}

static size_t age_of(const struct generator *g, size_t variable)
{
    return variable < g->bits ? g->top[variable] - variable : g->bits;
}

static size_t youngest(const struct generator *g, const nlfsr_anf *f, size_t term)
{
    size_t degree = 0;
    size_t age = g->bits;
    const uint32_t *vars = nlfsr_anf_term(f, term, &degree);
    for (size_t i = 0; i < degree; i++)
        age = age_of(g, vars[i]) < age ? age_of(g, vars[i]) : age;
    return age;
}

/* For a stream, word k of a run holds the bits that are `spacing` * k to 63 more below its top. */
static size_t spacing(const struct generator *g)
{
    return g->style == WINDOWS ? g->step : 64;
}

static size_t word_count(const struct generator *g, size_t top)
{
    size_t length = top - g->bottom[top] + 1;
    return length <= 64 ? 1 : 1 + (length - 64 + spacing(g) - 1) / spacing(g);
}

static void write_variable(const struct generator *g, size_t v)
{
    if (v >= g->bits) {
        if (g->style == HISTORY)
            fprintf(g->out, "in[%zu * t + %zu]", nlfsr_register_input_count(g->reg), v - g->bits);
        else
            fprintf(g->out, g->driven ? "in[%zu]" : "0", v - g->bits);
        return;
    }
    if (g->style == HISTORY) {
        fprintf(g->out, "h%zu[t + %zu]", g->top[v], v - g->bottom[v]);
        return;
    }
    size_t age = age_of(g, v);
    size_t word = age < 64 ? 0 : (age - 64) / spacing(g) + 1;
    size_t shift = 63 + word * spacing(g) - age;
    if (shift + g->step <= 64)
        fprintf(g->out, "(w%zu_%zu >> %zu)", g->top[v], word, shift);
    else
        fprintf(g->out, "(w%zu_%zu >> %zu | w%zu_%zu << %zu)", g->top[v], word, shift, g->top[v],
                word - 1, 64 - shift);
}

/* The newest tap comes last. */
static void write_function(const struct generator *g, const nlfsr_anf *f)
{
    fputs("(lane){0}", g->out);
    for (size_t age = g->bits + 1; age-- > 0;)
        for (size_t term = 0; term < nlfsr_anf_term_count(f); term++) {
            if (youngest(g, f, term) != age)
                continue;
            size_t degree = 0;
            const uint32_t *vars = nlfsr_anf_term(f, term, &degree);
            fputs(degree ? " ^ (" : " ^ (~(lane){0}", g->out);
            for (size_t i = 0; i < degree; i++) {
                fputs(i ? " & " : "", g->out);
                write_variable(g, vars[i]);
            }
            fputs(")", g->out);
        }
    fputs(";\n", g->out);
}

#define EACH_TOP(g, t)                            \
    for (size_t t = (g)->top[0]; (t) < (g)->bits; \
         (t) = (t) + 1 < (g)->bits ? (g)->top[(t) + 1] : (g)->bits)

static void write_lanes(const struct generator *g, const char *pragma)
{
    FILE *out = g->out;
    EACH_TOP (g, top)
        fprintf(out, "static lane h%zu[%zu] __attribute__((aligned(64)));\n", top,
                top - g->bottom[top] + 1 + CLOCKS);
    fputs("void load(const lane *state) {\n", out);
    EACH_TOP (g, top)
        fprintf(out, "memcpy(h%zu, state + %zu, %zu * sizeof(lane));\n", top, g->bottom[top],
                top - g->bottom[top] + 1);
    fprintf(out,
            "}\nvoid run(const lane *restrict in, lane *restrict out, size_t count) {\n%s\nfor "
            "(size_t t = 0; t < %d; t++) {\nout[t] = ",
            pragma, CLOCKS);
    write_function(g, nlfsr_register_output(g->reg, 0));
    EACH_TOP (g, top) {
        fprintf(out, "h%zu[t + %zu] = ", top, top - g->bottom[top] + 1);
        write_function(g, nlfsr_register_feedback(g->reg, top));
    }
    fputs("}\n", out);
    EACH_TOP (g, top)
        fprintf(out, "memmove(h%zu, h%zu + %d, %zu * sizeof(lane));\n", top, top, CLOCKS,
                top - g->bottom[top] + 1);
    fputs("}\n", out);
}

static void write_words(const struct generator *g, const char *format)
{
    EACH_TOP (g, top)
        for (size_t k = 0; k < word_count(g, top); k++)
            fprintf(g->out, format, top, k, top, k);
}

static void write_step(const struct generator *g)
{
    FILE *out = g->out;
    EACH_TOP (g, top) {
        fprintf(out, "lane n%zu = ", top);
        write_function(g, nlfsr_register_feedback(g->reg, top));
    }
    EACH_TOP (g, top) {
        for (size_t k = word_count(g, top) - 1; k > 0; k--) {
            if (spacing(g) == g->step)
                fprintf(out, "w%zu_%zu = w%zu_%zu;\n", top, k, top, k - 1);
            else
                fprintf(out, "w%zu_%zu = w%zu_%zu >> %zu | w%zu_%zu << %zu;\n", top, k, top, k,
                        g->step, top, k - 1, 64 - g->step);
        }
        if (g->step == 64)
            fprintf(out, "w%zu_0 = n%zu;\n", top, top);
        else
            fprintf(out, "w%zu_0 = w%zu_0 >> %zu | n%zu << %zu;\n", top, top, g->step, top,
                    64 - g->step);
    }
}

static void write_stream_load(const struct generator *g)
{
    fprintf(
        g->out,
        "static inline lane field(const uint8_t *s, long at) { unsigned __int128 v; memcpy(&v, s + "
        "(at + 64) / 8, 16); return v >> (at + 64) %% 8; }\n"
        "void load(const uint8_t *state) {\nuint8_t s[%zu] = {0};\nmemcpy(s + 8, state, %zu);\n",
        g->bits / 8 + 32, (g->bits + 7) / 8);
    EACH_TOP (g, top)
        for (size_t k = 0; k < word_count(g, top); k++)
            fprintf(g->out, "s%zu_%zu = field(s, %ld);\n", top, k,
                    (long)top - 63 - (long)(k * spacing(g)));
    fputs("}\n", g->out);
}

static void write_stream(struct generator *g, const char *pragma)
{
    FILE *out = g->out;
    size_t bytes = g->step < 8 ? 1 : g->step / 8;
    write_words(g, "static lane s%zu_%zu; /* w%zu_%zu */\n");
    write_stream_load(g);
    g->driven = false;
    fputs("void run(const lane *restrict in, uint8_t *restrict out, size_t count) {\n", out);
    write_words(g, "lane w%zu_%zu = s%zu_%zu;\n");
    fprintf(out,
            "%s\nfor (size_t i = 0; i < count; i += %zu) {\nlane z = 0;\nfor (int b = 0; b < %zu; "
            "b += %zu) {\nlane y = ",
            pragma, bytes, 8 * bytes, g->step);
    write_function(g, nlfsr_register_output(g->reg, 0));
    fprintf(out, "z |= (y & ~(lane)0 >> %zu) << b;\n", 64 - g->step);
    write_step(g);
    fprintf(out, "}\nmemcpy(out + i, &z, %zu);\n}\n", bytes);
    write_words(g, "s%zu_%zu = w%zu_%zu;\n");

    g->driven = true;
    fputs("}\nvoid drive(const lane *restrict in, size_t count) {\n", out);
    write_words(g, "lane w%zu_%zu = s%zu_%zu;\n");
    fprintf(out, "for (size_t i = 0; i < count; i += %zu) {\n", g->step);
    write_step(g);
    fputs("}\n", out);
    write_words(g, "s%zu_%zu = w%zu_%zu;\n");
    fputs("}\n", out);
}

static void analyse(struct generator *g)
{
    for (size_t bit = 0; bit < g->bits; bit++)
        g->bottom[bit] = bit && only_shifts(g->reg, bit - 1) ? g->bottom[bit - 1] : bit;
    for (size_t bit = g->bits; bit-- > 0;)
        g->top[bit] = only_shifts(g->reg, bit) ? g->top[bit + 1] : bit;
    size_t clocks = 0;
    REQUIRE(nlfsr_register_measure(g->reg, NLFSR_MEASURE_CLOCKS_PER_STEP, &clocks, NULL) ==
            NLFSR_OK);
    for (g->step = 64; g->step > clocks;)
        g->step /= 2;
}

static const char *generate(struct generator *g, size_t lanes, size_t variant)
{
    static const char *const pragmas[] = {"", "#pragma GCC unroll 4", "#pragma GCC unroll 16"};
    const char *path = scratch_path("baseline.c");
    g->out = fopen(path, "w");
    REQUIRE(g->out);
    fputs("#include <stdint.h>\n#include <string.h>\ntypedef uint64_t lane", g->out);
    if (lanes > 64)
        fprintf(g->out, " __attribute__((vector_size(%zu)))", lanes / 8);
    fputs(";\n", g->out);
    g->style = HISTORY;
    if (lanes == 1) {
        g->style = variant == 0 || g->step < 8 ? SHIFTED : WINDOWS;
        write_stream(g, pragmas[variant / 2]);
    } else {
        write_lanes(g, pragmas[variant]);
    }
    fclose(g->out);
    return path;
}

/* The shell expands these, so that other compilers can be named. */
static const char *const compilers[] = {"${BASELINE_GCC:-gcc}", "${BASELINE_CLANG:-clang}"};
enum { VARIANTS_EACH = MAX_VARIANTS / COUNT_OF(compilers) };

/* Compiles a source with each compiler, and returns how many of them gave a baseline. */
static size_t compile_baselines(const char *path, const char *flags, struct baseline *variants)
{
    static bool warned[COUNT_OF(compilers)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(compilers); i++) {
        void *library = compile(compilers[i], path, flags);
        if (library)
            variants[count++] = (struct baseline){
                (void (*)(const void *))find_function(library, "load"),
                (void (*)(const void *, void *, size_t))find_function(library, "run"),
                (void (*)(const uint64_t *, size_t))find_function(library, "drive"),
                (void (*)(const uint8_t *const *))find_function(library, "set_up")};
        else if (!warned[i])
            printf("(%s did not compile a baseline, so the baselines may be too low)\n",
                   compilers[i]);
        warned[i] = warned[i] || !library;
    }
    return count;
}

size_t build_baselines(const nlfsr_register *reg, size_t lanes, struct baseline *variants)
{
    struct generator *g = allocate(sizeof *g);
    g->reg = reg;
    g->bits = nlfsr_register_bit_count(reg);
    analyse(g);
    size_t count = 0;
    for (size_t variant = 0; variant < VARIANTS_EACH; variant++)
        count += compile_baselines(generate(g, lanes, variant), "", variants + count);
    free(g);
    REQUIRE(count > 0);
    return count;
}

size_t build_written_baselines(const char *name, size_t lanes, struct baseline *variants)
{
    char path[4096];
    snprintf(path, sizeof path, "%s/bench/baselines/%s_%s.c", source_directory(), name,
             lanes == 1 ? "stream" : "lanes");
    size_t count = 0;
    for (size_t variant = 0; variant < VARIANTS_EACH; variant++) {
        char flags[64];
        snprintf(flags, sizeof flags, "-DLANES=%zu -DCLOCKS=%d -DVARIANT=%zu", lanes, CLOCKS,
                 variant);
        count += compile_baselines(path, flags, variants + count);
    }
    REQUIRE(count > 0);
    return count;
}
