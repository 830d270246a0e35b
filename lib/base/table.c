/* Open addressing, with linear probing. */
#include "base/table.h"

#include "base/hash.h"

static uint32_t hash_of(const struct table *table, const void *key, size_t length)
{
    return (uint32_t)nlfsr_hash(table->hash_key, key, length);
}

/* The slot that holds the key, or the free one where it belongs. */
static struct table_slot *find_slot(const struct table *table, const void *key, size_t length,
                                    uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct table_slot *slot = &table->slots[i & (table->slot_count - 1)];
        if (slot->length == 0 || (slot->hash == hash && slot->length == length &&
                                  memcmp(table->keys.at + slot->key, key, length) == 0))
            return slot;
    }
}

static bool grow_slots(struct table *table, nlfsr_error *error)
{
    size_t slot_count = MAX(table->slot_count * 2, 64);
    struct table_slot *slots = NULL;
    if (!ALLOCATE(slots, slot_count, error))
        return false;
    for (size_t old = 0; old < table->slot_count; old++) {
        if (table->slots[old].length == 0)
            continue;
        size_t i = table->slots[old].hash;
        while (slots[i & (slot_count - 1)].length)
            i++;
        slots[i & (slot_count - 1)] = table->slots[old];
    }
    if (!table->slots)
        table->hash_key = nlfsr_hash_key(slots);
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    return true;
}

uint32_t nlfsr_table_get(const struct table *table, const void *key, size_t length)
{
    if (table->count == 0)
        return ABSENT;
    const struct table_slot *slot = find_slot(table, key, length, hash_of(table, key, length));
    return slot->length ? slot->value : ABSENT;
}

bool nlfsr_table_reserve(struct table *table, size_t length, nlfsr_error *error)
{
    if (length > UINT32_MAX - table->keys.count)
        return FAIL(error, NLFSR_ERROR_MEMORY, "out of memory");
    return (table->count < table->slot_count / 2 || grow_slots(table, error)) &&
           RESERVE(table->keys, table->keys.count + length, error);
}

bool nlfsr_table_put(struct table *table, const void *key, size_t length, uint32_t value,
                     nlfsr_error *error)
{
    if (!nlfsr_table_reserve(table, length, error))
        return false;
    uint32_t hash = hash_of(table, key, length);
    struct table_slot *slot = find_slot(table, key, length, hash);
    if (slot->length == 0) {
        *slot = (struct table_slot){hash, 0, (uint32_t)table->keys.count, (uint32_t)length};
        memcpy(table->keys.at + table->keys.count, key, length);
        table->keys.count += length;
        table->count++;
    }
    slot->value = value;
    VERIFY(length > 0 && 2 * table->count <= table->slot_count);
    return true;
}

void nlfsr_table_clear(struct table *table)
{
    free(table->slots);
    free(table->keys.at);
    *table = (struct table){0};
}
