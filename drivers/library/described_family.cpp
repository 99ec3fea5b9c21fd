#include "drivers/library/described_family.hpp"

#include <algorithm>
#include <limits>

#include "engine/plugin/names.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using SharedDescription = std::shared_ptr<const rankwise::Description>;

// Lanes are chosen from the bounds, so a number outside them would be miscounted in silence.
void require_bounds(const rankwise::Description& description, ObjectView object,
                    std::string_view maker) {
  const auto within = [](rankwise::Bounds bounds, std::int64_t value) {
    return bounds.least <= value && value <= bounds.most;
  };
  if (within(description.length, std::ssize(object)) &&
      std::ranges::all_of(object, [&](Symbol x) { return within(description.numbers, x); })) {
    return;
  }
  std::string text;
  Spelling{}.write(object, text);
  fail("the family's {} gave {}, which is outside its .length or .numbers", maker, quote(text));
}

Object checked_unrank(const SharedDescription& description, const BigInt& rank) {
  Object object = description->unrank(rank);
  require_bounds(*description, object, "unrank");
  if (!description->contains(object)) {
    fail("the family's unrank and contains disagree at rank {}", rank.get_str());
  }
  return object;
}

BigInt checked_rank(const SharedDescription& description, ObjectView object) {
  BigInt rank = description->rank(object);
  if (rank < 0 || rank >= description->count) {
    fail("the family's rank gave {}, but must stay from 0 to below its count", rank.get_str());
  }
  return rank;
}

class DescribedSuccessor {
 public:
  DescribedSuccessor(SharedDescription description, const BigInt& rank)
      : description_(std::move(description)),
        rank_(rank),
        steps_left_(
            at_most(description_->count - rank - 1, std::numeric_limits<std::uint64_t>::max())),
        object_(checked_unrank(description_, rank)) {}

  ObjectView object() const { return object_; }

  bool next() {
    if (steps_left_ == 0) return false;
    --steps_left_;
    if (description_->next) {
      description_->next(object_);
      require_bounds(*description_, object_, "next");
    } else {
      object_ = checked_unrank(description_, ++rank_);
    }
    return true;
  }

 private:
  SharedDescription description_;
  BigInt rank_;  // kept up only without a successor
  std::uint64_t steps_left_;
  Object object_;
};

// Where lengths differ, the code is each number plus one, then zeros.
Coding padded_coding(Bounds length, Bounds numbers) {
  const auto longest = static_cast<std::size_t>(length.most);
  const auto largest = static_cast<Symbol>(numbers.most);
  if (length.least == length.most) return {.length = longest, .largest = largest};
  return {.length = longest,
          .largest = largest + 1,
          .encode =
              [longest](ObjectView object, Object& code) {
                code.assign(longest, 0);
                std::ranges::transform(object, code.begin(), [](Symbol x) { return x + 1; });
              },
          .decode =
              [](ObjectView code, Object& object) {
                object.assign(code.begin(), std::ranges::find(code, 0));
                for (Symbol& number : object) --number;
              }};
}

}  // namespace

Bounds symbol_bounds(rankwise::Bounds bounds, std::string_view field) {
  constexpr std::int64_t kLargest = std::numeric_limits<Symbol>::max() - 1;
  if (bounds.least < 0 || bounds.least > bounds.most || bounds.most > kLargest) {
    refuse("a description needs .{} = {{least, most}} with 0 <= least <= most <= {}", field,
           kLargest);
  }
  return {bounds.least, bounds.most};
}

Family described_family(rankwise::Description description) {
  if (!description.contains || !description.rank || !description.unrank) {
    refuse("a description needs .contains, .rank and .unrank");
  }
  if (description.count < 0) refuse("a description's .count must not be negative");
  const Bounds length = symbol_bounds(description.length, "length");
  const Bounds numbers = symbol_bounds(description.numbers, "numbers");
  const auto shared = std::make_shared<const rankwise::Description>(std::move(description));
  const Order order{.name = "rank",
                    .definition = "The order of the family's own ranks.",
                    .rank = std::bind_front(checked_rank, shared),
                    .unrank = std::bind_front(checked_unrank, shared),
                    .steps = {.cursor = [shared](const BigInt& rank) {
                      return std::make_unique<SuccessorCursor<DescribedSuccessor>>(
                          DescribedSuccessor(shared, rank));
                    }}};
  return {.count = [shared] { return shared->count; },
          .objection = [shared](ObjectView candidate) -> Objection {
            if (shared->contains(candidate)) return std::nullopt;
            return "it does not meet the family's definition";
          },
          .length = length,
          .numbers = numbers,
          .coding = padded_coding(length, numbers),
          .orders = {order},
          .forms = {spelled_form("numbers", "The object's numbers.")},
          .statistics = {}};
}

void add_described_statistic(Family& family, const rankwise::Statistic& statistic) {
  const std::string& name = statistic.name;
  require_expression_name(name, "statistic");
  if (!statistic.value) refuse("the statistic {} needs a .value", quote(name));
  if (statistic.bounds.least > statistic.bounds.most) {
    refuse("the statistic {} needs .bounds with least <= most", quote(name));
  }
  add_users_statistic(family, {.name = name,
                               .definition = statistic.definition,
                               .bounds = {statistic.bounds.least, statistic.bounds.most},
                               .of_object = statistic.value});
}

void require_expression_name(std::string_view name, std::string_view kind) {
  if (name.empty() || (name[0] >= '0' && name[0] <= '9') ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") != std::string_view::npos) {
    refuse("{} cannot name a {}; use a-z, _ and, after the first, digits", quote(name), kind);
  }
  if (is_reserved_word(name)) {
    refuse("{} cannot name a {}, since expressions use it; choose another", quote(name), kind);
  }
}

}  // namespace rankwise::detail
