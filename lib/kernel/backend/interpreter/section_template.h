/* The interpreter's inner loop, included once for each instruction set and width. The includer
 * defines SECTION (a name), ATTRIBUTES (attributes), WORDS (the width) and UNIT (the words in one
 * machine register). Bytecode is the same for all states, so no branch here depends on one. */

/* Written out, so that the accumulator stays in registers: no compiler need unroll a loop. */
#define ONE(index, step)                           \
    if ((index) < WORDS / UNIT) {                  \
        const size_t i = (index) % (WORDS / UNIT); \
        step;                                      \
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
#define OPERAND(n) ((unit *)(bases[at->bases[n]] + at->offsets[n]))

/* Each instruction jumps to the next itself, which the processor predicts better than one switch.
 */
#define NEXT                      \
    __extension__({               \
        at++;                     \
        a = OPERAND(0);           \
        goto *labels[at->opcode]; \
    })

/* Runs the section that `at` opens, and returns the instruction that opens the next. */
ATTRIBUTES static const struct bytecode *SECTION(const struct bytecode *at, char *const *bases)
{
    typedef uint64_t unit __attribute__((vector_size(8 * UNIT), aligned(4), may_alias));
    __extension__ static const void *const labels[] = {
        [DO_LOAD] = &&load,           [DO_STORE] = &&store,     [DO_XOR] = &&add,
        [DO_AND] = &&multiply,        [DO_AND_NOT] = &&and_not, [DO_XOR3] = &&add_two,
        [DO_XOR_AND] = &&add_product, [DO_SHIFT] = &&shift,     [DO_FUNNEL] = &&funnel,
        [DO_SECTION] = &&done};
    unit sum[WORDS / UNIT] = {0};
    unit *a = NULL;
    NEXT;
load:
    EACH(sum[i] = a[i]);
    NEXT;
store:
    EACH(a[i] = sum[i]);
    NEXT;
add:
    EACH(sum[i] ^= a[i]);
    NEXT;
multiply:
    EACH(sum[i] &= a[i]);
    NEXT;
and_not:
    EACH(sum[i] = ~sum[i] & a[i]);
    NEXT;
add_two:
    EACH(sum[i] ^= a[i] ^ OPERAND(1)[i]);
    NEXT;
add_product:
    EACH(sum[i] ^= a[i] & OPERAND(1)[i]);
    NEXT;
shift:
    EACH(sum[i] = a[i] >> at->immediate);
    NEXT;
funnel:
    EACH(sum[i] = a[i] >> at->immediate | OPERAND(1)[i] << (64 - at->immediate));
    NEXT;
done:
    return at;
}

#undef ONE
#undef EACH
#undef OPERAND
#undef NEXT
#undef SECTION
#undef WORDS
#undef UNIT
