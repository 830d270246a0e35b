/* The period of a state, its tail, and the period of its output. */
#include "analysis/orbit.h"
#include "transform/form.h"

#include <inttypes.h>

/* Two states that move together, and where they stood before. */
struct pair {
    uint8_t *now[2], *before[2];
};

static bool move_pair(struct orbit *orbit, struct pair *pair, uint64_t clocks, bool *met)
{
    for (size_t i = 0; i < 2; i++) {
        memcpy(pair->before[i], pair->now[i], orbit->size);
        if (!nlfsr_orbit_jump(orbit, pair->now[i], clocks))
            return false;
    }
    *met = memcmp(pair->now[0], pair->now[1], orbit->size) == 0;
    return true;
}

/* Two states a cycle's length apart meet just when the first reaches the cycle, and then stay
 * together, so the moment can be found by doubling and halving. */
static bool find_tail(struct orbit *orbit, struct pair *pair, uint64_t cycle, uint64_t *tail)
{
    if (!nlfsr_orbit_begin_phase(orbit, 0) || !nlfsr_orbit_jump(orbit, pair->now[1], cycle))
        return false;
    *tail = memcmp(pair->now[0], pair->now[1], orbit->size) != 0;
    bool doubling = true;
    for (uint64_t step = *tail; step; step = doubling ? step * 2 : step / 2) {
        bool met = false;
        if (!move_pair(orbit, pair, step, &met))
            return false;
        doubling = doubling && !met;
        *tail += met ? 0 : step;
        for (size_t i = 0; met && i < 2; i++)
            memcpy(pair->now[i], pair->before[i], orbit->size);
    }
    return true;
}

/* Whether an output of the given period also repeats after `shift` clocks, which divides it. */
static bool output_repeats(struct orbit *orbit, const uint8_t *state, uint8_t *shifted,
                           uint64_t period, uint64_t shift, bool *repeats)
{
    memcpy(shifted, state, orbit->size);
    bool ok = nlfsr_orbit_begin_phase(orbit, period) && nlfsr_orbit_jump(orbit, shifted, shift);
    nlfsr_stream_set_state(orbit->streams[0], state, orbit->size);
    nlfsr_stream_set_state(orbit->streams[1], shifted, orbit->size);
    uint8_t outputs[2][512];
    *repeats = true;
    for (uint64_t left = period - shift; ok && *repeats && left;) {
        size_t clocks = (size_t)MIN(left, 8 * sizeof outputs[0]);
        for (size_t i = 0; i < 2; i++)
            nlfsr_stream_run(orbit->streams[i], clocks, NULL, 0, outputs[i], bytes_for(clocks));
        *repeats = memcmp(outputs[0], outputs[1], bytes_for(clocks)) == 0;
        left -= clocks;
        ok = meter_advance(&orbit->meter, clocks);
    }
    return ok;
}

/* The least period divides the cycle's length, so each prime factor is tried in turn. */
static bool find_output_period(struct orbit *orbit, const uint8_t *state, uint8_t *scratch,
                               nlfsr_period *period)
{
    period->output = period->cycle;
    uint64_t rest = nlfsr_output_shows_state(orbit->reg) ? 1 : period->cycle;
    for (uint64_t prime = 2; rest > 1; prime++) {
        if (prime > rest / prime)
            prime = rest;
        for (bool repeats = true; rest % prime == 0; rest /= prime) {
            if (repeats && !output_repeats(orbit, state, scratch, period->output,
                                           period->output / prime, &repeats))
                return false;
            period->output /= repeats ? prime : 1;
        }
    }
    return true;
}

static bool check_found(const nlfsr_period *period, uint64_t limit, nlfsr_error *error)
{
    return (period->cycle && period->cycle <= limit && period->tail <= limit - period->cycle) ||
           FAIL(error, NLFSR_ERROR_NOT_FOUND, "not found within %" PRIu64 " clocks", limit);
}

static bool find_period(struct orbit *orbit, const uint8_t *start, uint64_t limit,
                        nlfsr_period *period)
{
    enum { STATES = 5 };
    size_t size = orbit->size;
    uint8_t *states = NULL;
    if (!ALLOCATE(states, STATES * size, orbit->error))
        return false;
    for (size_t i = 0; i < STATES; i++)
        copy_bits(states + i * size, start, orbit->reg->bits.count);
    struct pair pair = {{states + size, states + 2 * size}, {states + 3 * size, states + 4 * size}};
    bool ok = nlfsr_orbit_find_cycle(orbit, states, limit, &period->cycle) &&
              check_found(period, limit, orbit->error) &&
              (orbit->invertible || find_tail(orbit, &pair, period->cycle, &period->tail)) &&
              check_found(period, limit, orbit->error) &&
              find_output_period(orbit, states, states + size, period);
    nlfsr_free_secret(states, STATES * size);
    return ok;
}

nlfsr_status nlfsr_register_period(const nlfsr_register *reg, const uint8_t *state, size_t size,
                                   uint64_t limit, const nlfsr_job *job, nlfsr_period *period,
                                   nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct orbit orbit = {0};
    nlfsr_period found = {0};
    bool ok = check_state(reg, state, size, error) && check_pointers(period, error) &&
              job_check(job, error) && nlfsr_orbit_init(&orbit, reg, job, error) &&
              find_period(&orbit, state, limit ? limit : UINT64_MAX, &found);
    if (ok)
        *period = found;
    nlfsr_orbit_free(&orbit);
    return status_of(ok, error);
}

nlfsr_status nlfsr_register_check_full_period(const nlfsr_register *reg, const nlfsr_job *job,
                                              bool *full, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    struct orbit orbit = {0};
    bool ok =
        check_pointers(reg && full, error) && job_check(job, error) &&
        (reg->bits.count <= NLFSR_MAX_PERIOD_BITS ||
         FAIL(error, NLFSR_ERROR_LIMIT,
              "a full period can be tested up to the limit of %d bits, and this register has %zu",
              NLFSR_MAX_PERIOD_BITS, reg->bits.count)) &&
        nlfsr_orbit_init(&orbit, reg, job, error);
    /* State 0 leads to the long cycle unless it is the one state left out, and stays where it is.
     */
    uint64_t length = 1;
    for (uint8_t first = 0; ok && first < 2 && length == 1; first++) {
        uint8_t state[8] = {first};
        ok = nlfsr_orbit_find_cycle(&orbit, state, UINT64_MAX, &length);
    }
    if (ok)
        *full = length >= low_mask(reg->bits.count);
    nlfsr_orbit_free(&orbit);
    return status_of(ok, error);
}
