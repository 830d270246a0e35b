/* The slots of a frame. The one that was given back last is reused first, which keeps them few and
 * in the cache. */
#include "kernel/compile/homes.h"

void nlfsr_homes_init(struct homes *homes, struct plan *plan, nlfsr_error *error)
{
    *homes = (struct homes){.plan = plan,
                            .frame_size = round_up(plan->frame_size, CACHE_LINE),
                            .slot_size = 8,
                            .error = error};
    for (size_t i = 0; i < plan->ops.count; i++)
        homes->slot_size = MAX(homes->slot_size, plan->ops.at[i].bytes);
}

void nlfsr_homes_free(struct homes *homes)
{
    free(homes->unused.at);
}

void nlfsr_homes_give_slot(struct homes *homes, uint32_t value)
{
    struct address slot = {.base = BASE_FRAME};
    if (homes->unused.count > 0) {
        slot.offset = homes->unused.at[--homes->unused.count];
    } else {
        slot.offset = (int32_t)homes->frame_size;
        homes->frame_size += homes->slot_size;
    }
    homes->plan->homes.at[value] = slot;
}

void nlfsr_homes_note_store(struct homes *homes, const struct op *store)
{
    if (stores_to_history(homes->plan, store) && !has_home(homes, store->in[0]))
        homes->plan->homes.at[store->in[0]] = home_of(homes, store->result);
}

static bool is_slot(const struct homes *homes, struct address address)
{
    return address.base == BASE_FRAME && (size_t)address.offset >= homes->plan->frame_size;
}

void nlfsr_homes_release(struct homes *homes, uint32_t value)
{
    struct address *home = &homes->plan->homes.at[value];
    if (is_slot(homes, *home)) {
        VERIFY((size_t)home->offset < homes->frame_size);
        if (!PUSH(homes->unused, home->offset, homes->error))
            homes->failed = true;
    }
    home->base = BASE_NONE;
}
