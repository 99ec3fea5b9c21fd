// A state of the product is a key of these parts, in this sequence:
//   - the residue of the expressions;
//   - the fold that spells x, and the last few numbers, while the residue needs them;
//   - each statistic's fold while anything needs it, and its sum so far while the residue does;
//   - the state of the family's machine.

#include <memory>
#include <utility>

#include <algorithm>
#include "engine/merge/product.hpp"
#include "engine/merge/residue.hpp"
#include "engine/merge/residue_steps.hpp"
#include "kernels/base/varints.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {
namespace {

std::int64_t wrapping_sum(std::int64_t a, std::uint64_t b) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) + b);
}

// One fold's part of a key, before and after a step.
class Strand {
 public:
  explicit Strand(const Product::Folded& folded) : folded_(folded), fold_(folded.make()) {}

  const Product::Folded& folded() const { return folded_; }
  bool is_alive() const { return is_alive_; }
  bool is_summed() const { return is_summed_; }

  void start() {
    next_.clear();
    fold_->start(next_);
  }

  void load(KeyView& key) {
    const std::uint64_t header = take_varint(key);
    is_alive_ = header != 0;
    is_summed_ = is_alive_ && header % 2 == 0;
    if (!is_alive_) return;
    own_ = key.substr(0, (header - 1) / 2);
    key.remove_prefix(own_.size());
    if (is_summed_) sum_ = take_signed(key);
  }

  std::int64_t step(const Move& move) {
    next_.clear();
    const std::int64_t addend = fold_->step(move, own_, next_);
    if (is_summed_) next_sum_ = plus(addend);
    return addend;
  }
  std::int64_t finish(std::size_t depth, KeyView state) {
    const std::int64_t addend = fold_->finish(depth, state, own_);
    if (is_summed_) next_sum_ = plus(addend);
    return addend;
  }
  std::int64_t sum() const { return next_sum_; }

  // Of the statistic after the step, within those that it has on the whole family.
  Bounds bounds(const Move& move, Bounds whole) {
    if (folded_.modulus != 0) return whole;
    Bounds own = fold_->rest(move.depth + 1, move.to, next_.view());
    if (__builtin_add_overflow(own.least, next_sum_, &own.least) ||
        __builtin_add_overflow(own.most, next_sum_, &own.most))
      return whole;
    own = {std::max(own.least, whole.least), std::min(own.most, whole.most)};
    return own.least <= own.most ? own : whole;
  }

  void store(KeyBuffer& key, bool is_alive, bool is_summed) const {
    put_varint(key, is_alive ? 2 * next_.size() + (is_summed ? 2 : 1) : 0);
    if (is_alive) key.append(next_.view());
    if (is_summed) put_signed(key, next_sum_);
  }

 private:
  std::int64_t plus(std::int64_t addend) const {
    const std::int64_t modulus = folded_.modulus;
    return modulus == 0 ? wrapping_sum(sum_, addend)
                        : (sum_ + addend % modulus + modulus) % modulus;
  }

  const Product::Folded& folded_;
  std::unique_ptr<PathFold> fold_;
  bool is_alive_ = false;
  bool is_summed_ = false;
  KeyView own_;
  std::int64_t sum_ = 0;
  KeyBuffer next_;
  std::int64_t next_sum_ = 0;
};

class ProductAutomaton final : public Automaton {
 public:
  explicit ProductAutomaton(std::shared_ptr<const Product> product)
      : shared_(std::move(product)),
        product_(*shared_),
        machine_(product_.machine.make()),
        stepping_(product_, false),
        ending_(product_, true),
        known_(product_.numbers),
        strands_(product_.folds.begin(), product_.folds.end()),
        last_numbers_(product_.numbers_from_end) {
    bool reads_numbers = false;
    for (Product::Index cell = 0; cell < product_.cells.size(); ++cell) {
      reads_numbers = reads_numbers || product_.cells[cell].last_index > 0;
      if (product_.cells[cell].from_end > 0) from_end_.push_back(cell);
    }
    if (reads_numbers && !product_.machine.appends) {
      spelling_.make = product_.machine.numbers;
      speller_ = std::make_unique<Strand>(spelling_);
    }
  }

  void start(KeyBuffer& state) override {
    if (has_residue_) put_varint(state, 0);
    if (speller_) {
      speller_->start();
      speller_->store(state, true, false);
    }
    for (std::size_t i = 0; i < last_numbers_.size(); ++i) put_signed(state, 0);
    for (Strand& strand : strands_) {
      strand.start();
      strand.store(state, true, strand.folded().cell.has_value());
    }
    machine_->start(state);
  }

  void expand(std::size_t depth, KeyView state, Successors& successors) override {
    if (has_residue_) residue_ = Residue::take(state);
    if (speller_) speller_->load(state);
    for (std::int64_t& number : last_numbers_) number = take_signed(state);
    for (Strand& strand : strands_) strand.load(state);
    moves_.clear();
    machine_->expand(depth, state, moves_);
    if (moves_.is_object) finish(depth, state, successors);
    is_loaded_ = false;
    remembers_ = has_residue_ && moves_.size() > 0 && known_.suits() &&
                 std::ranges::none_of(strands_, &Strand::is_summed);
    if (remembers_) {
      known_.open(depth, residue_);
    } else if (has_residue_ && moves_.size() > 0) {
      load_residue(depth);
    }
    for (std::size_t i = 0; i < moves_.size(); ++i)
      follow({depth, state, moves_.symbol(i), moves_.target(i)}, successors);
  }

