/* This file turns a place in a source into the line and column that a user is shown. */
#ifndef NLFSR_LIB_TEXT_PLACE_H
#define NLFSR_LIB_TEXT_PLACE_H

#include "text/source.h"

/* Gives the error that has just been set the line and column of the place `at`. `error` may be
 * NULL, and a lack of memory is given no place.
 *
 * The parsers call functions that refuse a bad name or length as NLFSR_ERROR_ARGUMENT. In a text
 * that is a syntax error, so this changes that status to NLFSR_ERROR_SYNTAX. */
void nlfsr_locate_error(const struct source *source, size_t at, nlfsr_error *error);

#endif
