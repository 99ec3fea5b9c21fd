#pragma once

// Users' names, which may be spelled in several ways that look the same.

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace rankwise::detail {

// In bytes, of the space or invisible mark that the text starts with; else 0.
std::size_t blank_length(std::string_view text);
// Also of the no-break and zero-width spaces that come with pasted text.
std::string_view trim_cell(std::string_view cell);
// Between spaces of any kind.
std::vector<std::string_view> visible_words(std::string_view text);

// The same for names that print alike: Unicode's NFC, without invisible marks, ligatures or wide
// letters, and with one kind of space, hyphen and apostrophe. `x²` and `x2` stay apart.
std::string name_key(std::string_view name);
// The one of the names that prints like `typed`, or else `typed` itself.
std::string spelling_among(const std::vector<std::string>& names, const std::string& typed);

// Numbers names as they first appear. Those with one key are one name, in its first spelling.
class Spellings {
 public:
  std::size_t number(std::string_view name);
  // Of spellings that were merged, and of names that differ only as `Ulm` and `ULM.` do.
  std::vector<std::string> remarks() const;
  // Of two names that differ only as a Latin `A` and a Cyrillic or Greek one do; else empty.
  std::string remark_on_alphabets() const;

  std::vector<std::string> names;

 private:
  std::unordered_map<std::string, std::size_t> number_of_;
  std::string first_merged_;
};

}  // namespace rankwise::detail
