/* Checking invariants, in the build of the library that the tests and fuzzers use.
 *
 * Each internal type has its invariants written beside it, and a function that checks them. That
 * build defines NLFSR_VERIFY, and aborts at the first one that fails. In a release build the checks
 * are compiled, so that they cannot rot, but never run. What a release must notice too, such as a
 * failed proof, is reported with FAIL_INTERNALLY instead: see error.h. */
#ifndef NLFSR_LIB_BASE_VERIFY_H
#define NLFSR_LIB_BASE_VERIFY_H

#ifdef NLFSR_VERIFY
_Noreturn void nlfsr_verify_failed(const char *file, int line, const char *condition);
#define VERIFY(condition) \
    ((condition) ? (void)0 : nlfsr_verify_failed(__FILE__, __LINE__, #condition))
#define VERIFY_WITH(call) (call)
#else
#define VERIFY(condition) ((void)(0 && (condition)))
#define VERIFY_WITH(call) (0 ? (call) : (void)0)
#endif

#endif
