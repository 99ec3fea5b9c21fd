#include "engine/expression/evaluator.hpp"

#include <algorithm>
#include <vector>

#include "engine/expression/array_column.hpp"
#include "engine/expression/calculator.hpp"
#include "engine/expression/users_function.hpp"

namespace rankwise::detail {
namespace {

using expression::Id;
using expression::Node;
using expression::Operand;
using expression::Operation;

// One object on its own takes about as long as this many lanes of a simple fold,
constexpr std::size_t kFoldLanesPerObject = 2048;
// or as putting this many whole objects into rows.
constexpr std::size_t kEncodingsPerObject = 2;
// Objects are unpacked in batches that stay in the L1 cache.
constexpr std::int64_t kSymbolsInBatch = 2048;
// For fewer lanes than this, decoding a whole table of tails might not pay.
constexpr std::size_t kSmallestBatch = 8;

// A byte for each lane, allocated on first use.
class Flags {
 public:
  std::uint8_t* get() {
    if (memory_.bytes() == 0) memory_ = LaneMemory(kTileLanes);
    return memory_.as<std::uint8_t>();
  }

 private:
  LaneMemory memory_;
};

// What one thread knows of one node. Tiles are numbered from 1, so opening one resets nothing.
struct Slot {
  BatchFunction batch_function = {};
  std::uint64_t complete_in = 0;  // the tile in which every lane has its value
  std::uint64_t partial_in = 0;   // the tile in which the `known` lanes have theirs
  Flags known = {};
  Flags undecided = {};  // by a connective's left operand

  std::uint64_t selected_in = 0;
  Selection selection = {};
  Flags selected = {};
};

}  // namespace

class Evaluator::State {
 public:
  explicit State(const Program::Graph& graph)
      : graph_(graph),
        nodes_(graph.nodes()),
        reader_(graph.family().coding),
        calculator_(graph),
        slots_(nodes_.size()),
        arrays_(graph.arrays().size()) {}

  void open(const Tile& tile) {
    reader_.open(tile);
    size_ = tile.size;
    calculator_.set_size(size_);
    ++tile_;
    pending_.clear();
  }

  void shorten(std::size_t size) {
    Tile tile = reader_.tile();
    size_ = tile.size = size;
    calculator_.set_size(size_);
    reader_.open(tile);
    pending_.clear();
    for (Slot& slot : slots_) slot.selected_in = 0;
  }

  TileReader& reader() { return reader_; }

  Selection select(Id id) {
    Slot& slot = slots_[id];
    if (slot.selected_in != tile_) {
      const Selection all = Selection::everything(size_);
      const auto* const flags = column(id, all).lanes<std::uint8_t>();
      slot.selection = passes_.choose(nodes_[id].is_flag() ? flags : calculator_.nonzero(id), true,
                                      all, slot.selected.get());
      slot.selected_in = tile_;
    }
    return slot.selection;
  }

  const Column& column(Id id, const Selection& wanted) {
    require(id, wanted);
    return storage(id);
  }

  const ArrayColumn& arrays(std::size_t index, const Selection& wanted) {
    std::unique_ptr<ArrayColumn>& column = arrays_[index];
    if (!column) column = std::make_unique<ArrayColumn>(graph_.arrays()[index], graph_.family());
    column->require(reader_, tile_, wanted);
    return *column;
  }

 private:
  Column& storage(Id id) { return calculator_.storage(id); }

  bool is_complete(Id id) const {
    return slots_[id].complete_in == tile_ || nodes_[id].is_constant();
  }

  // The wanted lanes of an incomplete node that have no value yet. Valid until the next call.
  Selection missing(Id id, const Selection& wanted) {
    Slot& slot = slots_[id];
    if (slot.partial_in != tile_) return wanted;
    return passes_.choose(slot.known.get(), false, wanted, missing_.get());
  }

