/* This file declares the parser of lists of indices, such as 0,1,(3,7) for x0 + x1 + x3*x7. */
#ifndef NLFSR_LIB_TEXT_LIST_H
#define NLFSR_LIB_TEXT_LIST_H

#include "text/parser.h"

/* Tells whether the current token starts a list rather than an expression. */
bool nlfsr_starts_list(const struct scanner *scanner);

/* Adds to `sum` the list that starts at the current token. Its indices are those of `chain`. It
 * uses the parser's whole stack of factors, so it must not be called within an expression. The
 * caller must clear the sum even after a failure. */
bool nlfsr_parse_list(struct parser *parser, size_t chain, struct sum *sum);

#endif
