/* This is bin packing, a level at a time. The operands that are ready at a level are put in order.
 * The first seeds a "bin", which takes others for as long as their inputs fit in one LUT, with a
 * preference for those that share inputs. Each bin becomes a LUT, and so an operand of one input on
 * the next level. That goes on until what is left fits in one cone. */
#include "hardware/packing.h"

enum {
    /* A small register has few signals, so any amount of its logic may have few inputs. This bound
     * keeps a cone's tree small. A cone with half as many gates is closed. */
    MAX_CONE_GATES = 512,
    MAX_BIN = 32,    /* operands in a bin */
    LOOK_AHEAD = 32, /* how many operands a bin considers, so that long sums stay quick */
    MAX_CHAIN = 24,  /* A sum is made broader than its style says, rather than longer than this. */
    NEVER_DUE = 1 << 20
};

/* `all` has the inputs, gates and times of the members together, but no gate of its own. */
struct bin {
    struct cone all;
    const struct cone *members[MAX_BIN];
    size_t count;
};

struct cone nlfsr_bare_cone(const struct luts *luts, uint32_t signal)
{
    struct cone cone = {.gate = signal, .due = NEVER_DUE, .level = 1};
    if (is_constant_gate(signal))
        return cone;

    const struct gate *gate = gate_at(&luts->logic, signal);
    cone.inputs[cone.input_count++] = signal;
    cone.level = ready_level(luts, signal) + 1;
    cone.reads_port = gate->kind == GATE_INPUT;
    if (gate->kind == GATE_TAP) {
        uint32_t length = luts->network->lines.at[gate->source].length;
        cone.due = 1 + length - MIN(length, gate->distance);
    }
    return cone;
}

uint32_t nlfsr_add_lut(struct luts *luts, const struct cone *cone, enum lut_role role)
{
    struct lut lut = {.cone = *cone, .role = role, .line = ABSENT, .level = cone->level};
    if (!PUSH(luts->list, lut, luts->logic.error)) {
        luts->logic.failed = true;
        return 0; /* The list was given room for one LUT at the start. */
    }
    return (uint32_t)luts->list.count - 1;
}

struct cone nlfsr_lut_cone(struct luts *luts, uint32_t index)
{
    const struct cone *inside = &luts->list.at[index].cone;
    struct gate cut = {.kind = GATE_OR, .source = index, .in = {inside->gate, ZERO_GATE}};
    struct cone cone = nlfsr_bare_cone(luts, nlfsr_circuit_add(&luts->logic, cut));
    cone.due = inside->due;
    cone.reads_port = inside->reads_port;
    return cone;
}

struct cone nlfsr_fit_cone(struct luts *luts, const struct cone *cone, size_t room)
{
    if (cone->input_count <= room && cone->gates < MAX_CONE_GATES / 2)
        return *cone;
    return nlfsr_lut_cone(luts, nlfsr_add_lut(luts, cone, LUT_INNER));
}

void nlfsr_pool_add(struct packer *packer, const struct cone *cone)
{
    struct packed_operand operand = {.cone = *cone, .number = (uint32_t)packer->pool.count};
    if (!PUSH(packer->pool, operand, packer->luts->logic.error))
        packer->luts->logic.failed = true;
}

static bool has_signal(const struct cone *cone, uint32_t signal)
{
    for (size_t i = 0; i < cone->input_count; i++)
        if (cone->inputs[i] == signal)
            return true;
    return false;
}

static size_t shared_inputs(const struct bin *bin, const struct cone *cone)
{
    size_t shared = 0;
    for (size_t i = 0; i < cone->input_count; i++)
        if (has_signal(&bin->all, cone->inputs[i]))
            shared++;
    return shared;
}

static bool fits(const struct bin *bin, const struct cone *cone, size_t room)
{
    return bin->count < MAX_BIN && bin->all.gates + cone->gates < MAX_CONE_GATES &&
           bin->all.input_count + cone->input_count - shared_inputs(bin, cone) <= room;
}

static void add_member(struct bin *bin, const struct cone *cone)
{
    struct cone *all = &bin->all;
    if (bin->count == 0) {
        *all = *cone;
    } else {
        for (size_t i = 0; i < cone->input_count; i++)
            if (!has_signal(all, cone->inputs[i]))
                all->inputs[all->input_count++] = cone->inputs[i];
        all->gates = (uint16_t)(all->gates + cone->gates + 1);
        all->reads_port = all->reads_port || cone->reads_port;
        all->due = MIN(all->due, cone->due);
        all->level = MAX(all->level, cone->level);
    }
    bin->members[bin->count++] = cone;
}