 private:
  void follow(const Move& move, Successors& successors) {
    std::int64_t label = 0;
    for (Strand& strand : strands_) {
      if (!strand.is_alive()) continue;
      const Product::Folded& folded = strand.folded();
      label = wrapping_sum(label, folded.stride * strand.step(move));
      if (folded.cell && strand.is_summed())
        stepping_.set(*folded.cell, strand.bounds(move, product_.cells[*folded.cell].node.bounds));
    }
    KeyBuffer& key = successors.targets;
    if (has_residue_ && !store_residue(move, key)) return;
    for (const Strand& strand : strands_) {
      const Product::Folded& folded = strand.folded();
      const bool is_read = folded.cell && strand.is_summed() && stepping_.needs(*folded.cell);
      strand.store(key, is_read || folded.stride != 0, is_read);
    }
    key.append(move.to);
    successors.add(product_.is_ranked ? move.symbol : label);
  }

  void load_residue(std::size_t depth) {
    if (std::exchange(is_loaded_, true)) return;
    stepping_.prepare(static_cast<std::int64_t>(depth) + 1);
    stepping_.load(residue_);
    for (const Product::Index cell : from_end_)
      stepping_.set(cell, product_.cells[cell].node.bounds);
  }

  // Writes the next residue, unless no completion can match.
  ResidueSteps::Step step_residue(std::size_t depth, std::int64_t number, KeyBuffer& key) {
    ResidueSteps::Step* const known = remembers_ ? known_.by(number) : nullptr;
    if (known != nullptr && known->is_known) {
      if (known->is_alive) key.append(known_.residue_of(*known));
      return *known;
    }
    load_residue(depth);
    stepping_.evaluate(number);
    ResidueSteps::Step step{.is_known = true,
                            .is_alive = stepping_[product_.filter] != Reckoning{}};
    if (step.is_alive) {
      const std::size_t start = key.size();
      stepping_.store(key);
      step.needs_numbers = stepping_.needs_numbers();
      if (known != nullptr) step.residue = known_.keep(key.view(start));
    }
    if (known != nullptr) *known = step;
    return step;
  }

  // With the parts of the key that serve it. False if no completion can match.
  bool store_residue(const Move& move, KeyBuffer& key) {
    const bool spells = speller_ && speller_->is_alive();
    const std::int64_t number = spells ? speller_->step(move) : move.symbol;
    const ResidueSteps::Step step = step_residue(move.depth, number, key);
    if (!step.is_alive) return false;
    if (speller_) speller_->store(key, spells && step.needs_numbers, false);
    for (std::size_t i = 0; i < last_numbers_.size(); ++i)
      put_signed(key, !step.needs_numbers ? 0 : i == 0 ? number : last_numbers_[i - 1]);
    return true;
  }

  void finish(std::size_t depth, KeyView state, Successors& successors) {
    if (has_residue_) {
      ending_.prepare(static_cast<std::int64_t>(depth));
      ending_.load(residue_);
    }
    std::int64_t label = 0;
    for (Strand& strand : strands_) {
      if (!strand.is_alive()) continue;
      const Product::Folded& folded = strand.folded();
      label = wrapping_sum(label, folded.stride * strand.finish(depth, state));
      if (folded.cell && strand.is_summed())
        ending_.set(*folded.cell, {strand.sum(), strand.sum()});
    }
    if (!has_residue_) return successors.accept(label);
    for (const Product::Index cell : from_end_) {
      const std::int64_t number = last_numbers_[product_.cells[cell].from_end - 1];
      ending_.set(cell, {number, number});
    }
    ending_.evaluate(0);
    if (final_value(product_.filter) == 0) return;
    std::vector<std::int64_t> values;
    for (const Product::Column& column : product_.columns) {
      if (column.cell) values.push_back(final_value(*column.cell));
    }
    successors.accept(label, std::move(values));
  }

  std::int64_t final_value(Product::Index cell) const {
    if (!Residue::is_settled(ending_[cell]))
      throw CannotMerge("an expression has no value for some object");
    return ending_[cell].values.least;
  }

  std::shared_ptr<const Product> shared_;
  const Product& product_;
  // Without a filter there is one cell, the constant 1.
  const bool has_residue_ = product_.cells.size() > 1 || product_.cells[0].node.bounds.least != 1 ||
                            product_.cells[0].node.bounds.most != 1 || product_.cells[0].users > 1;
  std::unique_ptr<Machine> machine_;
  Residue stepping_;
  Residue ending_;
  ResidueSteps known_;
  KeyView residue_;  // of the state at hand
  bool is_loaded_ = false;
  bool remembers_ = false;
  std::vector<Strand> strands_;
  Product::Folded spelling_;
  std::unique_ptr<Strand> speller_;
  std::vector<Product::Index> from_end_;
  std::vector<std::int64_t> last_numbers_;  // the latest first
  Moves moves_;
};

}  // namespace

AutomatonMaker automaton_of(Product product) {
  return [shared = std::make_shared<const Product>(std::move(product))] {
    return std::make_unique<ProductAutomaton>(shared);
  };
}

}  // namespace rankwise::detail
