/* Hashing for tables whose keys come from a description.
 *
 * With a fixed hash, a text could be written whose names or terms all collide, and reading it would
 * take quadratic time. So each table draws a key of its own, which the text's author cannot know.
 * No result depends on that key, since no table is ever read in the order of its slots. */
#ifndef NLFSR_LIB_BASE_HASH_H
#define NLFSR_LIB_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* `memory` is any fresh allocation. */
uint64_t nlfsr_hash_key(const void *memory);

/* SipHash-1-3, with `key` as both halves of its key. */
uint64_t nlfsr_hash(uint64_t key, const void *bytes, size_t length);

#endif
