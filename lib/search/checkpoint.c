/* This file writes and reads checkpoints, such as this:
 *
 *     nlfsr search checkpoint 1
 *     search bits 16, terms 5,1, shard 0/4, seed 7
 *     next-step 9984
 *     examined 5046
 *     found 311
 *     found 8207
 *     checksum 3f1c0d6b5a7e9f42
 *
 * The first line has the version of the format. The second is only ever compared with what the
 * finder would write. Each `found` is a step, as in order.h. The checksum is the SipHash-1-3, with
 * a key of zero, of all the bytes before its line. It guards against damage, not against forgery.
 * Later releases must go on reading this format. */
#include "search/finder.h"

#include "base/hash.h"
#include "base/writer.h"

#include <inttypes.h>

#define FORMAT_NAME "nlfsr search checkpoint "
#define FIRST_LINE  FORMAT_NAME "1\n"

enum {
    CHECKSUM_LINE_LENGTH = sizeof "checksum 0123456789abcdef\n" - 1,
    MAX_TITLE_LENGTH = 80 + 4 * MAX_FEEDBACK_BITS
};

/* The words that tell one search from another. */
struct title {
    char text[MAX_TITLE_LENGTH + 1];
};

#define EXTEND_TITLE(title, ...)                                                                 \
    nlfsr_format((title).text + strlen((title).text), sizeof(title).text - strlen((title).text), \
                 __VA_ARGS__)

static struct title title_of(const struct order *order)
{
    const struct space *space = &order->space;
    struct title title = {{0}};
    EXTEND_TITLE(title, "bits %zu, terms %zu", space->bits, space->degrees[1].chosen + 1);
    for (size_t degree = 2; degree <= space->top_degree; degree++)
        EXTEND_TITLE(title, ",%zu", space->degrees[degree].chosen);
    EXTEND_TITLE(title, ", shard %" PRIu32 "/%" PRIu32, order->shard, order->shard_count);
    if (order->is_random)
        EXTEND_TITLE(title, ", seed %" PRIu64, order->seed);
    return title;
}

static void format_checksum(char line[CHECKSUM_LINE_LENGTH + 1], const char *text, size_t length)
{
    nlfsr_format(line, CHECKSUM_LINE_LENGTH + 1, "checksum %016" PRIx64 "\n",
                 nlfsr_hash(0, text, length));
}

static bool check_resumable(const nlfsr_finder *finder, nlfsr_error *error)
{
    if (!finder->is_resumable)
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a checkpoint needs NLFSR_FINDER_RESUMABLE");
    return true;
}

char *nlfsr_finder_save(const nlfsr_finder *finder, nlfsr_error *error)
{
    if (!check_pointers(finder, error) || !check_resumable(finder, error))
        return NULL;

    const struct ledger *ledger = &finder->ledger;
    struct title title = title_of(&finder->order);
    struct writer out = {0};
    nlfsr_writef(&out, FIRST_LINE "search %s\nnext-step %" PRIu64 "\nexamined %" PRIu64 "\n",
                 title.text, ledger->next_step, ledger->examined);
    for (size_t i = 0; i < ledger->finds.count; i++)
        nlfsr_writef(&out, "found %" PRIu64 "\n", ledger->finds.at[i]);

    if (!out.failed) {
        char line[CHECKSUM_LINE_LENGTH + 1];
        format_checksum(line, out.text, out.length);
        nlfsr_write(&out, line);
    }
    return nlfsr_writer_finish(&out, error);
}

/* The part of a checkpoint that is still to be read. */
struct unread {
    const char *next, *end;
};

static bool take_text(struct unread *in, const char *text)
{
    size_t length = strlen(text);
    if ((size_t)(in->end - in->next) < length || memcmp(in->next, text, length) != 0)
        return false;
    in->next += length;
    return true;
}

