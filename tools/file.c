/* This file reads a file into memory. A pipe has no size to ask for, so the buffer grows. */
#include "file.h"

#include "report.h"

#include <errno.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 4096, /* This holds most descriptions. */
    LAST_CAPACITY = NLFSR_MAX_TEXT_SIZE + 1
};

/* On failure, errno says why. */
static bool read_stream(FILE *in, struct file *file)
{
    /* A buffer that is not filled means that the stream has ended or failed. */
    size_t capacity = 0;
    while (file->length == capacity && capacity < LAST_CAPACITY) {
        capacity = 2 * capacity + FIRST_CAPACITY;
        if (capacity > LAST_CAPACITY)
            capacity = LAST_CAPACITY;

        char *bytes = realloc(file->bytes, capacity);
        if (!bytes)
            return false;
        file->bytes = bytes;
        file->length += fread(bytes + file->length, 1, capacity - file->length, in);
    }
    return !ferror(in);
}

bool read_file(const char *path, struct file *file)
{
    *file = (struct file){.path = path};
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");

    bool was_read = in && read_stream(in, file);
    if (!was_read) {
        complain("cannot read %s: %s", display_name(path), strerror(errno));
        free_file(file);
    }

    if (in && in != stdin)
        fclose(in);
    return was_read;
}

void free_file(struct file *file)
{
    free(file->bytes);
}
