#include "engine/plugin/families.hpp"

#include <algorithm>
#include <utility>

#include <ranges>
#include "engine/merge/product.hpp"
#include "engine/plugin/family_tiles.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/methods/backtrack/searched.hpp"
#include "kernels/methods/backtrack/uncounted.hpp"
#include "kernels/methods/merging/diagram_order.hpp"
#include "kernels/methods/merging/path_counts.hpp"

namespace rankwise::detail {
namespace {

using SharedCode = std::shared_ptr<const FamilyCode>;

class StateTree final : public backtrack::SearchTree {
 public:
  explicit StateTree(SharedCode code) : states_(std::move(code)) {}

  Symbol candidate(ObjectView prefix, Symbol after) override {
    const std::size_t depth = prefix.size();
    if (after == backtrack::kNoCandidate) list_children(prefix);
    const Moves& children = levels_[depth].children;
    const std::size_t next = place_after(children, after);
    return next == children.size() ? backtrack::kNoCandidate : children.symbol(next);
  }

  bool place(ObjectView prefix, Symbol symbol) override {
    list_children(prefix);
    const std::size_t depth = prefix.size();
    const Moves& children = levels_[depth].children;
    const std::size_t place = place_after(children, symbol - 1);
    if (place == children.size() || children.symbol(place) != symbol) return false;
    levels_[depth].chosen = place;
    listed_ = depth + 1;
    return true;
  }

  void retract(ObjectView /*prefix*/, Symbol /*symbol*/) override {}

 private:
  struct Level {
    Moves children;
    std::size_t chosen = 0;
  };

  static std::size_t place_after(const Moves& children, Symbol after) {
    const auto places = std::views::iota(std::size_t{0}, children.size());
    const auto is_before = [&](std::size_t place) { return children.symbol(place) <= after; };
    return std::ranges::partition_point(places, is_before) - places.begin();
  }

  void list_children(ObjectView prefix) {
    const std::size_t depth = prefix.size();
    if (depth < listed_) return;
    if (levels_.size() == depth) levels_.emplace_back();
    const Level* const above = depth == 0 ? nullptr : &levels_[depth - 1];
    levels_[depth].children.clear();
    states_.expand(depth == 0 ? states_.code().root : above->children.target(above->chosen), false,
                   prefix, levels_[depth].children);
    listed_ = depth + 1;
  }

  FamilyStates states_;
  std::vector<Level> levels_;
  std::size_t listed_ = 0;  // the nodes above this depth have their children here
};

class StateMachine final : public Machine {
 public:
  explicit StateMachine(SharedCode code) : states_(std::move(code)) {}

  void start(KeyBuffer& state) override { state.append(states_.code().root); }
  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    moves.is_object = depth == states_.code().length;
    if (!moves.is_object) states_.expand(state, true, {}, moves);
  }

