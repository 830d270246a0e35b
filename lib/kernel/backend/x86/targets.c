/* The three back ends that generate x86-64 code, and what each tells the compiler about itself. */
#include "kernel/backend/x86/loop.h"
#include "kernel/backend/x86/lower.h"
#include "kernel/backend/x86/x86.h"

/* The stack pointer, and the registers that the loop always keeps for itself. */
#define RESERVED_REGISTERS                                                                \
    (1U << RSP | 1U << FRAME_REGISTER | 1U << HISTORY_REGISTER | 1U << OUTPUTS_REGISTER | \
     1U << COUNT_REGISTER)

/* clang-format off */

/* Without AVX-512, single words go in the general registers. */
#define SIXTEEN_OF_EACH_REGISTER             \
    .general = 0xffff & ~RESERVED_REGISTERS, \
    .vector = 0xffff,                        \
    .input_pointer = 1U << INPUTS_REGISTER,  \
    .working = 2,                            \
    .general_bytes = 8

/* The unit is one micro-operation. An unaligned vector often lies across two cache lines, and is
 * then loaded twice. The loop is about what the cache of decoded instructions holds. The prefetch
 * is an odd number of clocks ahead, so that it is seldom a multiple of 4 KiB from the cell that is
 * being stored: the processor confuses such addresses. */
#define COMMON_COSTS              \
    .load = 0.5,                  \
    .store = 1.5,                 \
    .unaligned_load = 0.5,        \
    .copy_per_cell = 2,           \
    .copy_per_word = 1,           \
    .split = 3,                   \
    .far_blocks = 2,              \
    .loop_instructions = 448,     \
    .instructions_per_load = 0.5, \
    .prefetch_clocks = 3

/* The costs that depend on how a core stores. Zen 5 runs more clocks while a store is on its way to
 * the cache, and its second level of cache is quick enough for a longer chunk. */
#define USUAL_STORES .far_clocks = 8, .chunk_per_cell = 3
#define ZEN5_STORES .far_clocks = 16, .chunk_per_cell = 6

/* clang-format on */

/* A load that lies across two recent stores must wait until both have reached the cache. Cutting
 * the same cells from two registers is much quicker. */
enum { STALLED_LOAD_LATENCY = 40, ALIGN_LATENCY = 12 };

/* Intel's cores do a funnel, `shrd`, in one micro-operation. AMD's take four or more, and are
 * quicker with two shifts and an OR. No processor is slow at those, so that tuning is the
 * default. */
/* clang-format off */
#define BASIC_TARGET(widest_funnel)                                            \
    {.widths = {{.bytes = 8, .cost = 1}},                                      \
     .cell_bytes = {8},                                                        \
     .registers = {SIXTEEN_OF_EACH_REGISTER},                                  \
     .operations = {.ternary = TERNARY_NONE, .funnel_bytes = (widest_funnel),  \
                    .prefetch = true},                                         \
     .costs = {COMMON_COSTS, USUAL_STORES, .gate = 1,                          \
               .feedback_latency = STALLED_LOAD_LATENCY, .holding_clocks = 4}, \
     .instruction_set = &(const struct x86_extensions){.bmi = false}}
/* clang-format on */

static const struct target basic_intel_target = BASIC_TARGET(8);
static const struct target basic_amd_target = BASIC_TARGET(0);

/* With 16 vectors and gates of two inputs, held signals are bound by the logic and not by their
 * stores. A pass of 4 clocks would only add spills.
 *
 * AMD's cores take twice as long over most unaligned loads, and have two ports for OP_MIDDLE.
 * Intel's have one, and are slow only at loads that cross a cache line. */
/* clang-format off */
#define AVX2_TARGET(has_middle)                                                        \
    {.widths = {{.bytes = 32, .cost = 1}, {.bytes = 8, .cost = 1}},                    \
     .cell_bytes = {32, 8},                                                            \
     .registers = {SIXTEEN_OF_EACH_REGISTER},                                          \
     .operations = {.ternary = TERNARY_NONE, .middle = (has_middle), .prefetch = true, \
                    .permute = true},                                                  \
     .costs = {COMMON_COSTS, USUAL_STORES, .gate = 1,                                  \
               .feedback_latency = STALLED_LOAD_LATENCY, .holding_clocks = 2},         \
     .instruction_set = &(const struct x86_extensions){.bmi = true, .vector_file = FILE_AVX2}}
/* clang-format on */

static const struct target avx2_intel_target = AVX2_TARGET(false);
static const struct target avx2_amd_target = AVX2_TARGET(true);

/* Even single words go in the 32 vector registers, where they have three-input gates. */
/* clang-format off */
#define AVX512_TARGET(cost_of_widest)                   \
    .widths = {{.bytes = 64, .cost = (cost_of_widest)}, \
               {.bytes = 32, .cost = 1},                \
               {.bytes = 16, .cost = 1},                \
               {.bytes = 8, .cost = 1}},                \
    .cell_bytes = {64, 32, 8},                          \
    .instruction_set = &(const struct x86_extensions){.bmi = true, .vector_file = FILE_AVX512}
#define ONLY_VECTOR_REGISTERS .vector = 0xffffffff, .working = 2, .general_bytes = 0
#define AVX512_BATCH_OPERATIONS \
    .ternary = TERNARY_ANY, .align = true, .prefetch = true, .permute = true
#define AVX512_COSTS                                                                    \
    COMMON_COSTS, .gate = 0.6, .feedback_latency = ALIGN_LATENCY, .stalling_blocks = 4, \
    .holding_clocks = 4
