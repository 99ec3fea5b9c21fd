#pragma once

// A result as the bytes of an HDF5 file; docs/result-file.md describes the format.

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/result.hpp"

namespace rankwise::detail {

inline constexpr std::int64_t kFormatVersion = 2;
// The lowest that can hold it.
std::int64_t format_version_of(const Result& result);
inline constexpr std::string_view kHdf5Signature = "\x89HDF\r\n\x1a\n";

std::string to_image(const Result& result);
// Refuses with the end of a sentence about the file: "is not a Rankwise result".
Result from_image(std::string image);

}  // namespace rankwise::detail
