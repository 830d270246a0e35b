#include "support.h"

/* Exact optima from an SMT solver, with inputs set to 0 and outputs unchanged; 0 where unknown. */
static const struct {
    const char *name;
    size_t fibonacci_depth, depth, variables;
} optima[] = {{"example1", 3, 2, 2},       {"gammel32", 5, 3, 5}, {"achterbahn-a0", 7, 5, 8},
              {"achterbahn-a12", 7, 4, 9}, {"trivium", 3, 2, 0},  {"grain-v1", 6, 4, 0},
              {"grain-128aead", 5, 3, 0}};

static void check_optimum(const nlfsr_register *reg, nlfsr_goal goal, size_t expected)
{
    nlfsr_optimum optimum;
    nlfsr_map *map = NULL;
    nlfsr_register *best = nlfsr_register_optimize(reg, &(nlfsr_search){.goal = goal}, 0, NULL,
                                                   &map, &optimum, &error);
    CHECK(best && optimum.cost == expected && optimum.lower_bound == expected);
    CHECK(measure(best, goal == NLFSR_GOAL_DEPTH ? NLFSR_MEASURE_FEEDBACK_DEPTH
                                                 : NLFSR_MEASURE_FEEDBACK_VARIABLES) == expected);
    CHECK(measure(best, NLFSR_MEASURE_FEEDBACK_GATES) ==
          measure(reg, NLFSR_MEASURE_FEEDBACK_GATES));
    CHECK(nlfsr_anf_compare(nlfsr_register_output(best, 0), nlfsr_register_output(reg, 0)) == 0);
    check_map(map, reg, best, 400);
    nlfsr_map_free(map);
    nlfsr_register_free(best);
}

START_TEST(the_known_optima_are_reached_and_proved)
{
    nlfsr_register *reg = load_without_inputs(optima[_i].name);
    CHECK(measure(reg, NLFSR_MEASURE_FEEDBACK_DEPTH) == optima[_i].fibonacci_depth);
    check_optimum(reg, NLFSR_GOAL_DEPTH, optima[_i].depth);
    if (optima[_i].variables)
        check_optimum(reg, NLFSR_GOAL_VARIABLES, optima[_i].variables);
    nlfsr_register_free(reg);
}
END_TEST

START_TEST(measures_match_the_designers_figures)
{
    static const struct {
        const char *name;
        size_t clocks;
    } steps[] = {{"grain-v1", 16}, {"grain-128aead", 32}, {"trivium", 66}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        nlfsr_register *reg = load_example(steps[i].name);
        CHECK(measure(reg, NLFSR_MEASURE_CLOCKS_PER_STEP) == steps[i].clocks);
        nlfsr_register_free(reg);
    }
    nlfsr_register *reg = parse("f5 = 1 + x0 + x1*x2*x3\noutput z = x1 + x1*x2 + x4");
    CHECK(measure(reg, NLFSR_MEASURE_FEEDBACK_DEPTH) == 3 &&
          measure(reg, NLFSR_MEASURE_OUTPUT_DEPTH) == 2);
    CHECK(measure(reg, NLFSR_MEASURE_FEEDBACK_GATES) == 4 &&
          measure(reg, NLFSR_MEASURE_OUTPUT_GATES) == 3);
    CHECK(measure(reg, NLFSR_MEASURE_FAN_OUT) == 4 &&
          measure(reg, NLFSR_MEASURE_CLOCKS_PER_STEP) == 2);
    nlfsr_register_free(reg);
}
END_TEST

/* Brute force over every distance for every term, straight from the definitions. */
enum { MAX_BITS = 16, MAX_TERMS = 12 };

struct trial {
    const nlfsr_register *reg;
    nlfsr_search search;
    bool keep_outputs;
    size_t bottom[MAX_BITS], top[MAX_BITS]; /* of each bit's chain */
    struct {
        const uint32_t *vars;
        size_t degree, top, distance;
    } terms[MAX_TERMS];
    size_t count;
    size_t least_depth, variables_at_that_depth, fewest_variables;
};

/* Whether a bit may be read, given which bits are heads. */
static bool is_readable(const struct trial *trial, uint32_t heads, size_t bit, bool must_be_low)
{
    size_t lowest_head = trial->bottom[bit] + (size_t)__builtin_ctz(heads >> trial->bottom[bit]);
    return (!must_be_low || bit <= lowest_head) &&
           (size_t)__builtin_ctz(heads >> bit) + 1 >= trial->search.clocks_per_step;
}

