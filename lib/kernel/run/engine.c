#include "kernel/run/engine.h"

enum {

    MIN_CHUNK_BYTES = 8192, /* leaves most of a small L1 cache to the caller's buffers */
    CHUNK_PER_CELL = 3,
    MAX_REACH = 1 << 30 /* of an offset in a plan */
};

bool nlfsr_buffer_init(struct buffer *buffer, size_t words, nlfsr_error *error)
{
    size_t padded = words + MIN(CACHE_LINE / 8, SIZE_MAX - words);
    buffer->allocation = nlfsr_allocate(padded, 8, error);
    if (!buffer->allocation)
        return false;
    buffer->size = padded * 8;
    buffer->words =
        (uint64_t *)buffer->allocation + -(uintptr_t)buffer->allocation % CACHE_LINE / 8;
    return true;
}

void nlfsr_buffer_free(struct buffer *buffer)
{
    nlfsr_free_secret(buffer->allocation, buffer->size);
    *buffer = (struct buffer){0};
}

/* The rows follow one another, so a signal's new cells take the place of the next signal's dead
 * ones, which are still in the cache. A gap of one pass of the loop keeps the two apart within a
 * plan. A chunk in proportion to the rows keeps a slide's cost per clock the same at any length. */
static bool lay_out(struct engine *engine, const struct engine_job *workload, nlfsr_error *error)
{
    size_t cell = 8 * engine->width;
    size_t line = divide_up(CACHE_LINE, cell);
    size_t gap =
        round_up(MAX(engine->kernels[IDLE].shape.pass, engine->kernels[DRIVEN].shape.pass), line);
    if (!ALLOCATE(engine->rows, engine->signal_count, error) ||
        !ALLOCATE(engine->lengths, engine->signal_count, error))
        return false;
    size_t cells = 0;
    for (size_t s = 0; s < engine->signal_count; s++) {
        engine->lengths[s] = (uint32_t)round_up(workload->logic->lengths[s], line);
        cells += (s ? gap : 0) + engine->lengths[s];
        engine->rows[s] = (uint32_t)(cells * cell);
    }
    size_t chunk = MAX(CHUNK_PER_CELL * cells, MIN_CHUNK_BYTES / cell);
    engine->chunk = round_up(chunk, MAX_PASS_CLOCKS);
    engine->history_words = (cells + engine->chunk) * engine->width;
    VERIFY_WITH(nlfsr_engine_verify(engine));
    return true;
}

static bool is_contiguous(const struct engine *engine, size_t rows)
{
    return rows * engine->stride <= engine->width;
}

/* A vector of several clocks needs them side by side, and offsets must fit an instruction. */
static bool needs_staging(const struct engine *engine, const struct shape *shape, size_t rows)
{
    return (shape->block > 1 && !is_contiguous(engine, rows)) ||
           (uint64_t)shape->pass * rows * engine->stride * 8 > MAX_REACH;
}

enum { STAGED_CLOCKS = 128 };

static size_t staged_clocks(const struct engine *engine)
{
    return MIN(engine->chunk, STAGED_CLOCKS);
}

static struct strides strides_for(const struct engine *engine, size_t rows, bool staged)
{
    if (staged)
        return (struct strides){rows ? 8 * engine->width : 0,
                                8 * engine->width * staged_clocks(engine)};
    return (struct strides){8 * engine->stride * rows, 8 * engine->stride};
}

struct compiler {
    const struct backend *backend;
    const struct target *target;
    struct geometry geometry;
    nlfsr_error *error;
};

static bool compile_shape(struct code *code, const struct circuit *logic, const struct shape *shape,
                          const struct compiler *compiler)
{
    struct plan plan;
    bool ok = nlfsr_plan_make(&plan, logic, shape, &compiler->geometry) &&
              compiler->backend->compile(code, &plan, compiler->target, compiler->error);
    nlfsr_plan_free(&plan);
    return ok;
}

static bool compile_kernel(struct engine *engine, size_t which, const struct circuit *logic,
                           struct compiler *compiler)
{
    struct kernel *kernel = &engine->kernels[which];
    size_t input_count = which == DRIVEN ? engine->input_count : 0;
    kernel->staged_inputs = needs_staging(engine, &kernel->shape, input_count);
    kernel->staged_outputs = needs_staging(engine, &kernel->shape, engine->output_count);
    compiler->geometry =
        (struct geometry){8 * engine->width, engine->signal_count, engine->rows,
                          strides_for(engine, input_count, kernel->staged_inputs),
                          strides_for(engine, engine->output_count, kernel->staged_outputs)};

