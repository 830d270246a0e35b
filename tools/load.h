/* This header declares how a command gets its register: by reading a description, and then applying
 * the options that change it, which are the parameters, --state, --set and --output. Most commands
 * need only with_register(). */
#ifndef NLFSR_TOOLS_LOAD_H
#define NLFSR_TOOLS_LOAD_H

#include "file.h"
#include "options.h"
#include "parameters.h"

#include <nlfsr/nlfsr.h>

/* This is a command's work on a register, which it borrows. It gives the exit status. */
typedef int (*register_user)(const struct arguments *arguments, const nlfsr_register *reg);

/* Reads the register in the first file, applies the options, and calls `use` on the result. It
 * gives the exit status. */
int with_register(const struct arguments *arguments, register_user use);

enum purpose {
    TO_EXAMINE,
    TO_RUN,      /* A register that ends up with no state is refused. */
    TO_TRANSFORM /* A form will be printed, so the user is warned if --set drops the set-up. */
};

/* Does the same for any purpose, where that of with_register() is TO_EXAMINE. */
int with_register_for(enum purpose purpose, const struct arguments *arguments, register_user use);

/* Does that for a register that the caller has made, and frees that register. It takes NULL as a
 * failure that has been reported already. */
int use_register(const struct arguments *arguments, enum purpose purpose, nlfsr_register *reg,
                 register_user use);

/* This is the work of a command that goes through the set-up in a way of its own. */
typedef int (*setup_user)(const struct arguments *arguments, const nlfsr_register *reg,
                          const struct parameters *parameters);

/* Does what with_register() does, but hands the parameters over instead of running the set-up. Any
 * number of them may have been given. */
int with_register_before_setup(const struct arguments *arguments, setup_user use);

/* Such a command calls this if its question is about the parameters. It complains and gives false
 * if there are none, or if an option has taken the set-up away. */
bool check_setup_can_run(const struct arguments *arguments, const nlfsr_register *reg,
                         const struct parameters *parameters);

/* These give a register for the caller to free, or NULL after a complaint. They print its warnings.
 */
nlfsr_register *read_register(const char *path);
nlfsr_register *parse_register(const struct file *file);

/* A register is immutable, so the functions below free it and put a changed copy in its place.
 * Whether or not they succeed, the caller must free what is there afterwards. */

/* Applies all the options, for a command that has its own use for the parameters. They must start
 * as zero. The caller checks that they are all used, and frees them even if this fails. */
bool apply_options(const struct arguments *arguments, enum purpose purpose,
                   struct parameters *parameters, nlfsr_register **reg);

/* Gives the register the state of --state, or else the one that its set-up ends in. */
bool apply_start(const struct arguments *arguments, struct parameters *parameters,
                 nlfsr_register **reg);

/* Applies every --set to each of the registers that has that input. At least one must have it. */
bool apply_settings(const struct arguments *arguments, nlfsr_register **regs, size_t count);

#endif
