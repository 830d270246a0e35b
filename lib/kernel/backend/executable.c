/* Executable memory. Its pages are written first and made executable after, never both at once. */
#include "kernel/backend/x86/lower.h"

#include <sys/mman.h>

static void run_code(const struct code *code, struct frame *frame)
{
    void (*function)(struct frame *) = NULL;
    memcpy(&function, &code->memory, sizeof function);
    function(frame);
}

static void release_code(struct code *code)
{
    munmap(code->memory, code->size);
}

static bool install(struct code *code, const uint8_t *bytes, size_t size, nlfsr_error *error)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return FAIL(error, NLFSR_ERROR_UNAVAILABLE, "the system gives no memory for code");
    memcpy(memory, bytes, size);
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

bool nlfsr_jit_compile(struct code *code, struct plan *plan, const struct target *target,
                       nlfsr_error *error)
{
    struct assembler assembler = {.error = error};
    bool ok = nlfsr_lower(&assembler, code, plan, target) &&
              install(code, assembler.code.at, assembler.code.count, error);
    free(assembler.code.at);
    free(assembler.exits.at);
    return ok;
}
