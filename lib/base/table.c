/* The hash table uses open addressing with linear probing: a key's hash picks a slot, and the key
 * goes in the first free one from there on. Half the slots are kept free, so searches are short. */
#include "base/table.h"

#include "base/hash.h"

/* A table starts with this many slots, so that the names of most descriptions never outgrow it. */
enum { MIN_SLOTS = 64 };

static uint32_t hash_of(const struct table *table, const void *key, size_t length)
{
    return (uint32_t)nlfsr_hash(table->hash_key, key, length);
}

static bool is_free(const struct table_slot *slot)
{
    return slot->length == 0;
}

/* Returns the slot that holds the key, or else the free one where it belongs. */
static struct table_slot *find_slot(const struct table *table, const void *key, size_t length,
                                    uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct table_slot *slot = &table->slots[i & (table->slot_count - 1)];
        if (is_free(slot))
            return slot;
        if (slot->hash == hash && slot->length == length &&
            memcmp(table->keys.at + slot->offset, key, length) == 0)
            return slot;
    }
}

/* Copies a slot into a new array of slots, which does not have its key yet. */
static void place_slot(struct table_slot *slots, size_t slot_count, const struct table_slot *slot)
{
    size_t mask = slot_count - 1;
    size_t i = slot->hash & mask;
    while (!is_free(&slots[i]))
        i = (i + 1) & mask;
    slots[i] = *slot;
}

static bool grow_slots(struct table *table, nlfsr_error *error)
{
    size_t slot_count = MAX(table->slot_count * 2, MIN_SLOTS);
    struct table_slot *slots = NULL;
    if (!ALLOCATE(slots, slot_count, error))
        return false;

    for (size_t i = 0; i < table->slot_count; i++)
        if (!is_free(&table->slots[i]))
            place_slot(slots, slot_count, &table->slots[i]);

    /* The hash function is chosen only once, because the slots keep their hashes. */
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
    return is_free(slot) ? ABSENT : slot->value;
}

bool nlfsr_table_reserve(struct table *table, size_t length, nlfsr_error *error)
{
    /* A slot has only 32 bits for its key's offset and length. */
    if (length > UINT32_MAX - table->keys.count)
        return FAIL(error, NLFSR_ERROR_MEMORY, "out of memory");

    bool half_full = table->count >= table->slot_count / 2;
    if (half_full && !grow_slots(table, error))
        return false;
    return RESERVE(table->keys, table->keys.count + length, error);
}

/* Returns the key's slot, which is new and has `value_if_new` if the key was absent. Returns NULL
 * on failure. */
static struct table_slot *find_or_add(struct table *table, const void *key, size_t length,
                                      uint32_t value_if_new, nlfsr_error *error)
{
    if (!nlfsr_table_reserve(table, length, error))
        return NULL;

    uint32_t hash = hash_of(table, key, length);
    struct table_slot *slot = find_slot(table, key, length, hash);
    if (is_free(slot)) {
        *slot = (struct table_slot){.hash = hash,
                                    .value = value_if_new,
                                    .offset = (uint32_t)table->keys.count,
                                    .length = (uint32_t)length};
        memcpy(table->keys.at + table->keys.count, key, length);
        table->keys.count += length;
        table->count++;
    }
    VERIFY(length > 0 && 2 * table->count <= table->slot_count);
    return slot;
}

bool nlfsr_table_put(struct table *table, const void *key, size_t length, uint32_t value,
                     nlfsr_error *error)
{
    struct table_slot *slot = find_or_add(table, key, length, value, error);
    if (!slot)
        return false;
    slot->value = value;
    return true;
}

uint32_t nlfsr_table_get_or_put(struct table *table, const void *key, size_t length,
                                uint32_t value_if_new, nlfsr_error *error)
{
    const struct table_slot *slot = find_or_add(table, key, length, value_if_new, error);
    return slot ? slot->value : ABSENT;
}

void nlfsr_table_clear(struct table *table)
{
    free(table->slots);
    free(table->keys.at);
    *table = (struct table){0};
}
