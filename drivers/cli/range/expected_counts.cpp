#include "drivers/cli/range/expected_counts.hpp"

#include <utility>

#include "drivers/cli/output/streams.hpp"
#include "drivers/input/b_file.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

std::string sizes_text(const IntervalSet& sizes) {
  std::vector<std::string> parts;
  for (const auto& [from, to] : sizes.intervals())
    parts.push_back(from.get_str() + (to == from + 1 ? "" : ".." + BigInt(to - 1).get_str()));
  return join(parts, ", ");
}

}  // namespace

ExpectedCounts::ExpectedCounts(const Request& request, std::string column, const Interval& sizes)
    : column_(std::move(column)) {
  if (request.has("offset"))
    offset_ = parse_integer(request.text("offset"), "--offset", INT64_MIN, INT64_MAX);
  const Text text = Text::read(request.text("expect"));
  name_ = text.place(0);
  terms_ = read_b_file(text);
  note(b_file_summary(text, terms_));
  for (const auto& [index, term] : terms_) {
    const BigInt size = index - offset_;
    if (sizes.from <= size && size < sizes.to) compared_.add(Interval{size, size + 1});
  }
  missing_ = compared_.gaps_in(sizes);
  if (compared_.empty()) {
    text.refuse_at(0,
                   "it has none of these sizes, so nothing would be compared (its first index is "
                   "{}, and its last {}); change the range, or shift the index with --offset D",
                   terms_.begin()->first.get_str(), terms_.rbegin()->first.get_str());
  }
}

void ExpectedCounts::check(const BigInt& size, const TextTable& table) const {
  const auto term = terms_.find(size + offset_);
  if (term == terms_.end()) return;
  BigInt count = 0;
  for (const std::string& row : table.rows)
    count += parse_natural(table.cells(row)[table.key_columns()], "a count");
  if (count == term->second) return;
  std::string hint;
  for (const int shift : {2, -2, 1, -1}) {
    if (const auto near = terms_.find(term->first + shift);
        near != terms_.end() && near->second == count) {
      hint = fmt::format("; index {} has that count, as --offset {} would expect",
                         near->first.get_str(), BigInt(offset_ + shift).get_str());
    }
  }
  fail("{} = {}: the count is {}, but {} has {} at index {}{}", column_, size.get_str(),
       count.get_str(), name_, term->second.get_str(), term->first.get_str(), hint);
}

void ExpectedCounts::conclude() const {
  note(fmt::format("{} agrees on {}: {} = {}", name_, counted(compared_.size(), "size"), column_,
                   sizes_text(compared_)));
  if (missing_.empty()) return;
  complain(fmt::format("warning: {} has no term for {} = {}, so that was not compared", name_,
                       column_, sizes_text(missing_)));
}

}  // namespace rankwise::detail
