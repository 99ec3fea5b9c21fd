#pragma once

// What identifies a plugin: to the cache, and to a job.

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

struct PluginHeader {
  std::string_view name;  // as it is included
  std::string_view text;
};
// The program carries them, so plugins compile wherever it is moved.
std::span<const PluginHeader> plugin_headers();

// Refuses what is not a readable, regular file.
std::string plugin_file_text(const std::filesystem::path& file);

// The preprocessor's output without its line markers, which hold paths.
std::string without_markers(std::string_view preprocessed);

// Covers the file, the user's own headers, and the -D words of `compiler` that these mention.
std::string hash_of_sources(const std::filesystem::path& file, std::string_view preprocessed,
                            const std::vector<std::string>& compiler);

}  // namespace rankwise::detail
