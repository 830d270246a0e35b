#include "transform/map.h"

#include "support.h"

START_TEST(galois_forms_give_the_same_output)
{
    seed_random(7);
    for (size_t bits = 1; bits <= 300; bits++) {
        nlfsr_register *reg =
            random_register((struct recipe){bits, random_below(4), random_below(3), random_below(3),
                                            10, 0, random_below(20), random_below(2)});
        unsigned flags = bits < 24 && random_below(2) ? NLFSR_REWRITE_OUTPUTS : 0;
        nlfsr_map *maps[2] = {NULL, NULL};
        nlfsr_register *galois = nlfsr_register_to_galois(reg, flags, &maps[0], &error);
        nlfsr_register *back = nlfsr_register_to_fibonacci(galois, 0, &maps[1], &error);
        CHECK(back && same_register(back, reg) &&
              (flags || has_property(galois, NLFSR_PROPERTY_FULLY_SHIFTED)));
        for (size_t o = 0; !flags && o < nlfsr_register_output_count(reg); o++)
            CHECK(nlfsr_anf_compare(nlfsr_register_output(reg, o),
                                    nlfsr_register_output(galois, o)) == 0);
        check_map(maps[0], reg, galois, bits + 50);
        check_map(maps[1], galois, reg, 20);
        nlfsr_map *round_trip = nlfsr_map_compose(maps[0], maps[1], &error);
        CHECK_OK(nlfsr_map_prove(round_trip, reg, reg, &error));
        check_map(round_trip, reg, reg, 20);
        nlfsr_map_free(round_trip);
        nlfsr_map_free(maps[0]);
        nlfsr_map_free(maps[1]);
        nlfsr_register_free(reg);
        nlfsr_register_free(galois);
        nlfsr_register_free(back);
    }
}
END_TEST

static nlfsr_anf *subset_of_terms(const nlfsr_anf *anf, unsigned subset)
{
    uint32_t variables[256];
    size_t degrees[32];
    size_t count = 0;
    for (size_t t = 0, used = 0; t < nlfsr_anf_term_count(anf); t++) {
        const uint32_t *term = nlfsr_anf_term(anf, t, &degrees[count]);
        if (subset >> t & 1) {
            memcpy(variables + used, term, degrees[count] * sizeof *term);
            used += degrees[count++];
        }
    }
    return nlfsr_anf_new(variables, degrees, count, &error);
}

/* Every register that shiftings reach from the first. */
struct family {
    nlfsr_register *members[4096];
    char *texts[4096];
    size_t count;
};

static void admit(struct family *family, nlfsr_register *reg)
{
    char *text = nlfsr_register_print(reg, &error);
    for (size_t i = 0; i < family->count; i++)
        if (strcmp(text, family->texts[i]) == 0) {
            nlfsr_text_free(text);
            nlfsr_register_free(reg);
            return;
        }
    CHECK(family->count < COUNT_OF(family->members));
    CHECK(family->count == 0 || brute_equivalent(reg, family->members[0]));
    family->members[family->count] = reg;
    family->texts[family->count++] = text;
}

/* For one chain, the checked shifting is the paper's, accepted just when it ends uniform. */
static void try_shifting(struct family *family, const nlfsr_register *reg, const nlfsr_anf *terms,
                         size_t from)
{
    size_t lowest = 0;
    size_t highest = 0;
    bool movable =
        nlfsr_register_shift_range(reg, terms, from, 0, &lowest, &highest, &error) == NLFSR_OK;
    for (size_t to = 0; to < nlfsr_register_bit_count(reg); to++) {
        nlfsr_register *shifted = nlfsr_register_shift(reg, terms, from, to, 0, NULL, &error);
        CHECK(shifted || error.status == NLFSR_ERROR_FORM);
        CHECK(!shifted == !(movable && lowest <= to && to <= highest));
        if (nlfsr_register_chain_count(reg) == 1 && !*nlfsr_register_output_name(reg, 0) &&
            has_property(reg, NLFSR_PROPERTY_UNIFORM) && movable) {
            nlfsr_register *literal =
                nlfsr_register_shift(reg, terms, from, to, NLFSR_UNCHECKED, NULL, &error);
            CHECK(shifted ? same_register(shifted, literal) &&
                                has_property(shifted, NLFSR_PROPERTY_UNIFORM)
                          : nlfsr_anf_min_index(terms) + to < from ||
                                !has_property(literal, NLFSR_PROPERTY_UNIFORM) ||
                                nlfsr_anf_max_index(terms) + to >=
                                    from + nlfsr_register_bit_count(reg));
            nlfsr_register_free(literal);
        }
        if (shifted)
            admit(family, shifted);
    }
}

