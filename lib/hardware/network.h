/* A design's "network" is the logic of one word, before any of it is given to a cycle: W copies of
 * the register's gates, with the feeds joined on.
 *
 * The values that a head takes at one position, word after word, are a "line". In hardware a line
 * is a shift register, and its "cell" k holds the value of k words ago. So with W = 1 a line is a
 * head and its history, and with W = 8 each head has eight lines, an eighth as long.
 *
 * The leaves of the circuit are of two kinds. A GATE_TAP is cell `distance` of line `source`. A
 * GATE_INPUT is a "source", and its `immediate` says of which kind. */
#ifndef NLFSR_LIB_HARDWARE_NETWORK_H
#define NLFSR_LIB_HARDWARE_NETWORK_H

#include "hardware/gates.h"
#include "hardware/script.h"

enum source_kind {
    SOURCE_HELD,    /* the port bit `source`, which can be read in any cycle */
    SOURCE_PORT,    /* the port bit `source`, as it was `distance` words ago */
    SOURCE_WINDOW,  /* 0 at first, and changes at the edges of the script's part `source` */
    SOURCE_SELECTOR /* the script's selector `source` */
};

struct line {
    uint32_t head; /* a bit of as_downward(reg) */
    uint32_t position;
    uint32_t length; /* how many of its cells are bits of the state; it may be 0 */
    uint32_t value;  /* the gate of its value in this word, or ABSENT if no cell of it is wanted */
};

/* The circuit has no roots of its own. The lines, the outputs and the loads name its gates. */
struct network {
    const struct hardware_request *request;
    struct circuit circuit;
    ARRAY(struct line) lines;
    ARRAY(uint32_t) outputs; /* W for each output, by position; then the state, if it has a port */
    ARRAY(uint32_t) loads;   /* for each bit of as_downward(reg), unless loading is serial */
};

/* Returns the bit of as_downward(reg) that a cell is, from cell 1 to the line's length. */
static inline size_t bit_of_cell(const struct network *network, const struct line *line, size_t k)
{
    return line->head + 1 - (k * network->request->width - line->position);
}

static inline bool is_source(const struct gate *gate, enum source_kind kind)
{
    return gate->kind == GATE_INPUT && gate->immediate == kind;
}

/* Fails with NLFSR_ERROR_LIMIT if the network would be too large. It must be freed even on failure,
 * and one that is all zero can be freed too. */
bool nlfsr_network_init(struct network *network, const struct script *script, nlfsr_error *error);
void nlfsr_network_free(struct network *network);

#endif
