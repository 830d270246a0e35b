#include "bench.h"

static const struct {
    const char *name;
    void (*run)(const char *filter);
} sections[] = {
    {"backends", bench_backends},
    {"lanes", bench_lanes},
    {"streams", bench_streams},
    {"linear", bench_linear},
    {"layered", bench_layered},
    {"galois", bench_galois},
    {"scaling", bench_scaling},
    {"keys", bench_keys},
    {"setups", bench_setups},
    {"transform", bench_transform},
    {"optimizer", bench_optimizer},
    {"reader", bench_reader},
    {"period", bench_period},
    {"shapes", bench_shapes},
    {"complexity", bench_complexity},
    {"algebra", bench_algebra},
    {"back", bench_back},
    {"search", bench_search},
    {"cubes", bench_cubes},
};

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (argc < 2 || strcmp(argv[1], sections[i].name) == 0) {
            sections[i].run(argc > 2 ? argv[2] : NULL);
            putchar('\n');
            found = true;
        }
    if (found)
        return EXIT_SUCCESS;
    fputs("Usage: bench [SECTION [ROW]]\nSections:", stderr);
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        fprintf(stderr, " %s", sections[i].name);
    fputc('\n', stderr);
    return EXIT_FAILURE;
}
