/* Finding each part's cycle and tail, and combining them. */
#include "analysis/course.h"

#include <inttypes.h>

/* `limit` is 0 for none, and then only a count that overflows can pass it. */
static bool refuse_as_too_long(const struct course *course, uint64_t limit)
{
    if (limit)
        return FAIL(course->meter->error, NLFSR_ERROR_NOT_FOUND,
                    "not found within %" PRIu64 " clocks", limit);
    return FAIL(course->meter->error, NLFSR_ERROR_LIMIT,
                "the tail and cycle are longer than the limit of 2^64 - 1 clocks");
}

static bool add_part(struct course *course, size_t index, const uint8_t *start, uint64_t limit)
{
    const struct part *part = &course->parts.at[index];
    struct part_course *own = &course->of_part[index];
    uint64_t most = limit ? limit : UINT64_MAX;
    if (!nlfsr_orbit_init(&own->orbit, part, course->meter) ||
        !ALLOCATE(own->state, own->orbit.size, course->meter->error) ||
        !nlfsr_part_take_state(part, start, own->state, course->meter) ||
        !nlfsr_orbit_find_cycle(&own->orbit, own->state, most, &own->cycle))
        return false;
    if (own->cycle == 0)
        return refuse_as_too_long(course, limit);
    uint64_t factor = own->cycle / greatest_common_divisor(own->cycle, course->cycle);
    if (factor > most / course->cycle)
        return refuse_as_too_long(course, limit);
    course->cycle *= factor;

    if (!nlfsr_orbit_find_tail(&own->orbit, own->state, own->cycle, &own->tail))
        return false;
    course->tail = MAX(course->tail, own->tail);
    return course->tail <= most - course->cycle || refuse_as_too_long(course, limit);
}

bool nlfsr_course_find(struct course *course, const nlfsr_register *reg, const uint8_t *start,
                       uint64_t limit, struct meter *meter)
{
    *course = (struct course){.cycle = 1, .meter = meter};
    if (!nlfsr_parts_init(&course->parts, reg, meter))
        return false;
    for (size_t p = 0; p < course->parts.count; p++)
        if (!add_part(course, p, start, limit))
            return false;
    /* The output depends on how the parts stand to one another, so all move on by the same time. */
    for (size_t p = 0; p < course->parts.count; p++) {
        struct part_course *own = &course->of_part[p];
        VERIFY(course->cycle % own->cycle == 0 && own->tail <= course->tail);
        if (!nlfsr_orbit_jump(&own->orbit, own->state,
                              own->tail + (course->tail - own->tail) % own->cycle))
            return false;
    }
    return true;
}

void nlfsr_course_free(struct course *course)
{
    for (size_t p = 0; p < course->parts.count; p++) {
        struct part_course *own = &course->of_part[p];
        nlfsr_free_secret(own->state, own->orbit.size);
        nlfsr_orbit_free(&own->orbit);
    }
    nlfsr_parts_free(&course->parts);
}
