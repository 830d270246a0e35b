/* This file chooses which states are distinguished, and builds the register that detects them. */
#include "analysis/segments.h"

enum {
    /* 2^16 segments are enough that the lanes of all the threads finish nearly together. */
    MAX_INDEX_BITS = 16,

    /* A segment is given up at this many times the mean length. Chance makes only one segment in
     * e^32 that long. */
    OVERRUN = 32
};

/* Returns x0 * ... * x(p-2) * (1 + x(p-1)), which is 1 exactly in the distinguished states. */
static nlfsr_anf *pattern_function(unsigned pattern_bits, nlfsr_error *error)
{
    uint32_t vars[NLFSR_MAX_PERIOD_BITS];
    for (uint32_t i = 0; i < pattern_bits; i++)
        vars[i] = i;
    const struct term terms[] = {{.vars = vars, .degree = pattern_bits - 1},
                                 {.vars = vars, .degree = pattern_bits}};
    return nlfsr_anf_pack(terms, COUNT_OF(terms), error);
}

static nlfsr_register *make_detector(const nlfsr_register *reg, unsigned pattern_bits,
                                     nlfsr_error *error)
{
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;
    nlfsr_draft_drop_outputs(draft);
    bool ok = nlfsr_draft_add_output(draft, &(struct name){.text = "distinguished"},
                                     pattern_function(pattern_bits, error), error);
    return nlfsr_draft_seal(draft, ok, error);
}

bool nlfsr_segments_init(struct segments *segments, const struct part *part, nlfsr_error *error)
{
    unsigned bits = (unsigned)part->reg->bits.count;
    unsigned index_bits = MIN(bits / 2, MAX_INDEX_BITS);
    unsigned pattern_bits = bits - index_bits;

    /* In an invertible register every segment ends, at its own start if nowhere sooner. */
    uint64_t longest = part->invertible ? UINT64_MAX : (uint64_t)OVERRUN << pattern_bits;
    *segments = (struct segments){
        .pattern_bits = pattern_bits, .longest = longest, .count = (size_t)1 << index_bits};
    segments->detector = make_detector(part->reg, pattern_bits, error);
    return segments->detector && ALLOCATE(segments->at, segments->count, error);
}

void nlfsr_segments_free(struct segments *segments)
{
    nlfsr_register_free(segments->detector);
    free(segments->at);
    *segments = (struct segments){0};
}
