/* Choosing an x86-64 instruction for each operation of a plan. compile/assign.c picks the
 * registers.
 *
 * The instructions are of two sorts. The newer ones write their result to a register of its own,
 * and the others overwrite their first operand. In both, the last operand may be in memory. */
#include "kernel/backend/x86/lower.h"

#include "kernel/backend/executable.h"
#include "kernel/backend/x86/loop.h"
#include "kernel/compile/assign.h"

/* The immediates that make X86_SHUFFLE exchange the two words of each half, and X86_PICK_HALVES the
 * two halves. */
enum { SHUFFLE_WORDS = 0x4e, PICK_OTHER_HALF = 0x01 };

/* The assigner's context. */
struct lowering {
    struct x86_loop loop;
    const struct x86_extensions *extensions;
    struct tally tally;
};

static struct x86_operand in_register(uint8_t reg)
{
    return (struct x86_operand){.reg = reg};
}

static struct x86_operand in_memory(struct address address)
{
    static const uint8_t pointers[] = {[BASE_HISTORY] = HISTORY_REGISTER,
                                       [BASE_INPUTS] = INPUTS_REGISTER,
                                       [BASE_OUTPUTS] = OUTPUTS_REGISTER,
                                       [BASE_FRAME] = FRAME_REGISTER};
    return (struct x86_operand){
        .in_memory = true, .reg = pointers[address.base], .offset = address.offset};
}

static struct x86_operand at_location(struct location location)
{
    return location.in_memory ? in_memory(location.address) : in_register(location.reg);
}

static struct x86_operand operand(const struct assigner *assigner, size_t i)
{
    return at_location(nlfsr_locate_operand(assigner, i));
}

static void count_instruction(struct tally *tally, const struct x86_instruction *instruction)
{
    struct counts *counts =
        counts_for(tally, instruction->file != FILE_GENERAL, instruction->bytes);
    if (instruction->operation == X86_STORE) {
        counts->stores++;
        return;
    }
    if (instruction->rm.in_memory)
        counts->loads++;
    if (instruction->operation != X86_MOVE)
        counts->logic++;
}

/* Appends an instruction. Its file and immediate are those of the operation in hand, and so is its
 * size unless it has one. */
static void put(const struct assigner *assigner, struct x86_instruction instruction)
{
    struct lowering *lowering = assigner->context;
    if (instruction.bytes == 0)
        instruction.bytes = assigner->op.bytes;
    instruction.immediate = assigner->op.immediate;
    instruction.file = FILE_GENERAL;
    if (assigner->file == VECTOR_FILE) {
        instruction.file = lowering->extensions->vector_file;
        lowering->loop.uses_vectors = true;
    }
    nlfsr_x86_encode(&lowering->loop.assembler, instruction);
    count_instruction(&lowering->tally, &instruction);
}

static void generate_copy(const struct assigner *assigner, uint8_t to, struct location from)
{
    put(assigner,
        (struct x86_instruction){.operation = X86_MOVE, .reg = to, .rm = at_location(from)});
}

static void generate_store(const struct assigner *assigner, struct address to, uint8_t from)
{
    put(assigner,
        (struct x86_instruction){.operation = X86_STORE, .reg = from, .rm = in_memory(to)});
}

static void generate_store_of_first_word(const struct assigner *assigner, struct address to,
                                         uint8_t from)
{
    put(assigner, (struct x86_instruction){
                      .operation = X86_STORE, .bytes = 8, .reg = from, .rm = in_memory(to)});
}

/* result = in[0] OPERATION in[1], in a register of its own. */
static void generate_apart(struct assigner *assigner, enum x86_operation operation)
{
    if (nlfsr_locate_operand(assigner, 0).in_memory)
        nlfsr_swap_operands(assigner, 0, 1);

    struct x86_instruction instruction = {.operation = operation};
    instruction.source = nlfsr_load_operand(assigner, 0);
    instruction.rm = operand(assigner, 1);
    instruction.reg = nlfsr_take_result_register(assigner);
    put(assigner, instruction);
}

