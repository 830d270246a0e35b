/* Hashing for tables whose keys come from a description.
 *
 * With a fixed hash, a text could be written whose names or terms all collide, and reading it would
 * take quadratic time. So each table draws a key of its own, which the text's author cannot know.
 * No result depends on that key, since no table is ever read in the order of its slots. */
#ifndef NLFSR_LIB_BASE_HASH_H
#define NLFSR_LIB_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Draws a key for a new table. `memory` is any fresh allocation; only its address is used. */
uint64_t nlfsr_hash_key(const void *memory);

/* Returns the SipHash-1-3 of `length` bytes, with `key` as both halves of its 128-bit key. */
uint64_t nlfsr_hash(uint64_t key, const void *bytes, size_t length);

#endif
