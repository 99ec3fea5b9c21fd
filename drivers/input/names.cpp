#include "drivers/input/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Putting accents in order takes quadratic time, so longer names are compared as they are.
constexpr std::size_t kLongestNormalized = 1000;

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(std::to_address(text.begin()));
}

struct CodePoint {
  utf8proc_int32_t value = 0;  // negative for a stray byte
  std::size_t length = 1;

  explicit CodePoint(std::string_view text) {
    length =
        std::max<utf8proc_ssize_t>(utf8proc_iterate(bytes_of(text), std::ssize(text), &value), 1);
  }
  bool is_space() const {
    return value == '\t' || utf8proc_category(value) == UTF8PROC_CATEGORY_ZS;
  }
};

std::string normalized(std::string_view text, int options) {
  utf8proc_uint8_t* mapped = nullptr;
  options |= UTF8PROC_COMPOSE | UTF8PROC_IGNORE | UTF8PROC_LUMP;
  const utf8proc_ssize_t length = utf8proc_map(bytes_of(text), std::ssize(text), &mapped,
                                               static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  return length < 0 ? std::string(text) : std::string(mapped, mapped + length);
}

// Only those compatibility forms go that are a matter of typesetting.
std::string without_typesetting(std::string_view text) {
  constexpr utf8proc_int32_t kLatinLigatures = 0xFB0;  // times 16
  std::string plain;
  while (!text.empty()) {
    const CodePoint point(text);
    const int type = utf8proc_get_property(point.value)->decomp_type;
    const std::string_view letter = text.substr(0, point.length);
    const bool is_form = type == UTF8PROC_DECOMP_TYPE_WIDE || type == UTF8PROC_DECOMP_TYPE_NARROW ||
                         point.value >> 4 == kLatinLigatures;
    plain += is_form ? normalized(letter, UTF8PROC_COMPAT) : letter;
    text.remove_prefix(point.length);
  }
  return plain;
}

// Also without case, accents, blanks and full stops. Empty for a number, and for a name so short
// that `a` and `A` may well be two.
std::string loose_key(std::string_view name) {
  std::string key =
      is_ascii(name) || name.size() > kLongestNormalized
          ? lower_case(name)
          : normalized(name, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
  std::erase_if(key, [](char c) { return c == '.' || c == ' ' || c == '\t'; });
  return key.size() < 3 || is_integer(key) ? "" : key;
}

// With Latin letters for the Cyrillic and Greek ones that print like them.
std::string latin_key(std::string_view name) {
  constexpr std::string_view kOthers =
      "АВЕЅІЈКМНОРСТХУаеѕіјорсхуһԁԛԝ"
      "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧικνορυϲϳ";
  constexpr std::string_view kLatin =
      "ABESIJKMHOPCTXYaesijopcxyhdqw"
      "ABEZHIKMNOPTYXikvopucj";
  static_assert(kOthers.size() == 2 * kLatin.size());
  std::string key;
  while (!name.empty()) {
    const std::string_view letter = name.substr(0, CodePoint(name).length);
    const std::size_t place = letter.size() == 2 ? kOthers.find(letter) : kOthers.npos;
    key += place == kOthers.npos ? letter : kLatin.substr(place / 2, 1);
    name.remove_prefix(letter.size());
  }
  return key;
}

// Of the first two names with the same key, which is not empty.
std::string remark_on_twins(const std::vector<std::string>& names,
                            std::string (*key_of)(std::string_view), std::string_view cause) {
  std::unordered_map<std::string, std::string_view> spelling_of;
  for (const std::string& name : names) {
    std::string key = is_integer(name) ? "" : key_of(name);
    if (key.empty()) continue;
    if (const auto [other, is_new] = spelling_of.try_emplace(std::move(key), name); !is_new)
      return fmt::format("{} and {} are different names{}", quote(other->second), quote(name),
                         cause);
  }
  return {};
}

}  // namespace

std::size_t blank_length(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.substr(0, 1)))
    return text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r') ? 1 : 0;
  const CodePoint point(text);
  // The later marks of this category are parts of emoji.
  const bool is_invisible =
      utf8proc_category(point.value) == UTF8PROC_CATEGORY_CF && point.value <= 0xFFFF;
  return point.is_space() || is_invisible ? point.length : 0;
}

std::string_view trim_cell(std::string_view cell) {
  while (const std::size_t length = blank_length(cell)) cell.remove_prefix(length);
  while (!cell.empty()) {
    std::size_t last = cell.size() - 1;
    while (last > 0 && cell.size() - last < 4 && (cell[last] & 0xC0) == 0x80) --last;
    if (blank_length(cell.substr(last)) != cell.size() - last) break;
    cell = cell.substr(0, last);
  }
  return cell;
}

std::vector<std::string_view> visible_words(std::string_view text) {
  std::vector<std::string_view> words;
  while (!(text = trim_cell(text)).empty()) {
    std::size_t end = 1;
    while (end < text.size() && !CodePoint(text.substr(end)).is_space()) ++end;
    words.push_back(text.substr(0, end));
    text.remove_prefix(end);
  }
  return words;
}

std::string name_key(std::string_view name) {
  std::string key = is_ascii(name) || name.size() > kLongestNormalized
                        ? std::string(name)
                        : normalized(without_typesetting(name), 0);
  if (!trim(key).empty()) {
    const auto are_spaces = [](char a, char b) { return a == ' ' && b == ' '; };
    key.erase(std::unique(key.begin(), key.end(), are_spaces), key.end());
  }
  return key;
}

std::string spelling_among(const std::vector<std::string>& names, const std::string& typed) {
  if (std::ranges::count(names, typed) > 0) return typed;
  const auto alike = std::ranges::find(names, name_key(typed), name_key);
  return alike == names.end() ? typed : *alike;
}

std::size_t Spellings::number(std::string_view name) {
  const auto [place, is_new] = number_of_.try_emplace(name_key(name), names.size());
  if (is_new) names.emplace_back(name);
  if (first_merged_.empty() && names[place->second] != name) first_merged_ = names[place->second];
  return place->second;
}

std::vector<std::string> Spellings::remarks() const {
  std::vector<std::string> remarks;
  if (!first_merged_.empty()) {
    remarks.push_back(
        fmt::format("merged spellings that look alike, as of {}", quote(first_merged_)));
  }
  remarks.push_back(remark_on_alphabets());
  remarks.push_back(remark_on_twins(names, loose_key, ""));
  std::erase(remarks, "");
  return remarks;
}

std::string Spellings::remark_on_alphabets() const {
  if (std::ranges::all_of(names, is_ascii)) return {};
  return remark_on_twins(names, latin_key, ", since one has a Cyrillic or Greek letter");
}

}  // namespace rankwise::detail
