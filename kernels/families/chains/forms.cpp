#include <algorithm>

#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/chains/chains.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::chains {
namespace {

constexpr Spelling kBits{"01"};

Object last_of(ObjectView string) {
  Object last;
  to_last(string, last);
  return last;
}

Object read_row(std::string_view text) {
  std::vector<std::string> strings;
  for (const std::string_view word : split(trim(text), ' ')) {
    if (!word.empty()) strings.emplace_back(word);
  }
  Object first = strings.empty() ? Object() : kBits.read(strings.front());
  // One string stands for its row.
  if (strings.size() == 1) return first_of(first);
  if (const Objection why = objection(first)) refuse("{}", *why);
  if (!first.empty() && length(first) != std::ssize(strings)) {
    refuse("the row of its first string has {} strings, not {}", length(first), strings.size());
  }
  std::string row;
  write_row(first, row);
  if (row != join(strings, " ")) refuse("the row of its first string is {}", quote(row));
  return first;
}

Form with_lines(Form form, Strings strings) {
  form.make_line_writer = [strings] { return string_lines(strings); };
  return form;
}

}  // namespace

// Each string is the first up to some free bit, and the last from there on.
void write_row(ObjectView first, std::string& text) {
  constexpr std::size_t kSlack = PackedList<char>::kSlackBytes;
  const std::size_t n = first.size();
  thread_local std::vector<char> ends;
  thread_local std::vector<std::size_t> places;
  ends.resize(2 * n + kSlack);
  places.resize(n + 1);
  char* const lowest = ends.data();
  char* const highest = lowest + n;
  std::size_t* const free = places.data();

  // A 0 is free if it takes the excess of 0s to a new height, so that height counts them.
  std::ptrdiff_t excess = 0;
  std::ptrdiff_t count = 0;
  for (std::size_t at = 0; at < n; ++at) {
    free[count] = at;
    excess += 1 - 2 * first[at];
    count = std::max(count, excess);
  }
  free[count] = n;
  std::ranges::transform(first, lowest, [](Symbol bit) { return static_cast<char>('0' + bit); });
  std::copy_n(lowest, n, highest);
  for (std::ptrdiff_t i = 0; i < count; ++i) highest[free[i]] = '1';

  append_written(text, (count + 1) * (n + 1) + kSlack, [=](char* out) {
    for (std::ptrdiff_t i = count; i >= 0; --i) {
      out = copy_in_blocks(lowest, free[i], out);
      out = copy_in_blocks(highest + free[i], n - free[i], out);
      *out++ = ' ';
    }
    return out - 1;
  });
}

std::vector<Form> forms() {
  return {
      with_lines(
          {.name = "row",
           .definition = "The row's strings, a space between. Any one of them may be given for it.",
           .write = write_row,
           .read = read_row},
          Strings::all),
      with_lines(spelled_form("first", "The row's first string.", kBits), Strings::first),
      with_lines(derived_form("last", "The row's last string.", last_of, first_of, kBits),
                 Strings::last)};
}

}  // namespace rankwise::detail::chains