static bool is_allowed(const struct trial *trial, uint32_t heads, uint32_t read)
{
    size_t bits = nlfsr_register_bit_count(trial->reg);
    uint32_t outputs[MAX_BITS];
    size_t count = 0;
    CHECK_OK(nlfsr_anf_dependence(nlfsr_register_output(trial->reg, 0), outputs, MAX_BITS, &count));
    for (size_t i = 0; trial->keep_outputs && i < count; i++)
        read |= 1U << outputs[i];
    for (size_t bit = 0; bit < bits; bit++) {
        bool inner_head = heads >> bit & 1 && bit != trial->top[bit];
        if (read >> bit & 1 && !is_readable(trial, heads, bit, true))
            return false;
        if (inner_head && (bit - trial->bottom[bit] < trial->search.min_terminal ||
                           !is_readable(trial, heads, bit + 1, false)))
            return false;
    }
    return true;
}

static void judge(struct trial *trial)
{
    size_t loads[MAX_BITS] = {0};
    uint32_t heads = 0;
    uint32_t read = 0;
    size_t heaviest = 1;
    for (size_t bit = 0; bit < nlfsr_register_bit_count(trial->reg); bit++) {
        loads[bit] = bit != trial->top[bit];
        heads |= 1U << trial->top[bit];
    }
    for (size_t t = 0; t < trial->count; t++) {
        static const size_t gate_weights[] = {0, 1, 2, 4, 4, 8};
        size_t bit = trial->terms[t].top - trial->terms[t].distance;
        loads[bit] += trial->search.lut_inputs ? trial->terms[t].degree
                                               : gate_weights[trial->terms[t].degree];
        heaviest = loads[bit] > heaviest ? loads[bit] : heaviest;
        heads |= 1U << bit;
        for (size_t i = 0; i < trial->terms[t].degree; i++)
            read |= 1U << (trial->terms[t].vars[i] - trial->terms[t].distance);
    }
    if (!is_allowed(trial, heads, read))
        return;
    size_t depth = 0;
    for (size_t leaves = 1; leaves < heaviest;
         leaves *= trial->search.lut_inputs ? trial->search.lut_inputs : 2)
        depth++;
    size_t variables = (size_t)__builtin_popcount(read);
    if (depth < trial->least_depth ||
        (depth == trial->least_depth && variables < trial->variables_at_that_depth)) {
        trial->least_depth = depth;
        trial->variables_at_that_depth = variables;
    }
    trial->fewest_variables =
        variables < trial->fewest_variables ? variables : trial->fewest_variables;
}

static void place_from(struct trial *trial, size_t t)
{
    if (t == trial->count) {
        judge(trial);
        return;
    }
    for (size_t k = 0; k <= trial->terms[t].top - trial->bottom[trial->terms[t].top]; k++) {
        for (size_t i = 0; i < trial->terms[t].degree; i++)
            if (trial->terms[t].vars[i] < trial->bottom[trial->terms[t].vars[i]] + k)
                return;
        trial->terms[t].distance = k;
        place_from(trial, t + 1);
    }
}

static void run_trial(struct trial *trial)
{
    const nlfsr_register *reg = trial->reg;
    for (size_t c = 0; c < nlfsr_register_chain_count(reg); c++) {
        size_t start = nlfsr_register_chain_start(reg, c);
        size_t top = start + nlfsr_register_chain_length(reg, c) - 1;
        for (size_t bit = start; bit <= top; bit++) {
            trial->bottom[bit] = start;
            trial->top[bit] = top;
        }
        for (size_t t = 0; t < nlfsr_anf_term_count(nlfsr_register_feedback(reg, top));
             t++, trial->count++) {
            trial->terms[trial->count].vars = nlfsr_anf_term(nlfsr_register_feedback(reg, top), t,
                                                             &trial->terms[trial->count].degree);
            trial->terms[trial->count].top = top;
        }
    }
    trial->least_depth = trial->fewest_variables = NLFSR_NONE;
    place_from(trial, 0);
}

