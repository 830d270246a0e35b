#include <nlfsr/base.h>

unsigned nlfsr_version(void)
{
    return NLFSR_VERSION;
}