 private:
  FamilyStates states_;
};

SharedCode code_of(const plugin::detail::FamilyEntry& entry, const PluginContext& context) {
  constexpr Bounds kLengths{0, 10'000};
  constexpr Bounds kNumbers{0, INT32_MAX - 1};
  FamilyCode code{
      .entry = entry,
      .title = fmt::format("the family {} of the plugin {}",
                           quote(plugin_family_type(entry, {}).name), quote(context.file)),
      .root = std::string(entry.bytes, '\0')};
  std::int64_t length = 0;
  plugin::detail::Range numbers{};
  PluginCalls calls(code.title);
  const auto start = [&](plugin::detail::Fault& fault) {
    entry.start(context.parameter_list(), code.root.data(), length, numbers, fault);
  };
  if (!calls.succeed({}, start)) refuse("{} refuses these: {}", code.title, calls.take_cause());
  if (!kLengths.contains(length) || !kNumbers.contains(numbers.least) ||
      numbers.most > kNumbers.most) {
    refuse("{} must have a length from 0 to {}, and numbers from 0 to {}", code.title,
           kLengths.most, kNumbers.most);
  }
  code.length = length;
  code.numbers = {numbers.least, std::max(numbers.least, numbers.most)};
  return std::make_shared<const FamilyCode>(std::move(code));
}

Objection objection_to(const SharedCode& code, ObjectView word) {
  StateTree tree(code);
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (!tree.place(word.first(i), word[i]))
      return fmt::format("{} cannot stand at position {}", word[i], i + 1);
  }
  return std::nullopt;
}

BigInt count_in_tiles(const SharedCode& code) {
  const auto tiles = compiled_tiles(code);
  tiles->seek({}, {});
  BigInt count = 0;
  for (const StopFlag never = false; !tiles->is_done();)
    count += tiles->next(kTileLanes, never).size;
  return count;
}

void give_search(Family& family, const SharedCode& code, bool plainly) {
  // Few shards will do, since work is cut inside them, and every run must first find them.
  constexpr std::uint64_t kStepCost = 256;
  backtrack::Searched search =
      backtrack::searched([code](auto) { return StateTree(code); }, code->length,
                          code->numbers.spread() + 1, kStepCost);
  if (!plainly) search.use(std::bind_front(compiled_tiles, code));
  family.orders = {backtrack::without_mems(std::move(search.order))};
  family.count =
      computed_once<BigInt>(plainly ? search.count : std::bind_front(count_in_tiles, code));
}

// Its diagram is built when a rank is first needed, which `count` never does.
void give_ranks(Family& family, const SharedCode& code, const Allowance& allowance) {
  family.machines = {{.make = [code] { return std::make_unique<StateMachine>(code); },
                      .sequence = MachineType::Sequence::ascending,
                      .appends = true}};
  family.orders = {{.name = "lex", .definition = "Lexicographic."}};
  const auto too_many = [title = code->title](std::string_view cause) {
    refuse("{} has too many states: {}; raise --memory, or remove its simplify()", title, cause);
  };
  family.count = computed_once<BigInt>([=, machine = family.machines[0]] {
    const std::optional<BigInt> count = count_paths(machine, allowance.bytes);
    if (!count) too_many(fmt::format("they passed the memory of {} MB", allowance.bytes >> 20));
    return count.value_or(0);
  });
  const Lazy<Order> ranked([=, whole = family] {
    const Program nothing(whole);
    DiagramBuilder builder(
        automaton_of(Product::of(nothing, {.conditions = {}, .is_ranked = true})), false,
        {.bytes = allowance.bytes});
    try {
      while (!builder.is_done()) builder.advance();
    } catch (const CannotMerge& error) {
      too_many(error.what());
    }
    return diagram_order(whole, 0, std::make_shared<const Diagram>(builder.take()));
  });
  Order& order = family.orders[0];
  order.rank = [ranked](ObjectView object) { return ranked->rank(object); };
  order.unrank = [ranked](const BigInt& rank) { return ranked->unrank(rank); };
  order.steps.cursor = [ranked](const BigInt& rank) { return ranked->steps.cursor(rank); };
  order.tiles = [ranked] { return ranked->tiles(); };
  order.folded_tiles = [ranked] { return ranked->folded_tiles(); };
}

}  // namespace

FamilyType plugin_family_type(const plugin::detail::FamilyEntry& entry, const std::string& file) {
  FamilyType type{.name = entry.name,
                  .definition = fmt::format("From the plugin {}.", quote(file)),
                  .parameters = {},
                  .make = {},
                  .trials = {}};
  std::ranges::replace(type.name, '_', '-');
  for (const std::string_view name : split(entry.parameters, ',')) {
    if (trim(name).empty()) continue;
    type.parameters.push_back(
        {.name = std::string(trim(name)), .definition = "", .bounds = {0, INT32_MAX}});
  }
  return type;
}

Family plugin_family(const plugin::detail::FamilyEntry& entry, const PluginContext& context,
                     const Allowance& allowance, bool plainly) {
  const SharedCode code = code_of(entry, context);
  const auto length = static_cast<std::int64_t>(code->length);
  Family family{
      .count = {},
      .objection = std::bind_front(objection_to, code),
      .length = {length, length},
      .numbers = code->numbers,
      .coding = {.length = code->length, .largest = static_cast<Symbol>(code->numbers.most)},
      .orders = {},
      .forms = {spelled_form("numbers", "The object's numbers.")},
      .statistics = {}};
  if (entry.merges && !plainly) {
    give_ranks(family, code, allowance);
  } else {
    give_search(family, code, plainly);
  }
  return family;
}

}  // namespace rankwise::detail