/* in[0] OPERATION= in[1] */
static void generate_in_place(struct assigner *assigner, enum x86_operation operation)
{
    uint8_t reg = nlfsr_prepare_to_overwrite(assigner);
    put(assigner,
        (struct x86_instruction){.operation = operation, .reg = reg, .rm = operand(assigner, 1)});
    nlfsr_leave_result_in(assigner, reg);
}

static void generate_symmetric(struct assigner *assigner, enum x86_operation operation)
{
    if (assigner->file == VECTOR_FILE)
        generate_apart(assigner, operation);
    else
        generate_in_place(assigner, operation);
}

static void generate_not_then_and(struct assigner *assigner)
{
    uint8_t reg = nlfsr_prepare_to_overwrite(assigner);
    put(assigner, (struct x86_instruction){.operation = X86_NOT, .rm = in_register(reg)});
    put(assigner,
        (struct x86_instruction){.operation = X86_AND, .reg = reg, .rm = operand(assigner, 1)});
    nlfsr_leave_result_in(assigner, reg);
}

static void generate_ternary(struct assigner *assigner)
{
    struct x86_instruction instruction = {.operation = X86_TERNARY};
    instruction.reg = nlfsr_prepare_to_overwrite(assigner);
    if (nlfsr_locate_operand(assigner, 1).in_memory)
        nlfsr_swap_operands(assigner, 1, 2);
    instruction.source = nlfsr_load_operand(assigner, 1);
    instruction.rm = operand(assigner, 2);
    put(assigner, instruction);
    nlfsr_leave_result_in(assigner, instruction.reg);
}

/* result = OPERATION in[0], which can be in memory. */
static void generate_unary(struct assigner *assigner, enum x86_operation operation)
{
    struct x86_instruction instruction = {.operation = operation, .rm = operand(assigner, 0)};
    instruction.reg = nlfsr_take_result_register(assigner);
    put(assigner, instruction);
}

static void generate_shift(struct assigner *assigner, enum x86_operation operation)
{
    if (assigner->file == VECTOR_FILE) {
        nlfsr_load_operand(assigner, 0);
        generate_unary(assigner, operation);
        return;
    }

    uint8_t reg = nlfsr_prepare_to_overwrite(assigner);
    put(assigner, (struct x86_instruction){.operation = operation, .rm = in_register(reg)});
    nlfsr_leave_result_in(assigner, reg);
}

static void generate_funnel(struct assigner *assigner)
{
    if (assigner->file == VECTOR_FILE) {
        generate_apart(assigner, X86_FUNNEL_EACH);
        return;
    }

    uint8_t low = nlfsr_prepare_to_overwrite(assigner);
    uint8_t high = nlfsr_load_operand(assigner, 1);
    put(assigner,
        (struct x86_instruction){.operation = X86_FUNNEL, .reg = high, .rm = in_register(low)});
    nlfsr_leave_result_in(assigner, low);
}

/* On AMD's cores, the instruction that does any permutation takes at least twice as long as those
 * for the two simplest. */
static void generate_permutation(struct assigner *assigner)
{
    const struct lowering *lowering = assigner->context;
    bool is_avx2 = lowering->extensions->vector_file == FILE_AVX2;
    if (is_avx2 && assigner->op.immediate == PERMUTE_NEIGHBOURS) {
        assigner->op.immediate = SHUFFLE_WORDS;
        generate_unary(assigner, X86_SHUFFLE);
    } else if (is_avx2 && assigner->op.immediate == PERMUTE_HALVES) {
        assigner->op.immediate = PICK_OTHER_HALF;
        struct x86_instruction instruction = {.operation = X86_PICK_HALVES};
        instruction.source = nlfsr_load_operand(assigner, 0);
        instruction.rm = in_register(instruction.source);
        instruction.reg = nlfsr_take_result_register(assigner);
        put(assigner, instruction);
    } else {
        generate_unary(assigner, X86_PERMUTE);
    }
}

