/* The interpreter's inner loop, included once for each instruction set and width. The includer
 * defines SECTION (a name), TARGET (attributes), WORDS (the width) and UNIT (the words in one
 * machine register). Bytecode is the same for all states, so no branch here depends on one. */

TARGET static inline const struct bytecode *SECTION(const struct bytecode *at, char *const *bases)
{
    typedef uint64_t unit __attribute__((vector_size(8 * UNIT), aligned(4), may_alias));
    unit sum[WORDS / UNIT] = {0};
#define EACH       _Pragma("GCC unroll 16") for (size_t i = 0; i < WORDS / UNIT; i++)
#define OPERAND(n) ((unit *)(bases[at->bases[n]] + at->offsets[n]))
    for (;; at++) {
        unit *a = OPERAND(0);
        switch ((enum opcode)at->opcode) {
        case DO_LOAD:
            EACH sum[i] = a[i];
            break;
        case DO_STORE:
            EACH a[i] = sum[i];
            break;
        case DO_XOR:
            EACH sum[i] ^= a[i];
            break;
        case DO_AND:
            EACH sum[i] &= a[i];
            break;
        case DO_AND_NOT:
            EACH sum[i] = ~sum[i] & a[i];
            break;
        case DO_XOR3:
            EACH sum[i] ^= a[i] ^ OPERAND(1)[i];
            break;
        case DO_XOR_AND:
            EACH sum[i] ^= a[i] & OPERAND(1)[i];
            break;
        case DO_SHIFT:
            EACH sum[i] >>= at->immediate;
            break;
        case DO_FUNNEL:
            EACH sum[i] = sum[i] >> at->immediate | a[i] << (64 - at->immediate);
            break;
        case DO_SECTION:
            return at;
        }
    }
#undef EACH
#undef OPERAND
}

#undef SECTION
#undef WORDS
#undef UNIT