static size_t explore(nlfsr_register *first)
{
    struct family *family = allocate(sizeof *family);
    admit(family, first);
    for (size_t i = 0; i < family->count; i++)
        for (size_t from = 0; from < nlfsr_register_bit_count(first); from++) {
            const nlfsr_anf *function = nlfsr_register_feedback(family->members[i], from);
            for (unsigned subset = 1; subset >> nlfsr_anf_term_count(function) == 0; subset++) {
                nlfsr_anf *terms = subset_of_terms(function, subset);
                try_shifting(family, family->members[i], terms, from);
                nlfsr_anf_free(terms);
            }
        }
    size_t count = family->count;
    for (size_t i = 0; i < count; i++) {
        nlfsr_register_free(family->members[i]);
        nlfsr_text_free(family->texts[i]);
    }
    free(family);
    return count;
}

/* Every singular Fibonacci register of 2 to 4 bits, and every form that it has. */
START_TEST(every_shifting_keeps_the_output_sequences)
{
    size_t bits = (size_t)_i;
    size_t registers = (size_t)1 << (1U << (bits - 1));
    size_t forms = 0;
    for (size_t present = 0; present < registers; present += bits < 4 ? 1 : (size_t)thinning) {
        struct text text = {0};
        append(&text, "f%zu = x0", bits - 1);
        for (size_t term = 0; present >> term; term++) {
            append(&text, " + %zu", present >> term & 1);
            for (size_t v = 1; v < bits; v++)
                if (term >> (v - 1) & 1)
                    append(&text, "*x%zu", v);
        }
        forms += explore(parse_built(&text));
    }
    CHECK(forms * (size_t)thinning > registers);
}
END_TEST

START_TEST(so_does_every_shifting_of_longer_registers_and_of_several_chains)
{
    size_t forms = 0;
    seed_random(8);
    for (int round = 0; round < 300; round += thinning)
        forms +=
            explore(random_register((struct recipe){5 + random_below(2), 1 + random_below(2), 0,
                                                    random_below(2), 3, 0, 0, random_below(2)}));
    CHECK(forms * (size_t)thinning > 600);
}
END_TEST

/* The register, with a term added to or taken from one of its functions. */
static nlfsr_register *alter(const nlfsr_register *reg, size_t function, unsigned term)
{
    size_t bits = nlfsr_register_bit_count(reg);
    struct text text = {0};
    for (size_t i = 0; i <= bits; i++) {
        char *printed = nlfsr_anf_print(i < bits ? nlfsr_register_feedback(reg, i)
                                                 : nlfsr_register_output(reg, 0),
                                        NULL, &error);
        append(&text, i < bits ? "\nf%zu" : "\noutput z%zu", i);
        append(&text, " = %s + %d", printed, i == function);
        for (unsigned v = 0; term >> v; v++)
            if (term >> v & 1)
                append(&text, "*x%u", v);
        nlfsr_text_free(printed);
    }
    return parse_built(&text);
}

START_TEST(the_proof_rejects_any_altered_term)
{
    nlfsr_register *regs[2] = {parse("f5 = 1 + x0 + x2 + x3*x4 + x2*x4\noutput z = x4 + x1*x5"),
                               NULL};
    nlfsr_map *map = NULL;
    regs[1] = nlfsr_register_to_galois(regs[0], NLFSR_REWRITE_OUTPUTS, &map, &error);
    for (size_t side = 0; side < 2; side++)
        for (size_t function = 0; function <= 7; function++)
            for (unsigned term = 0; term < 64; term++) {
                nlfsr_register *altered = alter(regs[side], function, term);
                nlfsr_status status = nlfsr_map_prove(map, side ? regs[0] : altered,
                                                      side ? altered : regs[1], &error);
                CHECK(status ==
                      (function == 7 ? NLFSR_OK : NLFSR_ERROR_PROOF)); /* 7 alters nothing */
                nlfsr_register_free(altered);
            }

    struct stage *stage = &map->stages.at[0];
    uint32_t *fields[32];
    size_t count = 0;
    for (size_t i = 0; i < stage->vars.count; i++)
        fields[count++] = &stage->vars.at[i];
    for (size_t i = 0; i < stage->moves.count; i++) {
        fields[count++] = &stage->moves.at[i].distance;
        fields[count++] = &stage->moves.at[i].bit;
    }
    CHECK(count == 13);
    for (size_t i = 0; i < count; i++)
        for (uint32_t right = *fields[i], turn = 1; turn <= 6; turn++) {
            *fields[i] = (right + turn) % 6;
            CHECK(nlfsr_map_prove(map, regs[0], regs[1], &error) ==
                  (turn == 6 ? NLFSR_OK : NLFSR_ERROR_PROOF));
        }
    stage->moves.count--;
    CHECK(nlfsr_map_prove(map, regs[0], regs[1], &error) == NLFSR_ERROR_PROOF);
    nlfsr_map_free(map);
    nlfsr_register_free(regs[0]);
    nlfsr_register_free(regs[1]);
}
END_TEST

