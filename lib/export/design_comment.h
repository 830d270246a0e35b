/* The comment that opens the module of a whole design. */
#ifndef NLFSR_LIB_EXPORT_DESIGN_COMMENT_H
#define NLFSR_LIB_EXPORT_DESIGN_COMMENT_H

#include "base/writer.h"
#include "hardware/design.h"

/* Writes the design's figures, and how to drive its ports. */
void nlfsr_write_design_comment(struct writer *out, const struct design *design);

#endif