/* Takes a whole line, of a label and a number that is at most `most`. */
static bool take_number(struct unread *in, const char *label, uint64_t most, uint64_t *number)
{
    if (!take_text(in, label))
        return false;
    const char *first_digit = in->next;
    *number = 0;
    for (; in->next < in->end && *in->next >= '0' && *in->next <= '9'; in->next++)
        if (__builtin_mul_overflow(*number, 10U, number) ||
            __builtin_add_overflow(*number, *in->next - '0', number))
            return false;
    return in->next > first_digit && *number <= most && take_text(in, "\n");
}

static bool refuse_damage(nlfsr_error *error, const char *what)
{
    return FAIL(error, NLFSR_ERROR_SYNTAX, "the checkpoint is damaged: %s", what);
}

/* Checks the first line and the last, and leaves what lies between them. */
static bool take_frame(struct unread *in, nlfsr_error *error)
{
    const char *text = in->next;
    if (!take_text(in, FIRST_LINE))
        return FAIL(error, NLFSR_ERROR_SYNTAX,
                    take_text(in, FORMAT_NAME)
                        ? "the checkpoint is damaged, or is from a later release"
                        : "this is not a checkpoint of a search, or its start is damaged");
    if (in->end - in->next < CHECKSUM_LINE_LENGTH)
        return refuse_damage(error, "it is cut short");

    in->end -= CHECKSUM_LINE_LENGTH;
    char line[CHECKSUM_LINE_LENGTH + 1];
    format_checksum(line, text, (size_t)(in->end - text));
    if (memcmp(line, in->end, CHECKSUM_LINE_LENGTH) != 0)
        return refuse_damage(error, "it does not end with its checksum");
    return true;
}

static bool take_title(struct unread *in, const struct order *order, nlfsr_error *error)
{
    if (!take_text(in, "search "))
        return refuse_damage(error, "it names no search");
    const char *saved = in->next;
    struct title title = title_of(order);
    if (take_text(in, title.text) && take_text(in, "\n"))
        return true;

    int length = 0;
    while (length < MAX_TITLE_LENGTH && saved + length < in->end && saved[length] >= ' ' &&
           saved[length] <= '~')
        length++;
    return FAIL(error, NLFSR_ERROR_ARGUMENT, "the checkpoint is of another search (%.*s), not %s",
                length, saved, title.text);
}

/* Tells whether a step can be the ledger's next find. */
static bool can_follow(const struct ledger *ledger, const struct order *order, uint64_t step)
{
    size_t count = ledger->finds.count;
    struct feedback feedback;
    struct feedback reversal;
    return count < ledger->examined && step < ledger->next_step &&
           (count == 0 || step > ledger->finds.at[count - 1]) &&
           nlfsr_order_get(order, step, &feedback, &reversal);
}

static bool take_ledger(struct unread *in, const struct order *order, struct ledger *ledger,
                        nlfsr_error *error)
{
    if (!take_number(in, "next-step ", step_count(order), &ledger->next_step) ||
        !take_number(in, "examined ", ledger->next_step, &ledger->examined))
        return refuse_damage(error, "its counts do not fit the search");

    while (in->next < in->end) {
        uint64_t step = 0;
        if (!take_number(in, "found ", UINT64_MAX, &step) || !can_follow(ledger, order, step))
            return refuse_damage(error, "a find does not fit the search");
        if (!PUSH(ledger->finds, step, error))
            return false;
        ledger->found++;
    }
    return true;
}

nlfsr_status nlfsr_finder_restore(nlfsr_finder *finder, const char *text, size_t length,
                                  nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(finder && text, error) || !check_resumable(finder, error))
        return error->status;

    struct unread in = {.next = text, .end = text + length};
    struct ledger ledger = {0};
    if (!take_frame(&in, error) || !take_title(&in, &finder->order, error) ||
        !take_ledger(&in, &finder->order, &ledger, error)) {
        free(ledger.finds.at);
        return error->status;
    }

    free(finder->ledger.finds.at);
    finder->ledger = ledger;
    finder->heard = 0;
    return NLFSR_OK;
}
