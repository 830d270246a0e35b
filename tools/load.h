/* This header declares how a command gets its register: by reading a description, and then applying
 * the options that change it, which are --set, --state and --output. Most commands need only
 * with_register(). */
#ifndef NLFSR_TOOLS_LOAD_H
#define NLFSR_TOOLS_LOAD_H

#include "file.h"
#include "options.h"

#include <nlfsr/nlfsr.h>

/* This is a command's work on a register, which it borrows. It gives the exit status. */
typedef int (*register_user)(const struct arguments *arguments, const nlfsr_register *reg);

/* Reads the register in the first file, applies the options, and calls `use` on the result. It
 * gives the exit status. */
int with_register(const struct arguments *arguments, register_user use);

/* Does the same for a register that the caller has made, and frees that register. */
int use_register(const struct arguments *arguments, nlfsr_register *reg, register_user use);

/* These give a register for the caller to free, or NULL after a complaint. */
nlfsr_register *read_register(const char *path);
nlfsr_register *parse_register(const struct file *file);

/* These apply --state, and every --set. A register is immutable, so they free it and put a changed
 * copy in its place. Whether or not they succeed, the caller must free what is there afterwards. A
 * --set applies to each of the registers that has that input, and at least one must have it. */
bool apply_state(const struct arguments *arguments, nlfsr_register **reg);
bool apply_settings(const struct arguments *arguments, nlfsr_register **regs, size_t count);

/* Complains and gives false if the register has no state to start from. */
bool require_state(const struct arguments *arguments, const nlfsr_register *reg);

/* Gives the index of the input that NAME=VALUE names, in either letter case, or NLFSR_NONE. */
size_t find_input(const nlfsr_register *reg, const char *assignment);

#endif