    struct circuit merged;
    const struct shape one_clock = {.block = 1, .granule = 1, .pass = 1};
    bool ok = nlfsr_circuit_merge(&merged, logic, compiler->target->operations.ternary,
                                  kernel->shape.split) &&
              compile_shape(&kernel->bulk, &merged, &kernel->shape, compiler) &&
              (kernel->shape.granule == 1 ||
               compile_shape(&kernel->single, &merged, &one_clock, compiler));
    nlfsr_circuit_free(&merged);
    return ok;
}

/* The outputs' buffer also takes those that the caller discards, one pass of the loop at a time. */
static bool allocate_buffers(struct engine *engine, nlfsr_error *error)
{
    size_t frame_size = 0;
    size_t output_words = 0;
    for (size_t which = IDLE; which <= DRIVEN; which++) {
        const struct kernel *kernel = &engine->kernels[which];
        size_t row = kernel->staged_outputs ? staged_clocks(engine) * engine->width
                                            : kernel->shape.pass * engine->stride;
        frame_size = MAX(frame_size, MAX(kernel->bulk.frame_size, kernel->single.frame_size));
        output_words = MAX(output_words, row * engine->output_count);
    }
    size_t input_words = engine->kernels[DRIVEN].staged_inputs
                             ? staged_clocks(engine) * engine->width * engine->input_count
                             : 0;
    if (!nlfsr_buffer_init(&engine->frame, frame_size / 8, error) ||
        !nlfsr_buffer_init(&engine->inputs, input_words, error) ||
        !nlfsr_buffer_init(&engine->outputs, output_words, error))
        return false;
    struct frame *frame = (struct frame *)engine->frame.words;
    memset(frame->ones, 0xff, sizeof frame->ones);
    return true;
}

bool nlfsr_engine_init(struct engine *engine, const struct engine_job *workload,
                       const struct backend *backend, const struct target *target,
                       nlfsr_error *error)
{
    VERIFY_WITH(nlfsr_logic_verify(workload->logic));
    engine->signal_count = workload->logic->signal_count;
    engine->output_count = workload->logic->output_count;
    engine->input_count = workload->logic->input_count;
    engine->width = workload->width;
    engine->stride = workload->stride;
    size_t kernel_count = engine->input_count ? 2 : 1;
    bool ok = true;
    for (size_t which = IDLE; ok && which < kernel_count; which++) {
        size_t scattered = is_contiguous(engine, engine->output_count) ? 0 : engine->output_count;
        scattered +=
            which == IDLE || is_contiguous(engine, engine->input_count) ? 0 : engine->input_count;
        ok = nlfsr_shape_choose(
            &engine->kernels[which].shape, &workload->logic->circuits[which], target,
            &(struct workload){engine->signal_count, 8 * engine->width, scattered,
                               engine->stride > engine->width, which == DRIVEN});
    }
    ok = ok && lay_out(engine, workload, error);
    struct compiler compiler = {.backend = backend, .target = target, .error = error};
    for (size_t which = IDLE; ok && which < kernel_count; which++)
        ok = compile_kernel(engine, which, &workload->logic->circuits[which], &compiler);
    return ok && allocate_buffers(engine, error);
}

static void release_code(struct code *code)
{
    if (code->release)
        code->release(code);
}

void nlfsr_engine_free(struct engine *engine)
{
    for (size_t which = IDLE; which <= DRIVEN; which++) {
        release_code(&engine->kernels[which].bulk);
        release_code(&engine->kernels[which].single);
    }
    free(engine->rows);
    free(engine->lengths);
    nlfsr_buffer_free(&engine->frame);
    nlfsr_buffer_free(&engine->inputs);
    nlfsr_buffer_free(&engine->outputs);
    *engine = (struct engine){0};
}

