#include "engine/plugin/sources.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "engine/file/sha256.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

namespace fs = std::filesystem;

bool is_decimal(char c) { return '0' <= c && c <= '9'; }
bool is_marker(std::string_view line) {
  return line.starts_with("# ") && line.size() > 2 && is_decimal(line[2]);
}

// The path in `# 1 "path" 1`, which enters a header. A system header has further flags.
std::string entered_header(std::string_view line) {
  constexpr std::string_view kStart = "# 1 \"";
  constexpr std::string_view kEnd = "\" 1";
  std::string path;
  if (!line.starts_with(kStart) || !line.ends_with(kEnd)) return path;
  for (std::size_t i = kStart.size(); i + kEnd.size() < line.size(); ++i) {
    if (line[i] != '\\') {
      path += line[i];
    } else if (is_decimal(line[++i])) {
      path += static_cast<char>(std::stoi(std::string(line.substr(i, 3)), nullptr, 8));
      i += 2;
    } else {
      path += line[i] == 'n' ? '\n' : line[i] == 't' ? '\t' : line[i];
    }
  }
  return path;
}

// The path in `#include "path"`.
std::string_view quoted_include(std::string_view line) {
  for (const std::string_view word : {"#", "include", "\""}) {
    line = trim(line);
    if (!line.starts_with(word)) return {};
    line.remove_prefix(word.size());
  }
  return line.substr(0, line.find('"'));
}

// With -I in CXX, an installed copy of our headers is found as though it were the user's.
bool is_ours(const fs::path& file) {
  return std::ranges::any_of(plugin_headers(), [&](const PluginHeader& header) {
    return file.native().ends_with(fmt::format("/{}", header.name));
  });
}

// Follows quoted includes whatever #if surrounds them, so that every node finds the same files.
void collect(const fs::path& file, std::map<fs::path, std::string>& texts) {
  std::error_code error;
  const fs::path real = fs::canonical(file, error);
  if (error || !fs::is_regular_file(real, error) || texts.contains(real) || is_ours(real)) return;
  const std::string& text = texts[real] = plugin_file_text(real);
  for (const std::string_view line : split(text, '\n')) {
    const std::string_view name = quoted_include(line);
    if (!name.empty()) collect(file.parent_path() / name, texts);
  }
}

}  // namespace

std::span<const PluginHeader> plugin_headers() {
  static constexpr PluginHeader kHeaders[] = {
#include "plugin_headers.inc"
  };
  return kHeaders;
}

std::string plugin_file_text(const fs::path& file) {
  if (std::error_code error; !fs::is_regular_file(file, error)) {
    refuse("the plugin file {} cannot be read: {}", quote(file.native()),
           error ? error.message() : "it is not a regular file");
  }
  const std::ifstream stream(file, std::ios::binary);
  if (!stream)
    refuse("the plugin file {} cannot be read: {}", quote(file.native()), std::strerror(errno));
  std::ostringstream text;
  text << stream.rdbuf();
  return text.str();
}

std::string without_markers(std::string_view preprocessed) {
  std::string text;
  for (const std::string_view line : split(preprocessed, '\n')) {
    if (!is_marker(line)) (text += line) += '\n';
  }
  return text;
}

std::string hash_of_sources(const fs::path& file, std::string_view preprocessed,
                            const std::vector<std::string>& compiler) {
  std::map<fs::path, std::string> texts;
  collect(file, texts);
  for (const std::string_view line : split(preprocessed, '\n')) {
    if (const std::string header = entered_header(line); !header.empty()) collect(header, texts);
  }

  const fs::path main = fs::canonical(file);
  std::set<std::string> parts;
  for (const auto& [path, text] : texts) {
    parts.insert(sha256_of(text) + (path == main ? "" : " " + path.filename().native()));
    for (std::size_t i = 0; i < compiler.size(); ++i) {
      if (!compiler[i].starts_with("-D")) continue;
      const bool apart = compiler[i] == "-D" && i + 1 < compiler.size();
      const std::string macro = apart ? compiler[i + 1] : compiler[i].substr(2);
      if (text.find(macro.substr(0, macro.find_first_of("=("))) != std::string::npos) {
        parts.insert("-D" + macro);
      }
    }
  }
  return sha256_of(join({parts.begin(), parts.end()}, "\n"));
}

}  // namespace rankwise::detail
