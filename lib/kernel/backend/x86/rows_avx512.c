/* The loops of rows.h, with AVX-512. */
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define ROW_LOOPS          nlfsr_x86_avx512_row_loops
#define ATTRIBUTES         __attribute__((target("avx512f")))
#define ROW_WORDS          8
#define IS_ALL_ONES(value) (_mm512_cmpneq_epi32_mask((__m512i)(value), _mm512_set1_epi32(-1)) == 0)
#include "kernel/backend/rows_template.h"
#endif
