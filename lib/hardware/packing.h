/* Packing the operands of one sum or product into LUTs. */
#ifndef NLFSR_LIB_HARDWARE_PACKING_H
#define NLFSR_LIB_HARDWARE_PACKING_H

#include "hardware/luts.h"

/* A "style" settles each choice that there is in mapping one operation. All zero gives the fewest
 * levels. Other styles often give fewer flip-flops, and pipeline.c searches among them. */
struct style {
    uint8_t breadth; /* the most LUTs on a level, or 0 for any number; 1 makes a chain */
    uint8_t spare;   /* inputs to leave free for whatever reads the result */
    uint8_t trails;  /* inputs of a line's first cell to leave unused */
    uint8_t jitter;  /* how far, in stages, `seed` may move an operand in the order */
    uint16_t seed;
    bool by_due;      /* whether the taps that leave the state soonest go before large cones */
    bool ports_last;  /* whether operands that read inputs go after all others */
    bool stops_early; /* whether to stop once all that is left fits, however early some of it is */
    bool fills_luts;  /* whether a LUT that is not full waits for the next level */
    bool closes_shared; /* whether a shared result is a LUT, rather than copied to each reader */
    bool masks;         /* whether a line is masked even where it could choose: see luts.h */
};

struct packed_operand {
    struct cone cone;
    uint32_t number; /* which operand it is, or began with */
    int64_t rank;    /* its place in the order of this level */
    bool is_taken;
};

/* The owner frees the two arrays. A failure to allocate is that of `luts->logic`. */
struct packer {
    struct luts *luts;
    ARRAY(struct packed_operand) pool, next;
};

/* Returns the cone that is just one signal or a constant. */
struct cone nlfsr_bare_cone(const struct luts *luts, uint32_t signal);

/* Appends a LUT for the cone at its earliest level, and returns its index. */
uint32_t nlfsr_add_lut(struct luts *luts, const struct cone *cone, enum lut_role role);

/* Returns the cone if it has at most `room` inputs. Otherwise it "closes" the cone: it makes a LUT
 * of it, and returns the cone that reads only that. `room` is at least 1. */
struct cone nlfsr_fit_cone(struct luts *luts, const struct cone *cone, size_t room);

/* Returns the cone that reads only this LUT. */
struct cone nlfsr_lut_cone(struct luts *luts, uint32_t index);

void nlfsr_pool_add(struct packer *packer, const struct cone *cone);

/* Removes from the pool, and returns the XOR of, the operands that are due soonest. They are as
 * many as can be had in stage 1 with `room` inputs. */
struct cone nlfsr_pack_leading(struct packer *packer, size_t room);

/* Empties the pool, and returns a cone of at most `room` inputs for its XOR or its AND. */
struct cone nlfsr_pack_pool(struct packer *packer, enum gate_kind kind, size_t room,
                            const struct style *style);

#endif
