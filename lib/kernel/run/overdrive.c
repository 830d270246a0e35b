/* Choosing an overdrive's scale, and making its bytes. */
#include "kernel/run/overdrive.h"

#include "kernel/backend/table.h"

enum {
    /* From this scale on, whole words can be made at once. */
    WORD_SCALE = 8,
    /* With the bytes that are being made, so many fill a first-level cache. */
    CACHED_BYTES = 16384,
    /* A shorter lag would wait for the stores that it reads. It waits much longer if it lies across
     * two of them, as it may at a scale that is less than a vector. */
    ALIGNED_LAG = 256,
    UNALIGNED_LAG = 1024,
    VECTOR_SCALE = 32,
    /* The least that is made between two slides, and for one short read. */
    MIN_CHUNK_BYTES = 8192,
    MIN_REFILL_BYTES = 512,
    /* A lag takes about as long for so many words as one of a gear's taps takes for one word. */
    LAGS_PER_TAP = 8
};

static size_t count_taps(const struct model *model)
{
    size_t taps = 0;
    for (size_t root = 0; root <= model->signals.count; root++)
        taps += model_root(model, root)->count;
    return taps;
}

/* The lags start out as those for a scale of 1. */
static bool list_lags(struct overdrive *overdrive, const struct connection *connection,
                      nlfsr_error *error)
{
    if (!ALLOCATE(overdrive->lags, overdrive->lag_count, error))
        return false;
    overdrive->scale = 1;
    size_t listed = 0;
    for (size_t distance = 1; distance <= overdrive->bits; distance++)
        if (has_power(connection->words, distance))
            overdrive->lags[listed++] = distance;
    return true;
}

static void set_scale(struct overdrive *overdrive, size_t scale)
{
    int old_doublings = __builtin_ctzll(overdrive->scale);
    for (size_t i = 0; i < overdrive->lag_count; i++)
        overdrive->lags[i] = (overdrive->lags[i] >> old_doublings) * scale;
    overdrive->scale = scale;
}

static bool waits_for_stores(size_t distance, size_t scale)
{
    return distance * scale < (scale >= VECTOR_SCALE ? ALIGNED_LAG : UNALIGNED_LAG);
}

/* A scale of a whole stretch suits any taps. A long register gains more by staying in the cache, if
 * its nearest tap allows that. */
static size_t choose_usual_scale(const struct overdrive *overdrive)
{
    size_t nearest = overdrive->lag_count > 0 ? overdrive->lags[0] : overdrive->bits;
    size_t scale = STRETCH_BYTES;
    while (overdrive->bits * scale > CACHED_BYTES && !waits_for_stores(nearest, scale / 2))
        scale /= 2;
    return scale;
}

/* Returns SIZE_MAX if no lag is read from memory. */
static size_t shortest_loaded_lag(const struct overdrive *overdrive, size_t scale)
{
    size_t first = overdrive->lag_count > 0 && is_carried(overdrive->lags[0] * scale) ? 1 : 0;
    return first < overdrive->lag_count ? overdrive->lags[first] * scale : SIZE_MAX;
}

/* A short register has room in the cache for a larger scale, at which its near taps wait less. */
static size_t raise_scale(const struct overdrive *overdrive, size_t usual, size_t unhurried_lag)
{
    size_t best = usual;
    for (size_t scale = 2 * usual; overdrive->bits * scale <= CACHED_BYTES; scale *= 2) {
        size_t lag = shortest_loaded_lag(overdrive, best);
        if (lag < unhurried_lag && shortest_loaded_lag(overdrive, scale) > lag)
            best = scale;
    }
    return best;
}

bool nlfsr_overdrive_init(struct overdrive *overdrive, const struct model *model,
                          nlfsr_error *error)
{
    *overdrive = (struct overdrive){0};
    struct connection connection;
    if (!nlfsr_find_connection(&connection, model, error))
        return false;
    if (!connection.exists)
        return true;

    /* Several chains of a few taps each can have a product with very many terms. */
    size_t lag_count = count_powers(connection.words, MAX_POLYNOMIAL_WORDS) - 1;
    if (lag_count > LAGS_PER_TAP * count_taps(model))
        return true;

    overdrive->bits = model->reg->bits.count;
    overdrive->lag_count = lag_count;
    if (!list_lags(overdrive, &connection, error))
        return false;

    size_t usual_scale = choose_usual_scale(overdrive);
    struct extender extender = nlfsr_fastest_extender(usual_scale);
    overdrive->extend = extender.extend;
    overdrive->top_scale = raise_scale(overdrive, usual_scale, extender.unhurried_lag);
    overdrive->kept = round_up(overdrive->bits * overdrive->top_scale, STRETCH_BYTES);
    overdrive->capacity = overdrive->kept + MAX(overdrive->kept, MIN_CHUNK_BYTES);
    return nlfsr_buffer_init(&overdrive->recent, overdrive->capacity / 8, error) &&
           nlfsr_anchor_init(&overdrive->anchor, model, &connection, error);
}

void nlfsr_overdrive_free(struct overdrive *overdrive)
{
    free(overdrive->lags);
    nlfsr_buffer_free(&overdrive->recent);
    nlfsr_anchor_free(&overdrive->anchor);
    nlfsr_wipe(overdrive, sizeof *overdrive);
}

