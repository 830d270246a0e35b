/* Inside the library a function that can fail returns false or NULL, having filled the caller's
 * error. Steps then chain with &&, and one clean-up serves both outcomes. */
#ifndef NLFSR_LIB_BASE_ERROR_H
#define NLFSR_LIB_BASE_ERROR_H

#include "base/verify.h"

#include <nlfsr/base.h>

/* To GCC on Windows, plain "printf" means Microsoft's, which is not the one that is linked. */
#if defined(_WIN32) && !defined(__clang__)
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#endif

/* Prints into `text`, which has `size` bytes. What does not fit is left out, as suits a message. */
void nlfsr_format(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);

/* `error` may be NULL. */
void nlfsr_error_set(nlfsr_error *error, nlfsr_status status, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* A macro, so that static analysis sees the false. */
#define FAIL(error, ...) (nlfsr_error_set(error, __VA_ARGS__), false)

/* For a result that contradicts itself, which no argument can cause. The format is a literal. */
#define FAIL_INTERNALLY(error, ...) \
    FAIL(error, NLFSR_ERROR_INTERNAL, "a fault in libnlfsr, please report it: " __VA_ARGS__)

/* For public calls that return a status, which they read back from the error. */
#define ERROR_OR_LOCAL(error) ((error) ? (error) : &(nlfsr_error){.status = NLFSR_OK})

static inline nlfsr_status status_of(bool ok, const nlfsr_error *error)
{
    return ok ? NLFSR_OK : error->status;
}

static inline bool check_pointers(bool all_given, nlfsr_error *error)
{
    return all_given || FAIL(error, NLFSR_ERROR_ARGUMENT, "a required argument is NULL");
}

static inline bool check_flags(unsigned flags, unsigned known, nlfsr_error *error)
{
    return !(flags & ~known) ||
           FAIL(error, NLFSR_ERROR_ARGUMENT, "flags 0x%x are unknown to this call", flags & ~known);
}

static inline bool check_size(size_t size, size_t expected, const char *what, nlfsr_error *error)
{
    return size == expected || FAIL(error, NLFSR_ERROR_ARGUMENT, "%s must have %zu bytes, not %zu",
                                    what, expected, size);
}

/* Reserved words must be zero today, so that they can mean something later. */
bool nlfsr_check_reserved(const void *words, size_t size, nlfsr_error *error);

#endif