struct subtree {
    uint32_t gate;
    uint16_t depth;
};

static struct subtree take_shallowest(struct subtree *trees, size_t count)
{
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (trees[i].depth < trees[best].depth)
            best = i;
    struct subtree taken = trees[best];
    memmove(&trees[best], &trees[best + 1], (count - 1 - best) * sizeof *trees);
    return taken;
}

/* In standard cells the depth within a LUT matters too, so the two shallowest are joined first. */
static struct cone join(struct luts *luts, const struct bin *bin, enum gate_kind kind)
{
    if (bin->count == 0)
        return nlfsr_bare_cone(luts, kind == GATE_XOR ? ZERO_GATE : ONE_GATE);

    struct subtree trees[MAX_BIN];
    for (size_t i = 0; i < bin->count; i++)
        trees[i] = (struct subtree){bin->members[i]->gate, bin->members[i]->depth};
    for (size_t count = bin->count; count > 1; count--) {
        struct subtree a = take_shallowest(trees, count);
        struct subtree b = take_shallowest(trees, count - 1);
        trees[count - 2] = (struct subtree){apply_gate(&luts->logic, kind, a.gate, b.gate),
                                            (uint16_t)(b.depth + 1)};
    }

    struct cone cone = bin->all;
    cone.gate = trees[0].gate;
    cone.depth = trees[0].depth;
    return cone;
}

static int compare_ranks(const void *left, const void *right)
{
    const struct packed_operand *a = left;
    const struct packed_operand *b = right;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return a->number < b->number ? -1 : a->number > b->number;
}

/* The lower rank goes first. */
static int64_t rank_of(const struct packed_operand *operand, const struct style *style)
{
    const int64_t stage = 16;
    const struct cone *cone = &operand->cone;
    if (style->ports_last && cone->reads_port)
        return (NEVER_DUE + 1) * stage;
    int64_t rank = style->by_due ? cone->due * stage : -(int64_t)cone->input_count * 4 * stage;
    uint64_t chance = hash_mix(hash_mix(style->seed, 1), operand->number) >> 32;
    return rank + (int64_t)(chance % (uint64_t)(style->jitter * stage + 1));
}

/* Puts those that are ready at this level first, in order, and returns how many they are. */
static size_t order_pool(struct packer *packer, int64_t level, const struct style *style)
{
    size_t ready = 0;
    for (size_t i = 0; i < packer->pool.count; i++) {
        struct packed_operand *operand = &packer->pool.at[i];
        operand->is_taken = false;
        operand->rank = operand->cone.level <= level ? rank_of(operand, style) : INT64_MAX;
        if (operand->cone.level <= level)
            ready++;
    }
    if (packer->pool.count > 1)
        qsort(packer->pool.at, packer->pool.count, sizeof *packer->pool.at, compare_ranks);
    return ready;
}

/* Moves what no bin has taken to the next level, and makes that the pool. */
static void end_level(struct packer *packer)
{
    size_t kept = 0;
    for (size_t i = 0; i < packer->pool.count; i++)
        if (!packer->pool.at[i].is_taken)
            packer->pool.at[kept++] = packer->pool.at[i];
    for (size_t i = 0; i < packer->next.count; i++)
        packer->pool.at[kept++] = packer->next.at[i];
    packer->pool.count = kept;
    packer->next.count = 0;
}

struct cone nlfsr_pack_leading(struct packer *packer, size_t room)
{
    size_t ready = order_pool(packer, packer->luts->levels, &(struct style){.by_due = true});
    struct bin bin = {0};
    for (size_t i = 0; i < ready; i++) {
        struct packed_operand *operand = &packer->pool.at[i];
        operand->is_taken = !operand->cone.reads_port && fits(&bin, &operand->cone, room);
        if (operand->is_taken)
            add_member(&bin, &operand->cone);
    }
    struct cone cone = join(packer->luts, &bin, GATE_XOR);
    end_level(packer);
    return cone;
}

