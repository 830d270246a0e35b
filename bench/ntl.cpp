// Compiled and loaded by the benchmark, so that nothing else needs C++ or NTL.
#include <NTL/GF2X.h>

#include <cstddef>
#include <cstdint>

extern "C" std::size_t ntl_complexity(const std::uint8_t *bytes, std::size_t bits)
{
    const auto length = static_cast<long>(bits);
    NTL::GF2X packed;
    NTL::GF2XFromBytes(packed, bytes, length / 8);
    NTL::vec_GF2 sequence;
    NTL::VectorCopy(sequence, packed, length);
    NTL::GF2X minimal;
    NTL::MinPolySeq(minimal, sequence, length / 2);
    return static_cast<std::size_t>(NTL::deg(minimal));
}
