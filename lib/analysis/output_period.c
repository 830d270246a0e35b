/* The period of the output, which divides that of the state.
 *
 * Each prime factor is divided out for as long as the output still repeats. To show that it does,
 * the whole period must be run. So the same is first done for the cone of bits on which the output
 * depends, where comparing two states is enough. */
#include "analysis/course.h"
#include "transform/form.h"

/* Invariant: `period` divides the course's cycle, and the output repeats after it. */
struct divider {
    struct course *course;
    const nlfsr_register *reg;
    uint8_t cone[MAX_STATE_SIZE];
    bool in_cone[MAX_PARTS];  /* whether any bit of the part is */
    uint8_t *states[2], *own; /* two states of the whole, and room for a part's */
    nlfsr_stream *streams[2]; /* made when they are first needed */
    uint64_t period;
};

/* Gives the state `shift` clocks into the cycle. Parts outside the cone are left as they are. */
static bool state_after(struct divider *divider, uint64_t shift, uint8_t *whole)
{
    struct course *course = divider->course;
    for (size_t p = 0; p < course->parts.count; p++) {
        struct part_course *own = &course->of_part[p];
        if (!divider->in_cone[p])
            continue;
        memcpy(divider->own, own->state, own->orbit.size);
        if (!nlfsr_orbit_jump(&own->orbit, divider->own, shift % own->cycle) ||
            !nlfsr_part_put_state(&course->parts.at[p], divider->own, whole, course->meter))
            return false;
    }
    return true;
}

/* Tells whether something repeats after `shift` clocks, which divide the period. The second state
 * is that far ahead of the first. */
typedef bool (*repeat_test)(struct divider *divider, uint64_t shift, bool *repeats);

static bool cone_repeats(struct divider *divider, uint64_t shift, bool *repeats)
{
    (void)shift;
    *repeats = true;
    for (size_t i = 0; i < bytes_for(divider->reg->bits.count); i++)
        if ((divider->states[0][i] ^ divider->states[1][i]) & divider->cone[i])
            *repeats = false;
    return true;
}

static bool start_streams(struct divider *divider)
{
    const struct meter *meter = divider->course->meter;
    for (size_t i = 0; i < 2; i++) {
        if (!divider->streams[i])
            divider->streams[i] =
                nlfsr_stream_new(divider->reg, job_backends(meter->job), meter->error);
        if (!divider->streams[i])
            return false;
        nlfsr_stream_set_state(divider->streams[i], divider->states[i],
                               bytes_for(divider->reg->bits.count));
    }
    return true;
}

static bool output_repeats(struct divider *divider, uint64_t shift, bool *repeats)
{
    struct meter *meter = divider->course->meter;
    uint64_t left = divider->period - shift;
    if (!start_streams(divider) ||
        !nlfsr_meter_begin(meter, left, nlfsr_clocks_per_report(divider->reg)))
        return false;
    uint8_t outputs[2][512];
    *repeats = true;
    while (*repeats && left) {
        size_t clocks = (size_t)MIN(left, 8 * sizeof outputs[0]);
        for (size_t i = 0; i < 2; i++)
            nlfsr_stream_run(divider->streams[i], clocks, NULL, 0, outputs[i], bytes_for(clocks));
        *repeats = memcmp(outputs[0], outputs[1], bytes_for(clocks)) == 0;
        left -= clocks;
        if (!meter_advance(meter, clocks))
            return false;
    }
    return true;
}

static bool divide_by_prime(struct divider *divider, uint64_t prime, repeat_test test)
{
    while (divider->period % prime == 0) {
        VERIFY(divider->course->cycle % divider->period == 0);
        uint64_t shift = divider->period / prime;
        bool repeats = false;
        if (!state_after(divider, shift, divider->states[1]) || !test(divider, shift, &repeats))
            return false;
        if (!repeats)
            break;
        divider->period = shift;
    }
    return true;
}

/* The parts' cycles are factored one by one, since their product could take far longer. */
static bool divide_period(struct divider *divider, repeat_test test)
{
    for (size_t p = 0; p < divider->course->parts.count; p++) {
        uint64_t rest = greatest_common_divisor(divider->course->of_part[p].cycle, divider->period);
        for (uint64_t prime = 2; rest > 1; prime++) {
            if (prime > rest / prime)
                prime = rest;
            if (rest % prime == 0 && !divide_by_prime(divider, prime, test))
                return false;
            while (rest % prime == 0)
                rest /= prime;
        }
    }
    return true;
}

/* Starts from the period of the parts that the cone touches, and gives the bits that they have. */
static size_t choose_parts(struct divider *divider)
{
    const struct course *course = divider->course;
    size_t bits = 0;
    divider->period = 1;
    for (size_t p = 0; p < course->parts.count; p++) {
        const struct part *part = &course->parts.at[p];
        for (size_t i = 0; i < part->reg->bits.count; i++)
            if (get_bit(divider->cone, part->bits[i]))
                divider->in_cone[p] = true;
        if (!divider->in_cone[p])
            continue;
        uint64_t cycle = course->of_part[p].cycle;
        divider->period *= cycle / greatest_common_divisor(cycle, divider->period);
        bits += part->reg->bits.count;
    }
    return bits;
}

static bool find_least_period(struct divider *divider)
{
    size_t cone_bits = 0;
    if (!nlfsr_mark_output_cone(divider->reg, divider->cone, &cone_bits,
                                divider->course->meter->error))
        return false;
    size_t part_bits = choose_parts(divider);
    if (!state_after(divider, 0, divider->states[0]))
        return false;
    if (cone_bits < part_bits && !divide_period(divider, cone_repeats))
        return false;
    return divide_period(divider, output_repeats);
}

bool nlfsr_course_output_period(struct course *course, const nlfsr_register *reg, uint64_t *period)
{
    nlfsr_error *error = course->meter->error;
    size_t size = bytes_for(reg->bits.count);
    nlfsr_register *single = nlfsr_register_select_output(reg, 0, error);
    struct divider divider = {.course = course, .reg = single, .period = course->cycle};
    uint8_t *memory = NULL;
    bool ok = single && ALLOCATE(memory, 3 * size, error);
    if (ok && !nlfsr_output_shows_state(single)) {
        divider.states[0] = memory;
        divider.states[1] = memory + size;
        divider.own = memory + 2 * size;
        ok = find_least_period(&divider);
    }
    *period = divider.period;
    nlfsr_stream_free(divider.streams[0]);
    nlfsr_stream_free(divider.streams[1]);
    nlfsr_free_secret(memory, 3 * size);
    nlfsr_register_free(single);
    return ok;
}