/* clang-format on */

/* Fewer of the processor's ports take the widest vectors, so those cost more. */
static const struct target avx512_target = {
    AVX512_TARGET(1.25),
    .registers = {ONLY_VECTOR_REGISTERS},
    .operations = {AVX512_BATCH_OPERATIONS},
    .costs = {AVX512_COSTS, USUAL_STORES, .gates_per_load = 1.5},
};

/* All four of Zen 5's ports take the widest vectors, and can cut taps from them. But every gate
 * takes two cycles, where one on general registers takes a single cycle. */
#define ZEN5_VECTOR_COSTS AVX512_COSTS, ZEN5_STORES, .gates_per_load = 3, .gate_latency = 9

static const struct target avx512_zen5_target = {
    AVX512_TARGET(1),
    .registers = {ONLY_VECTOR_REGISTERS},
    .operations = {AVX512_BATCH_OPERATIONS},
    .costs = {ZEN5_VECTOR_COSTS},
    .for_waiting = &avx2_amd_target,
};

/* Streams use these with AVX-512 too, since words are shifted more quickly in general registers. */
/* clang-format off */
#define STREAM_TARGET                                              \
    .widths = {{.bytes = 32, .cost = 1}, {.bytes = 8, .cost = 1}}, \
    .cell_bytes = {32, 8},                                         \
    .registers = {SIXTEEN_OF_EACH_REGISTER},                       \
    .instruction_set = &(const struct x86_extensions){.bmi = true, .vector_file = FILE_AVX2}
#define STREAM_COSTS \
    COMMON_COSTS, .gate = 1, .feedback_latency = STALLED_LOAD_LATENCY, .holding_clocks = 4
/* clang-format on */

/* Three of an Intel core's four ports take vectors. */
static const struct target intel_stream_target = {
    STREAM_TARGET,
    .operations = {.ternary = TERNARY_NONE, .funnel_bytes = 8, .braid = true},
    .costs = {STREAM_COSTS, USUAL_STORES, .braid_gate = 1.3, .permute_cycles = 3},
};

static const struct target amd_stream_target = {
    STREAM_TARGET,
    .operations = {.ternary = TERNARY_NONE, .braid = true},
    .costs = {STREAM_COSTS, USUAL_STORES, .braid_gate = 1, .permute_cycles = 6},
};

/* A braid would spend most of its time waiting for Zen 5's slow gates. */
static const struct target zen5_stream_target = {
    STREAM_TARGET,
    .operations = {.ternary = TERNARY_NONE},
    .costs = {STREAM_COSTS, ZEN5_STORES},
};

/* With VBMI2, a funnel is one quick instruction on a word that lies in a vector register. The word
 * then has three-input gates too. On Zen 5 that funnel waits for the register that it writes. */
static const struct target zen5_funnel_target = {
    AVX512_TARGET(1),
    .registers = {ONLY_VECTOR_REGISTERS, .are_taken_in_turn = true},
    .operations = {.ternary = TERNARY_ANY, .funnel_bytes = 64, .align = true},
    .costs = {ZEN5_VECTOR_COSTS},
};

static const struct target *find_zen5_funnel_target(void)
{
    return has_vector_funnel() ? &zen5_funnel_target : NULL;
}

static const struct backend basic_amd_backend = {
    .generates_code = true,
    .batch_target = &basic_amd_target,
    .stream_target = &basic_amd_target,
    .compile = nlfsr_x86_compile,
    .tuning = "amd",
};

const struct backend nlfsr_x86_basic_backend = {
    .generates_code = true,
    .batch_target = &basic_intel_target,
    .stream_target = &basic_intel_target,
    .compile = nlfsr_x86_compile,
    .tuning = "intel",
    .is_suited = is_intel,
    .next_tuning = &basic_amd_backend,
};

static const struct backend avx2_amd_backend = {
    .is_available = has_avx2_and_bmi,
    .generates_code = true,
    .batch_target = &avx2_amd_target,
    .stream_target = &amd_stream_target,
    .compile = nlfsr_x86_compile,
    .tuning = "amd",
};

const struct backend nlfsr_x86_avx2_backend = {
    .is_available = has_avx2_and_bmi,
    .generates_code = true,
    .batch_target = &avx2_intel_target,
    .stream_target = &intel_stream_target,
    .compile = nlfsr_x86_compile,
    .tuning = "intel",
    .is_suited = is_intel,
    .next_tuning = &avx2_amd_backend,
};

static const struct backend avx512_amd_backend = {
    .is_available = has_avx512,
    .generates_code = true,
    .batch_target = &avx512_target,
    .stream_target = &amd_stream_target,
    .compile = nlfsr_x86_compile,
    .tuning = "amd",
};

static const struct backend avx512_zen5_backend = {
    .is_available = has_avx512,
    .generates_code = true,
    .batch_target = &avx512_zen5_target,
    .stream_target = &zen5_stream_target,
    .funnel_target = find_zen5_funnel_target,
    .compile = nlfsr_x86_compile,
    .tuning = "zen5",
    .is_suited = is_zen5_or_later,
    .next_tuning = &avx512_amd_backend,
};

const struct backend nlfsr_x86_avx512_backend = {
    .is_available = has_avx512,
    .generates_code = true,
    .batch_target = &avx512_target,
    .stream_target = &intel_stream_target,
    .compile = nlfsr_x86_compile,
    .tuning = "intel",
    .is_suited = is_intel,
    .next_tuning = &avx512_zen5_backend,
};
