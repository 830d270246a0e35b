/** @file
 * Registers as Verilog, C and SVG, and graphs as DOT.
 */
#ifndef NLFSR_EXPORT_H
#define NLFSR_EXPORT_H

#include <nlfsr/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A flag for nlfsr_register_export_verilog(): add a self-checking test bench, NAME_tb. */
#define NLFSR_TEST_BENCH 0x200000U

/** Writes a register as a synthesisable Verilog module, with balanced trees of gates.
 * Its ports are clk, load, enable, load_state and state, then in_NAME for each input and out_NAME
 * for each output (out for the undeclared one). At a rising edge, load takes load_state; otherwise
 * enable advances the register, and a chain's own enable is the clock enable of its bits. The
 * module has no set-up, and takes a state of this very form. The wires inside it may change between
 * releases.
 * @param reg The register.
 * @param name The module's name: an identifier that is no keyword. NULL for "nlfsr".
 * @param flags 0 or NLFSR_TEST_BENCH.
 * @param error Filled on failure; may be NULL.
 * @return The source text, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_text_free(). */
NLFSR_API char *nlfsr_register_export_verilog(const nlfsr_register *reg, const char *name,
                                              unsigned flags, nlfsr_error *error);

/** Writes a register as a self-contained C99 function that runs 64 bitsliced lanes.
 * It is `void NAME_run(uint64_t *state, size_t clocks, const uint64_t *inputs, uint64_t *outputs)`,
 * with the buffers of nlfsr_batch_set_sliced() and nlfsr_batch_run(). It has no set-up, and takes
 * states of this very form. Its opening comment states the stack that its variables take. That is
 * under 50 KiB, unless more than 6,000 bits do more than shift, top a chain or have an enable, and
 * then 8 bytes for each. The compiler's own temporaries come on top: with thousands of equations on
 * a 32-bit machine, and no optimisation, they can take three times as much again.
 * @param reg The register.
 * @param name The prefix of the names that it defines: an identifier. NULL for "nlfsr".
 * @param flags 0.
 * @param error Filled on failure; may be NULL.
 * @return The source text, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_text_free(). */
NLFSR_API char *nlfsr_register_export_c(const nlfsr_register *reg, const char *name, unsigned flags,
                                        nlfsr_error *error);

/** The most symbols and wires, together, in a figure. A folded run of bits is one symbol, and so is
 * a function that is drawn as a box. Since version 1.1. */
#define NLFSR_MAX_DRAWING_PARTS 5000

/** Draws a register's circuit as a self-contained SVG figure.
 * Each chain is a row of cells, in which runs of bits that only shift are folded. The gates are
 * those of the functions as they were written, so a `let` is drawn once. A function that is too
 * large is a labelled box, and a wire that would be a tangle is replaced by its signal's name. The
 * state and the set-up are not shown. A register gives the same text on every platform, but the
 * picture may change between releases. Since version 1.1.
 * @param reg The register.
 * @param flags 0.
 * @param error Filled on failure; may be NULL.
 * @return The source text, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY; NLFSR_ERROR_LIMIT past NLFSR_MAX_DRAWING_PARTS,
 * or if the wires are so dense that even a name finds no room.
 * @ownership Free the result with nlfsr_text_free(). */
NLFSR_API char *nlfsr_register_export_svg(const nlfsr_register *reg, unsigned flags,
                                          nlfsr_error *error);

/** Writes a graph, as it stands, in Graphviz's DOT language.
 * In a large graph, a run of bits that only pass a value on is drawn as one box.
 * @param graph The graph.
 * @param flags 0.
 * @param error Filled on failure; may be NULL.
 * @return The source text, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_text_free(). */
NLFSR_API char *nlfsr_graph_export_dot(const nlfsr_graph *graph, unsigned flags,
                                       nlfsr_error *error);

#ifdef __cplusplus
}
#endif

#endif
