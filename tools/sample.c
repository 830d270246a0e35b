#include "sample.h"

#include <ctype.h>

enum { DEFAULT_BITS = 1 << 20 };
enum { FORMAT_BITS, FORMAT_HEX, FORMAT_RAW };

static bool make_bits(struct bits *bits, size_t count)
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
    bool msb_first = option(arguments, "msb-first");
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

/* The least shift under which the first `count` bits repeat, from their longest border. */
static bool least_period(const uint8_t *bytes, size_t count, size_t *period)
{
    uint32_t *border = allocate(count, sizeof *border);
    if (!border)
        return false;
    for (size_t i = 1, length = 0; i < count; i++) {
        while (length && bit_at(bytes, i) != bit_at(bytes, length))
            length = border[length - 1];
        length += bit_at(bytes, i) == bit_at(bytes, length);
        border[i] = (uint32_t)length;
    }
    *period = count - border[count - 1];
    free(border);
    return true;
}

static bool find_file_period(struct sample *sample)
{
    const struct bits *sequence = &sample->sequence;
    size_t longest = (size_t)2 * NLFSR_MAX_GOLOMB_PERIOD;
    size_t examined = sequence->count < longest ? sequence->count : longest;
    size_t period = 0;
    if (!least_period(sequence->bytes, examined, &period))
        return false;
    bool repeats = 2 * period <= examined;
    for (size_t i = examined; repeats && i < sequence->count; i++)
        repeats = bit_at(sequence->bytes, i) == bit_at(sequence->bytes, i - period);
    sample->period_assumed = !repeats;
    period = repeats ? period : sequence->count;
    if (period > NLFSR_MAX_GOLOMB_PERIOD)
        return true;
    if (!make_bits(&sample->period, period))
        return false;
    memcpy(sample->period.bytes, sequence->bytes, (period + 7) / 8);
    return true;
}

int sample_file(const struct arguments *arguments, const struct file *file, struct sample *sample)
{
    const char *name = display_name(arguments->files[0]);
    int format = FORMAT_BITS;
    uint64_t most = NLFSR_MAX_SEQUENCE_BITS + 1;
    if (!choice_option(arguments, "format", "bits|hex|raw", &format) ||
        !number_option(arguments, "bits", NLFSR_MAX_SEQUENCE_BITS, &most) ||
        !make_bits(&sample->sequence, (size_t)most))
        return EXIT_TROUBLE;
    sample->sequence.count = 0;
    bool ok =
        (!(option(arguments, "state") || option(arguments, "set") || option(arguments, "output")) ||
         REFUSE("%s holds bits, so --state, --set and --output do not apply", name)) &&
        decode(arguments, file, format, (size_t)most, &sample->sequence) &&
        (sample->sequence.count || REFUSE("there are no bits to examine in %s", name)) &&
        ((sample->sequence.count <= NLFSR_MAX_SEQUENCE_BITS &&
          (sample->sequence.count == most || file->length <= NLFSR_MAX_TEXT_SIZE)) ||
         REFUSE("%s is too long; bound the sample with --bits", name)) &&
        find_file_period(sample);
    return ok ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static bool generate(nlfsr_stream *stream, const nlfsr_register *reg, size_t skip, size_t count,
                     struct bits *bits)
{
    if (!make_bits(bits, count))
        return false;
    nlfsr_stream_set_state(stream, nlfsr_register_state(reg), nlfsr_register_state_size(reg));
    nlfsr_stream_run(stream, skip, NULL, 0, NULL, 0);
    nlfsr_stream_read(stream, bits->bytes, (count + 7) / 8);
    return true;
}

int sample_register(const struct arguments *arguments, const nlfsr_register *reg,
                    struct sample *sample)
{
    uint64_t count = DEFAULT_BITS;
    nlfsr_job job;
    if (!number_option(arguments, "bits", NLFSR_MAX_SEQUENCE_BITS, &count) ||
        !(count || REFUSE("--bits must be at least 1")) || !require_state(arguments, reg) ||
        !begin_job(arguments, &job))
        return EXIT_TROUBLE;
    nlfsr_error error;
    nlfsr_period period = {0};
    nlfsr_status status =
        nlfsr_register_output_period(reg, nlfsr_register_state(reg), nlfsr_register_state_size(reg),
                                     NLFSR_MAX_GOLOMB_PERIOD, &job, &period, &error);
    end_job();
    nlfsr_stream *stream = status == NLFSR_OK || status == NLFSR_ERROR_NOT_FOUND
                               ? nlfsr_stream_new(reg, 0, &error)
                               : NULL;
    if (!stream)
        return report(arguments->files[0], &error);
    sample->bound = period.tail + period.output;
    if (sample->bound && 2 * sample->bound < count && !option(arguments, "bits"))
        count = 2 * sample->bound;
    bool ok = generate(stream, reg, 0, (size_t)count, &sample->sequence) &&
              generate(stream, reg, (size_t)period.tail, (size_t)period.output, &sample->period);
    nlfsr_stream_free(stream);
    return ok ? EXIT_SUCCESS : EXIT_TROUBLE;
}
