/* An extend_function for one instruction set. A file includes this once, having defined:
 *
 *     ATTRIBUTES   what allows a function to use that instruction set, or nothing;
 *     UNIT_BYTES   the size of a "unit", which is what one vector register holds.
 *
 * It gets extend(). */
#include "kernel/backend/extend.h"

typedef uint64_t unit __attribute__((vector_size(UNIT_BYTES), aligned(1), may_alias));

enum { UNITS = STRETCH_BYTES / UNIT_BYTES, FEW_LAGS = 5 };

/* These loops must be unrolled, so that a stretch stays in registers. */
#define FOR_EACH_UNIT(i) _Pragma("GCC unroll 4") for (size_t i = 0; (i) < UNITS; (i)++)

/* Each call of such a function becomes code of its own, for the constants that it passes. */
#define SPECIALISED ATTRIBUTES __attribute__((always_inline)) static inline

/* If `carries` is set, the last stretch is added too, besides the lags. It is still in registers,
 * and reading it back from memory would take longer than all the rest. */
SPECIALISED void extend_by(uint8_t *bytes, size_t size, struct lags lags, bool carries)
{
    unit constant = {0};
    constant ^= lags.constant;
    unit sums[UNITS] = {0};
    if (carries)
        FOR_EACH_UNIT (i)
            sums[i] = ((const unit *)(bytes - STRETCH_BYTES))[i];

    for (uint8_t *next = bytes; next < bytes + size; next += STRETCH_BYTES) {
        unit older[UNITS];
        FOR_EACH_UNIT (i)
            older[i] = constant;
#pragma GCC unroll 8
        for (size_t lag = lags.count; lag > 0; lag--)
            FOR_EACH_UNIT (i)
                older[i] ^= ((const unit *)(next - lags.at[lag - 1]))[i];

        FOR_EACH_UNIT (i) {
            if (carries)
                sums[i] ^= older[i];
            else
                sums[i] = older[i];
            ((unit *)next)[i] = sums[i];
        }
    }
}

/* No store can change a local copy of the lags, so the compiler keeps that in registers. */
SPECIALISED void extend_by_few(uint8_t *bytes, size_t size, struct lags lags, bool carries,
                               size_t count)
{
    size_t copy[FEW_LAGS];
    memcpy(copy, lags.at, count * sizeof *copy);
    extend_by(bytes, size, (struct lags){.at = copy, .count = count, .constant = lags.constant},
              carries);
}

SPECIALISED void extend_by_any(uint8_t *bytes, size_t size, struct lags lags, bool carries)
{
    switch (lags.count) {
    case 1:
        extend_by_few(bytes, size, lags, carries, 1);
        break;
    case 2:
        extend_by_few(bytes, size, lags, carries, 2);
        break;
    case 3:
        extend_by_few(bytes, size, lags, carries, 3);
        break;
    case 4:
        extend_by_few(bytes, size, lags, carries, 4);
        break;
    case FEW_LAGS:
        extend_by_few(bytes, size, lags, carries, FEW_LAGS);
        break;
    default:
        extend_by(bytes, size, lags, carries);
        break;
    }
}

ATTRIBUTES static void extend(uint8_t *bytes, size_t size, struct lags lags)
{
    if (lags.count == 0 || lags.at[0] != STRETCH_BYTES) {
        extend_by_any(bytes, size, lags, false);
        return;
    }
    lags.at++;
    lags.count--;
    extend_by_any(bytes, size, lags, true);
}
