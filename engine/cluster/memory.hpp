#pragma once

#include <cstddef>
#include <filesystem>

namespace rankwise::detail {

// The least memory limit of these control groups, in bytes; SIZE_MAX if they have none.
std::size_t control_group_memory(const std::filesystem::path& membership,
                                 const std::filesystem::path& mount);

// The least of the machine's memory, and the limits of control groups, Slurm and `ulimit`.
std::size_t usable_memory();

}  // namespace rankwise::detail
