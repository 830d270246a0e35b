/* This file keeps the lists of a diagram. They are counted as they grow, so a register that is too
 * large to draw is refused before any work has gone into its layout. */
#include "draw/diagram.h"

#include <nlfsr/export.h>

static bool check_room(const struct diagram *diagram, nlfsr_error *error)
{
    if (diagram->nodes.count + diagram->links.count >= NLFSR_MAX_DRAWING_PARTS)
        return FAIL(error, NLFSR_ERROR_LIMIT, "a drawing may have at most %d symbols and wires",
                    NLFSR_MAX_DRAWING_PARTS);
    return true;
}

bool nlfsr_diagram_add_node(struct diagram *diagram, enum node_kind kind, struct home home,
                            size_t *index, nlfsr_error *error)
{
    struct node node = {.kind = kind, .home = home, .tier = NO_TIER, .facing = EAST};
    *index = diagram->nodes.count;
    return check_room(diagram, error) && PUSH(diagram->nodes, node, error);
}

bool nlfsr_diagram_add_link(struct diagram *diagram, struct link link, nlfsr_error *error)
{
    if (!check_room(diagram, error) || !PUSH(diagram->links, link, error))
        return false;

    struct node *node = &diagram->nodes.at[link.to];
    if (node->link_count == 0)
        node->first_link = diagram->links.count - 1;
    node->link_count++;
    VERIFY(node->first_link + node->link_count == diagram->links.count);
    diagram->nodes.at[link.from].readers++;
    return true;
}

void nlfsr_diagram_clear(struct diagram *diagram)
{
    free(diagram->nodes.at);
    free(diagram->links.at);
    free(diagram->sequence.at);
    free(diagram->cells);
}
