/* Building the circuit of a braid.
 *
 * The terms of each route are dealt into "rows", with one term for each word. A row is a product of
 * vectors, each of which has a tap for every word, and a term with fewer factors repeats its last.
 * The rows of a route are summed. Those sums are then moved to the words that want them, and the
 * words that belong together are added up, which is to "fold" them. */
#include "kernel/compile/braid.h"

#include "circuit/operands.h"
#include "kernel/compile/braid_terms.h"
#include "kernel/compile/shifts.h"

/* A braid is made from the polynomials as they stand, and larger ones gain more from factoring. */
enum { MAX_BRAIDED_FACTORS = 512 };

struct braider {
    const struct model *model;
    struct logic *braid;
    struct circuit *circuit;
    size_t signal_count;
    struct braid_terms terms;
    struct operand_stack stack;
    /* For each term that is the first of its route, the sum of that route, or else ABSENT. */
    uint32_t *route_sums;
};

/* What a vector of windows or of taps should have in one word. */
struct wish {
    bool is_wanted; /* If not, the word may hold any window, but its tap must be zero. */
    uint32_t signal;
    uint32_t distance; /* In clocks for a tap, and in steps for a window. */
};

/* A term for each word, or NULL. */
struct row {
    const struct braid_term *terms[BRAID_WORDS];
};

/* A term that reads an input is 0, whatever its taps. */
static bool has_tap_within_step(const struct model *model, struct term term)
{
    if (reads_input(model, term))
        return false;
    for (size_t i = 0; i < term.degree; i++)
        if (nlfsr_model_tap(model, term.vars[i]).distance < WINDOW_BITS)
            return true;
    return false;
}

bool nlfsr_can_braid(const struct model *model)
{
    if (model->signals.count > BRAID_WORDS || model_root_count(model) > MAX_ROUTE_BITS)
        return false;

    size_t factors = 0;
    for (size_t root = 0; root < model_root_count(model); root++)
        factors += anf_factors(model_root(model, root));
    if (factors > MAX_BRAIDED_FACTORS)
        return false;

    for (size_t signal = 0; signal < model->signals.count; signal++) {
        const nlfsr_anf *feedback = model_root(model, signal);
        for (size_t i = 0; i < feedback->count; i++)
            if (has_tap_within_step(model, anf_term(feedback, i)))
                return false;
    }
    return true;
}

static uint32_t add_constant(struct braider *braider, const uint64_t *words)
{
    struct logic *braid = braider->braid;
    size_t first = 0;
    while (first < braid->constants.count &&
           memcmp(braid->constants.at + first, words, BRAID_WORDS * sizeof *words) != 0)
        first += BRAID_WORDS;

    while (braid->constants.count < first + BRAID_WORDS) {
        uint64_t word = words[braid->constants.count - first];
        if (!PUSH(braid->constants, word, braider->circuit->error)) {
            braider->circuit->failed = true;
            return ZERO_GATE;
        }
    }
    struct gate gate = {
        .kind = GATE_CONSTANT, .source = (uint32_t)(first / BRAID_WORDS), .distance = FAR_AWAY};
    return nlfsr_circuit_add(braider->circuit, gate);
}

/* Word w of the result is word `sources[w]` of the vector. */
static uint32_t add_moved(struct braider *braider, uint32_t vector, const size_t *sources)
{
    struct gate gate = {.kind = GATE_PERMUTE, .in = {vector}};
    for (size_t word = 0; word < BRAID_WORDS; word++)
        gate.immediate |= (uint16_t)(sources[word] << 2 * word);
    if (gate.immediate == PERMUTE_NOTHING || vector == ZERO_GATE)
        return vector;
    return nlfsr_circuit_add(braider->circuit, gate);
}

/* The vector that was made `age` steps ago. That of age 0 is the root, which only outputs read. */
static uint32_t add_windows_of_age(struct braider *braider, uint32_t age)
{
    if (age == 0)
        return braider->circuit->roots[0];
    return nlfsr_circuit_add(braider->circuit, (struct gate){.kind = GATE_TAP, .distance = age});
}

/* Returns `others` with the wishes for windows of one age filled in. It may be ABSENT. */
static uint32_t insert_windows(struct braider *braider, uint32_t others, const struct wish *wishes,
                               uint32_t age)
{
    size_t sources[BRAID_WORDS] = {0, 1, 2, 3};
    uint16_t words = 0;
    for (size_t word = 0; word < BRAID_WORDS; word++) {
        if (!wishes[word].is_wanted || wishes[word].distance != age)
            continue;
        words |= (uint16_t)(1U << word);
        if (word % braider->signal_count != wishes[word].signal)
            sources[word] = wishes[word].signal;
    }

    uint32_t windows = add_moved(braider, add_windows_of_age(braider, age), sources);
    if (others == ABSENT)
        return windows;
    struct gate gate = {.kind = GATE_INSERT, .immediate = words, .in = {others, windows}};
    return nlfsr_circuit_add(braider->circuit, gate);
}

