/* The bound that a plan's loads, stores and logic operations set. The rate of each kind is measured
 * here, on independent instructions of the same width, all aligned and in the first-level cache. */
#include "bench.h"
#include "kernel/backend/x86/cpu.h"
#include "kernel/run/batch.h"

#ifdef HAVE_X86_JIT
#include "kernel/backend/executable.h"
#include "kernel/backend/x86/loop.h"

#include <math.h>

enum { UNROLLED = 240, PASSES = 400, TURNS = 4000 };

static double seconds_each(enum x86_operation operation, enum x86_file file, size_t bytes)
{
    static const uint8_t spare[] = {RAX, RBX, RBP, R9, R10, R11, R12, R13};
    struct x86_loop loop;
    nlfsr_x86_loop_begin(&loop, NULL);
    loop.uses_vectors = file != FILE_GENERAL;
    for (size_t i = 0; i < UNROLLED; i++) {
        struct x86_operand rm = {operation != X86_XOR,
                                 operation == X86_XOR ? R15 : HISTORY_REGISTER,
                                 (int32_t)(i % 16 * bytes)};
        nlfsr_x86_encode(&loop.assembler, (struct x86_instruction){operation, file, (uint8_t)bytes,
                                                                   0, spare[i % 8], R14, rm});
    }
    nlfsr_x86_loop_end(&loop, &(struct plan){0});
    struct code code = {0};
    REQUIRE(!loop.assembler.failed);
    REQUIRE(nlfsr_install_code(&code, loop.assembler.code.at, loop.assembler.code.count, NULL));

    struct frame frame = {.history = allocate(4096), .granules = PASSES};
    /* A limit is what the core can do when it is left alone, so the best time ever seen counts. */
    static double least[X86_XOR + 1][FILE_AVX512 + 1][CACHE_LINE + 1];
    double *best = &least[operation][file][bytes];
    for (int turn = 0; turn < TURNS; turn++) {
        double start = seconds_now();
        code.run(&code, &frame);
        double seconds = seconds_now() - start;
        *best = *best == 0 ? seconds : fmin(*best, seconds);
    }
    code.release(&code);
    nlfsr_x86_loop_free(&loop);
    free(frame.history);
    return *best / (UNROLLED * PASSES);
}

/* The longest that any one kind of instruction takes, if all are of the given width. */
static double seconds_for(struct counts counts, enum x86_file file, size_t bytes)
{
    double loads = (double)counts.loads * seconds_each(X86_MOVE, file, bytes);
    double stores = (double)counts.stores * seconds_each(X86_STORE, file, bytes);
    double logic = (double)counts.logic * seconds_each(X86_XOR, file, bytes);
    return fmax(loads, fmax(stores, logic));
}

/* A loop can mix widths, and a narrow instruction may be quicker than a wide one but is not slower.
 * So each width gives a bound, from the instructions that are at least so wide. Logic in general
 * registers may have ports of its own, and so is not added to that in vectors. */
static double seconds_for_a_pass(const struct tally *tally, enum x86_file vector_file)
{
    struct counts narrowest = all_counts(tally);
    narrowest.logic = tally->general.logic;
    double seconds = seconds_for(narrowest, FILE_GENERAL, 8);

    for (size_t i = 0, bytes = 8; i < MAX_WIDTHS; i++, bytes *= 2)
        if (tally->vectors[i].loads + tally->vectors[i].stores + tally->vectors[i].logic > 0)
            seconds = fmax(seconds, seconds_for(vector_counts(tally, bytes), vector_file, bytes));
    return seconds;
}

double port_limit(const nlfsr_batch *batch, bool with_inputs)
{
    const struct engine *engine = batch->groups[0].engine;
    const struct routine *routine =
        &engine->routines[with_inputs && engine->input_count ? DRIVEN : IDLE];
    if (all_counts(&routine->bulk.tally).stores == 0)
        return 0;

    enum x86_file file = batch->backend == NLFSR_BACKEND_JIT_AVX512 ? FILE_AVX512 : FILE_AVX2;
    const struct shapes *shapes = &routine->shapes;
    double seconds = seconds_for_a_pass(&routine->bulk.tally, file) / (double)shapes->main.pass;
    if (shapes->separates_outputs)
        seconds += seconds_for_a_pass(&routine->outputs.tally, file) / (double)shapes->outputs.pass;
    return (double)(64 * engine->cell_words) / seconds / 1e9;
}
#else
double port_limit(const nlfsr_batch *batch, bool with_inputs)
{
    (void)batch;
    (void)with_inputs;
    return 0;
}
#endif
