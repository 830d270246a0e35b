/* The end of a verifying build that has broken an invariant. No release includes this file. */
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
