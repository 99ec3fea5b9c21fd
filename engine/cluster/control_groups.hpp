#pragma once

#include <filesystem>
#include <vector>

namespace rankwise::detail {

// The folders of the control groups listed in `membership`, and of those above them.
std::vector<std::filesystem::path> control_groups(const std::filesystem::path& membership,
                                                  const std::filesystem::path& mount);

}  // namespace rankwise::detail
