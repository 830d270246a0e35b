/* This file tells a program which version of the library it is running with. */
#include <nlfsr/base.h>

unsigned nlfsr_version(void)
{
    return NLFSR_VERSION;
}
