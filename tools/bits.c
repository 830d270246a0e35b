/* This file allocates strings of bits. */
#include "bits.h"

#include "report.h"

bool make_bits(struct bits *bits, size_t count)
{
    *bits = (struct bits){.bytes = allocate(bytes_for(count), 1), .count = count};
    return bits->bytes != NULL;
}
