#pragma once

// A family as the paths through levels of states, where prefixes with equal futures share a state.
// A Dyck word's state is its level, so 1100 and 1010 meet, and the 10^33 words of 60 pairs pass
// through under 2000 states. A statistic follows a path as a fold, with a state of its own. A
// family gives only these facts; engine/merge multiplies them, and counts or ranks the paths.
//
// States are compared only within a level, so none need hold its depth. Whatever else a state holds
// without need multiplies the work.

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "kernels/base/bounds.hpp"
#include "kernels/base/keys.hpp"
#include "kernels/base/object.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// The edges that leave one state. They may lead to dead ends.
class Moves {
 public:
  bool is_object = false;  // a path may end here

  // Write the target's state here, and then call add().
  KeyBuffer& target() { return targets_; }
  void add(Symbol symbol) { moves_.push_back({symbol, targets_.size()}); }
  template <PlainState State>
  void add(Symbol symbol, const State& state) {
    targets_.put(state);
    add(symbol);
  }

  std::size_t size() const { return moves_.size(); }
  Symbol symbol(std::size_t index) const { return moves_[index].symbol; }
  KeyView target(std::size_t index) const {
    const std::size_t start = index == 0 ? 0 : moves_[index - 1].end;
    return {targets_.view().data() + start, moves_[index].end - start};
  }
  void clear() {
    is_object = false;
    targets_.clear();
    moves_.clear();
  }

 private:
  struct Entry {
    Symbol symbol;
    std::size_t end;
  };
  KeyBuffer targets_;
  std::vector<Entry> moves_;
};

// Each thread has its own Machine and PathFold. They may keep scratch space, but are asked about
// states in any sequence.
class Machine {
 public:
  virtual ~Machine() = default;
  virtual void start(KeyBuffer& state) = 0;
  // `moves` comes empty.
  virtual void expand(std::size_t depth, KeyView state, Moves& moves) = 0;
};

// One edge, from a state of the machine at this depth.
struct Move {
  std::size_t depth;
  KeyView from;
  Symbol symbol;
  KeyView to;
};

// A statistic is the sum of what step() returns along the path, and of finish(). Where only a table
// of it is wanted, that sum stays out of the states. So a count of peaks returns 1 at each peak and
// keeps the last bit; a height returns 0 and keeps the highest level. Sums wrap at 64 bits.
class PathFold {
 public:
  virtual ~PathFold() = default;
  virtual void start(KeyBuffer& /*own*/) {}
  // Appends its next state to `next`, which need not be empty.
  virtual std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) = 0;
  // Bounds on all that is still to be added, by any way to an object. Filters settle by them.
  virtual Bounds rest(std::size_t depth, KeyView state, KeyView own) = 0;
  // At an object. This default needs rest() to be exact there.
  virtual std::int64_t finish(std::size_t depth, KeyView state, KeyView own) {
    return rest(depth, state, own).least;
  }
};
using FoldMaker = std::function<std::unique_ptr<PathFold>()>;

// Its paths are the family's objects, each once. Making one must be cheap.
struct MachineType {
  // If not `none`, the paths are in the family's default order when each state's symbols are taken
  // that way, as expand() gives them; and no edge leaves an object. The others only count.
  enum class Sequence : std::uint8_t { none, ascending, descending };

  std::function<std::unique_ptr<Machine>()> make;
  Sequence sequence = Sequence::none;

  // Each symbol is the object's next number. Nothing below is needed then.
  bool appends = false;
  // If each step decides the next number: a fold whose step() returns it.
  FoldMaker numbers = {};
  // The numbers differ, and a symbol is the next one's place, from 0, among those still unused.
  bool names_places = false;
  // For a sequence: the object of a path's symbols, and the reverse. Any thread may call them.
  std::function<void(ObjectView path, Object& object)> object_of = {};
  std::function<Object(ObjectView object)> path_of = {};
  // For a sequence whose paths have one length, and symbols from 0 up: turns tiles of paths into
  // tiles in the family's code, which its vector statistics and forms can read.
  std::function<std::unique_ptr<TileStream>(std::unique_ptr<TileStream> paths)> recode = {};
};

}  // namespace rankwise::detail
