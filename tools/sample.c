#include "sample.h"

#include <ctype.h>

enum { DEFAULT_BITS = 1 << 20 };
enum { FORMAT_BITS, FORMAT_HEX, FORMAT_RAW };
static const struct choice formats[] = {
    {"bits", FORMAT_BITS}, {"hex", FORMAT_HEX}, {"raw", FORMAT_RAW}, {0}};

bool make_bits(struct bits *bits, size_t count)
{
    *bits = (struct bits){allocate(count / 8 + 1, 1), count};
    return bits->bytes != NULL;
}

void free_sample(struct sample *sample)
{
    free(sample->sequence.bytes);
    free(sample->period.bytes);
}

static size_t mark_length(const struct file *file)
{
    return file->length >= 3 && memcmp(file->bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

bool holds_bits(const struct file *file)
{
    bool any = false;
    for (size_t i = mark_length(file); i < file->length; i++) {
        bool digit = file->bytes[i] == '0' || file->bytes[i] == '1';
        if (!digit && !isspace((unsigned char)file->bytes[i]))
            return false;
        any = any || digit;
    }
    return any;
}

static bool refuse_character(const char *path, const struct file *file, size_t at, int format)
{
    nlfsr_error error = {.status = NLFSR_ERROR_SYNTAX, .line = 1, .column = 1};
    for (size_t i = mark_length(file); i < at; i++) {
        bool ends_line =
            file->bytes[i] == '\n' || (file->bytes[i] == '\r' && file->bytes[i + 1] != '\n');
        error.line += ends_line;
        error.column = ends_line ? 1 : error.column + 1;
    }
    snprintf(error.message, sizeof error.message, "expected %s",
             format == FORMAT_HEX ? "a hexadecimal digit" : "0 or 1");
    report_in_text(path, file->bytes, file->length, &error);
    return false;
}

/* Appends the low `count` bits of `value`, for as long as there is room below `most`. */
static void append(struct bits *bits, size_t most, unsigned value, unsigned count, bool msb_first)
{
    for (unsigned i = 0; i < count && bits->count < most; i++, bits->count++)
        bits->bytes[bits->count / 8] |=
            (uint8_t)((value >> (msb_first ? count - 1 - i : i) & 1) << bits->count % 8);
}

static bool decode(const struct arguments *arguments, const struct file *file, int format,
                   size_t most, struct bits *bits)
{
    static const char digits[] = "0123456789abcdef";
    bool msb_first = option_value(arguments, "msb-first");
    unsigned pending = 1; /* a hexadecimal digit that waits for its partner, below a marker bit */
    for (size_t i = format == FORMAT_RAW ? 0 : mark_length(file);
         i < file->length && bits->count < most; i++) {
        unsigned char c = (unsigned char)file->bytes[i];
        const char *digit = memchr(digits, tolower(c), format == FORMAT_HEX ? 16 : 2);
        if (format == FORMAT_RAW)
            append(bits, most, c, 8, msb_first);
        else if (digit && format == FORMAT_BITS)
            append(bits, most, c - '0', 1, false);
        else if (digit)
            pending = pending << 4 | (unsigned)(digit - digits);
        else if (!isspace(c))
            return refuse_character(arguments->files[0], file, i, format);
        if (pending > 0xff) {
            append(bits, most, pending, 8, msb_first);
            pending = 1;
        }
    }
    return pending == 1 ||
           REFUSE("%s has an odd number of hexadecimal digits", display_name(arguments->files[0]));
}

int sample_file(const struct arguments *arguments, const struct file *file, struct sample *sample)
{
    const char *name = display_name(arguments->files[0]);
    int format = FORMAT_BITS;
    uint64_t most = NLFSR_MAX_SEQUENCE_BITS + 1;
    if (!choice_option(arguments, "format", formats, &format) ||
        !number_option(arguments, "bits", NLFSR_MAX_SEQUENCE_BITS, &most) ||
        !make_bits(&sample->sequence, (size_t)most))
        return EXIT_TROUBLE;
    sample->sequence.count = 0;
    sample->from_file = true;
    bool ok = (!(option_value(arguments, "state") || option_value(arguments, "set") ||
                 option_value(arguments, "output")) ||
               REFUSE("%s holds bits, so --state, --set and --output do not apply", name)) &&
              decode(arguments, file, format, (size_t)most, &sample->sequence) &&
              (sample->sequence.count || REFUSE("there are no bits to examine in %s", name)) &&
              ((sample->sequence.count <= NLFSR_MAX_SEQUENCE_BITS &&
                (sample->sequence.count == most || file->length <= NLFSR_MAX_TEXT_SIZE)) ||
               REFUSE("%s is too long; bound the sample with --bits", name));
    return ok ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static bool take_output(const char *path, const nlfsr_register *reg, size_t skip, size_t count,
                        struct bits *bits)
{
    nlfsr_error error;
    nlfsr_stream *stream = nlfsr_stream_new(reg, 0, &error);
    if (!stream) {
        report(path, &error);
        return false;
    }
    bool ok = make_bits(bits, count);
    if (ok) {
        nlfsr_stream_set_state(stream, nlfsr_register_state(reg), nlfsr_register_state_size(reg));
        nlfsr_stream_run(stream, skip, NULL, 0, NULL, 0);
        nlfsr_stream_read(stream, bits->bytes, (count + 7) / 8);
    }
    nlfsr_stream_free(stream);
    return ok;
}

bool take_period(const struct arguments *arguments, const nlfsr_register *reg, struct bits *bits,
                 uint64_t *tail)
{
    nlfsr_job job;
    if (!begin_job(arguments, &job))
        return false;
    nlfsr_error error;
    nlfsr_period period = {0};
    nlfsr_status status =
        nlfsr_register_output_period(reg, nlfsr_register_state(reg), nlfsr_register_state_size(reg),
                                     NLFSR_MAX_GOLOMB_PERIOD, &job, &period, &error);
    end_job();
    *tail = period.tail;
    if (status == NLFSR_OK)
        return take_output(arguments->files[0], reg, (size_t)period.tail, (size_t)period.output,
                           bits);
    if (status != NLFSR_ERROR_NOT_FOUND)
        report(arguments->files[0], &error);
    return status == NLFSR_ERROR_NOT_FOUND;
}

int sample_register(const struct arguments *arguments, const nlfsr_register *reg,
                    struct sample *sample)
{
    uint64_t count = DEFAULT_BITS;
    uint64_t tail = 0;
    if (!number_option(arguments, "bits", NLFSR_MAX_SEQUENCE_BITS, &count) ||
        !(count || REFUSE("--bits must be at least 1")) || !require_state(arguments, reg) ||
        !take_period(arguments, reg, &sample->period, &tail))
        return EXIT_TROUBLE;
    sample->bound = tail + sample->period.count;
    if (sample->bound && 2 * sample->bound < count && !option_value(arguments, "bits"))
        count = 2 * sample->bound;
    bool ok = take_output(arguments->files[0], reg, 0, (size_t)count, &sample->sequence);
    return ok ? EXIT_SUCCESS : EXIT_TROUBLE;
}
