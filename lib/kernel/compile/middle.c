/* Finding middle taps, by marking the cell of the history at which each far tap starts. */
#include "kernel/compile/middle.h"

enum mark { UNREAD, LOADED, MIDDLE };

static bool is_far_tap(const struct gate *gate, const struct shape *shape)
{
    return gate->kind == GATE_TAP && is_far(gate, shape->split) && gate->distance >= shape->block;
}

static size_t first_cell(const struct gate *tap, const struct geometry *geometry)
{
    return geometry->next_cells[tap->source] / 8 - tap->distance;
}

/* Both neighbours of a middle tap must be loaded. A tap that starts a block is quick to load. */
static void mark_middles(uint8_t *marks, size_t cell_count, size_t block)
{
    for (size_t cell = 1; cell + 1 < cell_count; cell++)
        if (marks[cell - 1] == LOADED && marks[cell] == LOADED && marks[cell + 1] == LOADED &&
            cell % block != 0)
            marks[cell] = MIDDLE;
}

bool *nlfsr_find_middle_taps(const struct circuit *circuit, const struct shape *shape,
                             const struct geometry *geometry)
{
    VERIFY(geometry->cell_bytes == 8 && shape->block == 4);
    size_t cell_count = geometry->next_cells[geometry->signal_count - 1] / 8;
    uint8_t *marks = NULL;
    bool *is_middle = NULL;
    if (!ALLOCATE(marks, cell_count, circuit->error) ||
        !ALLOCATE(is_middle, circuit->gates.count, circuit->error)) {
        free(marks);
        return NULL;
    }

    for (uint32_t index = 0; index < circuit->gates.count; index++)
        if (is_far_tap(gate_at(circuit, index), shape))
            marks[first_cell(gate_at(circuit, index), geometry)] = LOADED;
    mark_middles(marks, cell_count, shape->block);
    for (uint32_t index = 0; index < circuit->gates.count; index++) {
        const struct gate *gate = gate_at(circuit, index);
        is_middle[index] = is_far_tap(gate, shape) && marks[first_cell(gate, geometry)] == MIDDLE;
    }
    free(marks);
    return is_middle;
}
