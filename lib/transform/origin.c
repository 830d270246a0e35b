/* This file rebuilds the map between a set-up's origin and the register, from the two forms alone.
 *
 * However many transformations led from one to the other, their maps add up to the one that goes
 * through the Fibonacci form: docs/theory.md shows why. So a route takes the register up to that
 * form, and then down again with the terms that the origin has below its tops. What those terms
 * leave at each top is the origin's function there. The route is proved like any other. */
#include "transform/origin.h"

#include "transform/form.h"
#include "transform/route.h"

/* A map depends only on the feedback, and rewriting the outputs could pass the limits. So this
 * begins a draft that has none of those, and no layers, set-up or state. */
static nlfsr_register *draft_of_feedback(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = nlfsr_draft_copy(reg, error);
    if (!draft)
        return NULL;
    nlfsr_draft_drop_layers(draft);
    nlfsr_draft_drop_outputs(draft);
    nlfsr_setup_clear(&draft->setup);
    nlfsr_draft_set_state(draft, NULL, error);
    return draft;
}

/* Makes a register that has the functions which the origin records, and whose other bits shift. */
static nlfsr_register *recorded_part(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *draft = draft_of_feedback(reg, error);
    bool ok = draft != NULL;
    for (size_t bit = 0; bit < reg->bits.count && ok; bit++) {
        const nlfsr_anf *recorded = reg->setup.origin.functions.at[bit];
        nlfsr_anf *function = recorded ? nlfsr_anf_copy(recorded, error)
                                       : nlfsr_anf_variable(neighbour(reg, bit), error);
        ok = nlfsr_draft_set_function(draft, bit, function);
    }
    return nlfsr_draft_seal(draft, ok, error);
}

/* Fails unless a register is shiftable whose chains all shift down, and whose bits below the tops
 * are those of the origin. */
static bool check_origin_shiftable(const nlfsr_register *form, size_t *culprit, nlfsr_error *error)
{
    nlfsr_reason first;
    struct reasons reasons = {.at = &first, .capacity = 1};
    nlfsr_find_unshiftable(form, &reasons);
    if (reasons.count == 0)
        return true;

    /* A top reads too high only because the origin has put a terminal bit too low. */
    size_t bit = is_top(form, first.bit) ? chain_of(form, first.variable)->terminal : first.bit;
    *culprit = mirror_variable(form, bit);
    return FAIL(error, NLFSR_ERROR_FORM,
                "the origin is no form of this register, since in it %.200s", first.message);
}

/* Takes a route that is at the Fibonacci form down to the origin. That stage is the one that would
 * raise the origin's terms, crossed the other way. */
static bool route_to_origin(struct route *route, const nlfsr_register *recorded, size_t *culprit)
{
    nlfsr_error *error = route->work.error;
    if (!check_origin_shiftable(recorded, culprit, error))
        return false;
    struct stage *stage = nlfsr_map_add_raising(route->map, recorded, error);
    if (!stage)
        return false;
    stage->crossing = CROSS_DOWN;
    return nlfsr_route_cross(route) && check_origin_shiftable(route->here, culprit, error);
}

static nlfsr_map *map_from_origin(const nlfsr_register *feedback, const nlfsr_register *recorded,
                                  size_t *culprit, nlfsr_error *error)
{
    struct route route;
    struct proved_form origin = {0};
    bool ok =
        nlfsr_route_begin(&route, feedback, FULL_WORK(error)) && nlfsr_route_to_fibonacci(&route) &&
        route_to_origin(&route, as_downward(recorded), culprit) &&
        nlfsr_route_prove(&route, &origin) && nlfsr_map_add_mirror(origin.map, feedback, error);
    nlfsr_map *map = ok ? nlfsr_map_invert(origin.map, error) : NULL;
    nlfsr_proved_form_free(&origin);
    nlfsr_route_free(&route);
    return map;
}

static nlfsr_map *rebuild_map(const nlfsr_register *reg, size_t *culprit, nlfsr_error *error)
{
    *culprit = NLFSR_NONE;
    if (!nlfsr_require_shiftable(reg, "only a shiftable register can have an origin", error))
        return NULL;

    nlfsr_register *feedback = nlfsr_draft_seal(draft_of_feedback(reg, error), true, error);
    nlfsr_register *recorded = feedback ? recorded_part(reg, error) : NULL;
    nlfsr_map *map = recorded ? map_from_origin(feedback, recorded, culprit, error) : NULL;
    nlfsr_register_free(recorded);
    nlfsr_register_free(feedback);
    return map;
}

bool nlfsr_origin_map(const nlfsr_register *reg, nlfsr_map **map, nlfsr_error *error)
{
    *map = NULL;
    if (!is_recorded(&reg->setup.origin))
        return true;
    size_t culprit = NLFSR_NONE;
    *map = rebuild_map(reg, &culprit, error);
    return *map != NULL;
}

nlfsr_register *nlfsr_origin_form(const nlfsr_register *reg, nlfsr_error *error)
{
    nlfsr_register *recorded = recorded_part(reg, error);
    if (!recorded)
        return NULL;

    struct route route;
    size_t culprit = NLFSR_NONE;
    bool ok = nlfsr_route_begin(&route, reg, FULL_WORK(error)) &&
              nlfsr_route_to_fibonacci(&route) &&
              route_to_origin(&route, as_downward(recorded), &culprit);
    nlfsr_register *form = ok ? nlfsr_route_deliver(&route, NULL) : NULL;
    nlfsr_route_free(&route);
    nlfsr_register_free(recorded);
    VERIFY(!form || !is_recorded(&form->setup.origin));
    return form;
}

bool nlfsr_origin_check(const nlfsr_register *reg, size_t *culprit, nlfsr_error *error)
{
    nlfsr_map *map = rebuild_map(reg, culprit, error);
    bool proved = map != NULL;
    nlfsr_map_free(map);
    return proved;
}
