/* Rewriting the gates of one clock so that a few near taps come last.
 *
 * A tap that leaves no room for a stage must pass through all the logic that reads it within a
 * cycle. But any function is A + t*B, where neither A nor B reads the tap t. Those two can then be
 * computed ahead, and t passes through two gates. With several taps there is a coefficient for each
 * product of them, so the area can double with each. */
#ifndef NLFSR_LIB_HARDWARE_NEAR_TAPS_H
#define NLFSR_LIB_HARDWARE_NEAR_TAPS_H

#include "circuit/circuit.h"
#include "hardware/request.h"

/* Replaces a circuit of two-input gates by one with the same roots. `taps` are at most
 * MAX_NEAR_TAPS leaves, which the circuit need not read. A failure goes to the circuit's error, and
 * it must be freed either way. */
bool nlfsr_put_near_taps_last(struct circuit *circuit, const struct gate *taps, size_t count);

#endif
