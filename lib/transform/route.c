#include "transform/route.h"

#include "transform/form.h"
#include "transform/proof.h"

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
    struct stage *stage = &route->map->stages.at[route->map->stages.count - 1];
    if (stage->moves.count == 0) {
        route->map->stages.count--;
        return true;
    }
    nlfsr_stage_order(stage);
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
    struct stage *stage = nlfsr_map_add_stage(route->map, CROSS_UP, route->work.error);
    if (!stage)
        return false;
    for (size_t bit = 0; bit < reg->bits.count; bit++)
        FOR_EACH_TERM (term, anf_terms(function_at(reg, bit)))
            if (is_added_term(reg, bit, term) &&
                !nlfsr_stage_add_move(stage, reg, bit, term, distance_to_top(reg, bit),
                                      route->work.error))
                return false;
    return nlfsr_route_cross(route);
}

/* Each stage was meant to keep equivalence, so a proof that fails is the library's own fault. */
static bool prove(struct route *route)
{
    nlfsr_error *error = route->work.error;
    if (!route->reached)
        route->reached = nlfsr_register_with_state(route->source, NULL, 0, error);
    if (!route->reached)
        return false;
    nlfsr_error failure;
    struct work work = {route->work.left, &failure, route->work.meter};
    if (work_begin_phase(&work, 0) &&
        nlfsr_map_prove_within(route->map, route->source, route->reached, &work))
        return true;
    if (failure.status == NLFSR_ERROR_PROOF)
        return FAIL_INTERNALLY(error, "%.200s", failure.message);
    return FAIL(error, failure.status, "%s", failure.message);
}

bool nlfsr_route_end(struct route *route, bool ok, struct proved_form *form)
{
    ok = ok && prove(route);
    *form = (struct proved_form){route->reached, route->map};
    if (!ok)
        nlfsr_proved_form_free(form);
    return ok;
}

void nlfsr_proved_form_free(struct proved_form *form)
{
    nlfsr_register_free(form->reg);
    nlfsr_map_free(form->map);
    *form = (struct proved_form){0};
}

nlfsr_register *nlfsr_proved_form_deliver(struct proved_form *form, const nlfsr_register *source,
                                          const struct work *work, nlfsr_map **map)
{
    nlfsr_register *result = NULL;
    if (nlfsr_draft_set_state(form->reg, source->state, work->error) &&
        (!source->state || nlfsr_map_state(form->map, form->reg->state, 0, work))) {
        result = form->reg;
        form->reg = NULL;
    }
    if (result && map) {
        *map = form->map;
        form->map = NULL;
    }
    nlfsr_proved_form_free(form);
    return result;
}

nlfsr_register *nlfsr_route_deliver(struct route *route, bool ok, nlfsr_map **map)
{
    struct proved_form form;
    if (!nlfsr_route_end(route, ok, &form))
        return NULL;
    return nlfsr_proved_form_deliver(&form, route->source, &route->work, map);
}

bool nlfsr_try_fibonacci(const nlfsr_register *reg, struct work work, struct proved_form *form)
{
    nlfsr_error *error = work.error;
    nlfsr_error refusal;
    work.error = &refusal;
    struct route route;
    bool ok = nlfsr_route_begin(&route, reg, work) && nlfsr_route_to_fibonacci(&route);
    if (nlfsr_route_end(&route, ok, form))
        return true;
    if (refusal.status == NLFSR_ERROR_FORM || refusal.status == NLFSR_ERROR_LIMIT)
        return true;
    return FAIL(error, refusal.status, "%s", refusal.message);
}

nlfsr_register *nlfsr_register_to_fibonacci(const nlfsr_register *reg, unsigned flags,
                                            nlfsr_map **map, nlfsr_error *error)
{
    if (!check_flags(flags, 0, error))
        return NULL;
    struct route route;
    bool ok = nlfsr_route_begin(&route, reg, FULL_WORK(error)) && nlfsr_route_to_fibonacci(&route);
    return nlfsr_route_deliver(&route, ok, map);
}