  void require(Id root, const Selection& wanted) {
    const std::size_t base = pending_.size();
    for (Id id = root; !is_complete(id) && missing(id, wanted).count > 0; id = nodes_[id].left) {
      pending_.push_back(id);
      if (!has_left(nodes_[id].operation)) break;
    }
    while (pending_.size() > base) {
      const Id id = pending_.back();
      pending_.pop_back();
      // A right operand further down may have needed this node too.
      if (is_complete(id)) continue;
      if (compute(id, wanted) || wanted.is_everything()) {
        slots_[id].complete_in = tile_;
      } else {
        remember(slots_[id], wanted);
      }
    }
  }

  void remember(Slot& slot, const Selection& lanes) {
    std::uint8_t* const known = slot.known.get();
    const Operand before = {slot.partial_in == tile_ ? known : nullptr};
    passes_.binary({Operation::either, LaneWidth::one, before, {lanes.flags}}, size_, known);
    slot.partial_in = tile_;
  }

  // The left operand has the wanted lanes. Returns whether all the other lanes got values too.
  bool compute(Id id, const Selection& wanted) {
    const Node& node = nodes_[id];
    if (node.operation == Operation::statistic) return compute_statistic(id, missing(id, wanted));
    if (node.operation == Operation::all_different) return compute_all_different(id, wanted);
    if (node.operation == Operation::element) return read_array(id, missing(id, wanted));
    if (!has_right(node.operation)) return read_objects(id, missing(id, wanted));

    if (is_connective(node.operation)) {
      require(node.right, passes_.choose(storage(node.left).lanes<std::uint8_t>(),
                                         deciding_value(node.operation) == 0, wanted,
                                         slots_[id].undecided.get()));
    } else {
      require(node.right, wanted);
    }
    if (!calculator_.plan(id).in_vectors ||
        (node.may_fail &&
         has_zero(node.operation == Operation::if_any ? node.left : node.right, wanted))) {
      calculator_.calculate_checked(id, missing(id, wanted));
      return false;
    }
    calculator_.calculate(id);
    return !node.may_fail && is_complete(node.left) && is_complete(node.right);
  }

  bool compute_statistic(Id id, const Selection& wanted) {
    const Statistic& statistic = graph_.statistic_of(nodes_[id]);
    TileDecoder* const decoder = reader_.tile().decoder;
    if (decoder != nullptr && decoder->compute(statistic, storage(id))) return true;
    if (statistic.is_users || statistic.make_batch_function) {
      compute_users_statistic(id, statistic, wanted);
      return false;
    }
    const bool few = reader_.tile().tails == nullptr
                         ? wanted.count * kEncodingsPerObject < size_
                         : wanted.count * kFoldLanesPerObject < size_ * statistic.cost;
    const bool suits =
        reader_.suits_vectors() || (statistic.takes_any_depth && reader_.tile().tails != nullptr);
    if (calculator_.plan(id).in_vectors && suits && !few) {
      statistic.of_tile(reader_.coded(), storage(id));
      return true;
    }
    fill_from_objects(id, wanted, [&statistic](Lane, ObjectView object) {
      return expression::checked_value(statistic, object);
    });
    return false;
  }

  void compute_users_statistic(Id id, const Statistic& statistic, const Selection& wanted) {
    Slot& slot = slots_[id];
    if (!slot.batch_function) {
      slot.batch_function = statistic.make_batch_function
                                ? statistic.make_batch_function()
                                : object_by_object(statistic, graph_.family());
    }
    Watch& watch = Watch::current();
    watch.begin_statistic();
    try {
      slot.batch_function(reader_, wanted, storage(id));
    } catch (const TileCut&) {
      // The lanes that lack a value are about to be dropped.
      if (wanted.is_everything()) {
        slot.complete_in = tile_;
      } else {
        remember(slot, wanted);
      }
      throw;
    }
    watch.end_statistic();
  }

  bool compute_all_different(Id id, const Selection& wanted) {
    for (const auto& [guard, value] : graph_.terms_of(nodes_[id])) {
      require(guard, wanted);
      require(value, passes_.choose(storage(guard).lanes<std::uint8_t>(), true, wanted,
                                    slots_[id].undecided.get()));
    }
    return calculator_.all_different(id, wanted) && wanted.is_everything();
  }