/* Returns the best operand from `first` up to `end` for the bin to take, or NULL. */
static struct packed_operand *best_fit(struct packer *packer, const struct bin *bin, size_t first,
                                       size_t end)
{
    struct packed_operand *best = NULL;
    size_t most_shared = 0;
    for (size_t i = first; i < end; i++) {
        struct packed_operand *operand = &packer->pool.at[i];
        if (operand->is_taken || !fits(bin, &operand->cone, packer->luts->inputs))
            continue;
        size_t shared = shared_inputs(bin, &operand->cone);
        if (!best || shared > most_shared) {
            best = operand;
            most_shared = shared;
        }
    }
    return best;
}

/* Fills a bin from a seed, among the first `ready` operands. If the bin has at least `least` inputs
 * and is more than one signal, this makes it a LUT. Otherwise it takes nothing and gives false. */
static bool close_bin(struct packer *packer, enum gate_kind kind, size_t seed, size_t ready,
                      size_t least)
{
    struct packed_operand *taken[MAX_BIN];
    struct bin bin = {0};
    size_t first = seed - MIN(seed, LOOK_AHEAD);
    size_t end = MIN(ready, seed + LOOK_AHEAD);
    for (struct packed_operand *operand = &packer->pool.at[seed]; operand;
         operand = best_fit(packer, &bin, first, end)) {
        operand->is_taken = true;
        taken[bin.count] = operand;
        add_member(&bin, &operand->cone);
    }

    if (bin.all.input_count < least || (bin.count == 1 && bin.all.input_count <= 1)) {
        for (size_t i = 0; i < bin.count; i++)
            taken[i]->is_taken = false;
        return false;
    }

    struct luts *luts = packer->luts;
    struct cone cone = join(luts, &bin, kind);
    struct packed_operand result = {.cone =
                                        nlfsr_lut_cone(luts, nlfsr_add_lut(luts, &cone, LUT_INNER)),
                                    .number = packer->pool.at[seed].number};
    if (!PUSH(packer->next, result, luts->logic.error))
        luts->logic.failed = true;
    return true;
}

/* Returns whether it made any LUT. A full operand can share a LUT with no other signal, so it is
 * closed at once, beside those that the style allows. */
static bool pack_level(struct packer *packer, enum gate_kind kind, int64_t level,
                       const struct style *style)
{
    size_t inputs = packer->luts->inputs;
    size_t ready = order_pool(packer, level, style);
    for (size_t i = 0; i < ready; i++)
        if (!packer->pool.at[i].is_taken && packer->pool.at[i].cone.input_count == inputs)
            close_bin(packer, kind, i, ready, 0);

    size_t left = style->breadth == 0 ? ready : MAX(style->breadth, ready / MAX_CHAIN);
    for (size_t i = 0; i < ready && left > 0; i++) {
        size_t least = style->fills_luts && packer->next.count > 0 ? inputs : 0;
        if (!packer->pool.at[i].is_taken && close_bin(packer, kind, i, ready, least))
            left--;
    }

    bool made_any = packer->next.count > 0;
    end_level(packer);
    return made_any;
}

static bool gather_all(const struct packer *packer, struct bin *bin, size_t room)
{
    *bin = (struct bin){0};
    for (size_t i = 0; i < packer->pool.count; i++) {
        if (!fits(bin, &packer->pool.at[i].cone, room))
            return false;
        add_member(bin, &packer->pool.at[i].cone);
    }
    return true;
}

static int64_t next_level(const struct packer *packer, int64_t after)
{
    int64_t next = INT64_MAX;
    for (size_t i = 0; i < packer->pool.count; i++)
        if (packer->pool.at[i].cone.level > after)
            next = MIN(next, packer->pool.at[i].cone.level);
    return next;
}

struct cone nlfsr_pack_pool(struct packer *packer, enum gate_kind kind, size_t room,
                            const struct style *style)
{
    struct luts *luts = packer->luts;
    room -= MIN(style->spare, room - 1);
    struct bin bin = {0};
    int64_t level = next_level(packer, 0);
    while (!luts->logic.failed) {
        if (gather_all(packer, &bin, room) && (style->stops_early || bin.all.level <= level))
            break;
        level = pack_level(packer, kind, level, style) ? level + 1 : next_level(packer, level);
    }
    if (luts->logic.failed)
        bin.count = 0;

    /* A cone is never left so large that two could not be joined. */
    struct cone cone = join(luts, &bin, kind);
    packer->pool.count = 0;
    return nlfsr_fit_cone(luts, &cone, room);
}
