/* This file draws a register's circuit, as the figures in papers on ciphers do.
 *
 * Each chain is a row of cells, through which the bits move from left to right. Feedback is over
 * the row and runs back to the left. Outputs and enables are under it. A sum is a horizontal line
 * with an XOR gate for each term, and in a Galois form those gates stand between the cells:
 *
 *     +---------(+)<------+           +---------+-------------+
 *     |          ^        |           |         v             |
 *     +->[ 2 ][  1  ][ 0 ]+->         +->[ 2 ]-(+)->[ 1 ][ 0 ]+->
 *
 * There are four stages:
 * 1. build.c and formula.c make a diagram of the written forms, so that a `let` is drawn once. They
 *    fold the runs of bits that only shift, and make a box of each function that is too large.
 * 2. place.c and bands.c put the symbols on a grid.
 * 3. route.c lays the wires on a sheet, with maze.c to find the way for each. Where a wire would be
 *    a tangle, a name stands in for it.
 * 4. svg.c writes the shapes.
 *
 * Placing follows rules of thumb, but they decide only how well the figure looks. That it is true
 * rests on the sheet, which lets no wire into a symbol or onto another signal's wire. */
#include "draw/build.h"
#include "draw/place.h"
#include "draw/route.h"
#include "draw/svg.h"

#include <nlfsr/export.h>

char *nlfsr_register_export_svg(const nlfsr_register *reg, unsigned flags, nlfsr_error *error)
{
    if (!check_pointers(reg, error) || !check_flags(flags, 0, error))
        return NULL;

    struct diagram diagram = {.reg = reg};
    struct sheet sheet = {0};
    char *text = NULL;
    if (nlfsr_diagram_build(&diagram, error) && nlfsr_diagram_place(&diagram, error) &&
        nlfsr_diagram_route(&diagram, &sheet, error))
        text = nlfsr_diagram_svg(&diagram, &sheet, error);
    nlfsr_sheet_clear(&sheet);
    nlfsr_diagram_clear(&diagram);
    return text;
}