  // len(x) and x[...].
  bool read_objects(Id id, const Selection& wanted) {
    const Node& node = nodes_[id];
    // Without a frame, the reader's columns decode every object.
    const bool all_lanes = reader_.is_framed() || wanted.is_everything();
    if (node.operation == Operation::length) {
      if (all_lanes) {
        reader_.lengths(storage(id));
      } else {
        fill_from_objects(id, wanted, [](Lane, ObjectView object) { return std::ssize(object); });
      }
      return all_lanes;
    }
    const Node& position = nodes_[node.left];
    if (all_lanes && position.is_constant()) {
      reader_.numbers_at(static_cast<std::size_t>(position.bounds.least - 1), storage(id));
      return true;
    }
    fill_from_objects(id, wanted, [&positions = storage(node.left)](Lane lane, ObjectView object) {
      return expression::number_at(object, positions.get(lane));
    });
    return false;
  }

  bool read_array(Id id, const Selection& wanted) {
    const ArrayColumn& source = arrays(nodes_[id].statistic, wanted);
    const Column& positions = storage(nodes_[id].left);
    const LaneList lanes = list_(wanted);
    with_lane_type(positions.width(), [&]<class T>(T) {
      expression::fill_lanes(
          storage(id), lanes,
          [&, at = positions.lanes<T>(), least = positions.bounds().least](std::size_t i) {
            return expression::number_at(source[lanes[i]], Column::value_of(at[lanes[i]], least));
          });
    });
    return false;
  }

  bool has_zero(Id id, const Selection& wanted) {
    return passes_.choose(calculator_.nonzero(id), false, wanted, missing_.get()).count > 0;
  }

  template <class Value>
  void fill_from_objects(Id id, const Selection& wanted, Value value) {
    Column& column = storage(id);
    const LaneList lanes = list_(wanted);
    if (!reader_.is_framed() || lanes.size() < kSmallestBatch) {
      expression::fill_lanes(
          column, lanes, [&](std::size_t i) { return value(lanes[i], reader_.object(lanes[i])); });
      return;
    }
    const auto most = static_cast<std::size_t>(
        kSymbolsInBatch / std::max<std::int64_t>(graph_.family().length.most, 1) + 1);
    for (std::size_t start = 0; start < lanes.size(); start += most) {
      const LaneList batch = lanes.subspan(start, std::min(most, lanes.size() - start));
      reader_.unpack(batch, objects_);
      expression::fill_lanes(column, batch,
                             [&](std::size_t i) { return value(batch[i], objects_[i]); });
    }
  }

  const Program::Graph& graph_;
  const std::vector<Node>& nodes_;
  const expression::Passes& passes_ = expression::passes();
  TileReader reader_;
  expression::Calculator calculator_;
  std::vector<Slot> slots_;
  std::vector<std::unique_ptr<ArrayColumn>> arrays_;
  std::uint64_t tile_ = 0;
  std::size_t size_ = 0;

  std::vector<Id> pending_;  // nodes that wait for their left operands
  Flags missing_;
  expression::LaneLister list_;
  ObjectList objects_;
};

std::string shown_text(const Form& form, ObjectView object) {
  constexpr std::size_t kLongestShown = 2000;
  std::string text = form.text(object);
  if (text.size() > kLongestShown) text.replace(kLongestShown, text.size(), "...");
  return text;
}

Evaluator::Evaluator(const Program& program) : state_(std::make_unique<State>(program.graph())) {}
Evaluator::~Evaluator() = default;

void Evaluator::open(const Tile& tile) { state_->open(tile); }
void Evaluator::shorten(std::size_t size) { state_->shorten(size); }
TileReader& Evaluator::reader() { return state_->reader(); }
Selection Evaluator::select(Program::Id condition) { return state_->select(condition); }

const Column& Evaluator::column(Program::Id expression, const Selection& wanted) {
  return state_->column(expression, wanted);
}

const ArrayColumn& Evaluator::arrays(Program::Id array, const Selection& wanted) {
  return state_->arrays(array, wanted);
}

}  // namespace rankwise::detail
