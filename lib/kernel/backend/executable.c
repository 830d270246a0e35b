/* The pages for machine code. They are written first and made executable afterwards, so that no
 * page is ever both writable and executable. */
#include "kernel/backend/executable.h"

#include <sys/mman.h>

/* Every page is written at once, so where the system can map them all in one go, that saves a fault
 * for each. */
#ifdef MAP_POPULATE
#define FRESH_PAGES (MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE)
#else
#define FRESH_PAGES (MAP_PRIVATE | MAP_ANONYMOUS)
#endif

static void run_code(const struct code *code, struct frame *frame)
{
    /* ISO C has no cast from a pointer to data to a pointer to a function. */
    void (*function)(struct frame *) = NULL;
    memcpy(&function, &code->memory, sizeof function);
    function(frame);
}

static void release_code(struct code *code)
{
    munmap(code->memory, code->size);
}

bool nlfsr_install_code(struct code *code, const uint8_t *bytes, size_t size, nlfsr_error *error)
{
    char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, FRESH_PAGES, -1, 0);
    if (memory == MAP_FAILED)
        return FAIL(error, NLFSR_ERROR_UNAVAILABLE, "the system gives no memory for code");

    memcpy(memory, bytes, size);
    /* This does nothing on a processor whose instruction cache follows stores by itself. */
    __builtin___clear_cache(memory, memory + size);
    if (mprotect(memory, size, PROT_READ | PROT_EXEC) != 0) {
        munmap(memory, size);
        return FAIL(error, NLFSR_ERROR_UNAVAILABLE, "the system refuses executable memory");
    }

    code->run = run_code;
    code->release = release_code;
    code->memory = memory;
    code->size = size;
    return true;
}
