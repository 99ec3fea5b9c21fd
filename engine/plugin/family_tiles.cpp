// The top of the tree is held here, as open nodes with their lists of children. Each child's
// subtree goes to the plugin's own search, which either finishes it, or says where it stopped; the
// nodes on the way there are then opened too. So the work can be cut anywhere, and yet nearly all
// of it runs in a loop like the one that the user would have written.
//
// Spelling an object out can cost more than finding it. So tiles only count their objects until
// someone asks for one. That tile is then searched again, and all later ones are spelled.

#include "engine/plugin/family_tiles.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace rankwise::detail {
namespace {

// Stands just before a node of the tree.
class CompiledSearch {
  using Walk = plugin::detail::SubtreeWalk;

 public:
  explicit CompiledSearch(std::shared_ptr<const FamilyCode> code)
      : states_(std::move(code)), length_(states_.code().length), path_(length_ + 1) {}

  // From the node `from` to the end of the subtree of its ancestor at `floor`, and on through that
  // one's siblings up to `last`.
  void seek(ObjectView from, std::size_t floor, Symbol last) {
    std::ranges::copy(from, path_.begin());
    floor_ = floor;
    open_ = 0;
    is_at_empty_object_ = length_ == 0;
    if (length_ == 0) return;
    open(states_.code().root);
    open_down_to(from.size());
    if (floor > 0) {
      Frame& top = frames_[floor - 1];
      top.end = place_of(top, last) + 1;
    }
    close_spent();
  }

  bool is_done() const { return open_ == 0 && !is_at_empty_object_; }
  // The next node.
  ObjectView frontier() {
    if (open_ > 0) path_[open_ - 1] = frames_[open_ - 1].children.symbol(frames_[open_ - 1].next);
    return {path_.data(), open_};
  }

  // Finds at most so many objects in a short time, and spells them if it has a place for that.
  std::size_t advance(std::size_t most, Symbol* objects, const StopFlag& pause) {
    constexpr std::size_t kMostCalls = 64;
    std::size_t found = std::exchange(is_at_empty_object_, false) ? 1 : 0;
    for (std::size_t calls = 0; open_ > 0 && found < most; close_spent()) {
      Symbol* const out = objects == nullptr ? nullptr : objects + found * length_;
      Frame& frame = frames_[open_ - 1];
      path_[open_ - 1] = frame.children.symbol(frame.next);
      const KeyView state = frame.children.target(frame.next);
      if (open_ == length_) {
        if (out != nullptr) std::copy_n(path_.begin(), length_, out);
        ++frame.next;
        ++found;
        continue;
      }
      // A search in lanes needs room for a whole subtree.
      if (calls > 0 && (calls == kMostCalls || 4 * found > most || pause)) break;
      ++calls;
      ++frame.next;
      if (open_ < lanes_from_) {
        open(state);
        continue;
      }
      Walk walk{.state = state.data(),
                .depth = static_cast<int>(open_),
                .length = static_cast<int>(length_),
                .numbers = {states_.code().numbers.least, states_.code().numbers.most},
                .path = path_.data(),
                .room = static_cast<std::int64_t>(most - found),
                .objects = out};
      states_.walk(walk);
      found += walk.found;
      effort_ += walk.effort;
      if (walk.end == Walk::End::finished) continue;
      if (walk.end == Walk::End::too_large) lanes_from_ = open_ + 1;
      open(state);
      open_down_to(walk.depth);
    }
    return found;
  }

 private:
  struct Frame {
    Moves children;
    std::size_t next = 0;
    std::size_t end = 0;
    std::int64_t effort_before = 0;
  };

  std::size_t place_of(const Frame& frame, Symbol number) const {
    for (std::size_t place = 0; place < frame.children.size(); ++place) {
      if (frame.children.symbol(place) == number) return place;
    }
    fail("{} failed: its children must depend on the state alone", states_.code().title);
  }