static uint8_t *recent_bytes(const struct overdrive *overdrive)
{
    return (uint8_t *)overdrive->recent.words;
}

static size_t first_scale(const struct overdrive *overdrive)
{
    return MIN(WORD_SCALE, overdrive->top_scale);
}

/* The recurrence holds for at least the last byte of the seed, which so shows the constant. */
size_t nlfsr_overdrive_seed_size(const struct overdrive *overdrive)
{
    return round_up(overdrive->bits * first_scale(overdrive) + 1, STRETCH_BYTES);
}

/* Squaring multiplies the constant by c(1), which is 0 or 1. So it is the same at every scale. */
void nlfsr_overdrive_engage(struct overdrive *overdrive)
{
    set_scale(overdrive, first_scale(overdrive));
    overdrive->made = nlfsr_overdrive_seed_size(overdrive);
    overdrive->served = 0;
    overdrive->bytes_given = 0;
    overdrive->is_engaged = true;

    const uint8_t *last = recent_bytes(overdrive) + overdrive->made - 1;
    uint8_t sum = *last;
    for (size_t i = 0; i < overdrive->lag_count; i++)
        sum ^= *(last - overdrive->lags[i]);
    overdrive->constant = 0 - (uint64_t)(sum & 1);
}

/* This serves while the nearest lag is less than a stretch. */
static void extend_by_words(uint8_t *bytes, size_t size, struct lags lags)
{
    for (uint8_t *next = bytes; next < bytes + size; next += 8) {
        uint64_t sum = lags.constant;
        for (size_t i = lags.count; i-- > 0;)
            sum ^= load_word(next - lags.at[i], 8);
        store_word(next, 8, sum);
    }
}

static void extend(const struct overdrive *overdrive, uint8_t *bytes, size_t size)
{
    struct lags lags = {
        .at = overdrive->lags, .count = overdrive->lag_count, .constant = overdrive->constant};
    VERIFY(size % STRETCH_BYTES == 0 && (lags.count == 0 || lags.at[0] >= 8));
    if (lags.count > 0 && lags.at[0] < STRETCH_BYTES)
        extend_by_words(bytes, size, lags);
    else
        overdrive->extend(bytes, size, lags);
}

static void keep_bytes_before(struct overdrive *overdrive, const uint8_t *end)
{
    memmove(recent_bytes(overdrive), end - overdrive->kept, overdrive->kept);
    overdrive->made = overdrive->kept;
    overdrive->served = overdrive->kept;
}

/* All the bytes so far have been served. This makes some more, and not many more than are
 * wanted. */
static void refill(struct overdrive *overdrive, size_t wanted)
{
    while (overdrive->scale < overdrive->top_scale &&
           overdrive->made >= overdrive->bits * 2 * overdrive->scale)
        set_scale(overdrive, 2 * overdrive->scale);
    if (overdrive->made == overdrive->capacity)
        keep_bytes_before(overdrive, recent_bytes(overdrive) + overdrive->made);

    size_t end = overdrive->capacity;
    if (overdrive->scale < overdrive->top_scale)
        end = round_up(overdrive->bits * 2 * overdrive->scale, STRETCH_BYTES);
    size_t size = MIN(MAX(wanted, MIN_REFILL_BYTES), end - overdrive->made);
    size = round_up(size, STRETCH_BYTES);

    extend(overdrive, recent_bytes(overdrive) + overdrive->made, size);
    overdrive->made += size;
}

static void serve(struct overdrive *overdrive, uint8_t *out, size_t size)
{
    while (size > 0) {
        if (overdrive->served == overdrive->made)
            refill(overdrive, size);
        size_t part = MIN(size, overdrive->made - overdrive->served);
        memcpy(out, recent_bytes(overdrive) + overdrive->served, part);
        overdrive->served += part;
        out += part;
        size -= part;
    }
}

/* Once the caller's buffer has enough of the past, the rest can be made right there, with no copy.
 * Returns the bytes that it has written, which are all but the last few. */
static size_t extend_in_place(struct overdrive *overdrive, uint8_t *out, size_t size)
{
    size_t to_line = (0 - (uintptr_t)out) % STRETCH_BYTES;
    size_t start = overdrive->kept + to_line;
    serve(overdrive, out, start);

    size_t end = start + (size - start) / STRETCH_BYTES * STRETCH_BYTES;
    set_scale(overdrive, overdrive->top_scale);
    extend(overdrive, out + start, end - start);
    keep_bytes_before(overdrive, out + end);
    return end;
}

void nlfsr_overdrive_read(struct overdrive *overdrive, uint8_t *out, size_t size)
{
    VERIFY(overdrive->is_engaged);
    overdrive->bytes_given += size;

    /* That saves a copy of what it makes, but has to copy back the bytes that are kept. */
    size_t done = 0;
    if (size >= overdrive->kept + overdrive->kept / 2 + 2 * (size_t)STRETCH_BYTES)
        done = extend_in_place(overdrive, out, size);
    serve(overdrive, out + done, size - done);
}
