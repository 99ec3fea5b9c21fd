#include "drivers/input/numerals.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>

#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kMostExponentDigits = 3;

bool take(std::string_view& text, std::initializer_list<std::string_view> choices) {
  const auto* const found =
      std::ranges::find_if(choices, [&](std::string_view one) { return text.starts_with(one); });
  if (found != choices.end()) text.remove_prefix(found->size());
  return found != choices.end();
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_minus(std::string_view& text) {
  return !take(text, {"+"}) && take(text, {"-", "\u2212", "\u2013"});
}

// With `mark` before the decimals, the other of point and comma may group thousands.
std::optional<mpq_class> value_with(std::string_view text, std::string_view mark) {
  const bool negative = take_minus(text);
  std::string digits(take_digits(text));
  if (!digits.empty() && digits.size() <= 3 && digits.front() != '0') {
    while (take(text, {mark == "." ? "," : ".", " ", "'", "\u2019", "\u00A0", "\u202F"})) {
      const std::string_view group = take_digits(text);
      if (group.size() != 3) return std::nullopt;
      digits += group;
    }
  }
  const std::string_view decimals = take(text, {mark}) ? take_digits(text) : "";
  digits += decimals;
  long exponent = -std::ssize(decimals);
  if (take(text, {"e", "E"})) {
    const bool down = take_minus(text);
    const std::string power(take_digits(text));
    if (power.empty() || power.size() > kMostExponentDigits) return std::nullopt;
    exponent += down ? -std::stol(power) : std::stol(power);
  }
  if (digits.empty() || !text.empty()) return std::nullopt;

  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::abs(exponent));
  mpq_class value(mpz_class(digits, 10) * (negative ? -1 : 1));
  return exponent < 0 ? value /= scale : value *= scale;
}

// Julia writes 3//4.
std::optional<mpq_class> fraction_in(std::string_view text) {
  const bool negative = take_minus(text);
  const std::string above(take_digits(text));
  if (above.empty() || !take(text, {"//", "/", " / ", "\u2044"})) return std::nullopt;
  const std::string below(take_digits(text));
  if (!text.empty() || below.find_first_not_of('0') == below.npos) return std::nullopt;
  return mpq_class(mpz_class(above, 10) * (negative ? -1 : 1)) / mpz_class(below, 10);
}

// As many as can be read from the start.
std::vector<mpq_class> values_with(const std::vector<Numeral>& numerals, std::string_view mark) {
  std::vector<mpq_class> values;
  for (const Numeral& numeral : numerals) {
    std::optional<mpq_class> value = value_with(numeral.text, mark);
    if (!value) value = fraction_in(numeral.text);
    if (!value) break;
    values.push_back(std::move(*value));
  }
  return values;
}

}  // namespace

bool is_numeral(std::string_view text) {
  return is_integer(text) || value_with(text, ".") || value_with(text, ",");
}

bool is_number(std::string_view text) { return is_numeral(text) || fraction_in(text); }

std::vector<mpq_class> values_of(const std::vector<Numeral>& numerals, char separator,
                                 const Text& source) {
  std::vector<mpq_class> by_point = values_with(numerals, ".");
  std::vector<mpq_class> by_comma = values_with(numerals, ",");
  if (const std::size_t good = std::max(by_point.size(), by_comma.size()); good < numerals.size()) {
    const auto& [line, text] = numerals[good];
    source.refuse_at(line, "{} {}", quote(text),
                     is_numeral(text) ? "marks its decimals unlike the numbers above; use one way"
                                      : "is not a number");
  }
  if (by_point.size() != by_comma.size()) {
    return std::move(by_point.size() > by_comma.size() ? by_point : by_comma);
  }

  const auto doubtful = std::ranges::mismatch(by_point, by_comma).in1 - by_point.begin();
  if (doubtful == std::ssize(numerals) || separator == ',') return by_point;
  // Programs write 1.250 with a point. But nobody writes 1.000 for one beside a plain 7.
  const auto& [line, text] = numerals[doubtful];
  const auto has_point = [](const Numeral& one) { return one.text.find('.') != one.text.npos; };
  if (separator == ';' || !has_point(numerals[doubtful]) ||
      (text.ends_with('0') && !std::ranges::all_of(numerals, has_point))) {
    source.refuse_at(line,
                     "{} may have thousands or decimals; save the numbers without thousands "
                     "separators, or with four decimals",
                     quote(text));
  }
  return by_point;
}

std::vector<mpz_class> integers_of(const std::vector<Numeral>& numerals, char separator,
                                   const Text& source) {
  std::vector<mpz_class> integers;
  for (const mpq_class& value : values_of(numerals, separator, source)) {
    const auto& [line, text] = numerals[integers.size()];
    if (value.get_den() != 1) {
      source.refuse_at(line,
                       "{} is not an integer; multiply all the numbers by a common denominator",
                       quote(text));
    }
    integers.push_back(value.get_num());
  }
  return integers;
}

bool is_integer(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

std::optional<double> real_in(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  return error == std::errc{} && end == last ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> natural_in(std::string_view text) {
  std::int64_t value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  return error == std::errc{} && end == last && value >= 0 ? std::optional(value) : std::nullopt;
}

}  // namespace rankwise::detail