/* The greatest age below `last` that is wished for, or else ABSENT. */
static uint32_t next_age(const struct wish *wishes, uint32_t last)
{
    uint32_t next = ABSENT;
    for (size_t word = 0; word < BRAID_WORDS; word++) {
        uint32_t age = wishes[word].distance;
        if (wishes[word].is_wanted && age < last && (next == ABSENT || age > next))
            next = age;
    }
    return next;
}

/* Shifts the windows that are wished for. The newest are inserted last, since they are ready
 * last. */
static uint32_t add_shifted_windows(struct braider *braider, enum gate_kind kind,
                                    const struct wish *wishes, const uint64_t *counts)
{
    uint32_t windows = ABSENT;
    for (uint32_t age = next_age(wishes, ABSENT); age != ABSENT; age = next_age(wishes, age))
        windows = insert_windows(braider, windows, wishes, age);
    if (windows == ABSENT)
        return ZERO_GATE;
    struct gate gate = {.kind = (uint16_t)kind, .in = {windows, add_constant(braider, counts)}};
    return nlfsr_circuit_add(braider->circuit, gate);
}

/* A tap is the top of one window and the bottom of the next, as in window.c. A count of 64 gives
 * zero, which serves for a word without a tap, and for a tap that is one whole window. */
static uint32_t add_taps(struct braider *braider, const struct wish *taps)
{
    struct wish older[BRAID_WORDS];
    struct wish newer[BRAID_WORDS];
    uint64_t down[BRAID_WORDS];
    uint64_t up[BRAID_WORDS];
    for (size_t word = 0; word < BRAID_WORDS; word++) {
        uint32_t from_older = taps[word].is_wanted ? taps[word].distance % WINDOW_BITS : 0;
        newer[word] = taps[word];
        newer[word].distance /= WINDOW_BITS;
        up[word] = taps[word].is_wanted ? from_older : WINDOW_BITS;

        older[word] = newer[word];
        older[word].distance++;
        older[word].is_wanted = from_older > 0;
        down[word] = WINDOW_BITS - from_older;
    }

    uint32_t low = add_shifted_windows(braider, GATE_SHIFT_EACH_DOWN, older, down);
    uint32_t high = add_shifted_windows(braider, GATE_SHIFT_EACH_UP, newer, up);
    return nlfsr_circuit_or(braider->circuit, low, high);
}

static uint32_t add_factor(struct braider *braider, const struct row *row, size_t factor)
{
    struct wish taps[BRAID_WORDS] = {0};
    for (size_t word = 0; word < BRAID_WORDS; word++) {
        if (!row->terms[word])
            continue;
        struct term term = row->terms[word]->term;
        size_t bit = term.vars[MIN(factor, term.degree - 1)];
        struct tap tap = nlfsr_model_tap(braider->model, bit);
        taps[word] =
            (struct wish){.is_wanted = true, .signal = tap.signal, .distance = tap.distance};
    }
    return add_taps(braider, taps);
}

/* Returns ZERO_GATE for a row without terms. */
static uint32_t add_row(struct braider *braider, const struct row *row)
{
    size_t degree = 0;
    for (size_t word = 0; word < BRAID_WORDS; word++)
        if (row->terms[word])
            degree = MAX(degree, row->terms[word]->term.degree);
    if (degree == 0)
        return ZERO_GATE;

    size_t base = stack_height(&braider->stack);
    for (size_t factor = 0; factor < degree; factor++)
        nlfsr_push_operand(&braider->stack, add_factor(braider, row, factor));
    return nlfsr_pop_product(&braider->stack, base);
}

/* Of the terms in `first` up to `end`, each signal's are dealt out to its words in turn. */
static struct row deal_row(const struct braider *braider, size_t first, size_t end, size_t number)
{
    size_t signals = braider->signal_count;
    size_t words_each = BRAID_WORDS / signals;
    size_t dealt[BRAID_WORDS] = {0};
    struct row row = {0};
    for (size_t i = first; i < end; i++) {
        const struct braid_term *term = &braider->terms.list.at[i];
        if (term->term.degree == 0)
            continue;
        size_t place = dealt[term->home]++;
        if (place / words_each == number)
            row.terms[term->home + place % words_each * signals] = term;
    }
    return row;
}

/* Adds up the terms from `first` on that share its route. */
static uint32_t add_route(struct braider *braider, size_t first)
{
    const struct braid_term *terms = braider->terms.list.at;
    size_t end = first + 1;
    while (end < braider->terms.list.count && terms[end].route == terms[first].route)
        end++;

    size_t base = stack_height(&braider->stack);
    for (size_t number = 0;; number++) {
        struct row row = deal_row(braider, first, end, number);
        uint32_t product = add_row(braider, &row);
        if (product == ZERO_GATE)
            break;
        nlfsr_push_operand(&braider->stack, product);
    }

    /* The constant 1 has the lowest degree, so it would be the last. */
    static const uint64_t ones_in_word_0[BRAID_WORDS] = {UINT64_MAX};
    if (terms[end - 1].term.degree == 0)
        nlfsr_push_operand(&braider->stack, add_constant(braider, ones_in_word_0));
    return nlfsr_pop_sum(&braider->stack, base);
}

