// Lexicographic (NEXKSB), colexicographic and revolving-door (NXKSRD) order of k-subsets.

#include <algorithm>

#include <array>
#include "kernels/families/subsets/ramps.hpp"
#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::subsets {
namespace {

// The next element is any above the last that leaves room for the rest.
struct ElementGraph {
  struct State {
    Symbol remaining;
    Symbol last;
    auto operator<=>(const State&) const = default;
  };

  // Without nesting, for sets that leave out few elements.
  static constexpr std::size_t deepest_tail = kDeepestSparseTail;

  Choice choice;

  State start() const { return {choice.k, 0}; }
  std::size_t degree(State state) const { return choice.n - state.last - state.remaining + 1; }
  static Edge<State> edge(State state, std::size_t index) {
    const Symbol element = state.last + 1 + static_cast<Symbol>(index);
    return {element, {state.remaining - 1, element}};
  }
};

struct NestedElementGraph : ElementGraph {
  static std::size_t edge_index(State state, Symbol element) { return element - state.last - 1; }
  State widest(std::size_t remaining) const {
    return {static_cast<Symbol>(remaining), choice.k - static_cast<Symbol>(remaining)};
  }
};

// The elements, and then a sentinel, n + 1.
template <class Storage>
class Combination {
 public:
  Combination(Choice choice, ObjectView set) : choice_(choice), set_(choice.k + 1, choice.n + 1) {
    std::ranges::copy(set, set_.data());
  }

  ObjectView object() const { return {set_.data(), set_.size() - 1}; }

  // For RampWalk.
  static constexpr std::array kSlopes = {1};
  Symbol room_to_rise() const { return set_[1] - set_[0] - 1; }

 protected:
  Choice choice_;
  ArrayIn<Storage, Symbol> set_;
};

// The last element that can rise does, and those after it close up.
template <class Storage>
class LexSuccessor : public Combination<Storage> {
 public:
  using Combination<Storage>::Combination;

  bool next() {
    const auto [n, k] = this->choice_;
    for (Symbol i = k - 1; i >= 0; --i) {
      Symbol element = this->set_[i];
      if (element > n - k + i) continue;
      for (; i < k; ++i) this->set_[i] = ++element;
      return true;
    }
    return false;
  }
};

// The first element that can rise does, and those before it fall to the bottom.
template <class Storage>
class ColexSuccessor : public Combination<Storage> {
 public:
  using Combination<Storage>::Combination;

  bool next() {
    Symbol raised = this->set_[0] + 1;
    for (Symbol i = 0; i < this->choice_.k; ++i, ++raised) {
      if (raised == this->set_[i + 1]) continue;
      this->set_[i] = raised;
      for (; i > 0; --i) this->set_[i - 1] = i;
      return true;
    }
    return false;
  }

  static bool is_falling() { return false; }
  Symbol ramp() const { return this->room_to_rise(); }
  void leap(Symbol steps) { this->set_[0] += steps; }
};

// The largest element rises, the next falls, and so on by turns. The first that can move does.
// Those before it have ended their own list, and differ in one element from the start of the next.
template <class Storage>
class RevolvingDoor : public Combination<Storage> {
 public:
  using Combination<Storage>::Combination;

  bool next() {
    const Symbol k = this->choice_.k;
    for (Symbol i = 0; i < k; ++i) {
      const Symbol element = this->set_[i];
      const bool rising = (k - i) % 2 == 1;
      if (rising ? element + 1 == this->set_[i + 1] : element == i + 1) continue;
      const Symbol moved = rising ? element + 1 : element - 1;
      this->set_[i] = moved;
      if (i == 0) {
        change_ = {.removed = element, .added = moved};
      } else {
        this->set_[i - 1] = rising ? element : i;
        change_ = {.removed = rising ? i : element, .added = rising ? moved : i};
      }
      return true;
    }
    return false;
  }

  Change change() const { return change_; }

  bool is_falling() const { return this->choice_.k % 2 == 0; }
  Symbol ramp() const { return is_falling() ? this->set_[0] - 1 : this->room_to_rise(); }
  void leap(Symbol steps) { this->set_[0] += is_falling() ? -steps : steps; }

 private:
  Change change_;
};

}  // namespace

std::vector<Order> combination_orders(Choice choice, const Coding& coding) {
  const Order lex{.name = "lex",
                  .definition = "Lexicographic in the elements (NEXKSB).",
                  .rank = std::bind_front(&Choice::lex_rank, choice),
                  .unrank = std::bind_front(&Choice::lex_unrank, choice)};
  const Order colex{.name = "colex",
                    .definition = "By the largest element, then the next largest, and so on.",
                    .rank = std::bind_front(&Choice::rank, choice, Nesting::plain),
                    .unrank = std::bind_front(&Choice::unrank, choice, Nesting::plain)};
  const Order revolving_door{
      .name = "revolving-door",
      .definition =
          "The sets without N, then those with it in reverse (NXKSRD): each step "
          "exchanges one element.",
      .rank = std::bind_front(&Choice::rank, choice, Nesting::reversed),
      .unrank = std::bind_front(&Choice::unrank, choice, Nesting::reversed)};
  const Order stepped = with_successor<LexSuccessor>(choice, lex);
  const Symbol left_out = choice.n - choice.k;
  const bool is_sparse =
      left_out >= 0 && left_out <= kFewChoices && choice.k > Symbol{2 * kDeepestTail};
  return {is_sparse ? graph_order(stepped, ElementGraph{choice}, coding)
                    : graph_order(stepped, NestedElementGraph{{choice}}, coding),
          with_successor<ColexSuccessor>(choice, colex),
          with_successor<RevolvingDoor>(choice, revolving_door), combinations_in_cool_lex(choice)};
}

Symbol low_window(Symbol n, std::optional<Symbol> k, double objects) {
  const std::vector<double> words =
      words_by_length(Object{k.value_or(n), std::max(n - k.value_or(0), 0)});
  return static_cast<Symbol>(
      widest_window(n, objects, [&](std::size_t bits) { return words[bits]; }));
}

// The low elements take all their choices, forwards or backwards.
void replay_nested_combinations(Family& family, Choice choice) {
  const auto with = [choice](auto cursor_at) {
    return [=](double objects) {
      return RunRule{
          .split = std::bind_front(split_low_elements, low_window(choice.n, choice.k, objects)),
          .cursor_at = cursor_at};
    };
  };
  replay_runs(family, "colex", with(cursor_from_object<ColexSuccessor<PlainStorage>>(choice)));
  replay_runs(family, "revolving-door",
              with(cursor_from_object<RevolvingDoor<PlainStorage>>(choice)));
  leap_ramps(family, "colex",
             [=](const Object& set) { return ColexSuccessor<PlainStorage>(choice, set); });
  leap_ramps(family, "revolving-door",
             [=](const Object& set) { return RevolvingDoor<PlainStorage>(choice, set); });
}

}  // namespace rankwise::detail::subsets