/* X86_BLEND has two bits for each word. */
static void generate_insertion(struct assigner *assigner)
{
    unsigned halves = 0;
    for (unsigned word = 0; word < 4; word++)
        if (assigner->op.immediate >> word & 1)
            halves |= 3U << 2 * word;
    assigner->op.immediate = (uint8_t)halves;
    generate_apart(assigner, X86_BLEND);
}

static void generate_computation(struct assigner *assigner)
{
    const struct lowering *lowering = assigner->context;
    switch (assigner->op.kind) {
    case OP_XOR:
        generate_symmetric(assigner, X86_XOR);
        break;
    case OP_AND:
        generate_symmetric(assigner, X86_AND);
        break;
    case OP_OR:
        generate_symmetric(assigner, X86_OR);
        break;
    case OP_AND_NOT:
        if (lowering->extensions->bmi)
            generate_apart(assigner, X86_AND_NOT);
        else
            generate_not_then_and(assigner);
        break;
    case OP_TERNARY:
        generate_ternary(assigner);
        break;
    case OP_PERMUTE:
        generate_permutation(assigner);
        break;
    case OP_MIDDLE:
        assigner->op.immediate = sizeof(uint64_t);
        generate_apart(assigner, X86_ALIGN_HALVES);
        break;
    case OP_INSERT:
        generate_insertion(assigner);
        break;
    case OP_SHIFT_EACH_DOWN:
        generate_apart(assigner, X86_SHIFT_EACH_DOWN);
        break;
    case OP_SHIFT_EACH_UP:
        generate_apart(assigner, X86_SHIFT_EACH_UP);
        break;
    case OP_SHIFT:
        /* A rotation serves, since the top bits are arbitrary. */
        if (lowering->extensions->bmi && assigner->file == GENERAL_FILE)
            generate_unary(assigner, X86_ROTATE);
        else
            generate_shift(assigner, X86_SHIFT_DOWN);
        break;
    case OP_SHIFT_DOWN:
        generate_shift(assigner, X86_SHIFT_DOWN);
        break;
    case OP_SHIFT_UP:
        generate_shift(assigner, X86_SHIFT_UP);
        break;
    case OP_FUNNEL:
        generate_funnel(assigner);
        break;
    default:
        VERIFY(assigner->op.kind == OP_ALIGN);
        generate_apart(assigner, X86_ALIGN);
        break;
    }
}

/* This moves no value, so it has no size and is left out of the tally. */
static void generate_prefetch(const struct assigner *assigner, struct address address)
{
    struct lowering *lowering = assigner->context;
    struct x86_instruction instruction = {
        .operation = X86_PREFETCH, .file = FILE_GENERAL, .rm = in_memory(address)};
    nlfsr_x86_encode(&lowering->loop.assembler, instruction);
}

static void generate_end_of_granule(const struct assigner *assigner)
{
    struct lowering *lowering = assigner->context;
    nlfsr_x86_loop_end_granule(&lowering->loop);
}

static const struct generator generator = {
    .copy = generate_copy,
    .store = generate_store,
    .compute = generate_computation,
    .store_first_word = generate_store_of_first_word,
    .prefetch = generate_prefetch,
    .end_granule = generate_end_of_granule,
};

static bool finish_code(struct code *code, struct lowering *lowering, const struct plan *plan)
{
    const struct assembler *assembler = &lowering->loop.assembler;
    nlfsr_x86_loop_end(&lowering->loop, plan);
    if (assembler->failed)
        return false;

    code->tally = lowering->tally;
    return nlfsr_install_code(code, assembler->code.at, assembler->code.count, assembler->error);
}

bool nlfsr_x86_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error)
{
    struct lowering lowering = {.extensions = target->instruction_set};
    nlfsr_x86_loop_begin(&lowering.loop, error);
    bool ok =
        nlfsr_assign_registers(plan, target, &generator, &lowering, &code->frame_size, error) &&
        finish_code(code, &lowering, plan);
    nlfsr_x86_loop_free(&lowering.loop);
    return ok;
}
