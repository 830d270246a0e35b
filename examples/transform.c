/* Finds the Galois form of least depth, and verifies it in three ways.
 *
 *     cc transform.c $(pkg-config --cflags --libs nlfsr) -o transform
 */
#include <nlfsr/nlfsr.h>

#include <stdio.h>
#include <string.h>

static const char description[] = "f31 = x0 + x2 + x6 + x7 + x12 + x17 + x20 + x27 + x30\n"
                                  "    + x3*x9 + x12*x15 + x4*x5*x16\n";

/* Runs both forms from matching states. */
static bool outputs_agree(const nlfsr_register *source, const nlfsr_register *galois,
                          const nlfsr_map *map)
{
    uint8_t state[4] = {0x91, 0xf4, 0x45, 0x25};
    uint8_t matching[4];
    memcpy(matching, state, sizeof state);
    nlfsr_map_apply(map, matching, sizeof matching, 0);
    for (int clock = 0; clock < 1000; clock++) {
        uint8_t expected = 0;
        uint8_t output = 0;
        nlfsr_register_step(source, state, sizeof state, NULL, 0, &expected, 1);
        nlfsr_register_step(galois, matching, sizeof matching, NULL, 0, &output, 1);
        if (output != expected)
            return false;
    }
    return true;
}

static bool verify(const nlfsr_register *source, const nlfsr_register *galois, const nlfsr_map *map,
                   nlfsr_error *error)
{
    nlfsr_equivalence equivalence;
    if (nlfsr_map_prove(map, source, galois, error) != NLFSR_OK ||
        nlfsr_register_compare(source, galois, NULL, &equivalence, NULL, 0, error) != NLFSR_OK)
        return false;
    puts("proved for every state");
    printf("%s: %s\n",
           equivalence.verdict == NLFSR_VERDICT_EQUIVALENT ? "equivalent" : "not shown equivalent",
           equivalence.message);
    printf("1000 clocks %s\n", outputs_agree(source, galois, map) ? "agree" : "differ");
    return true;
}

int main(void)
{
    const nlfsr_search search = {.goal = NLFSR_GOAL_DEPTH};
    nlfsr_error error;
    nlfsr_optimum optimum;
    nlfsr_map *map = NULL;
    nlfsr_register *source = nlfsr_register_parse(description, strlen(description), &error);
    nlfsr_register *galois =
        source ? nlfsr_register_optimize(source, &search, 0, NULL, &map, &optimum, &error) : NULL;
    char *text = galois ? nlfsr_register_print(galois, &error) : NULL;
    if (text)
        printf("%sdepth %zu; none is less than %zu\n", text, optimum.cost, optimum.lower_bound);
    bool ok = text && verify(source, galois, map, &error);
    if (!ok)
        fprintf(stderr, "%s\n", error.message);

    nlfsr_text_free(text);
    nlfsr_map_free(map);
    nlfsr_register_free(galois);
    nlfsr_register_free(source);
    return ok ? 0 : 1;
}
