#include <algorithm>
#include <rankwise/backtrack.hpp>

#include "drivers/library/described_family.hpp"
#include "drivers/library/stretch.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/methods/backtrack/searched.hpp"
#include "kernels/methods/backtrack/uncounted.hpp"

namespace rankwise {
namespace detail {
namespace {

constexpr std::int64_t kLongestBacktrack = 10'000'000;

class DescribedTree final : public backtrack::SearchTree {
 public:
  explicit DescribedTree(std::shared_ptr<const Backtrack> description)
      : description_(std::move(description)), lists_(description_->length) {}

  Symbol candidate(ObjectView prefix, Symbol after) override {
    const Object& list = after == backtrack::kNoCandidate ? ask(prefix) : lists_[prefix.size()];
    const auto next = std::ranges::upper_bound(list, after);
    return next == list.end() ? backtrack::kNoCandidate : *next;
  }
  bool place(ObjectView, Symbol) override { return true; }
  void retract(ObjectView, Symbol) override {}

  // Asks only about prefixes that the description itself allows.
  Objection objection(ObjectView word) {
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (!std::ranges::binary_search(ask(word.first(i)), word[i])) {
        return fmt::format("{} is no candidate for position {}", word[i], i + 1);
      }
    }
    return std::nullopt;
  }

 private:
  const Object& ask(ObjectView prefix) {
    Object& list = lists_[prefix.size()];
    list.clear();
    description_->candidates(prefix, list);
    if (!std::ranges::is_sorted(list)) std::ranges::sort(list);
    const auto [least, most] = description_->numbers;
    if (!list.empty() && (list.front() < least || list.back() > most)) {
      fail("the family's candidates gave {}, which is outside its .numbers",
           list.front() < least ? list.front() : list.back());
    }
    return list;
  }

  std::shared_ptr<const Backtrack> description_;
  std::vector<Object> lists_;  // for each position
};

}  // namespace

Family backtracked_family(Backtrack description) {
  if (!description.candidates) refuse("a description needs .candidates");
  const std::int64_t length = description.length;
  if (length < 0 || length > kLongestBacktrack) {
    refuse("a description needs a .length from 0 to {}", kLongestBacktrack);
  }
  const Bounds numbers = symbol_bounds(description.numbers, "numbers");
  const auto shared = std::make_shared<const Backtrack>(std::move(description));
  backtrack::Searched search = backtrack::searched([shared](auto) { return DescribedTree(shared); },
                                                   length, numbers.spread() + 1);
  const Lazy<BigInt> count(search.count);
  return {.count = [count] { return *count; },
          .objection = [shared](ObjectView word) { return DescribedTree(shared).objection(word); },
          .length = {length, length},
          .numbers = numbers,
          .coding = {.length = static_cast<std::size_t>(length),
                     .largest = static_cast<Symbol>(numbers.most)},
          .orders = {backtrack::without_mems(std::move(search.order))},
          .forms = {spelled_form("numbers", "The object's numbers.")},
          .statistics = {},
          .name = kUnnamedFamily};
}

}  // namespace detail

Family backtrack(Backtrack description) {
  return detail::with_public_errors([&] {
    const auto made =
        std::make_shared<const detail::Family>(detail::backtracked_family(std::move(description)));
    return Family({made, &made->order()});
  });
}

}  // namespace rankwise
