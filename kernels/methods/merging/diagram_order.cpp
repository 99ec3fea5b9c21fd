#include "kernels/methods/merging/diagram_order.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "kernels/methods/merging/folded_columns.hpp"
#include "kernels/methods/state_graph/graph_tiles.hpp"
#include "kernels/model/cursor_tiles.hpp"

namespace rankwise::detail {
namespace {

// What the order's functions share.
struct Members {
  std::shared_ptr<const Diagram> diagram;
  MachineType type;
  std::size_t machine;

  ObjectView object_of(ObjectView path, Object& room) const {
    if (type.appends) return path;
    type.object_of(path, room);
    return room;
  }
};
using SharedMembers = std::shared_ptr<const Members>;

template <class Storage>
class MemberSuccessor {
 public:
  MemberSuccessor(SharedMembers members, const BigInt& rank)
      : members_(std::move(members)), cursor_(*members_->diagram) {
    cursor_.seek(rank);
  }

  bool next() { return cursor_.skip(1); }
  ObjectView object() { return members_->object_of(cursor_.path(), object_); }

 private:
  SharedMembers members_;
  DiagramCursor<Storage> cursor_;
  Object object_;
};

// For a diagram whose paths have one length.
struct DiagramGraph {
  struct State {
    std::size_t remaining;
    Diagram::Node node;
    auto operator<=>(const State&) const = default;
  };

  std::shared_ptr<const Diagram> diagram;

  State start() const { return {diagram->height(diagram->root()), diagram->root()}; }
  std::size_t degree(const State& state) const { return diagram->edges(state.node).size(); }
  Edge<State> edge(const State& state, std::size_t index) const {
    const auto [symbol, target] = diagram->edges(state.node)[index];
    return {symbol, {state.remaining - 1, target}};
  }
};

// Full tiles that hold no code at all: statistics come from their folds, and an object is spelled
// out only when it is asked for. If a fold shares too little, the usual tiles take over.
class FoldedTiles final : public TileStream, private TileDecoder {
 public:
  using Open = std::function<std::unique_ptr<TileStream>()>;

  FoldedTiles(SharedMembers members, Open open_usual)
      : members_(std::move(members)),
        open_usual_(std::move(open_usual)),
        first_(*members_->diagram),
        asked_(*members_->diagram) {}

  void seek(const BigInt& position) override {
    if (usual_) return usual_->seek(position);
    first_.seek(position);
    left_ = members_->diagram->count() - position;
    size_ = 0;
  }

  Tile next(std::size_t most) override {
    if (!usual_ && !pays_ && left_ > 0) {
      usual_ = open_usual_();
      usual_->seek(members_->diagram->count() - left_);
      columns_.clear();
    }
    if (usual_) return usual_->next(most);
    if (left_ == 0) return {};
    first_.skip(size_);
    size_ = at_most(left_, std::min(most, kTileLanes));
    left_ -= size_;
    asked_lane_ = SIZE_MAX;
    return {.size = size_, .decoder = this};
  }

 private:
  ObjectView object(std::size_t lane) override {
    if (lane < asked_lane_) {
      asked_ = first_;
      asked_lane_ = 0;
    }
    asked_.skip(lane - std::exchange(asked_lane_, lane));
    return members_->object_of(asked_.path(), object_);
  }

  bool compute(const Statistic& statistic, Column& column) override try {
    const std::size_t machine = members_->machine;
    if (machine >= statistic.folds.size() || !statistic.folds[machine]) return false;
    std::unique_ptr<FoldedColumns>& columns = columns_[{&statistic, column.width()}];
    if (!columns) {
      columns = FoldedColumns::make(*members_->diagram, members_->type, statistic.folds[machine],
                                    column.width());
    }
    columns->write(first_, size_, column);
    pays_ = pays_ && columns->pays();
    return true;
  } catch (const CannotMerge&) {
    // A user's fold has failed. Plain evaluation will tell whether that matters, and on what.
    columns_.clear();
    return pays_ = false;
  }

  SharedMembers members_;
  Open open_usual_;
  std::unique_ptr<TileStream> usual_;
  std::map<std::pair<const Statistic*, LaneWidth>, std::unique_ptr<FoldedColumns>> columns_;
  bool pays_ = true;

  DiagramCursor<> first_;  // of the tile
  std::size_t size_ = 0;
  BigInt left_ = 0;  // after it
  DiagramCursor<> asked_;
  std::size_t asked_lane_ = SIZE_MAX;
  Object object_;
};

Symbol largest_symbol(const Diagram& diagram) {
  Symbol largest = 0;
  for (Diagram::Node node = 0; node < diagram.nodes(); ++node) {
    for (const Diagram::Edge& edge : diagram.edges(node)) largest = std::max(largest, edge.symbol);
  }
  return largest;
}

}  // namespace

bool gives_coded_tiles(const Family& family, std::size_t machine) {
  const MachineType& type = family.machines[machine];
  return type.recode || (type.appends && family.coding.is_the_object() &&
                         !family.coding.needs_head && family.length.spread() == 0);
}

Order diagram_order(const Family& family, std::size_t machine,
                    const std::shared_ptr<const Diagram>& diagram) {
  const auto members = std::make_shared<const Members>(
      Members{.diagram = diagram, .type = family.machines[machine], .machine = machine});
  Order order{.name = family.order().name, .definition = family.order().definition};
  order.rank = [members](ObjectView object) {
    const MachineType& type = members->type;
    return members->diagram->rank(type.appends ? object : ObjectView(type.path_of(object)));
  };
  order.unrank = [members](const BigInt& rank) {
    Object room;
    const Object path = members->diagram->unrank(rank);
    const ObjectView object = members->object_of(path, room);
    return Object(object.begin(), object.end());
  };
  order.steps = stepping([members]<class Storage>(Storage, const BigInt& rank) {
    return MemberSuccessor<Storage>(members, rank);
  });
  if (gives_coded_tiles(family, machine)) {
    const Symbol largest = std::max(family.coding.largest, largest_symbol(*diagram));
    order.tiles = [=, id = CacheId()]() -> std::unique_ptr<TileStream> {
      auto paths = std::make_unique<GraphTiles<DiagramGraph>>(
          DiagramGraph{diagram}, largest,
          [diagram](const BigInt& rank) { return diagram->unrank(rank); }, id);
      if (members->type.recode) return members->type.recode(std::move(paths));
      return paths;
    };
  } else {
    order.tiles = [steps = order.steps, longest = family.length.most] {
      return tiles_from_cursor(steps, longest);
    };
  }
  order.folded_machine = machine;
  order.folded_tiles = [members, usual = order.tiles] {
    return std::make_unique<FoldedTiles>(members, usual);
  };
  return order;
}

}  // namespace rankwise::detail
