/* Extending a recurrence on any processor, with whatever vectors all of its kind have. */
#define ATTRIBUTES
#define UNIT_BYTES 16
#include "kernel/backend/extend_template.h"

void nlfsr_portable_extend(uint8_t *bytes, size_t size, struct lags lags)
{
    extend(bytes, size, lags);
}
