/* This file allocates the marks, which can take gigabytes. */
#include "analysis/marks.h"

#include "base/memory.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Marks are set in no useful order, so with small pages nearly every one would miss the TLB as well
 * as the cache. This asks for huge pages wherever whole ones fit. A refusal costs only speed. */
static void prefer_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 1 << 21 };
    size_t to_boundary = -(uintptr_t)memory % HUGE_PAGE;
    if (size < to_boundary + HUGE_PAGE)
        return;
    size_t pages = (size - to_boundary) / HUGE_PAGE;
    madvise((char *)memory + to_boundary, pages * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)memory;
    (void)size;
#endif
}

uint32_t *nlfsr_marks_new(uint64_t states, nlfsr_error *error)
{
    size_t words = (size_t)((states + MARKS_PER_WORD - 1) / MARKS_PER_WORD);
    uint32_t *marks = NULL;
    if (!ALLOCATE(marks, words, error))
        return NULL;
    prefer_huge_pages(marks, words * sizeof *marks);
    return marks;
}
