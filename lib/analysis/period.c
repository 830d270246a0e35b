/* The public questions about one state's period, and about a full period. */
#include "analysis/course.h"

static bool find_period(const nlfsr_register *reg, const uint8_t *state, uint64_t limit,
                        const nlfsr_job *job, nlfsr_period *period, nlfsr_error *error)
{
    struct meter meter = meter_for(job, error);
    struct course course;
    uint64_t output = 0;
    bool ok = nlfsr_course_find(&course, reg, state, limit, &meter) &&
              nlfsr_course_output_period(&course, reg, &output);
    if (ok)
        *period = (nlfsr_period){.cycle = course.cycle, .tail = course.tail, .output = output};
    nlfsr_course_free(&course);
    return ok;
}

static bool check_arguments(const nlfsr_register *reg, const uint8_t *state, size_t size,
                            const nlfsr_job *job, const nlfsr_period *period, nlfsr_error *error)
{
    return check_state(reg, state, size, error) && check_pointers(period, error) &&
           job_check(job, error);
}

nlfsr_status nlfsr_register_period(const nlfsr_register *reg, const uint8_t *state, size_t size,
                                   uint64_t limit, const nlfsr_job *job, nlfsr_period *period,
                                   nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    return status_of(check_arguments(reg, state, size, job, period, error) &&
                         find_period(reg, state, limit, job, period, error),
                     error);
}

nlfsr_status nlfsr_register_output_period(const nlfsr_register *reg, const uint8_t *state,
                                          size_t size, uint64_t limit, const nlfsr_job *job,
                                          nlfsr_period *period, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    uint8_t marks[MAX_STATE_SIZE] = {0};
    size_t bits = 0;
    if (!check_arguments(reg, state, size, job, period, error) ||
        !nlfsr_mark_output_cone(reg, marks, &bits, error))
        return error->status;
    if (bits == 0) {
        *period = (nlfsr_period){.cycle = 1, .output = 1};
        return NLFSR_OK;
    }
    uint8_t kept[MAX_STATE_SIZE] = {0};
    for (size_t bit = 0, count = 0; bit < reg->bits.count; bit++)
        if (get_bit(marks, bit))
            xor_bit(kept, count++, get_bit(state, bit));
    nlfsr_register *cone = nlfsr_register_restrict(reg, marks, true, error);
    bool ok = cone && find_period(cone, kept, limit, job, period, error);
    nlfsr_wipe(kept, size);
    nlfsr_register_free(cone);
    return status_of(ok, error);
}

/* State 0 leads to the long cycle unless it is the one state left out, and stays where it is. */
static bool has_full_period(const struct part *part, struct meter *meter, bool *full)
{
    struct orbit orbit;
    bool ok = nlfsr_orbit_init(&orbit, part, meter);
    uint64_t length = 1;
    for (uint8_t first = 0; ok && first < 2 && length == 1; first++) {
        const uint8_t state[8] = {first};
        ok = nlfsr_orbit_find_cycle(&orbit, state, UINT64_MAX, &length);
    }
    *full = length >= low_mask(part->reg->bits.count);
    nlfsr_orbit_free(&orbit);
    return ok;
}

nlfsr_status nlfsr_register_check_full_period(const nlfsr_register *reg, const nlfsr_job *job,
                                              bool *full, nlfsr_error *error)
{
    error = ERROR_OR_LOCAL(error);
    if (!check_pointers(reg && full, error) || !job_check(job, error))
        return error->status;
    if (reg->bits.count > NLFSR_MAX_PERIOD_BITS) {
        nlfsr_error_set(
            error, NLFSR_ERROR_LIMIT,
            "a full period can be tested up to the limit of %d bits, and this register has %zu",
            NLFSR_MAX_PERIOD_BITS, reg->bits.count);
        return NLFSR_ERROR_LIMIT;
    }
    struct meter meter = meter_for(job, error);
    struct parts parts;
    bool answer = false;
    bool ok = nlfsr_parts_init(&parts, reg, &meter);
    /* Independent parts of a and b bits reach at most 2^a * (2^b - 1), which is never enough. */
    if (ok && parts.count == 1)
        ok = has_full_period(&parts.at[0], &meter, &answer);
    if (ok)
        *full = answer;
    nlfsr_parts_free(&parts);
    return status_of(ok, error);
}
