#include "transform/route.h"

#include "transform/form.h"

bool nlfsr_route_begin(struct route *route, const nlfsr_register *source, struct work work)
{
    *route = (struct route){.source = source, .here = source, .work = work};
    if (!check_pointers(source, work.error) ||
        !nlfsr_require_shiftable(source, "the register cannot be transformed", work.error))
        return false;
    route->map = nlfsr_map_new(source, work.error);
    return route->map != NULL;
}

bool nlfsr_route_cross(struct route *route)
{
    const struct stage *stage = &route->map->stages.at[route->map->stages.count - 1];
    if (stage->moves.count == 0) {
        route->map->stages.count--;
        return true;
    }
    struct work work = route->work;
    if (!work_begin_phase(&work, 0))
        return false;
    nlfsr_register *next = nlfsr_stage_cross(stage, route->here, &work);
    if (!next)
        return false;
    nlfsr_register_free(route->reached);
    route->here = route->reached = next;
    return true;
}

bool nlfsr_route_to_fibonacci(struct route *route)
{
    const nlfsr_register *reg = route->here;
    struct stage *stage = nlfsr_map_add_stage(route->map, true, route->work.error);
    if (!stage)
        return false;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            if (is_tap(reg, bit, term) &&
                !nlfsr_stage_add_move(stage, reg, bit, term, depth_below_top(reg, bit),
                                      route->work.error))
                return false;
    return nlfsr_route_cross(route);
}

static bool complete(struct route *route)
{
    nlfsr_error *error = route->work.error;
    if (!route->reached)
        route->reached = nlfsr_draft_seal(nlfsr_draft_copy(route->source, error), true, error);
    nlfsr_register *result = route->reached;
    if (!result || !work_begin_phase(&route->work, 0) ||
        !nlfsr_map_prove_within(route->map, route->source, result, &route->work) ||
        !nlfsr_draft_set_state(result, route->source->state, error))
        return false;
    if (result->state)
        nlfsr_map_apply(route->map, result->state, bytes_for(result->bits.count), 0);
    return true;
}

nlfsr_register *nlfsr_route_end(struct route *route, bool ok, nlfsr_map **map)
{
    ok = ok && complete(route);
    if (ok && map)
        *map = route->map;
    else
        nlfsr_map_free(route->map);
    if (ok)
        return route->reached;
    nlfsr_register_free(route->reached);
    return NULL;
}

nlfsr_register *nlfsr_fibonacci_within(const nlfsr_register *reg, struct work work, nlfsr_map **map)
{
    struct route route;
    bool ok = nlfsr_route_begin(&route, reg, work) && nlfsr_route_to_fibonacci(&route);
    return nlfsr_route_end(&route, ok, map);
}

nlfsr_register *nlfsr_register_to_fibonacci(const nlfsr_register *reg, unsigned flags,
                                            nlfsr_map **map, nlfsr_error *error)
{
    return check_flags(flags, 0, error) ? nlfsr_fibonacci_within(reg, FULL_WORK(error), map) : NULL;
}
