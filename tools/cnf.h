/* This header declares the work of `nlfsr export --to cnf`. */
#ifndef NLFSR_TOOLS_CNF_H
#define NLFSR_TOOLS_CNF_H

#include "options.h"

/* Reads the register and the observed bits, and prints the formula. It gives the exit status. */
int export_cnf(const struct arguments *arguments);

#endif
