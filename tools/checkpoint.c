/* This file reads and writes a search's checkpoint. The library makes and checks the text. */
#include "checkpoint.h"

#include "file.h"
#include "report.h"
#include "system.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* The next save is due after as long again as the search has run, within these bounds. So a short
 * search loses little if it is killed, and a thousand long ones do not burden a shared disk. */
static const double least_interval = 0.25;
static const double greatest_interval = 30;

static void schedule_save(struct checkpoint *checkpoint)
{
    double now = seconds_now();
    double interval = now - checkpoint->start;
    if (interval < least_interval)
        interval = least_interval;
    if (interval > greatest_interval)
        interval = greatest_interval;
    checkpoint->next_save = now + interval;
}

/* On failure, errno says why. */
static bool write_new_file(const char *path, const char *text)
{
    FILE *out = fopen(path, "wb");
    if (!out)
        return false;
    bool is_written = fputs(text, out) >= 0 && flush_to_disk(out);
    int reason = errno;
    if (fclose(out) != 0)
        return false;
    errno = reason;
    return is_written;
}

static bool replace_contents(const char *path, const char *text)
{
    /* A task that was given up for dead may still be running, so each writes a file of its own. */
    size_t size = strlen(path) + sizeof ".18446744073709551615.new";
    char *temporary = allocate(size, 1);
    if (!temporary)
        return false;
    snprintf(temporary, size, "%s.%lu.new", path, (unsigned long)getpid());

    bool is_replaced = write_new_file(temporary, text) && replace_file(temporary, path);
    if (!is_replaced) {
        complain("cannot write the checkpoint %s: %s", path, strerror(errno));
        remove(temporary);
    }
    free(temporary);
    return is_replaced;
}

bool save_checkpoint(struct checkpoint *checkpoint, const nlfsr_finder *finder)
{
    nlfsr_error error;
    char *text = nlfsr_finder_save(finder, &error);
    if (!text)
        return REFUSE("%s", error.message);

    /* A longer file could not be read again, and so must not replace one that can. */
    bool is_saved = strlen(text) <= NLFSR_MAX_TEXT_SIZE
                        ? replace_contents(checkpoint->path, text)
                        : REFUSE("there are too many registers for one checkpoint; use --shard");
    nlfsr_text_free(text);
    schedule_save(checkpoint);
    return is_saved;
}

bool save_checkpoint_if_due(struct checkpoint *checkpoint, const nlfsr_finder *finder)
{
    return seconds_now() < checkpoint->next_save || save_checkpoint(checkpoint, finder);
}

static bool restore(const char *path, nlfsr_finder *finder)
{
    struct file file;
    if (!read_file(path, &file))
        return false;
    nlfsr_error error;
    bool is_restored = nlfsr_finder_restore(finder, file.bytes, file.length, &error) == NLFSR_OK;
    if (!is_restored)
        report(path, &error);
    free_file(&file);
    return is_restored;
}

bool open_checkpoint(struct checkpoint *checkpoint, const char *path, nlfsr_finder *finder)
{
    if (path[0] == '\0' || strcmp(path, "-") == 0)
        return REFUSE("--checkpoint takes the name of a file, not '%s'", path);

    *checkpoint = (struct checkpoint){.path = path, .start = seconds_now()};
    schedule_save(checkpoint);
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return save_checkpoint(checkpoint, finder);
    return restore(path, finder);
}
