/* Turning one written form, or one layer, into gates of a diagram. */
#ifndef NLFSR_LIB_DRAW_FORMULA_H
#define NLFSR_LIB_DRAW_FORMULA_H

#include "draw/diagram.h"

/* A "signal" is the value of a node, or its negation. */
struct signal {
    size_t node;
    bool inverted;
};

struct drafter {
    struct diagram *diagram;
    /* This has the signal of each variable of the written forms. Its node is NLFSR_NONE for a bit
     * or an input that nothing has read yet, and for a layer that is not drawn. */
    struct signal *signals;
    nlfsr_error *error;
};

/* These tell whether a form has so many variables, or a layer so many operands, that its box is
 * drawn with no wires into it. */
bool nlfsr_formula_is_unwired(const nlfsr_anf *form);
bool nlfsr_formula_layer_is_unwired(const struct layer *layer);

/* Gives the signal of a variable. A bit or an input gets its node when it is first asked for. */
bool nlfsr_formula_variable(struct drafter *drafter, size_t variable, struct signal *signal);

/* The rest add the gates of a function, and give its signal. Only that of an anonymous layer may be
 * inverted. The layers that the function reads must have their signals already. */
bool nlfsr_formula_of_layer(struct drafter *drafter, const struct layer *layer, struct home home,
                            struct signal *signal);
bool nlfsr_formula_of_bit(struct drafter *drafter, size_t bit, struct signal *signal);

/* The title is for the box, should the form need one. If `home.bit` is NLFSR_NONE, the gates go
 * among the bits that they read. */
bool nlfsr_formula_of_form(struct drafter *drafter, const nlfsr_anf *form, const char *title,
                           struct home home, struct signal *signal);

#endif
