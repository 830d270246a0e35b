/* The interpreter's inner loop, for one width of section. run_template.h includes this once for
 * each width, having defined ATTRIBUTES and:
 *
 *     SECTION      the name of the function;
 *     WORDS        the words in a value;
 *     UNIT_WORDS   the words in a "unit", which is what one machine register holds.
 *
 * The bytecode is the same for all states, so no branch or address here depends on one. */

#define UNITS (WORDS / UNIT_WORDS)

/* EACH does a step for each unit i of a value. It is written out, and not a loop, so that the
 * accumulator stays in registers whether or not the compiler unrolls loops. The remainder only
 * keeps it from warning of an index in a branch that is never taken. */
#define ONE(index, step)                  \
    if ((index) < UNITS) {                \
        const size_t i = (index) % UNITS; \
        step;                             \
    }
#define EACH(step) \
    ONE(0, step)   \
    ONE(1, step)   \
    ONE(2, step)   \
    ONE(3, step)   \
    ONE(4, step)   \
    ONE(5, step)   \
    ONE(6, step)   \
    ONE(7, step)   \
    (void)0

/* The present bytecode's operand in memory, as an array of units. */
#define OPERAND(n) ((unit *)(bases[at->bases[n]] + at->offsets[n]))

/* Each bytecode's handler jumps to the next one's itself. The processor predicts those many jumps
 * better than the single jump of a switch. */
#define NEXT                      \
    __extension__({               \
        at++;                     \
        a = OPERAND(0);           \
        goto *labels[at->opcode]; \
    })

/* Runs the section that `at` opens, and returns the bytecode that opens the next. */
ATTRIBUTES static const struct bytecode *SECTION(const struct bytecode *at, char *const *bases)
{
    /* An operand is aligned only as a word is. */
    typedef uint64_t unit
        __attribute__((vector_size(8 * UNIT_WORDS), aligned(_Alignof(uint64_t)), may_alias));
    __extension__ static const void *const labels[] = {
        [DO_LOAD] = &&load,           [DO_STORE] = &&store,       [DO_XOR] = &&add,
        [DO_AND] = &&multiply,        [DO_AND_NOT] = &&and_not,   [DO_XOR3] = &&add_two,
        [DO_XOR_AND] = &&add_product, [DO_SHIFT] = &&shift,       [DO_FUNNEL] = &&funnel,
        [DO_OR] = &&either,           [DO_SHIFT_UP] = &&shift_up, [DO_SECTION] = &&done};
    unit accumulator[UNITS] = {0};
    unit *a = NULL;
    NEXT;
load:
    EACH(accumulator[i] = a[i]);
    NEXT;
store:
    EACH(a[i] = accumulator[i]);
    NEXT;
add:
    EACH(accumulator[i] ^= a[i]);
    NEXT;
multiply:
    EACH(accumulator[i] &= a[i]);
    NEXT;
and_not:
    EACH(accumulator[i] = ~accumulator[i] & a[i]);
    NEXT;
either:
    EACH(accumulator[i] |= a[i]);
    NEXT;
add_two:
    EACH(accumulator[i] ^= a[i] ^ OPERAND(1)[i]);
    NEXT;
add_product:
    EACH(accumulator[i] ^= a[i] & OPERAND(1)[i]);
    NEXT;
shift:
    EACH(accumulator[i] = a[i] >> at->immediate);
    NEXT;
shift_up:
    EACH(accumulator[i] = a[i] << at->immediate);
    NEXT;
funnel:
    EACH(accumulator[i] = a[i] >> at->immediate | OPERAND(1)[i] << (64 - at->immediate));
    NEXT;
done:
    return at;
}

#undef UNITS
#undef ONE
#undef EACH
#undef OPERAND
#undef NEXT
#undef SECTION
#undef WORDS
#undef UNIT_WORDS