  // The node at the path's first `open_` numbers.
  void open(KeyView state) {
    if (frames_.size() == open_) frames_.emplace_back();
    Frame& frame = frames_[open_];
    frame.children.clear();
    states_.expand(state, false, {path_.data(), open_}, frame.children);
    frame.next = 0;
    frame.end = frame.children.size();
    frame.effort_before = effort_;
    ++open_;
  }

  // Until the next node is that of the path's first `depth` numbers.
  void open_down_to(std::size_t depth) {
    while (open_ <= depth) {
      Frame& frame = frames_[open_ - 1];
      frame.next = place_of(frame, path_[open_ - 1]);
      if (open_ == depth) return;
      open(frame.children.target(frame.next++));
    }
  }

  void close_spent() {
    constexpr std::int64_t kLightEffort = 200;
    while (open_ > 0 && frames_[open_ - 1].next == frames_[open_ - 1].end) {
      // Lanes fill better in larger subtrees.
      if (open_ == lanes_from_ && effort_ - frames_[open_ - 1].effort_before < kLightEffort)
        --lanes_from_;
      if (--open_ < floor_) open_ = 0;
    }
  }

  FamilyStates states_;
  std::size_t length_;
  Object path_;
  std::vector<Frame> frames_;
  std::size_t open_ = 0;
  std::size_t floor_ = 0;
  bool is_at_empty_object_ = false;
  std::size_t lanes_from_ = 0;  // subtrees above this depth have been too large
  std::int64_t effort_ = 0;
};

class CompiledTiles final : public backtrack::SubtreeTiles, private TileDecoder {
 public:
  explicit CompiledTiles(std::shared_ptr<const FamilyCode> code)
      : code_(std::move(code)), search_(code_) {}

  void seek(ObjectView prefix, ObjectView siblings) override {
    floor_ = prefix.size();
    last_.assign(prefix.begin(), prefix.end());
    if (!siblings.empty()) last_.back() = siblings.back();
    search_.seek(prefix, floor_, last_symbol());
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
    if (spells_) {
      objects_.clear();
      spell(search_, std::min(most, 1 + kMostNumbers / (code_->length + 1)), pause);
      return {.size = objects_.size(), .objects = &objects_};
    }
    const ObjectView start = search_.frontier();
    start_.assign(start.begin(), start.end());
    size_ = search_.advance(std::min(most, 1 + 64 * kMostNumbers / (code_->length + 1)), nullptr,
                            pause);
    return {.size = size_, .decoder = this};
  }

  bool is_done() const override { return search_.is_done(); }
  backtrack::Frontier frontier() override {
    if (is_done()) return {.prefix = last_, .is_finished = true};
    return {.prefix = search_.frontier(), .is_finished = false};
  }

 private:
  static constexpr std::size_t kMostNumbers = 1 << 16;

  Symbol last_symbol() const { return last_.empty() ? 0 : last_.back(); }

  void spell(CompiledSearch& search, std::size_t most, const StopFlag& pause) {
    const std::size_t length = code_->length;
    const std::size_t found = search.advance(most, objects_.room(most * length), pause);
    objects_.append(found, length, [length](std::size_t, Symbol* start) { return start + length; });
  }

  ObjectView object(std::size_t lane) override {
    if (std::exchange(spells_, true)) return objects_[lane];
    CompiledSearch again(code_);
    again.seek(start_, floor_, last_symbol());
    for (const StopFlag never = false; objects_.size() < size_;) {
      if (again.is_done())
        fail("{} failed: its children must depend on the state alone", code_->title);
      spell(again, size_ - objects_.size(), never);
    }
    return objects_[lane];
  }

  std::shared_ptr<const FamilyCode> code_;
  CompiledSearch search_;
  std::size_t floor_ = 0;
  Object last_;  // the prefix of the last subtree

  bool spells_ = false;
  ObjectList objects_;
  Object start_;  // of the latest tile, if it only counted
  std::size_t size_ = 0;
};

}  // namespace

std::unique_ptr<backtrack::SubtreeTiles> compiled_tiles(std::shared_ptr<const FamilyCode> code) {
  return std::make_unique<CompiledTiles>(std::move(code));
}

}  // namespace rankwise::detail
