/* This file stops the verifying build when an invariant is broken. The installed library is built
 * without it. */
#include "base/verify.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef NLFSR_VERIFY
_Noreturn void nlfsr_verify_failed(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: broken invariant: %s\n", file, line, condition);
    abort();
}
#endif
