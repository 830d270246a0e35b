/* This file declares the parser of what stands to the right of the = in a bit's equation. */
#ifndef NLFSR_LIB_TEXT_RIGHT_SIDE_H
#define NLFSR_LIB_TEXT_RIGHT_SIDE_H

#include "text/parser.h"

/* Adds to `sum` the expression, or the list of indices in `chain`, that starts at the current
 * token. The caller must clear the sum even after a failure. */
bool nlfsr_parse_right_side(struct parser *parser, size_t chain, struct sum *sum);

#endif
