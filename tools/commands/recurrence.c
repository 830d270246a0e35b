#include "commands/commands.h"
#include "load.h"
#include "print.h"
#include "progress.h"
#include "report.h"

#include <string.h>

static void print_followers(const nlfsr_register *reg, size_t survivor, const uint8_t *followers)
{
    fputs("the graph reduces to: ", stdout);
    print_bit_name(stdout, reg, survivor);
    fputs("\nbits that follow it:", stdout);
    for (size_t bit = 0; bit < nlfsr_register_bit_count(reg); bit++)
        if (followers[bit / 8] >> bit % 8 & 1) {
            putchar(' ');
            print_bit_name(stdout, reg, bit);
        }
    putchar('\n');
}

/* The library's message has room for only some of the vertices. */
static int explain_refusal(const char *path, const nlfsr_register *reg, const nlfsr_error *error)
{
    nlfsr_graph *graph = nlfsr_graph_new(reg, NULL);
    if (nlfsr_graph_reduce(graph, NULL) == NLFSR_OK && nlfsr_graph_vertex_count(graph) > 1) {
        fprintf(stderr, "%s: the feedback graph does not reduce to one vertex; these remain:",
                display_name(path));
        for (size_t bit = 0; bit < nlfsr_register_bit_count(reg); bit++)
            if (nlfsr_graph_has_vertex(graph, bit)) {
                fputc(' ', stderr);
                print_bit_name(stderr, reg, bit);
            }
        fputc('\n', stderr);
    } else {
        report(path, error);
    }
    nlfsr_graph_free(graph);
    return EXIT_TROUBLE;
}

static int derive(const struct arguments *arguments, const nlfsr_register *reg)
{
    nlfsr_error error;
    size_t survivor = 0;
    uint8_t followers[NLFSR_MAX_BITS / 8];
    nlfsr_anf *recurrence = nlfsr_register_recurrence(reg, &survivor, followers,
                                                      nlfsr_register_state_size(reg), &error);
    if (!recurrence)
        return explain_refusal(arguments->files[0], reg, &error);
    int status =
        print_text(nlfsr_anf_print_recurrence(recurrence, nlfsr_register_bit_count(reg), &error),
                   arguments->files[0], &error);
    if (status == EXIT_SUCCESS)
        print_followers(reg, survivor, followers);
    nlfsr_anf_free(recurrence);
    return status;
}

static int run(const struct arguments *arguments)
{
    return with_register(arguments, derive);
}

const struct command recurrence_command = {
    "recurrence", "FILE", "print the recurrence, and the bits that follow it", 1, NULL, run};