static void slide(const struct engine *engine, struct history *history)
{
    for (size_t s = 0; s < engine->signal_count; s++) {
        uint64_t *oldest = engine_cell(engine, history, s, engine->lengths[s]);
        memmove(oldest - history->position * engine->width, oldest,
                8 * engine->width * engine->lengths[s]);
    }
    history->position = 0;
}

static inline void copy_strided(uint64_t *to, size_t to_step, const uint64_t *from,
                                size_t from_step, size_t count, size_t width)
{
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * to_step, from + i * from_step, 8 * width);
}

/* Two words to a store, since stores are what bounds this. */
static void gather_words(uint64_t *to, const uint64_t *from, size_t from_step, size_t count)
{
    typedef uint64_t pair __attribute__((vector_size(16)));
#pragma GCC unroll 4
    for (size_t i = 0; i < count / 2; i++, from += 2 * from_step)
        memcpy(to + 2 * i, &(pair){from[0], from[from_step]}, sizeof(pair));
    if (count % 2)
        to[count - 1] = *from;
}

/* Constant sizes let the compiler make each copy a move or two. */
void nlfsr_copy_cells(uint64_t *to, size_t to_step, const uint64_t *from, size_t from_step,
                      size_t count, size_t width)
{
    if (width == 1 && to_step == 1)
        gather_words(to, from, from_step, count);
    else if (width == 1)
        copy_strided(to, to_step, from, from_step, count, 1);
    else if (width == 4)
        copy_strided(to, to_step, from, from_step, count, 4);
    else
        copy_strided(to, to_step, from, from_step, count, width);
}

/* At most a chunk, and whole granules unless `single`. */
static void run_piece(struct engine *engine, const struct kernel *kernel, struct history *history,
                      size_t clocks, const uint64_t *inputs, uint64_t *outputs)
{
    bool single = clocks < kernel->shape.granule;
    VERIFY(clocks > 0 && history->position + clocks <= engine->chunk);
    VERIFY(single || clocks % kernel->shape.granule == 0);
    size_t width = engine->width;
    size_t staged_row = staged_clocks(engine) * width;
    for (size_t i = 0; kernel->staged_inputs && i < engine->input_count; i++)
        nlfsr_copy_cells(engine->inputs.words + i * staged_row, width, inputs + i * engine->stride,
                         engine->input_count * engine->stride, clocks, width);

    struct frame *frame = (struct frame *)engine->frame.words;
    size_t clock_stride = kernel->staged_outputs ? width : engine->output_count * engine->stride;
    frame->history = history->cells + history->position * width;
    frame->inputs = kernel->staged_inputs || !inputs ? engine->inputs.words : inputs;
    frame->outputs = kernel->staged_outputs || !outputs ? engine->outputs.words : outputs;
    frame->output_advance = outputs ? 8 * clock_stride * (single ? 1 : kernel->shape.pass) : 0;
    frame->granules = single ? clocks : clocks >> __builtin_ctzll(kernel->shape.granule);
    const struct code *code = single ? &kernel->single : &kernel->bulk;
    code->run(code, frame);
    history->position += clocks;

    for (size_t o = 0; outputs && kernel->staged_outputs && o < engine->output_count; o++)
        nlfsr_copy_cells(outputs + o * engine->stride, engine->output_count * engine->stride,
                         engine->outputs.words + o * staged_row, width, clocks, width);
}

void nlfsr_engine_run(struct engine *engine, struct history *history, size_t clocks,
                      const uint64_t *inputs, uint64_t *outputs)
{
    inputs = engine->input_count ? inputs : NULL;
    const struct kernel *kernel = &engine->kernels[inputs ? DRIVEN : IDLE];
    size_t granule = kernel->shape.granule;
    size_t most = kernel->staged_inputs || (kernel->staged_outputs && outputs)
                      ? staged_clocks(engine)
                      : engine->chunk;
    while (clocks) {
        if (engine->chunk - history->position < MIN(clocks, granule))
            slide(engine, history);
        size_t piece = MIN(MIN(clocks, most), engine->chunk - history->position);
        piece = piece < granule ? piece : piece & -granule;
        run_piece(engine, kernel, history, piece, inputs, outputs);
        clocks -= piece;
        inputs = inputs ? inputs + piece * engine->input_count * engine->stride : NULL;
        outputs = outputs ? outputs + piece * engine->output_count * engine->stride : NULL;
    }
}
