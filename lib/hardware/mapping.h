/* Cutting a whole network into LUTs, with a style for each operation. */
#ifndef NLFSR_LIB_HARDWARE_MAPPING_H
#define NLFSR_LIB_HARDWARE_MAPPING_H

#include "hardware/operations.h"
#include "hardware/packing.h"

struct mapper {
    struct luts *luts;
    struct operations operations;
    struct style *styles; /* for each operation */
    struct cone *cones;   /* for each operation, once it is mapped */
    struct packer packer;
};

/* Prepares both for a network, with every style zero and every line of one stage. Both must be
 * freed even on failure. LUTs that are all zero can be freed too. */
bool nlfsr_mapper_init(struct mapper *mapper, struct luts *luts, const struct network *network,
                       nlfsr_error *error);
void nlfsr_mapper_free(struct mapper *mapper);
void nlfsr_luts_free(struct luts *luts);

/* Replaces the LUTs by new ones, each at its earliest level. The stages of the lines are taken as a
 * forecast: they say which taps are late, and which lines are masked. */
bool nlfsr_map_luts(struct mapper *mapper);

#endif
