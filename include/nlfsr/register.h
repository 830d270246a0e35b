/** @file
 * Registers: building them, looking inside, and the plain step that defines them.
 */
#ifndef NLFSR_REGISTER_H
#define NLFSR_REGISTER_H

#include <nlfsr/anf.h>

#ifdef __cplusplus
extern "C" {
#endif

/** An immutable register: named chains of bits, a next-state polynomial for every bit, inputs,
 * outputs and, optionally, a set-up and a state to start from.
 *
 * State bits are numbered through the chains in order. In a register's polynomials, variable i
 * is state bit i, and the inputs follow the last bit. A state buffer is exactly (bits + 7) / 8
 * bytes, bit i being `state[i / 8] >> (i % 8) & 1`; its padding bits are ignored on the way in
 * and zero on the way out. */
typedef struct nlfsr_register nlfsr_register;

/** A register in the making. */
typedef struct nlfsr_builder nlfsr_builder;

/** A flag of a chain: its bits shift towards its top. Since version 1.1. */
#define NLFSR_CHAIN_UPWARD 0x1U

/** A flag of a chain: it has an enable, and so keeps its bits in some clocks. The enable is part of
 * what nlfsr_register_feedback() gives. Since version 1.1. */
#define NLFSR_CHAIN_ENABLED 0x2U

/** The two ways to read a polynomial as an LFSR. Each is the other with its exponents reversed. */
typedef enum nlfsr_convention {
    NLFSR_CONVENTION_CHARACTERISTIC = 1, /**< x^3 + x + 1 means s(t+3) = s(t+1) + s(t). */
    NLFSR_CONVENTION_CONNECTION = 2      /**< x^3 + x + 1 means s(t) = s(t-1) + s(t-3). */
} nlfsr_convention;

/** Starts a register with no chains.
 * Declare its chains, then its inputs, then give its functions, and last any set-up.
 * @param error Filled on failure; may be NULL.
 * @return The builder, or NULL.
 * @errors NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_builder_free(). */
NLFSR_API nlfsr_builder *nlfsr_builder_new(nlfsr_error *error);

/** Frees a builder.
 * @param builder The builder, or NULL.
 * @ownership Ends the caller's ownership of `builder`. Registers made from it live on. */
NLFSR_API void nlfsr_builder_free(nlfsr_builder *builder);

/** Adds a chain of bits that shift towards its bit 0, which wraps round to its top bit.
 * Chains come before inputs, whose variables are numbered after them, and before all else that has
 * a name.
 * @param builder The builder.
 * @param name ASCII letters. All names ignore case and are kept in lower case.
 * @param length The number of bits, at least 1.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_builder_add_chain(nlfsr_builder *builder, const char *name,
                                               size_t length, nlfsr_error *error);

/** Adds a chain of bits that shift towards its top bit, which wraps round to its bit 0.
 * In all else this is nlfsr_builder_add_chain(). The bits are still numbered from bit 0. Since
 * version 1.1.
 * @param builder The builder.
 * @param name ASCII letters.
 * @param length The number of bits, at least 1.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_builder_add_upward_chain(nlfsr_builder *builder, const char *name,
                                                      size_t length, nlfsr_error *error);

/** Adds an input: one external bit a clock.
 * @param builder The builder.
 * @param name A letter, then letters, digits and underscores; no keyword, and not readable as bits.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_builder_add_input(nlfsr_builder *builder, const char *name,
                                               nlfsr_error *error);

/** Adds a layer, as `let` does: a function that later ones can read as a single variable.
 * The register keeps its layers beside its polynomials, and uses them wherever they make a smaller
 * circuit. To make a layer of a truth table, see nlfsr_anf_from_table() and
 * nlfsr_anf_substitute(). No input can be added after a layer. Since version 1.1.
 * @param builder The builder.
 * @param name As for an input.
 * @param function A polynomial in the bits, inputs and layers added so far.
 * @param variable Receives the variable that stands for the layer, in this builder's calls alone.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY, NLFSR_ERROR_LIMIT: a builder has one
 * NLFSR_MAX_WORK for multiplying out all its functions. */
NLFSR_API nlfsr_status nlfsr_builder_add_layer(nlfsr_builder *builder, const char *name,
                                               const nlfsr_anf *function, size_t *variable,
                                               nlfsr_error *error);

/** Adds an output. A register that is given none outputs the bit that its first chain shifts
 * towards.
 * @param builder The builder.
 * @param name As for an input.
 * @param function A polynomial in the bits, inputs and layers added so far.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_builder_add_output(nlfsr_builder *builder, const char *name,
                                                const nlfsr_anf *function, nlfsr_error *error);

/** Sets the whole next-state function of a bit, in place of the one that it had.
 * @param builder The builder.
 * @param bit A bit of a chain added so far.
 * @param function A polynomial in the bits, inputs and layers added so far.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY; NLFSR_ERROR_LIMIT if it reads layers. */
NLFSR_API nlfsr_status nlfsr_builder_set_feedback(nlfsr_builder *builder, size_t bit,
                                                  const nlfsr_anf *function, nlfsr_error *error);

/** Sets a chain's enable, in place of any that it had. The chain keeps its bits in a clock where
 * this is 0, and otherwise takes its next-state functions. Since version 1.1.
 * @param builder The builder.
 * @param chain The index of a chain added so far.
 * @param function A polynomial in the bits, inputs and layers added so far.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_builder_set_enable(nlfsr_builder *builder, size_t chain,
                                                const nlfsr_anf *function, nlfsr_error *error);

/** Makes the register that a builder describes.
 * @param builder The builder, which can go on to make others.
 * @param error Filled on failure; may be NULL.
 * @return The register, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT if there is no chain, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_builder_build(const nlfsr_builder *builder, nlfsr_error *error);

/** Makes the Fibonacci LFSR of a polynomial in one variable.
 * Its length is the polynomial's degree, and its one chain is named x.
 * @param exponents The powers of x that occur, each once, in any order.
 * @param count The length of `exponents`.
 * @param convention Which polynomial this is. There is no default.
 * @param error Filled on failure; may be NULL.
 * @return The register, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_register_new_lfsr(const size_t *exponents, size_t count,
                                                  nlfsr_convention convention, nlfsr_error *error);

/** Copies a register, giving it another state to start from.
 * @param reg The register.
 * @param state The state, or NULL for none.
 * @param size The bytes in `state`: nlfsr_register_state_size(), or 0 with NULL.
 * @param error Filled on failure; may be NULL.
 * @return The copy, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_register_with_state(const nlfsr_register *reg, const uint8_t *state,
                                                    size_t size, nlfsr_error *error);

/** Copies a register, replacing one input by a constant.
 * The later inputs move down by one. The copy has no parameters and no set-up if the set-up drives
 * this input, or if the constant is 1 and the set-up has clocks, in which the input would be 0.
 * @param reg The register.
 * @param input The input's index.
 * @param value The constant.
 * @param error Filled on failure; may be NULL.
 * @return The copy, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_register_fix_input(const nlfsr_register *reg, size_t input,
                                                   bool value, nlfsr_error *error);

/** Copies a register, keeping only one of its outputs.
 * @param reg The register.
 * @param output The output's index.
 * @param error Filled on failure; may be NULL.
 * @return The copy, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_register_free(). */
NLFSR_API nlfsr_register *nlfsr_register_select_output(const nlfsr_register *reg, size_t output,
                                                       nlfsr_error *error);

/** Frees a register, and wipes its state.
 * @param reg The register, or NULL.
 * @ownership Ends the caller's ownership of `reg`, and of all that was borrowed from it. */
NLFSR_API void nlfsr_register_free(nlfsr_register *reg);

/** Counts the state bits.
 * @param reg The register.
 * @return The bits in all its chains. */
NLFSR_API size_t nlfsr_register_bit_count(const nlfsr_register *reg);

/** Gives the size of a state buffer.
 * @param reg The register.
 * @return (bits + 7) / 8. */
NLFSR_API size_t nlfsr_register_state_size(const nlfsr_register *reg);

/** Gives the state that the register starts from.
 * @param reg The register.
 * @return nlfsr_register_state_size() bytes, or NULL if it has no state.
 * @ownership The bytes belong to `reg` and last as long. */
NLFSR_API const uint8_t *nlfsr_register_state(const nlfsr_register *reg);

/** Counts the chains.
 * @param reg The register.
 * @return At least 1. */
NLFSR_API size_t nlfsr_register_chain_count(const nlfsr_register *reg);

/** Gives a chain's name.
 * @param reg The register.
 * @param chain The chain's index.
 * @return The name, or NULL if there is no such chain.
 * @ownership The string belongs to `reg` and lasts as long. */
NLFSR_API const char *nlfsr_register_chain_name(const nlfsr_register *reg, size_t chain);

/** Finds a chain by its name. Since version 1.1.
 * @param reg The register.
 * @param name The name, in either case.
 * @return The chain's index, or NLFSR_NONE. */
NLFSR_API size_t nlfsr_register_find_chain(const nlfsr_register *reg, const char *name);

/** Tells where a chain lies in the state.
 * @param reg The register.
 * @param chain The chain's index.
 * @return The state bit that is the chain's bit 0, or NLFSR_NONE if there is no such chain. */
NLFSR_API size_t nlfsr_register_chain_start(const nlfsr_register *reg, size_t chain);

/** Gives a chain's length.
 * @param reg The register.
 * @param chain The chain's index.
 * @return Its number of bits, or 0 if there is no such chain. */
NLFSR_API size_t nlfsr_register_chain_length(const nlfsr_register *reg, size_t chain);

/** Tells how a chain moves. Since version 1.1.
 * @param reg The register.
 * @param chain The chain's index.
 * @return Its NLFSR_CHAIN flags, or 0 if there is no such chain. */
NLFSR_API unsigned nlfsr_register_chain_flags(const nlfsr_register *reg, size_t chain);

/** Counts the inputs.
 * @param reg The register.
 * @return The count. */
NLFSR_API size_t nlfsr_register_input_count(const nlfsr_register *reg);

/** Gives an input's name.
 * @param reg The register.
 * @param input The input's index.
 * @return The name, or NULL if there is no such input.
 * @ownership The string belongs to `reg` and lasts as long. */
NLFSR_API const char *nlfsr_register_input_name(const nlfsr_register *reg, size_t input);

/** Finds an input by its name. Since version 1.1.
 * @param reg The register.
 * @param name The name, in either case.
 * @return The input's index, or NLFSR_NONE. */
NLFSR_API size_t nlfsr_register_find_input(const nlfsr_register *reg, const char *name);

/** Counts the outputs.
 * @param reg The register.
 * @return At least 1: with no output declared, it is the bit that the first chain shifts towards.
 */
NLFSR_API size_t nlfsr_register_output_count(const nlfsr_register *reg);

/** Gives an output's name.
 * @param reg The register.
 * @param output The output's index.
 * @return The name, which is empty for the undeclared output; NULL if there is no such output.
 * @ownership The string belongs to `reg` and lasts as long. */
NLFSR_API const char *nlfsr_register_output_name(const nlfsr_register *reg, size_t output);

/** Finds an output by its name. Since version 1.1.
 * @param reg The register.
 * @param name The name, in either case.
 * @return The output's index, or NLFSR_NONE. */
NLFSR_API size_t nlfsr_register_find_output(const nlfsr_register *reg, const char *name);

/** Gives an output's function.
 * @param reg The register.
 * @param output The output's index.
 * @return The polynomial, or NULL if there is no such output.
 * @ownership The polynomial belongs to `reg` and lasts as long. */
NLFSR_API const nlfsr_anf *nlfsr_register_output(const nlfsr_register *reg, size_t output);

/** Gives a bit's next-state function, the paper's f_i.
 * @param reg The register.
 * @param bit The state bit.
 * @return The polynomial, shifted-in bit included, or NULL if there is no such bit.
 * @ownership The polynomial belongs to `reg` and lasts as long. */
NLFSR_API const nlfsr_anf *nlfsr_register_feedback(const nlfsr_register *reg, size_t bit);

/** Makes the polynomial of a function that a description names. Since version 1.1.
 * @param reg The register.
 * @param name In either case: an output, a layer, or a bit's next value such as `b79'` or `f3`.
 * @param error Filled on failure; may be NULL.
 * @return The function, multiplied out into the register's bits and inputs; or NULL.
 * @errors NLFSR_ERROR_ARGUMENT if nothing has that name, NLFSR_ERROR_LIMIT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_anf_free(). */
NLFSR_API nlfsr_anf *nlfsr_register_function(const nlfsr_register *reg, const char *name,
                                             nlfsr_error *error);

/** Reads the outputs, then advances a state by one clock.
 * This evaluates every polynomial in turn. It is slow, and it is the definition that batches and
 * streams are tested against. No branch or address depends on the state or the inputs.
 * @param reg The register.
 * @param state The state, advanced in place.
 * @param state_size Exactly nlfsr_register_state_size().
 * @param inputs Input i is bit i, packed as a state is; NULL for all zero.
 * @param input_size Exactly (input count + 7) / 8, or 0 with NULL.
 * @param outputs Receives output i as bit i; NULL discards them.
 * @param output_size Exactly (output count + 7) / 8, or 0 with NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT. */
NLFSR_API nlfsr_status nlfsr_register_step(const nlfsr_register *reg, uint8_t *state,
                                           size_t state_size, const uint8_t *inputs,
                                           size_t input_size, uint8_t *outputs, size_t output_size);

/** Takes a state back by some clocks.
 * This works when the previous state can be solved for one bit at a time, as it can in every
 * uniform register of one chain, and in Trivium and Grain. If inputs are given, that must be so
 * whatever their values; if not, it need only be so when they are zero. Without inputs it also
 * works for any linear register that is invertible. No branch or address depends on the state or
 * the inputs.
 * @param reg The register.
 * @param state The state, changed in place.
 * @param state_size Exactly nlfsr_register_state_size().
 * @param clocks How many clocks to undo. Many are run on a stream of the inverse register, or are
 * jumped as by nlfsr_stream_jump().
 * @param inputs A string for each input, as nlfsr_stream_run() took them to run those clocks, in
 * the order of nlfsr_register_bit_order(); NULL for all zero.
 * @param input_size Exactly input_count * ((clocks + 7) / 8), or 0 with NULL.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_FORM if a bit cannot be solved for, NLFSR_ERROR_ARGUMENT,
 * NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_register_step_back(const nlfsr_register *reg, uint8_t *state,
                                                size_t state_size, size_t clocks,
                                                const uint8_t *inputs, size_t input_size,
                                                nlfsr_error *error);

#ifdef __cplusplus
}
#endif

#endif
