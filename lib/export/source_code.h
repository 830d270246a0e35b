/* What the Verilog and C exporters share.
 *
 * A name from a description is letters, digits and underscores, so it cannot end a comment or a
 * string. It is written only after a fixed prefix, so it cannot be a keyword or a tool's directive.
 */
#ifndef NLFSR_LIB_EXPORT_SOURCE_CODE_H
#define NLFSR_LIB_EXPORT_SOURCE_CODE_H

#include "register/names.h"

#include <nlfsr/export.h>

/* Checks the caller's name, and replaces NULL by the default. */
bool nlfsr_export_name(const char **name, nlfsr_error *error);

struct dialect {
    const char *zero;
    const char *line_break; /* with the indent of a continued line */
    variable_writer write_variable;
    const void *context;
};

/* Writes a polynomial as a balanced tree of ^ and &, no deeper than the cost model says. */
void nlfsr_write_tree(struct writer *out, const nlfsr_anf *anf, const struct dialect *dialect);

/* Writes a comment line for each chain, saying which state bits it has. */
void nlfsr_write_chain_comments(struct writer *out, const nlfsr_register *reg, const char *prefix);

#endif