/* The register that the map turns `reg` into, by truth tables. */
static nlfsr_register *conjugate(const nlfsr_register *reg, const nlfsr_map *map)
{
    struct text text = {0};
    for (size_t bit = 0; bit < 5; bit++) {
        uint8_t table[4] = {0};
        for (uint8_t state = 0; state < 32; state++) {
            uint8_t images[2] = {state, (uint8_t)brute_next(reg, state)};
            CHECK(nlfsr_map_apply(map, &images[0], 1, 0) == NLFSR_OK &&
                  nlfsr_map_apply(map, &images[1], 1, 0) == NLFSR_OK);
            flip_bit(table, images[0], images[1] >> bit & 1);
        }
        nlfsr_anf *function = nlfsr_anf_from_table(5, table, sizeof table, &error);
        char *printed = nlfsr_anf_print(function, NULL, &error);
        append(&text, "f%zu = %s\n", bit, printed);
        nlfsr_text_free(printed);
        nlfsr_anf_free(function);
    }
    return parse_built(&text);
}

START_TEST(the_proof_is_exact_for_any_wiring)
{
    nlfsr_register *source = parse("f4 = x0 + x3*x4 + x2");
    nlfsr_map *map = NULL;
    nlfsr_register_free(nlfsr_register_to_galois(source, 0, &map, &error));
    seed_random(9);
    for (int round = 0; round < 200; round++) {
        nlfsr_register *reg = random_register((struct recipe){.bits = 5, .terms = 3, .heads = 3});
        nlfsr_register *image = conjugate(reg, map);
        CHECK_OK(nlfsr_map_prove(map, reg, image, &error));
        nlfsr_register_free(reg);
        nlfsr_register_free(image);
    }
    nlfsr_map_free(map);
    nlfsr_register_free(source);
}
END_TEST

START_TEST(maps_apply_to_lanes_as_to_states)
{
    enum { LANES = 128, SIZE = 20 };
    nlfsr_register *reg = load_example("grain-v1");
    nlfsr_map *map = NULL;
    nlfsr_register_free(nlfsr_register_to_galois(reg, 0, &map, &error));
    uint8_t states[LANES][SIZE];
    uint64_t words[8 * SIZE * LANES / 64];
    random_bytes(states, sizeof states);
    CHECK_OK(nlfsr_lanes_slice(LANES, 160, states[0], sizeof states, words, COUNT_OF(words), 0));
    for (unsigned flags = 0; flags <= NLFSR_BACKWARD; flags += NLFSR_BACKWARD) {
        CHECK_OK(nlfsr_map_apply_sliced(map, LANES, words, COUNT_OF(words), flags));
        for (size_t lane = 0; lane < LANES; lane++) {
            CHECK_OK(nlfsr_map_apply(map, states[lane], SIZE, flags));
            for (size_t bit = 0; bit < 160; bit++)
                CHECK(bit_of(states[lane], bit) == (words[2 * bit + lane / 64] >> lane % 64 & 1));
        }
    }
    CHECK(nlfsr_map_apply(map, states[0], SIZE, 1) == NLFSR_ERROR_ARGUMENT &&
          nlfsr_map_apply_sliced(map, 64, words, COUNT_OF(words), 0) == NLFSR_ERROR_ARGUMENT);
    nlfsr_map_free(map);
    nlfsr_register_free(reg);
}
END_TEST

START_TEST(espresso_is_a_filtered_lfsr)
{
    nlfsr_register *reg = load_example("espresso");
    nlfsr_map *map = NULL;
    nlfsr_register *lfsr = nlfsr_register_to_fibonacci(reg, 0, &map, &error);
    const nlfsr_anf *output = nlfsr_register_output(lfsr, 0);
    size_t variables = 0;
    CHECK(has_property(lfsr, NLFSR_PROPERTY_FIBONACCI) &&
          nlfsr_anf_dependence(output, NULL, 0, &variables) == NLFSR_OK);
    check_anf(nlfsr_anf_copy(nlfsr_register_feedback(lfsr, 255), &error),
              "x0 + x12 + x48 + x115 + x133 + x213");
    CHECK(nlfsr_anf_term_count(output) == 2289 && variables == 104 &&
          nlfsr_anf_degree(output) == 12);
    check_map(map, reg, lfsr, 600);
    nlfsr_map_free(map);
    nlfsr_register_free(reg);
    nlfsr_register_free(lfsr);
}
END_TEST

