/* The loops of rows.h, with AVX2. */
#include "kernel/backend/x86/x86.h"

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define ROW_LOOPS          nlfsr_x86_avx2_row_loops
#define ATTRIBUTES         __attribute__((target("avx2")))
#define ROW_WORDS          4
#define IS_ALL_ONES(value) _mm256_testc_si256((__m256i)(value), _mm256_set1_epi32(-1))
#include "kernel/backend/rows_template.h"
#endif