/* Adds up all the terms whose route has the bit. */
static uint32_t add_routes(struct braider *braider, size_t bit)
{
    const struct braid_term *terms = braider->terms.list.at;
    size_t base = stack_height(&braider->stack);
    for (size_t i = 0; i < braider->terms.list.count; i++) {
        bool starts_route = i == 0 || terms[i - 1].route != terms[i].route;
        if (!starts_route || (terms[i].route >> bit & 1) == 0)
            continue;
        if (braider->route_sums[i] == ABSENT)
            braider->route_sums[i] = add_route(braider, i);
        nlfsr_push_operand(&braider->stack, braider->route_sums[i]);
    }
    return nlfsr_pop_sum(&braider->stack, base);
}

/* Adds to each word the one that is `apart` places away, which is 1 or 2. */
static uint32_t add_fold(struct braider *braider, uint32_t vector, size_t apart)
{
    size_t sources[BRAID_WORDS];
    for (size_t word = 0; word < BRAID_WORDS; word++)
        sources[word] = word ^ apart;
    return nlfsr_circuit_xor(braider->circuit, vector, add_moved(braider, vector, sources));
}

/* Moves the word of each signal to that of the signal so many turns on. */
static uint32_t add_turned(struct braider *braider, uint32_t vector, size_t turn)
{
    size_t signals = braider->signal_count;
    size_t sources[BRAID_WORDS] = {0, 1, 2, 3};
    for (size_t word = 0; word < braid_words_used(signals); word++)
        sources[word] = word - word % signals + (word + signals - turn) % signals;
    return add_moved(braider, vector, sources);
}

/* After the folds, every word of a signal has its whole sum. */
static uint32_t add_next_windows(struct braider *braider)
{
    uint32_t sum = ZERO_GATE;
    for (size_t turn = 0; turn < braider->signal_count; turn++) {
        uint32_t turned = add_turned(braider, add_routes(braider, turn), turn);
        sum = nlfsr_circuit_xor(braider->circuit, sum, turned);
    }
    for (size_t apart = BRAID_WORDS / 2; apart >= braider->signal_count; apart /= 2)
        sum = add_fold(braider, sum, apart);
    return sum;
}

/* An output is often a single tap. If no other term shares its route and its home is signal 0, it
 * lies in word 0 already, and needs no fold. */
static bool lies_in_word_0(const struct braider *braider, size_t root)
{
    const struct braid_term *terms = braider->terms.list.at;
    for (size_t i = 0; i < braider->terms.list.count; i++) {
        bool shares_route = i > 0 && terms[i - 1].route == terms[i].route;
        if ((terms[i].route >> root & 1) && (shares_route || terms[i].home != 0))
            return false;
    }
    return true;
}

static void add_roots(struct braider *braider)
{
    uint32_t *roots = braider->circuit->roots;
    roots[0] = add_next_windows(braider);
    for (size_t o = 0; o < braider->braid->output_count; o++) {
        size_t root = braider->signal_count + o;
        uint32_t sum = add_routes(braider, root);
        if (!lies_in_word_0(braider, root))
            sum = add_fold(braider, add_fold(braider, sum, 2), 1);
        roots[1 + o] = sum;
    }
}

static bool make_circuit(struct braider *braider, nlfsr_error *error)
{
    if (!nlfsr_circuit_init(braider->circuit, 1 + braider->braid->output_count, error) ||
        !nlfsr_braid_terms_list(&braider->terms, braider->model, error) ||
        !ALLOCATE(braider->route_sums, braider->terms.list.count, error))
        return false;
    for (size_t i = 0; i < braider->terms.list.count; i++)
        braider->route_sums[i] = ABSENT;
    add_roots(braider);
    return !braider->circuit->failed;
}

bool nlfsr_braid(struct logic *braid, const struct model *model, nlfsr_error *error)
{
    VERIFY(nlfsr_can_braid(model));
    *braid = (struct logic){.signal_count = 1, .output_count = model->reg->outputs.count};
    if (!ALLOCATE(braid->lengths, 1, error))
        return false;
    for (size_t s = 0; s < model->signals.count; s++) {
        uint32_t steps = (uint32_t)divide_up(model->signals.at[s].length, WINDOW_BITS);
        braid->lengths[0] = MAX(braid->lengths[0], steps);
    }

    struct braider braider = {.model = model,
                              .braid = braid,
                              .circuit = &braid->circuits[IDLE],
                              .signal_count = model->signals.count,
                              .stack = {.circuit = &braid->circuits[IDLE]}};
    bool ok = make_circuit(&braider, error);
    free(braider.terms.list.at);
    free(braider.stack.operands.at);
    free(braider.route_sums);
    return ok;
}
