/* This header declares how a file, or standard input, is read into memory. */
#ifndef NLFSR_TOOLS_FILE_H
#define NLFSR_TOOLS_FILE_H

#include <stdbool.h>
#include <stddef.h>

struct file {
    const char *path; /* This is kept for messages. It is "-" for standard input. */
    char *bytes;      /* No zero byte is added after them. */
    size_t length;
};

/* Reads at most NLFSR_MAX_TEXT_SIZE bytes and one more, by which the caller can tell that the file
 * is longer than that. On success the caller must call free_file(). On failure this complains, and
 * leaves nothing to free. */
bool read_file(const char *path, struct file *file);
void free_file(struct file *file);

#endif