START_TEST(a_shifting_rewrites_outputs_only_when_asked)
{
    nlfsr_register *reg = parse("input u\nf3 = x0 + x2 + u*x1\noutput z = x3");
    nlfsr_anf *term = polynomial("x2", reg);
    nlfsr_anf *driven = polynomial("u*x1", reg);
    CHECK(!nlfsr_register_shift(reg, term, 3, 2, 0, NULL, &error));
    check_error(NLFSR_ERROR_FORM, "output z reads x3");
    check_register(nlfsr_register_shift(reg, term, 3, 2, NLFSR_REWRITE_OUTPUTS, NULL, &error),
                   "register x 4\ninput u\nf3 = x0 + x1*u\nf2 = x1 + x3\noutput z = x1 + x3\n");
    CHECK(!nlfsr_register_shift(reg, driven, 3, 2, NLFSR_REWRITE_OUTPUTS, NULL, &error));
    check_error(NLFSR_ERROR_FORM, "reads an input");
    CHECK(!nlfsr_register_shift(reg, term, 2, 1, 0, NULL, &error));
    check_error(NLFSR_ERROR_ARGUMENT, "f2 has no term x2");
    CHECK(!nlfsr_register_to_galois(reg, NLFSR_UNCHECKED, NULL, &error));
    check_error(NLFSR_ERROR_ARGUMENT, "flags");
    nlfsr_anf_free(term);
    nlfsr_anf_free(driven);
    nlfsr_register_free(reg);
}
END_TEST

static const struct {
    const char *text;
    nlfsr_property property;
    nlfsr_cause cause;
    size_t bit, term, variable;
} reasons[] = {
    {"f3 = x0\nf1 = x2 + x0", NLFSR_PROPERTY_FIBONACCI, NLFSR_CAUSE_FEEDBACK_BELOW_TOP, 1,
     NLFSR_NONE, NLFSR_NONE},
    {"f3 = x0 + x1", NLFSR_PROPERTY_GALOIS, NLFSR_CAUSE_FEEDBACK_AT_TOP_ONLY, NLFSR_NONE,
     NLFSR_NONE, NLFSR_NONE},
    {"f3 = x1", NLFSR_PROPERTY_SINGULAR, NLFSR_CAUSE_SHIFT_MISSING, 3, NLFSR_NONE, 0},
    {"f3 = x0 + x0*x2", NLFSR_PROPERTY_UNIFORM, NLFSR_CAUSE_SHIFT_IN_PRODUCT, 3, 1, 0},
    {"input u\nf3 = x0\nf1 = x2 + u", NLFSR_PROPERTY_SHIFTABLE, NLFSR_CAUSE_INPUT_BELOW_TOP, 1, 1,
     4},
    {"register a 4\nregister b 2\na1' = a2 + b0", NLFSR_PROPERTY_SHIFTABLE,
     NLFSR_CAUSE_NO_ROOM_TO_RAISE, 1, 1, 4},
    {"f3 = x0\nf1 = x0", NLFSR_PROPERTY_SINGULAR, NLFSR_CAUSE_SHIFT_MISSING, 1, NLFSR_NONE, 2},
    {"f3 = x0\nf1 = x0", NLFSR_PROPERTY_UNIFORM_AS_PRINTED, NLFSR_CAUSE_SHIFT_MISSING, 1,
     NLFSR_NONE, 2},
    {"f3 = x0\nf1 = x0", NLFSR_PROPERTY_UNIFORM, NLFSR_CAUSE_SHIFT_MISSING, 1, NLFSR_NONE, 2},
    {"f3 = x0 + x1", NLFSR_PROPERTY_FULLY_SHIFTED, NLFSR_CAUSE_MISPLACED, 3, 1, NLFSR_NONE},
};

START_TEST(a_no_comes_with_its_reason)
{
    nlfsr_register *reg = parse(reasons[_i].text);
    nlfsr_reason reason;
    size_t count = 0;
    CHECK_OK(nlfsr_register_check(reg, reasons[_i].property, &reason, 1, &count, &error));
    CHECK(count == 1 && reason.cause == reasons[_i].cause && reason.message[0]);
    CHECK(reason.bit == reasons[_i].bit && reason.term == reasons[_i].term &&
          reason.variable == reasons[_i].variable);
    nlfsr_register_free(reg);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, galois_forms_give_the_same_output);
    tcase_add_loop_test(tests, every_shifting_keeps_the_output_sequences, 2, 5);
    tcase_add_test(tests, so_does_every_shifting_of_longer_registers_and_of_several_chains);
    tcase_add_test(tests, the_proof_rejects_any_altered_term);
    tcase_add_test(tests, the_proof_is_exact_for_any_wiring);
    tcase_add_test(tests, maps_apply_to_lanes_as_to_states);
    tcase_add_test(tests, espresso_is_a_filtered_lfsr);
    tcase_add_test(tests, a_shifting_rewrites_outputs_only_when_asked);
    tcase_add_loop_test(tests, a_no_comes_with_its_reason, 0, COUNT_OF(reasons));
}
