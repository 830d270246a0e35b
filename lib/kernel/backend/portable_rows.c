/* The loops of rows.h on any processor, with pairs of words as its vectors. */
#define ROW_LOOPS nlfsr_portable_row_loops
#define ATTRIBUTES
#define ROW_WORDS          2
#define IS_ALL_ONES(value) (((value)[0] & (value)[1]) == UINT64_MAX)
#include "kernel/backend/rows_template.h"