static void check_goal(struct trial *trial, nlfsr_goal goal)
{
    nlfsr_search search = trial->search;
    search.goal = goal;
    search.lut_inputs = goal == NLFSR_GOAL_DEPTH ? search.lut_inputs : 0;
    nlfsr_optimum optimum;
    nlfsr_register *best = nlfsr_register_optimize(trial->reg, &search,
                                                   trial->keep_outputs ? 0 : NLFSR_REWRITE_OUTPUTS,
                                                   NULL, NULL, &optimum, &error);
    CHECK(best ? trial->least_depth != NLFSR_NONE
               : trial->least_depth == NLFSR_NONE && error.status == NLFSR_ERROR_FORM);
    if (!best)
        return;
    CHECK(optimum.cost ==
              (goal == NLFSR_GOAL_DEPTH ? trial->least_depth : trial->fewest_variables) &&
          optimum.lower_bound == optimum.cost);
    CHECK(goal != NLFSR_GOAL_DEPTH || search.lut_inputs ||
          measure(best, NLFSR_MEASURE_FEEDBACK_VARIABLES) == trial->variables_at_that_depth);
    CHECK(measure(best, NLFSR_MEASURE_CLOCKS_PER_STEP) >= search.clocks_per_step &&
          nlfsr_register_terminal_bit(best, 0) >= search.min_terminal);
    nlfsr_register_free(best);
}

START_TEST(the_optimiser_agrees_with_brute_force)
{
    seed_random(10);
    for (int round = 0; round < 1500 / thinning; round++) {
        size_t chains = 1 + random_below(2);
        struct trial trial = {.search = {.min_terminal = (uint32_t)random_below(4),
                                         .clocks_per_step = (uint32_t)random_below(4),
                                         .lut_inputs = round % 5 ? 0 : 4}};
        nlfsr_register *reg =
            random_register((struct recipe){8 + random_below(7), chains, 0, random_below(2),
                                            6 / chains, 0, random_below(3), random_below(2)});
        trial.reg = reg;
        trial.keep_outputs = trial.search.clocks_per_step > 1 || random_below(2);
        run_trial(&trial);
        check_goal(&trial, NLFSR_GOAL_DEPTH);
        check_goal(&trial, NLFSR_GOAL_VARIABLES);
        nlfsr_register_free(reg);
    }
}
END_TEST

static bool refuse(void *calls, uint64_t done, uint64_t total)
{
    CHECK(done <= total);
    return ++*(int *)calls < 2;
}

START_TEST(the_search_is_deterministic_bounded_and_cancellable)
{
    nlfsr_register *reg = load_without_inputs("grain-128aead");
    nlfsr_search search = {.goal = NLFSR_GOAL_VARIABLES, .effort = 100000};
    nlfsr_optimum optimum;
    nlfsr_register *first = nlfsr_register_optimize(reg, &search, 0, NULL, NULL, &optimum, &error);
    nlfsr_register *second = nlfsr_register_optimize(reg, &search, 0, NULL, NULL, NULL, &error);
    CHECK(same_register(first, second) && optimum.lower_bound < optimum.cost);
    int calls = 0;
    search.effort = 0;
    CHECK(!nlfsr_register_optimize(
        reg, &search, 0, &(nlfsr_job){.progress = refuse, .context = &calls}, NULL, NULL, &error));
    CHECK(error.status == NLFSR_ERROR_CANCELLED && calls == 2);
    search.reserved[7] = 1;
    CHECK(!nlfsr_register_optimize(reg, &search, 0, NULL, NULL, NULL, &error));
    check_error(NLFSR_ERROR_ARGUMENT, "reserved");
    nlfsr_register_free(reg);
    nlfsr_register_free(first);
    nlfsr_register_free(second);
}
END_TEST

START_TEST(a_galois_design_is_not_made_worse)
{
    nlfsr_register *reg = load_example("espresso");
    nlfsr_register *best = nlfsr_register_optimize(reg, &(nlfsr_search){.goal = NLFSR_GOAL_DEPTH},
                                                   0, NULL, NULL, NULL, &error);
    CHECK(same_register(best, reg));
    nlfsr_register_free(reg);
    nlfsr_register_free(best);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_known_optima_are_reached_and_proved, 0, COUNT_OF(optima));
    tcase_add_test(tests, measures_match_the_designers_figures);
    tcase_add_test(tests, the_optimiser_agrees_with_brute_force);
    tcase_add_test(tests, the_search_is_deterministic_bounded_and_cancellable);
    tcase_add_test(tests, a_galois_design_is_not_made_worse);
}
