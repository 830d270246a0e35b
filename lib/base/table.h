/* A hash table from byte strings to 32-bit values. It keeps its own copy of each key. A key is
 * never empty, and is never removed. */
#ifndef NLFSR_LIB_BASE_TABLE_H
#define NLFSR_LIB_BASE_TABLE_H

#include "base/memory.h"

/* This stands for "none" among 32-bit values, as NLFSR_NONE does among sizes. */
#define ABSENT UINT32_MAX

struct table_slot {
    uint32_t hash; /* the key's hash, kept so that growing need not compute it again */
    uint32_t value;
    uint32_t offset; /* where the key starts in the table's `keys` */
    uint32_t length; /* the key's length, or 0 if the slot is free */
};

/* All zero is an empty table.
 *
 * Invariant: once there are slots, their number is a power of two, and at least half are free. */
struct table {
    struct table_slot *slots;
    size_t slot_count;
    size_t count;        /* the slots that are in use */
    uint64_t hash_key;   /* the secret of this table's hash function: see hash.h */
    ARRAY(uint8_t) keys; /* the bytes of all the keys, end to end */
};

/* Returns the key's value, or ABSENT if the table does not have the key. */
uint32_t nlfsr_table_get(const struct table *table, const void *key, size_t length);

/* Makes room for one more key of up to `length` bytes, so that putting it cannot fail. */
bool nlfsr_table_reserve(struct table *table, size_t length, nlfsr_error *error);

/* Adds a key, or changes its value. On failure the table holds what it held before. */
bool nlfsr_table_put(struct table *table, const void *key, size_t length, uint32_t value,
                     nlfsr_error *error);

/* Gives the key's value, having added the key with `value_if_new` if it was absent. This hashes the
 * key only once. It returns ABSENT on failure, and the table then holds what it held before. */
uint32_t nlfsr_table_get_or_put(struct table *table, const void *key, size_t length,
                                uint32_t value_if_new, nlfsr_error *error);

/* Frees the table's memory, and leaves it empty. */
void nlfsr_table_clear(struct table *table);

#endif
