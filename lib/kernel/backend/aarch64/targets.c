/* The back end that generates AArch64 code, and what it tells the compiler about itself. It uses
 * only what every such processor has. The costs are from models of the Neoverse cores, and have not
 * been measured on any hardware. */
#include "kernel/backend/aarch64/aarch64.h"
#include "kernel/backend/aarch64/loop.h"
#include "kernel/backend/aarch64/lower.h"

/* Some systems keep x18 for themselves. Then come the frame pointer, the return address and the
 * stack pointer. */
#define RESERVED_REGISTERS                                                             \
    (1U << A64_FRAME | 1U << A64_HISTORY | 1U << A64_ODD_HISTORY | 1U << A64_OUTPUTS | \
     1U << A64_COUNT | 1U << A64_OFFSET | 1U << 18 | 1U << 29 | 1U << 30 | 1U << 31)

/* clang-format off */

#define REGISTERS                      \
    .general = ~RESERVED_REGISTERS,    \
    .vector = 0xffffffff,              \
    .input_pointer = 1U << A64_INPUTS, \
    .working = 2,                      \
    .general_bytes = 8

/* The unit is one instruction, and every load is one of its own. */
#define COSTS                   \
    .gate = 1,                  \
    .load = 0.75,               \
    .store = 1.5,               \
    .unaligned_load = 0.25,     \
    .copy_per_cell = 2,         \
    .copy_per_word = 1,         \
    .feedback_latency = 16,     \
    .split = 3,                 \
    .far_blocks = 2,            \
    .far_clocks = 8,            \
    .loop_instructions = 640,   \
    .instructions_per_load = 1, \
    .holding_clocks = 4,        \
    .chunk_per_cell = 3,        \
    .stalling_blocks = 4

/* clang-format on */

/* Most cores have fewer pipes for vectors than for general registers. */
static const struct target batch_target = {
    .widths = {{.bytes = 16, .cost = 1.25}, {.bytes = 8, .cost = 1}},
    .cell_bytes = {16, 8},
    .registers = {REGISTERS},
    .operations = {.ternary = TERNARY_NONE, .align = true},
    .costs = {COSTS},
};

/* In general registers a tap costs nothing, and in vectors it would cost as much as a gate. */
static const struct target stream_target = {
    .widths = {{.bytes = 8, .cost = 1}},
    .cell_bytes = {8},
    .registers = {REGISTERS},
    .operations = {.ternary = TERNARY_NONE, .funnel_bytes = 8, .rotated_operands = true},
    .costs = {COSTS},
};

const struct backend nlfsr_aarch64_backend = {
    .generates_code = true,
    .batch_target = &batch_target,
    .stream_target = &stream_target,
    .compile = nlfsr_a64_compile,
};
