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

/* Unless `carried` is 0, the stretch that lies so many back is added too, besides the lags. It is
 * still in registers, and reading it back from memory would take longer than all the rest. */
SPECIALISED void extend_by(uint8_t *bytes, size_t size, struct lags lags, size_t carried)
{
    unit constant = {0};
    constant ^= lags.constant;
    unit last[UNITS] = {0};
    unit before_last[UNITS] = {0};
    FOR_EACH_UNIT (i) {
        if (carried >= 1)
            last[i] = ((const unit *)(bytes - STRETCH_BYTES))[i];
        if (carried == 2)
            before_last[i] = ((const unit *)(bytes - 2 * (size_t)STRETCH_BYTES))[i];
    }

    for (uint8_t *next = bytes; next < bytes + size; next += STRETCH_BYTES) {
        unit older[UNITS];
        FOR_EACH_UNIT (i)
            older[i] = constant;
#pragma GCC unroll 8
        for (size_t lag = lags.count; lag > 0; lag--)
            FOR_EACH_UNIT (i)
                older[i] ^= ((const unit *)(next - lags.at[lag - 1]))[i];

        FOR_EACH_UNIT (i) {
            unit sum = older[i];
            if (carried > 0)
                sum ^= carried == 1 ? last[i] : before_last[i];
            before_last[i] = last[i];
            last[i] = sum;
            ((unit *)next)[i] = sum;
        }
    }
}

/* No store can change a local copy of the lags, so the compiler keeps that in registers. */
SPECIALISED void extend_by_few(uint8_t *bytes, size_t size, struct lags lags, size_t carried,
                               size_t count)
{
    size_t copy[FEW_LAGS];
    memcpy(copy, lags.at, count * sizeof *copy);
    extend_by(bytes, size, (struct lags){.at = copy, .count = count, .constant = lags.constant},
              carried);
}

SPECIALISED void extend_by_any(uint8_t *bytes, size_t size, struct lags lags, size_t carried)
{
    switch (lags.count) {
    case 1:
        extend_by_few(bytes, size, lags, carried, 1);
        break;
    case 2:
        extend_by_few(bytes, size, lags, carried, 2);
        break;
    case 3:
        extend_by_few(bytes, size, lags, carried, 3);
        break;
    case 4:
        extend_by_few(bytes, size, lags, carried, 4);
        break;
    case FEW_LAGS:
        extend_by_few(bytes, size, lags, carried, FEW_LAGS);
        break;
    default:
        extend_by(bytes, size, lags, carried);
        break;
    }
}

ATTRIBUTES static void extend(uint8_t *bytes, size_t size, struct lags lags)
{
    if (lags.count == 0 || !is_carried(lags.at[0])) {
        extend_by_any(bytes, size, lags, 0);
        return;
    }

    struct lags rest = {.at = lags.at + 1, .count = lags.count - 1, .constant = lags.constant};
    if (lags.at[0] == STRETCH_BYTES)
        extend_by_any(bytes, size, rest, 1);
    else
        extend_by_any(bytes, size, rest, 2);
}
