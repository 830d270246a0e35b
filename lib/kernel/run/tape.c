/* A Fibonacci register has one signal, so an engine's history is already the rows of its sequence.
 * The loops that take taps as data use the same memory in the same way. */
#include "kernel/run/tape.h"

#include "kernel/backend/table.h"

enum {
    /* Every round ends by copying a state, so it should be long. This much leaves room for the
     * caller's own data in the smallest first-level cache. */
    ROUND_BYTES = 16384,

    /* An engine rounds the state up to whole cache lines, which MAX_FEEDBACK_BITS rows are. */
    MAX_ROWS = MAX_FEEDBACK_BITS + MAX_ROUND
};

static size_t row_bytes(const struct tape *tape)
{
    return 8 * tape->loops->words;
}

bool nlfsr_tape_init(struct tape *tape, size_t bits, const struct row_loops *loops,
                     unsigned backends, nlfsr_error *error)
{
    *tape = (struct tape){.loops = loops, .backends = backends, .bits = bits};
    tape->longest_round = MIN(ROUND_BYTES / row_bytes(tape), MAX_ROUND);
    if (!nlfsr_buffer_init(&tape->cells, MAX_ROWS * loops->words, error))
        return false;
    tape->history.cells = tape->cells.words;
    return true;
}

void nlfsr_tape_free(struct tape *tape)
{
    nlfsr_engine_free(&tape->engine);
    nlfsr_buffer_free(&tape->cells);
}

struct compilation {
    struct tape *tape;
    struct model model;
};

/* This is a backend_user. */
static bool build_engine(void *object, const struct backend *backend, nlfsr_error *error)
{
    struct compilation *compilation = object;
    struct tape *tape = compilation->tape;
    struct target target = *backend->batch_target;
    if (!backend->generates_code || target.cell_bytes[0] != row_bytes(tape))
        return FAIL(error, NLFSR_ERROR_UNAVAILABLE, "no code can be generated for these rows");
    target.costs.chunk_per_cell = divide_up(tape->longest_round, tape->bits);

    struct logic logic;
    struct row_layout layout = {.cell_words = tape->loops->words, .stride = tape->loops->words};
    bool ok = nlfsr_logic_init(&logic, &compilation->model, target.operations.ternary, error);
    if (ok) {
        logic_drop_outputs(&logic);
        ok = nlfsr_engine_init(&tape->engine, &logic, layout, backend, &target, error);
    }
    nlfsr_logic_free(&logic);
    if (!ok)
        nlfsr_engine_free(&tape->engine);
    return ok;
}

/* Sets `is_compiled` if it can. That no code can be generated is no failure. */
static bool try_to_compile(struct tape *tape, const struct feedback *feedback, nlfsr_error *error)
{
    nlfsr_error failure;
    struct compilation compilation = {.tape = tape};
    struct backend_request request = {.flags = tape->backends};
    nlfsr_register *reg = nlfsr_feedback_to_register(feedback, &failure);
    tape->is_compiled = reg && nlfsr_model_init(&compilation.model, reg, &failure) &&
                        nlfsr_backend_try_each(request, build_engine, &compilation, &failure);
    nlfsr_model_free(&compilation.model);
    nlfsr_register_free(reg);

    if (tape->is_compiled || failure.status == NLFSR_ERROR_UNAVAILABLE)
        return true;
    return FAIL(error, failure.status, "%s", failure.message);
}

bool nlfsr_tape_load(struct tape *tape, const struct feedback *feedback, bool compile,
                     nlfsr_error *error)
{
    VERIFY(feedback->bits == tape->bits);
    if (tape->is_compiled)
        nlfsr_engine_free(&tape->engine);
    tape->is_compiled = false;
    tape->history.position = 0;
    if (compile && !try_to_compile(tape, feedback, error))
        return false;

    if (!tape->is_compiled)
        nlfsr_taps_init(&tape->taps, feedback, tape->loops);
    VERIFY(!tape->is_compiled ||
           (tape->engine.signal_count == 1 && tape->engine.chunk >= tape->longest_round));
    return true;
}

/* The first row of a round. */
static uint64_t *first_row(const struct tape *tape)
{
    if (tape->is_compiled)
        return tape->cells.words + tape->engine.next_cells[0] / 8;
    return tape->cells.words + tape->bits * tape->loops->words;
}

uint64_t *nlfsr_tape_rewind(struct tape *tape)
{
    uint64_t *state = first_row(tape) - tape->bits * tape->loops->words;
    memmove(state, state + tape->history.position * tape->loops->words,
            tape->bits * row_bytes(tape));
    tape->history.position = 0;
    return state;
}

void nlfsr_tape_run(struct tape *tape, size_t clocks)
{
    VERIFY(tape->history.position == 0);
    VERIFY(clocks <= tape->longest_round && clocks % ROWS_AT_ONCE == 0);
    if (tape->is_compiled) {
        nlfsr_engine_run(&tape->engine, &tape->history, clocks, NULL, NULL);
    } else {
        tape->loops->extend(first_row(tape), clocks, &tape->taps);
        tape->history.position = clocks;
    }
}
