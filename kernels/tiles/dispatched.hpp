#pragma once

namespace rankwise::detail {

// A function of a vector file, which calls its version for the instruction set in use. A header
// declares one as `extern Dispatched<int(char)> name;`, and RANKWISE_DISPATCH defines it.
template <class Signature>
using Dispatched = Signature* const;

}  // namespace rankwise::detail
