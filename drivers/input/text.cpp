#include "drivers/input/text.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <system_error>

#include <filesystem>
#include "drivers/input/line_reader.hpp"
#include "engine/file/disk.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

bool is_utf8(std::string_view text) {
  int owed = 0;
  for (const char letter : text) {
    const int ones = std::countl_one(static_cast<unsigned char>(letter));
    if ((ones == 1) != (owed > 0) || ones > 4) return false;
    owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
  }
  return owed == 0;
}

std::string from_windows_1252(std::string_view bytes, bool keep_utf8) {
  // The rest agrees with Unicode.
  constexpr std::u32string_view kFrom128 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  std::string text;
  while (!bytes.empty()) {
    const unsigned char first = bytes.front();
    const std::string_view whole = bytes.substr(0, std::max(std::countl_one(first), 1));
    const bool kept = keep_utf8 && is_utf8(whole);
    const char32_t byte = first;
    if (kept) text += whole;
    if (!kept) append_utf8(byte - 128 < kFrom128.size() ? kFrom128[byte - 128] : byte, text);
    bytes.remove_prefix(kept ? whole.size() : 1);
  }
  return text;
}

void require_size(const Text& text, std::uintmax_t bytes) {
  if (bytes > Text::kMostBytes)
    text.refuse_at(0, "it passes the limit of {} MB", Text::kMostBytes >> 20);
}

Text read_all(std::string name, LineReader reader) {
  Text text{std::move(name), {}};
  std::size_t bytes = 0;
  const auto next = [&] {
    try {
      return reader.next();
    } catch (const Error& error) {
      text.refuse_at(0, "{}", error.what());
    }
  };
  while (std::optional<std::string> line = next()) {
    if (text.lines.empty()) refuse_archives(text, *line);
    if (line->find('\0') != std::string::npos) {
      text.refuse_at(reader.line_number(), "it is not text; save the file as UTF-8");
    }
    require_size(text, bytes += line->size() + sizeof *line);
    // Joined files have a byte-order mark in the middle, and DOS ends a file with control-Z.
    std::size_t marks = 0;
    while (std::string_view(*line).substr(marks).starts_with("\uFEFF")) marks += 3;
    line->erase(0, marks);
    if (*line == "\x1A") line->clear();
    text.lines.push_back(std::move(*line));
  }
  if (!std::ranges::all_of(text.lines, is_utf8)) {
    // A stray byte, or lines added in another editor, must not spoil the rest.
    const bool mixed = std::ranges::any_of(text.lines, [](const std::string& line) {
      return is_utf8(line) && std::ranges::any_of(line, [](unsigned char c) { return c > 0x7F; });
    });
    for (std::string& line : text.lines) line = from_windows_1252(line, mixed);
  }
  return text;
}

}  // namespace

void refuse_archives(const Text& text, std::string_view first_line) {
  const bool is_bzip2 = first_line.starts_with("BZh") && first_line.find("1AY&SY") == 4;
  if (is_bzip2 || first_line.starts_with(Gunzip::kMagic) || first_line.starts_with("\3757zXZ") ||
      first_line.starts_with("\x28\xB5\x2F\xFD")) {
    text.refuse_at(0, "it is compressed, and not just by gzip; unpack it first");
  }
  if (first_line.starts_with("PK\x03\x04") || first_line.starts_with("\xD0\xCF\x11\xE0")) {
    text.refuse_at(0, "it is a workbook or an archive; save it as CSV");
  }
}

Text Text::read(const std::string& path) {
  if (path == "-") return read_all("standard input", LineReader(STDIN_FILENO));
  try {
    const Descriptor file(path, O_RDONLY);
    if (std::filesystem::is_regular_file(path))
      require_size({quote(path), {}}, std::filesystem::file_size(path));
    return read_all(quote(path), LineReader(file));
  } catch (const std::system_error& error) {
    refuse("cannot read {}: {}", quote(path), error.code().message());
  }
}

Text Text::from_bytes(std::string name, std::string bytes) {
  return read_all(std::move(name), LineReader(std::move(bytes)));
}

std::string Text::place(std::size_t line) const {
  return line == 0 ? name : fmt::format("{}, line {}", name, line);
}

std::string Text::joined() const { return join(lines, "\n"); }

std::string Text::summary(std::string_view format, std::string_view contents,
                          const std::vector<std::string>& remarks) const {
  std::string line = fmt::format("read {} as {}: {}", name, format, contents);
  for (const std::string& remark : remarks) line += "; " + remark;
  return line;
}

std::string amount(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string title_remark(std::size_t line) {
  return fmt::format("skipped line {} as a title or header", line);
}

void refuse_abridged(const Text& text, std::size_t line) {
  text.refuse_at(line, "this printout is abridged, so entries are missing; save the data as CSV");
}

bool is_among(std::string_view word, std::string_view words) {
  for (std::size_t start = 0, end = 0; start < words.size(); start = end + 1) {
    end = std::min(words.find(' ', start), words.size());
    if (words.substr(start, end - start) == word) return true;
  }
  return false;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

std::string simplified(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return letters;
}

}  // namespace rankwise::detail
