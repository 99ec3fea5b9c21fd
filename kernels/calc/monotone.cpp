// Hansel's method (Knuth, section 7.2.1.6, Algorithm H). Element e of a set is bit e - 1.
//
// The Christmas tree pattern divides the sets into chains, along each of which a monotone function
// turns true at most once. Earlier chains leave at most two sets of a chain in doubt. For n = 2 the
// chains are {1}, and {} < {2} < {1, 2}. If {1} is true then so is {1, 2}, and if it is false then
// so is {}.

#include <fmt/format.h>

#include <array>
#include <bit>
#include <rankwise/algebra.hpp>

namespace rankwise::calc {
namespace hansel {
namespace {

constexpr int kMostElements = 30;

using Set = std::uint32_t;
using Chain = std::vector<Set>;

// A bit for each set.
struct SetTable {
  explicit SetTable(int n) : words(((std::size_t{1} << n) + 63) / 64) {}

  bool has(Set set) const { return (words[set / 64] >> set % 64 & 1) != 0; }
  void add(Set set) { words[set / 64] |= std::uint64_t{1} << set % 64; }

  std::vector<std::uint64_t> words;
};

class Learner {
 public:
  Learner(int n, const std::function<bool(ObjectView)>& predicate)
      : n_(n), predicate_(predicate), true_(n), evaluated_(n), chains_(n + 1) {
    chains_.front() = {0};
    learn_rows_from(0);
  }

  std::uint64_t evaluations() const { return evaluations_; }

  void require_monotone() {
    for (Set word = 0; word < true_.words.size(); ++word) {
      const std::uint64_t faults = just_above_true(word) & ~true_.words[word];
      if (faults != 0) refuse_false_set(word * 64 + std::countr_zero(faults));
    }
  }

  void visit_minimal(const std::function<void(ObjectView)>& visit) {
    for (Set word = 0; word < true_.words.size(); ++word) {
      std::uint64_t minimal = true_.words[word] & ~just_above_true(word);
      for (; minimal != 0; minimal &= minimal - 1) {
        visit(elements_of(word * 64 + std::countr_zero(minimal)));
      }
    }
  }

 private:
  // A row of the Christmas tree pattern gives two of the next order: itself without its first set,
  // and then that set followed by all of them with the new element.
  void learn_rows_from(int order) {
    const Chain& chain = chains_[order];
    if (order == n_) return learn_row(chain);
    Chain& next = chains_[order + 1];
    next.assign(chain.begin() + 1, chain.end());
    if (!next.empty()) learn_rows_from(order + 1);
    next.assign(1, chain.front());
    for (const Set set : chain) next.push_back(set | Set{1} << order);
    learn_rows_from(order + 1);
  }

  // The sets before `low` are false, and those after `high` true. The other set between a set's two
  // neighbours lies in an earlier row, and its value settles one of them.
  void learn_row(const Chain& chain) {
    std::size_t low = 0;
    std::size_t high = chain.size() - 1;
    while (high > low + 1) {
      const std::size_t middle = (low + high) / 2;
      (true_.has(chain[middle - 1] ^ chain[middle] ^ chain[middle + 1]) ? high : low) = middle;
    }
    while (low <= high && !evaluate(chain[low])) ++low;
    for (; low < chain.size(); ++low) true_.add(chain[low]);
  }

  bool evaluate(Set set) {
    ++evaluations_;
    evaluated_.add(set);
    return predicate_(elements_of(set));
  }

  ObjectView elements_of(Set set) {
    std::size_t size = 0;
    for (; set != 0; set &= set - 1) elements_[size++] = std::countr_zero(set) + 1;
    return {elements_.data(), size};
  }

  // Which sets of this word are a true set and one element more.
  std::uint64_t just_above_true(Set word) const {
    constexpr std::array<std::uint64_t, 6> kSetsWithout = {0x5555555555555555, 0x3333333333333333,
                                                           0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                                           0x0000ffff0000ffff, 0x00000000ffffffff};
    std::uint64_t above = 0;
    for (int bit = 0; bit < n_ && bit < std::ssize(kSetsWithout); ++bit) {
      above |= (true_.words[word] & kSetsWithout[bit]) << (1 << bit);
    }
    for (Set rest = word; rest != 0; rest &= rest - 1) above |= true_.words[word ^ (rest & -rest)];
    return above;
  }

  // It lies above a true set. Both values may be inferred, but each goes back to an evaluation: of
  // a true set further down, and of a false one further up.
  [[noreturn]] void refuse_false_set(Set set) {
    Set lower = set;
    while (!evaluated_.has(lower) || !true_.has(lower)) lower = (lower - 1) & set;
    Set upper = set;
    while (!evaluated_.has(upper) || true_.has(upper)) upper = (upper + 1) | set;
    const auto text_of = [&](Set one) {
      std::string text;
      for (const int element : elements_of(one)) {
        text += (text.empty() ? "" : ", ") + std::to_string(element);
      }
      return "{" + text + "}";
    };
    throw Error(fmt::format("the function is not monotone: it is true of {}, but false of {}",
                            text_of(lower), text_of(upper)));
  }

  int n_;
  const std::function<bool(ObjectView)>& predicate_;
  SetTable true_;
  SetTable evaluated_;
  std::vector<Chain> chains_;  // the current row of each order
  std::array<std::int32_t, kMostElements> elements_{};
  std::uint64_t evaluations_ = 0;
};

}  // namespace
}  // namespace hansel

std::uint64_t learn_monotone(int n, const std::function<bool(ObjectView set)>& predicate,
                             const std::function<void(ObjectView set)>& visit_minimal) {
  if (n < 0 || n > hansel::kMostElements) {
    throw Error(fmt::format("the number of elements must be from 0 to {}, not {}",
                            hansel::kMostElements, n));
  }
  hansel::Learner learner(n, predicate);
  learner.require_monotone();
  learner.visit_minimal(visit_minimal);
  return learner.evaluations();
}

}  // namespace rankwise::calc
