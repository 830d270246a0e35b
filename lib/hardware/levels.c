/* Where one level is too few, some loop is too long for its nearest tap. This file puts that tap
 * last, as near_taps.h describes, and looks again. It keeps the taps only if they save a level. */
#include "hardware/levels.h"

#include "hardware/pipeline.h"

/* Each near tap can multiply the gates, so no more are tried once a network has this many. */
enum { LARGE_NETWORK = 1 << 15 };

/* What one request comes to. The taps are bits of as_downward(reg), or NLFSR_NONE. */
struct attempt {
    size_t levels;
    size_t limiting_tap;
    size_t next_near_tap;
};

static bool is_near_tap(const struct hardware_request *request, size_t bit)
{
    for (size_t i = 0; i < request->near_tap_count; i++)
        if (request->near_taps[i] == bit)
            return true;
    return false;
}

static void mark_taps(const nlfsr_register *reg, uint8_t *marks)
{
    memset(marks, 0, bytes_for(reg->bits.count));
    for (size_t head = 0; head < reg->bits.count; head++)
        if (is_head(reg, head))
            FOR_EACH_TERM (term, anf_terms(function_at(reg, head)))
                mark_bits_of_term(reg, term, marks);
}

/* A cell stands for a different tap at each position that reads it. The nearest is the one to name,
 * and the nearest that is not yet a near tap is the one to try. */
static void find_taps(struct attempt *attempt, const struct network *network, uint32_t obstacle)
{
    const struct hardware_request *request = network->request;
    const nlfsr_register *reg = as_downward(request->reg);
    uint8_t is_tap[MAX_STATE_SIZE];
    mark_taps(reg, is_tap);

    const struct gate *cell = gate_at(&network->circuit, obstacle);
    size_t head = network->lines.at[cell->source].head;
    size_t passed = (cell->distance - 1) * request->width;
    for (size_t bit = head + 1; bit-- > 0 && (bit == head || !is_head(reg, bit));) {
        if (head - bit < passed || !get_bit(is_tap, bit))
            continue;
        if (attempt->limiting_tap == NLFSR_NONE)
            attempt->limiting_tap = bit;
        if (!is_near_tap(request, bit)) {
            attempt->next_near_tap =
                network->circuit.gates.count < LARGE_NETWORK ? bit : NLFSR_NONE;
            return;
        }
    }
}

static bool make_attempt(struct attempt *attempt, const struct hardware_request *request,
                         nlfsr_error *error)
{
    *attempt = (struct attempt){.limiting_tap = NLFSR_NONE, .next_near_tap = NLFSR_NONE};
    struct ports ports;
    struct script script = {0};
    struct network network = {0};
    uint32_t obstacle = ABSENT;
    bool ok = nlfsr_ports_init(&ports, request, error) &&
              nlfsr_script_init(&script, request, &ports, error) &&
              nlfsr_network_init(&network, &script, error) &&
              (!is_pipelined(request) ||
               nlfsr_fewest_levels(&attempt->levels, &obstacle, &network, error));
    if (ok && obstacle != ABSENT)
        find_taps(attempt, &network, obstacle);
    nlfsr_network_free(&network);
    nlfsr_script_free(&script);
    free(ports.list.at);
    return ok;
}

bool nlfsr_find_levels(struct levels *levels, struct hardware_request *request, nlfsr_error *error)
{
    struct hardware_request tried = *request;
    levels->count = SIZE_MAX;
    for (;;) {
        struct attempt attempt;
        if (!make_attempt(&attempt, &tried, error))
            return false;
        if (attempt.levels < levels->count) {
            *request = tried;
            levels->count = attempt.levels;
        }
        /* Later attempts find taps that are further off, and only add to the first. */
        if (tried.near_tap_count == 0 || levels->count == 1)
            levels->limiting_tap = from_downward(request->reg, attempt.limiting_tap);
        if (attempt.next_near_tap == NLFSR_NONE || tried.near_tap_count == MAX_NEAR_TAPS)
            return true;
        tried.near_taps[tried.near_tap_count++] = attempt.next_near_tap;
    }
}

bool nlfsr_find_greatest_width(size_t *width, const struct hardware_request *request,
                               size_t max_levels, nlfsr_error *error)
{
    *width = 0;
    for (size_t too_wide = request->width; *width + 1 < too_wide;) {
        struct hardware_request narrower = *request;
        narrower.width = (*width + too_wide) / 2;
        narrower.near_tap_count = 0;
        if (max_levels == 0)
            narrower.lut_inputs = 0;

        struct levels levels;
        nlfsr_error failure;
        bool fits = nlfsr_find_levels(&levels, &narrower, &failure);
        if (!fits && failure.status != NLFSR_ERROR_LIMIT)
            return FAIL(error, failure.status, "%s", failure.message);
        if (fits && levels.count <= max_levels)
            *width = narrower.width;
        else
            too_wide = narrower.width;
    }
    return true;
}
