/* A design's "script" says what it gives the register in each word, as feeds. In a core those come
 * from the set-up, and otherwise straight from the ports.
 *
 * Parallel loading divides the words into "phases". Each begins with a load of the whole state, and
 * has the clocks up to the next load. If those do not fill its last word, the register runs on to
 * the end of the word, and the next load reads the state as it was some clocks before.
 *
 * Serial loading has one phase. A load is then a run of clocks like any other, in which every chain
 * only shifts, and takes in new bits at its top. */
#ifndef NLFSR_LIB_HARDWARE_SCRIPT_H
#define NLFSR_LIB_HARDWARE_SCRIPT_H

#include "hardware/feeds.h"
#include "hardware/ports.h"

struct script {
    const struct hardware_request *request;
    const struct ports *ports;
    struct feeds feeds;
    ARRAY(uint32_t) phases; /* the first word of each; they rise strictly from 0 */
    size_t clocks;          /* those before the first output, counted from word 0 */
};

/* These number the feeds. Serial loading has one for each chain and position, with the bit to shift
 * in, and one for each position, which is 1 while bits are shifted in. Parallel loading has one for
 * each bit of as_downward(reg). It is read at position 0 of the word that its phase begins with,
 * before the load, and so its windows count that word as the last of the phase before. */
static inline size_t input_feed(const struct script *script, size_t input, size_t position)
{
    return input * script->request->width + position;
}

static inline size_t serial_feed(const struct script *script, size_t chain, size_t position)
{
    return input_feed(script, script->request->reg->inputs.count + chain, position);
}

static inline size_t shifting_feed(const struct script *script, size_t position)
{
    return serial_feed(script, script->request->reg->chains.count, position);
}

static inline size_t parallel_feed(const struct script *script, size_t bit)
{
    return shifting_feed(script, script->request->width) + bit;
}

/* The script must be freed even on failure. One that is all zero can be freed too. */
bool nlfsr_script_init(struct script *script, const struct hardware_request *request,
                       const struct ports *ports, nlfsr_error *error);
void nlfsr_script_free(struct script *script);

#endif
